#include "engine/logic/mapped/registers.h"

#include <math.h>

/* As factors on a cell's cost. An inverter on the clock is a last resort. */
#define CLOCK_INVERTER 100.0F
#define DATA_INVERTER 1.2F
#define OUTPUT_INVERTER 1.1F

enum { USUAL_FANOUT = 3 };

static register_cost cost_of(const timing_setup *setup, const library_cell *cell, uint32_t output) {
    float load = USUAL_FANOUT * (setup->driver->inputs[0].capacitance[RISE] + setup->wire_load);
    register_cost cost = {0};
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        cost.launch +=
            source_time(setup->library, &cell->outputs[output], edge, load).delay / EDGES;
        cost.setup +=
            setup_time(&cell->flip_flop->setups[PIN_DATA][edge], setup->library->stage_ps) / EDGES;
    }
    return cost;
}

static bool can_force(const library_cell *cell, const stored_bit *bit, bool stores_inverse) {
    bool loads = bit->controls[CONTROL_LOAD].is_used, sets = bit->controls[CONTROL_SET].is_used;
    char *const *forces = &cell->flip_flop->formulas[PIN_CLEAR];
    return (!loads || forces[bit->load_value != stores_inverse]) &&
           (!sets || forces[!stores_inverse]);
}

static float price_of(const timing_setup *setup, const planned_flip_flop *way,
                      const stored_bit *bit, bool is_for_area) {
    const bool *is_low = way->cell->flip_flop->is_low;
    register_cost cost = cost_of(setup, way->cell, way->use.output);
    return fmaxf(way->cell->area, 1e-3F) *
           (is_for_area ? 1 : fmaxf(cost.launch + cost.setup, 0) + setup->library->stage_ps) *
           (is_low[PIN_CLOCK] != bit->controls[CONTROL_CLOCK].is_low ? CLOCK_INVERTER : 1) *
           (is_low[PIN_DATA] != way->use.stores_inverse ? DATA_INVERTER : 1) *
           (way->use.gives_inverse ? OUTPUT_INVERTER : 1);
}

/* A cell that stores the inverse has a preset for a clear. Its `cell` is NULL if none will do. */
static planned_flip_flop choose_cell(const timing_setup *setup, const stored_bit *bit,
                                     bool is_for_area) {
    planned_flip_flop best = {0};
    float least = INFINITY;
    EACH(i, setup->library->cells) {
        const library_cell *cell = &setup->library->cells.items[i];
        for (uint8_t way = 0; cell->flip_flop && !cell->is_banned && way < 2 * cell->output_count;
             way++) {
            planned_flip_flop next = {cell, .use = {.output = way / 2, .stores_inverse = way % 2}};
            next.use.gives_inverse =
                next.use.stores_inverse != (cell->outputs[way / 2].shape == SHAPE_INVERTER);
            float price = can_force(cell, bit, next.use.stores_inverse)
                              ? price_of(setup, &next, bit, is_for_area)
                              : INFINITY;
            best = price < least ? next : best;
            least = fminf(price, least);
        }
    }
    return best;
}

register_cost plain_register_cost(const timing_setup *setup, bool is_for_area) {
    planned_flip_flop plain = choose_cell(setup, &(stored_bit){0}, is_for_area);
    return plain.cell ? cost_of(setup, plain.cell, plain.use.output) : (register_cost){0};
}

static const char *obstacle_to(const stored_bit *bit, const library_cell *chosen) {
    if (!bit->controls[CONTROL_CLOCK].is_used)
        return "it is a latch";
    if (bit->initial != 'x')
        return "it has an initial value";
    if (bit->load_data.is_used)
        return "it loads a signal asynchronously";
    if (chosen)
        return NULL;
    return bit->controls[CONTROL_LOAD].is_used || bit->controls[CONTROL_SET].is_used
               ? "the library has no usable flip-flop with such a reset"
               : "the library has no usable flip-flop";
}

static uint32_t port_number(const design *target, bool is_output, uint32_t bit) {
    return (uint32_t)(design_port_of(target, is_output, bit) - target->ports.items);
}

/* A register is cells as a whole or not at all, since it is declared as one. Returns the index
 * after its bits. */
static uint32_t plan_register(register_plan *plan, const timing_setup *setup, bool is_for_area,
                              uint32_t first, bool *is_read) {
    const design *target = plan->target;
    const stored_bit *bits = target->kept.bits.items;
    const port *owner = design_port_of(target, false, bits[first].state);
    const char *reason = NULL;
    uint32_t end = first, before = plan->flip_flops.count;
    for (; end < target->kept.bits.count && bits[end].state - owner->first_bit < owner->width;
         end++) {
        planned_flip_flop next = choose_cell(setup, &bits[end], is_for_area);
        reason = reason ? reason : obstacle_to(&bits[end], next.cell);
        next.use.stored = end;
        next.use.state = bits[end].state;
        next.use.next = bits[end].next;
        array_push(&plan->flip_flops, next);
    }
    if (!reason)
        return end;
    plan->flip_flops.count = before;
    text line = {0};
    text_format(&line, "%s stays behavioural: %s", owner->name, reason);
    array_push(&plan->reasons, text_release(&line));
    for (const stored_bit *bit = &bits[first]; bit < &bits[end]; bit++) {
        is_read[port_number(target, true, bit->next)] = true;
        for (control_kind kind = 0; kind <= CONTROL_COUNT; kind++) {
            control signal = kind < CONTROL_COUNT ? bit->controls[kind] : bit->load_data;
            if (signal.is_used)
                is_read[port_number(target, signal.is_computed, signal.bit)] = true;
        }
    }
    return end;
}

static control clock_at_pin(const register_plan *plan, const planned_flip_flop *user) {
    control clock = plan->target->kept.bits.items[user->use.stored].controls[CONTROL_CLOCK];
    clock.is_low ^= user->cell->flip_flop->is_low[PIN_CLOCK];
    return clock;
}

static uint32_t clock_owner_of(const register_plan *plan, const planned_flip_flop *user) {
    control clock = clock_at_pin(plan, user);
    if (!clock.is_computed && !clock.is_low &&
        design_port_of(plan->target, false, clock.bit)->role == PORT_OWN)
        return NO_WIRE;
    uint32_t owner = 0;
    while (!controls_equal(clock, clock_at_pin(plan, &plan->flip_flops.items[owner])))
        owner++;
    return owner;
}

register_plan register_plan_create(const design *target, const timing_setup *setup,
                                   bool is_for_area) {
    register_plan plan = {.target = target};
    /* By port: something other than a flip-flop reads it. */
    bool *is_read = allocate(target->ports.count, sizeof *is_read);
    for (uint32_t first = 0; first < target->kept.bits.count;)
        first = plan_register(&plan, setup, is_for_area, first, is_read);
    EACH(index, target->ports) {
        const port *own = &target->ports.items[index];
        is_read[index] |= own->role <= PORT_OUTPUT_REGISTER ||
                          strstr(text_string(&target->kept.verbatim), own->name);
        for (uint32_t place = 0;
             plan.flip_flops.count && own->is_output && !is_read[index] && place < own->width;
             place++)
            array_push(&plan.spare_outputs, own->first_bit + place);
    }
    EACH(index, plan.flip_flops) {
        planned_flip_flop *next = &plan.flip_flops.items[index];
        next->is_named = is_read[port_number(target, false, next->use.state)];
        next->clock_owner = clock_owner_of(&plan, next);
    }
    free(is_read);
    return plan;
}

void register_plan_free(register_plan *plan) {
    array_free(&plan->flip_flops, &plan->spare_outputs);
    string_list_free(&plan->reasons);
}
