#include "engine/logic/pipeline/pipeline.h"

#include "engine/logic/pipeline/lags.h"
#include "engine/logic/pipeline/loose.h"

/* A signal as a node of the graph gives it. */
typedef struct {
    tap from;
    bool is_inverted;
} source;

/* What is known of a node. */
typedef struct {
    uint32_t wire;          /* in the circuit as it was */
    uint32_t chain, length; /* where its registers are in `states`, and how many it has */
    uint32_t rank;          /* the most registers between it and the inputs */
    literal made;
} node_facts;

typedef struct {
    const design *target;
    const netlist *circuit;
    loose_registers loose;
    pipeline *result;
    id_list order;
    bool *is_needed; /* by wire; only dead registers read the others */
    source *sources; /* by wire */
    lag_graph graph;
    ARRAY(node_facts) nodes;
    ARRAY(source) outputs; /* of the result, but for those that its new registers take */
    int32_t *lags;
    id_list new_inputs, new_outputs; /* by the design's bits */
    id_list states;                  /* input bits of the result */
} retiming;

static source source_of(const retiming *work, literal signal) {
    source found = work->sources[literal_wire(signal)];
    found.is_inverted ^= literal_inverted(signal);
    return found;
}

static bool is_loose(const retiming *work, const port *owner) {
    bool found = false;
    for (uint32_t place = 0; !owner->is_output && place < owner->width; place++)
        found |= input_is_loose(&work->loose, owner->first_bit + place);
    return found;
}

/* A loose register goes, and so does the wire that it took. */
static bool *find_dropped_ports(const retiming *work) {
    const design *target = work->target;
    bool *is_dropped = allocate(target->ports.count, sizeof *is_dropped);
    EACH(bit, work->loose.next_of) {
        if (!input_is_loose(&work->loose, bit))
            continue;
        const port *state = design_port_of(target, false, bit);
        is_dropped[state - target->ports.items] = state->role == PORT_REGISTER;
        is_dropped[design_port_of(target, true, work->loose.next_of.items[bit]) -
                   target->ports.items] = true;
    }
    return is_dropped;
}

/* Returns the signals that the outputs of the kept ports were. */
static id_list keep_ports(retiming *work) {
    const design *target = work->target;
    design *shape = work->result->shape;
    bool *is_dropped = find_dropped_ports(work);
    id_list signals = {0};
    array_resize(&work->new_inputs, target->input_count);
    array_resize(&work->new_outputs, target->output_count);
    EACH(index, target->ports) {
        port old = target->ports.items[index], kept = old;
        if (is_dropped[index])
            continue;
        if (is_loose(work, &old)) {
            kept.role = PORT_OWN;
            kept.is_output = true;
        }
        design_add_port(shape, kept);
        for (uint32_t bit = old.first_bit; bit < old.first_bit + old.width; bit++) {
            (old.is_output ? &work->new_outputs : &work->new_inputs)->items[bit] =
                array_last(&shape->ports).first_bit + bit - old.first_bit;
            if (kept.is_output)
                array_push(&signals,
                           old.is_output ? work->circuit->outputs.items[bit] : literal_of(1 + bit));
        }
    }
    free(is_dropped);
    return signals;
}

static void renumber(const retiming *work, control *signal) {
    if (signal->is_used)
        signal->bit =
            (signal->is_computed ? &work->new_outputs : &work->new_inputs)->items[signal->bit];
}

static void keep_storage(retiming *work) {
    const storage *old = &work->target->kept;
    storage *kept = &work->result->shape->kept;
    text_add(&kept->verbatim, text_string(&old->verbatim));
    EACH(index, old->bits) {
        stored_bit bit = old->bits.items[index];
        if (input_is_loose(&work->loose, bit.state))
            continue;
        bit.state = work->new_inputs.items[bit.state];
        bit.next = work->new_outputs.items[bit.next];
        for (control_kind kind = 0; kind < CONTROL_COUNT; kind++)
            renumber(work, &bit.controls[kind]);
        renumber(work, &bit.load_data);
        array_push(&kept->bits, bit);
    }
    renumber(work, &work->loose.clock);
}

