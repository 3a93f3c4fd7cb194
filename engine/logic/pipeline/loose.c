#include "engine/logic/pipeline/loose.h"

typedef struct {
    const design *target;
    const netlist *circuit;
    loose_registers *found;
    const char **reasons; /* by port: why it stays, or NULL */
} inquiry;

signals_read wire_reads(const netlist *circuit, const loose_registers *found, uint32_t wire) {
    const wire_driver *driver = netlist_driver(circuit, wire);
    if (!driver && (!wire || !input_is_loose(found, wire - 1)))
        return (signals_read){0};
    if (!driver || driver->output)
        return (signals_read){{driver ? literal_of(wire - 1)
                                      : circuit->outputs.items[found->next_of.items[wire - 1]]},
                              1};
    id_span pins = netlist_pins(circuit, driver->instance);
    signals_read read = {.count = pins.count};
    assert(pins.count <= MOST_TAPS);
    EACH(at, pins)
        read.items[at] = pins.items[at];
    return read;
}

/* A wire that this one reads and that is not placed, or UINT32_MAX. */
static uint32_t awaited_by(const netlist *circuit, const loose_registers *found,
                           const bool *is_placed, uint32_t wire) {
    signals_read read = wire_reads(circuit, found, wire);
    EACH(at, read)
        if (!is_placed[literal_wire(read.items[at])])
            return literal_wire(read.items[at]);
    return UINT32_MAX;
}

id_list wires_in_order(const netlist *circuit, const loose_registers *found) {
    bool *is_placed = allocate(netlist_wire_count(circuit), sizeof *is_placed);
    id_list order = {0};
    /* The gates are in order already, so each pass gets through one rank of registers. */
    for (uint32_t before = UINT32_MAX; before != order.count;) {
        before = order.count;
        for (uint32_t wire = 0; wire < netlist_wire_count(circuit); wire++) {
            if (is_placed[wire] || awaited_by(circuit, found, is_placed, wire) != UINT32_MAX)
                continue;
            is_placed[wire] = true;
            array_push(&order, wire);
        }
    }
    free(is_placed);
    return order;
}

/* A register stays whole. */
static void hold(inquiry *ask, uint32_t bit, const char *reason) {
    const port *owner = design_port_of(ask->target, false, bit);
    const char **known = &ask->reasons[owner - ask->target->ports.items];
    if (*known || (owner->role != PORT_REGISTER && owner->role != PORT_OUTPUT_REGISTER))
        return;
    *known = reason;
    for (uint32_t place = 0; place < owner->width; place++)
        ask->found->next_of.items[owner->first_bit + place] = UINT32_MAX;
}

static const char *own_reason(const design *target, const stored_bit *bit) {
    const control *controls = bit->controls, clock = controls[CONTROL_CLOCK];
    if (!clock.is_used)
        return "it is a latch";
    if (controls[CONTROL_LOAD].is_used || controls[CONTROL_SET].is_used ||
        controls[CONTROL_RESET].is_used)
        return "it has a reset";
    if (controls[CONTROL_ENABLE].is_used)
        return "it has an enable";
    if (bit->initial != 'x')
        return "it has an initial value";
    return clock.is_computed || design_port_of(target, false, clock.bit)->role
               ? "its clock is made inside the module"
               : NULL;
}

/* The clock of the most bits that nothing of their own holds. */
static control usual_clock(const design *target) {
    uint32_t *counts = allocate(2 * (size_t)target->input_count, sizeof *counts), most = 0;
    control usual = {0};
    EACH(index, target->kept.bits) {
        const stored_bit *bit = &target->kept.bits.items[index];
        control clock = bit->controls[CONTROL_CLOCK];
        if (!own_reason(target, bit) && ++counts[2 * clock.bit + clock.is_low] > most) {
            most++;
            usual = clock;
        }
    }
    free(counts);
    return usual;
}

/* By wire: it is one of the marked ones, or they read it through gates alone. */
static void mark_cones(const inquiry *ask, bool *is_marked) {
    for (uint32_t wire = netlist_wire_count(ask->circuit);
         wire-- > netlist_first_driven(ask->circuit);) {
        signals_read read = wire_reads(ask->circuit, ask->found, wire);
        EACH(at, read)
            is_marked[literal_wire(read.items[at])] |= is_marked[wire];
    }
}