static void find_needed(retiming *work, const id_list *signals) {
    work->is_needed = allocate(netlist_wire_count(work->circuit), sizeof *work->is_needed);
    EACH(at, *signals)
        work->is_needed[literal_wire(signals->items[at])] = true;
    for (uint32_t at = work->order.count; at-- > 0;) {
        signals_read read = wire_reads(work->circuit, &work->loose, work->order.items[at]);
        EACH(pin, read)
            work->is_needed[literal_wire(read.items[pin])] |=
                work->is_needed[work->order.items[at]];
    }
}

static void add_wire(retiming *work, uint32_t wire, const stage_delays *delays) {
    signals_read read = wire_reads(work->circuit, &work->loose, wire);
    if (read.count && !netlist_driver(work->circuit, wire)) {
        work->sources[wire] = source_of(work, read.items[0]);
        work->sources[wire].from.registers++;
        return;
    }
    lag_node node = {
        .tap_count = read.count, .delay = delays->by_wire.items[wire], .is_constant = !wire};
    EACH(at, read)
        node.taps[at] = source_of(work, read.items[at]).from;
    work->sources[wire] = (source){.from.node = work->nodes.count};
    array_push(&work->graph.nodes, node);
    array_push(&work->nodes, (node_facts){.wire = wire});
}

static void make_graph(retiming *work, const id_list *signals, const stage_delays *delays,
                       uint32_t latency) {
    find_needed(work, signals);
    work->graph.launch = delays->launch;
    work->graph.setup = delays->setup;
    work->sources = allocate(netlist_wire_count(work->circuit), sizeof *work->sources);
    EACH(at, work->order)
        if (work->is_needed[work->order.items[at]])
            add_wire(work, work->order.items[at], delays);
    EACH(at, *signals) {
        array_push(&work->outputs, source_of(work, signals->items[at]));
        array_last(&work->outputs).from.registers += (int32_t)latency;
        array_push(&work->graph.outputs, array_last(&work->outputs).from);
        work->graph.nodes.items[array_last(&work->outputs).from.node].is_stored |=
            design_port_of(work->result->shape, true, at)->role != PORT_OWN;
    }
}

/* A gate is fixed if it is on a path with no register to move. */
static void halve_fixed_gates(lag_graph *graph) {
    uint32_t count = graph->nodes.count;
    bool *from_input = allocate(count, sizeof *from_input),
         *to_output = allocate(count, sizeof *to_output);
    EACH(index, graph->nodes) {
        const lag_node *node = &graph->nodes.items[index];
        from_input[index] = !node->tap_count;
        for (uint32_t at = 0; at < node->tap_count; at++)
            from_input[index] |= from_input[node->taps[at].node] && !node->taps[at].registers;
    }
    EACH(at, graph->outputs)
        to_output[graph->outputs.items[at].node] |= !graph->outputs.items[at].registers;
    while (count--) {
        lag_node *node = &graph->nodes.items[count];
        for (uint32_t at = 0; at < node->tap_count; at++)
            to_output[node->taps[at].node] |= to_output[count] && !node->taps[at].registers;
        if (node->tap_count && from_input[count] && to_output[count])
            node->delay /= 2;
    }
    free(from_input);
    free(to_output);
}

static void choose_lags(retiming *work) {
    work->lags = allocate(work->nodes.count, sizeof *work->lags);
    work->result->depth = lags_choose(&work->graph, work->lags);
    EACH(index, work->nodes) {
        const wire_driver *driver = netlist_driver(work->circuit, work->nodes.items[index].wire);
        if (driver && driver->output)
            work->lags[index] = work->lags[work->graph.nodes.items[index].taps[0].node];
    }
}

static uint32_t registers_on(const retiming *work, tap from, int32_t lag) {
    assert(from.registers + lag >= work->lags[from.node]);
    return work->nodes.items[from.node].wire
               ? (uint32_t)(from.registers + lag - work->lags[from.node])
               : 0;
}