/* Moving logic to the far side of such a register could put glitches on an edge, or on a signal
 * that crosses to another clock. */
static void hold_near_other_timing(inquiry *ask) {
    const netlist *circuit = ask->circuit;
    const storage *kept = &ask->target->kept;
    bool *feeds = allocate(netlist_wire_count(circuit), sizeof *feeds),
         *is_foreign = allocate(netlist_wire_count(circuit), sizeof *is_foreign);
    EACH(index, kept->bits) {
        const stored_bit *bit = &kept->bits.items[index];
        is_foreign[1 + bit->state] =
            !controls_equal(bit->controls[CONTROL_CLOCK], ask->found->clock);
        feeds[literal_wire(circuit->outputs.items[bit->next])] |= is_foreign[1 + bit->state];
        for (control_kind kind = 0; kind < CONTROL_COUNT; kind++) {
            control signal = bit->controls[kind];
            if (signal.is_used && !signal.is_computed)
                hold(ask, signal.bit, "it controls another register");
            else if (signal.is_used && (kind <= CONTROL_SET || is_foreign[1 + bit->state]))
                feeds[literal_wire(circuit->outputs.items[signal.bit])] = true;
        }
    }
    EACH(index, kept->memory_clocks)
        feeds[literal_wire(circuit->outputs.items[kept->memory_clocks.items[index]])] = true;
    mark_cones(ask, feeds);
    for (uint32_t wire = netlist_first_driven(circuit); wire < netlist_wire_count(circuit);
         wire++) {
        signals_read read = wire_reads(circuit, ask->found, wire);
        EACH(at, read)
            is_foreign[wire] |= is_foreign[literal_wire(read.items[at])];
    }
    EACH(index, kept->bits) {
        const stored_bit *bit = &kept->bits.items[index];
        if (feeds[1 + bit->state])
            hold(ask, bit->state,
                 "it feeds a clock, an asynchronous control or a register of another clock");
        else if (is_foreign[literal_wire(circuit->outputs.items[bit->next])])
            hold(ask, bit->state, "it takes a signal of another clock");
    }
    free(feeds);
    free(is_foreign);
}

/* A wire that is out of order reads another that is, so going back among those ends in a loop. */
static bool hold_one_in_a_loop(inquiry *ask) {
    const netlist *circuit = ask->circuit;
    uint32_t count = netlist_wire_count(circuit), wire = 0;
    id_list order = wires_in_order(circuit, ask->found);
    bool has_loop = order.count < count, *is_placed = allocate(count, sizeof *is_placed);
    EACH(at, order)
        is_placed[order.items[at]] = true;
    while (has_loop && is_placed[wire])
        wire++;
    for (uint32_t steps = 0; has_loop && (steps < count || netlist_driver(circuit, wire)); steps++)
        wire = awaited_by(circuit, ask->found, is_placed, wire);
    if (has_loop)
        hold(ask, wire - 1, "it is in a loop of feedback");
    free(is_placed);
    array_free(&order);
    return has_loop;
}

void loose_registers_find(loose_registers *out, const design *target, const netlist *circuit) {
    inquiry ask = {target, circuit, out, allocate(target->ports.count, sizeof *ask.reasons)};
    out->clock = usual_clock(target);
    while (out->next_of.count < target->input_count)
        array_push(&out->next_of, UINT32_MAX);
    EACH(index, target->kept.bits)
        out->next_of.items[target->kept.bits.items[index].state] =
            target->kept.bits.items[index].next;
    EACH(index, target->kept.bits) {
        const stored_bit *bit = &target->kept.bits.items[index];
        if (own_reason(target, bit))
            hold(&ask, bit->state, own_reason(target, bit));
        else if (!controls_equal(bit->controls[CONTROL_CLOCK], out->clock))
            hold(&ask, bit->state, "it has another clock, or edge, than most");
    }
    hold_near_other_timing(&ask);
    for (bool may_loop = true; may_loop;)
        may_loop = hold_one_in_a_loop(&ask);
    EACH(index, target->ports) {
        text line = {0};
        if (!ask.reasons[index])
            continue;
        text_format(&line, "%s stays where it is: %s", target->ports.items[index].name,
                    ask.reasons[index]);
        array_push(&out->reasons, text_release(&line));
    }
    free(ask.reasons);
}