static void lengthen_chain(retiming *work, tap from, int32_t lag) {
    uint32_t *length = &work->nodes.items[from.node].length;
    *length = GREATER(*length, registers_on(work, from, lag));
}

static void measure_chains(retiming *work) {
    node_facts *nodes = work->nodes.items;
    EACH(index, work->graph.nodes)
        for (uint32_t at = 0; at < work->graph.nodes.items[index].tap_count; at++) {
            tap from = work->graph.nodes.items[index].taps[at];
            lengthen_chain(work, from, work->lags[index]);
            nodes[index].rank =
                GREATER(nodes[index].rank,
                        nodes[from.node].rank + registers_on(work, from, work->lags[index]));
        }
    EACH(at, work->graph.outputs)
        lengthen_chain(work, work->graph.outputs.items[at], 0);
    EACH(index, work->nodes) {
        work->nodes.items[index].chain = work->states.count;
        array_resize(&work->states, work->states.count + work->nodes.items[index].length);
    }
}

static void add_rank_port(retiming *work, uint32_t rank, uint32_t width, bool is_next) {
    text name = {0};
    text_format(&name, "rank%u%s", rank, is_next ? "_next" : "");
    while (design_uses_name(work->target, text_string(&name)))
        text_add(&name, "_");
    design_add_port(work->result->shape,
                    (port){name.items, is_next ? PORT_WIRE : PORT_REGISTER, is_next,
                           .is_vector = true, .msb = (int32_t)width - 1});
    array_free(&name);
}

/* Appends to `taken` what each new register takes. */
static void add_ranks(retiming *work, tap_list *taken) {
    design *shape = work->result->shape;
    measure_chains(work);
    for (uint32_t rank = 1, placed = 0; placed < work->states.count; rank++) {
        uint32_t width = 0;
        EACH(index, work->nodes) {
            node_facts node = work->nodes.items[index];
            if (rank <= node.rank || rank > node.rank + node.length)
                continue;
            work->states.items[node.chain + rank - node.rank - 1] = shape->input_count + width;
            array_push(&shape->kept.bits, (stored_bit){shape->input_count + width,
                                                       shape->output_count + width,
                                                       {work->loose.clock},
                                                       .initial = 'x'});
            array_push(taken, (tap){index, (int32_t)(rank - node.rank - 1)});
            width++;
        }
        for (int is_next = 0; is_next < 2 && width; is_next++)
            add_rank_port(work, rank, width, is_next);
        placed += width;
    }
}

static literal after_registers(const retiming *work, uint32_t node, uint32_t count) {
    node_facts facts = work->nodes.items[node];
    return count ? literal_of(1 + work->states.items[facts.chain + count - 1]) : facts.made;
}

static literal literal_for(const retiming *work, source read, int32_t lag) {
    return after_registers(work, read.from.node, registers_on(work, read.from, lag)) ^
           read.is_inverted;
}

static literal copy_gate(retiming *work, uint32_t index) {
    netlist *made = &work->result->circuit;
    const wire_driver *driver = netlist_driver(work->circuit, work->nodes.items[index].wire);
    if (!driver->output) {
        id_span pins = netlist_pins(work->circuit, driver->instance);
        array_push(&made->instances, work->circuit->instances.items[driver->instance]);
        array_last(&made->instances).first_pin = made->pins.count;
        EACH(at, pins)
            array_push(&made->pins,
                       literal_for(work, source_of(work, pins.items[at]), work->lags[index]));
    }
    array_push(&made->drivers, (wire_driver){made->instances.count - 1, driver->output});
    return literal_of(netlist_wire_count(made) - 1);
}

static void make_circuit(retiming *work, const tap_list *taken) {
    netlist *made = &work->result->circuit;
    made->input_count = work->result->shape->input_count;
    EACH(index, work->nodes) {
        node_facts *node = &work->nodes.items[index];
        if (!netlist_driver(work->circuit, node->wire)) {
            node->made =
                node->wire ? literal_of(1 + work->new_inputs.items[node->wire - 1]) : LITERAL_FALSE;
            continue;
        }
        node->made = copy_gate(work, index);
    }
    EACH(at, work->outputs)
        array_push(&made->outputs, literal_for(work, work->outputs.items[at], 0));
    EACH(at, *taken)
        array_push(&made->outputs, after_registers(work, taken->items[at].node,
                                                   (uint32_t)taken->items[at].registers));
}

/* A loose register's own wire counts as made when and where its signal is. */
static void record_stages(retiming *work, uint32_t latency) {
    pipeline *result = work->result;
    array_resize(&result->stages, netlist_wire_count(work->circuit));
    for (uint32_t wire = 1; wire < result->stages.count; wire++) {
        tap from = work->sources[wire].from;
        if (work->is_needed[wire])
            result->stages.items[wire] = (signal_stage){work->nodes.items[from.node].rank + 1,
                                                        work->lags[from.node] - from.registers};
    }
    EACH(bit, work->circuit->outputs)
        array_push(&result->output_lags, (int32_t)latency);
    EACH(bit, work->loose.next_of) {
        if (!input_is_loose(&work->loose, bit))
            continue;
        uint32_t next = work->loose.next_of.items[bit],
                 wire = literal_wire(work->circuit->outputs.items[next]);
        result->output_lags.items[next] =
            result->stages.items[wire].lag +
            (work->is_needed[wire]
                 ? (int32_t)work->nodes.items[work->sources[wire].from.node].length
                 : 0);
    }
}

stage_delays stage_delays_in_gates(const netlist *circuit, const delay_model *model) {
    stage_delays delays = {0};
    array_push(&delays.by_wire, 0);
    for (uint32_t bit = 0; bit < circuit->input_count; bit++)
        array_push(&delays.by_wire,
                   (uint32_t)((delay_of(model, symbol_make(OP_INPUT, bit), NULL) + GATE_DELAY - 1) /
                              GATE_DELAY));
    EACH(at, circuit->drivers)
        array_push(&delays.by_wire, 1);
    return delays;
}

pipeline *pipeline_create(const design *target, netlist uncut, const stage_delays *delays,
                          uint32_t latency) {
    assert(!latency || storage_is_empty(&target->kept));
    pipeline *result = allocate(1, sizeof *result);
    result->shape = allocate(1, sizeof *result->shape);
    result->shape->name = duplicate_string(target->name);
    result->uncut = uncut;
    const netlist *circuit = &result->uncut;
    retiming work = {target, circuit, .result = result};
    loose_registers_find(&work.loose, target, circuit);
    work.order = wires_in_order(circuit, &work.loose);
    id_list signals = keep_ports(&work);
    keep_storage(&work);
    if (latency) {
        work.loose.clock = (control){result->shape->input_count, .is_used = true};
        design_add_port(result->shape, (port){.name = PIPELINE_CLOCK});
    }
    make_graph(&work, &signals, delays, latency);
    if (delays->halves_fixed)
        halve_fixed_gates(&work.graph);
    choose_lags(&work);
    tap_list taken = {0};
    add_ranks(&work, &taken);
    make_circuit(&work, &taken);
    record_stages(&work, latency);
    result->reasons = work.loose.reasons;
    array_free(&signals, &taken, &work.loose.next_of, &work.order);
    array_free(&work.graph.nodes, &work.graph.outputs, &work.nodes, &work.outputs);
    array_free(&work.new_inputs, &work.new_outputs, &work.states);
    free(work.is_needed);
    free(work.sources);
    free(work.lags);
    return result;
}

void pipeline_free(pipeline *made) {
    if (!made)
        return;
    design_free(made->shape);
    netlist_free(&made->circuit);
    netlist_free(&made->uncut);
    array_free(&made->stages, &made->output_lags);
    string_list_free(&made->reasons);
    free(made);
}
