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
    literal made;
} node_facts;

typedef struct {
    const design *target;
    const netlist *circuit;
    loose_registers loose;
    pipeline *result;
    id_list order;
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

/* By wire: one of the signals reads it. Only dead registers read the others. */
static bool *find_needed(const retiming *work, const id_list *signals) {
    const netlist *circuit = work->circuit;
    bool *is_needed = allocate(netlist_wire_count(circuit), sizeof *is_needed);
    EACH(at, *signals)
        is_needed[literal_wire(signals->items[at])] = true;
    for (uint32_t at = work->order.count; at-- > 0;) {
        uint32_t wire = work->order.items[at];
        if (is_needed[wire] && netlist_driver(circuit, wire))
            is_needed[literal_wire(netlist_gate(circuit, wire).left)] =
                is_needed[literal_wire(netlist_gate(circuit, wire).right)] = true;
        else if (is_needed[wire] && wire && input_is_loose(&work->loose, wire - 1))
            is_needed[literal_wire(circuit->outputs.items[work->loose.next_of.items[wire - 1]])] =
                true;
    }
    return is_needed;
}

static void add_node(retiming *work, uint32_t wire, const delay_model *model) {
    lag_node node = {.is_constant = !wire};
    if (netlist_driver(work->circuit, wire)) {
        gate driver = netlist_gate(work->circuit, wire);
        node = (lag_node){{source_of(work, driver.left).from, source_of(work, driver.right).from},
                          .tap_count = 2};
    } else if (wire) {
        node.arrival =
            (uint32_t)((delay_of(model, symbol_make(OP_INPUT, wire - 1), NULL) + GATE_DELAY - 1) /
                       GATE_DELAY);
    }
    work->sources[wire] = (source){.from.node = work->nodes.count};
    array_push(&work->graph.nodes, node);
    array_push(&work->nodes, (node_facts){.wire = wire});
}

static void make_graph(retiming *work, const id_list *signals, const delay_model *model,
                       uint32_t latency) {
    bool *is_needed = find_needed(work, signals);
    work->sources = allocate(netlist_wire_count(work->circuit), sizeof *work->sources);
    EACH(at, work->order) {
        uint32_t wire = work->order.items[at];
        if (is_needed[wire] && wire && !netlist_driver(work->circuit, wire) &&
            input_is_loose(&work->loose, wire - 1)) {
            work->sources[wire] =
                source_of(work, work->circuit->outputs.items[work->loose.next_of.items[wire - 1]]);
            work->sources[wire].from.registers++;
        } else if (is_needed[wire]) {
            add_node(work, wire, model);
        }
    }
    EACH(at, *signals) {
        array_push(&work->outputs, source_of(work, signals->items[at]));
        array_last(&work->outputs).from.registers += (int32_t)latency;
        array_push(&work->graph.outputs, array_last(&work->outputs).from);
    }
    free(is_needed);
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

/* By node: the most registers between it and the inputs. */
static uint32_t *measure_chains(retiming *work) {
    uint32_t *ranks = allocate(work->nodes.count, sizeof *ranks);
    EACH(index, work->graph.nodes)
        for (uint32_t at = 0; at < work->graph.nodes.items[index].tap_count; at++) {
            tap from = work->graph.nodes.items[index].taps[at];
            lengthen_chain(work, from, work->lags[index]);
            ranks[index] = GREATER(ranks[index],
                                   ranks[from.node] + registers_on(work, from, work->lags[index]));
        }
    EACH(at, work->graph.outputs)
        lengthen_chain(work, work->graph.outputs.items[at], 0);
    EACH(index, work->nodes) {
        work->nodes.items[index].chain = work->states.count;
        array_resize(&work->states, work->states.count + work->nodes.items[index].length);
    }
    return ranks;
}

static bool is_taken(const design *target, const char *name) {
    bool found = strstr(text_string(&target->kept.verbatim), name);
    EACH(index, target->ports)
        found |= !strcmp(target->ports.items[index].name, name);
    return found;
}

static void add_rank_port(retiming *work, uint32_t rank, uint32_t width, bool is_next) {
    text name = {0};
    text_format(&name, "rank%u%s", rank, is_next ? "_next" : "");
    while (is_taken(work->target, text_string(&name)))
        text_add(&name, "_");
    design_add_port(work->result->shape,
                    (port){name.items, is_next ? PORT_WIRE : PORT_REGISTER, is_next,
                           .is_vector = true, .msb = (int32_t)width - 1});
    array_free(&name);
}

/* Appends to `taken` what each new register takes. */
static void add_ranks(retiming *work, tap_list *taken) {
    design *shape = work->result->shape;
    uint32_t *ranks = measure_chains(work);
    for (uint32_t rank = 1, placed = 0; placed < work->states.count; rank++) {
        uint32_t width = 0;
        EACH(index, work->nodes) {
            node_facts node = work->nodes.items[index];
            if (rank <= ranks[index] || rank > ranks[index] + node.length)
                continue;
            work->states.items[node.chain + rank - ranks[index] - 1] = shape->input_count + width;
            array_push(&shape->kept.bits, (stored_bit){shape->input_count + width,
                                                       shape->output_count + width,
                                                       {work->loose.clock},
                                                       .initial = 'x'});
            array_push(taken, (tap){index, (int32_t)(rank - ranks[index] - 1)});
            width++;
        }
        for (int is_next = 0; is_next < 2 && width; is_next++)
            add_rank_port(work, rank, width, is_next);
        placed += width;
    }
    free(ranks);
}

static literal after_registers(const retiming *work, uint32_t node, uint32_t count) {
    node_facts facts = work->nodes.items[node];
    return count ? literal_of(1 + work->states.items[facts.chain + count - 1]) : facts.made;
}

static literal literal_for(const retiming *work, source read, int32_t lag) {
    return after_registers(work, read.from.node, registers_on(work, read.from, lag)) ^
           read.is_inverted;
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
        gate old = netlist_gate(work->circuit, node->wire);
        node->made = netlist_append(
            made, (gate){old.kind, literal_for(work, source_of(work, old.left), work->lags[index]),
                         literal_for(work, source_of(work, old.right), work->lags[index])});
    }
    EACH(at, work->outputs)
        array_push(&made->outputs, literal_for(work, work->outputs.items[at], 0));
    EACH(at, *taken)
        array_push(&made->outputs, after_registers(work, taken->items[at].node,
                                                   (uint32_t)taken->items[at].registers));
}

pipeline *pipeline_create(const design *target, const netlist *circuit, const delay_model *model,
                          uint32_t latency) {
    assert(!latency || storage_is_empty(&target->kept));
    pipeline *result = allocate(1, sizeof *result);
    result->shape = allocate(1, sizeof *result->shape);
    result->shape->name = duplicate_string(target->name);
    retiming work = {target, circuit, .result = result};
    loose_registers_find(&work.loose, target, circuit);
    work.order = wires_in_order(circuit, &work.loose);
    id_list signals = keep_ports(&work);
    keep_storage(&work);
    if (latency) {
        work.loose.clock = (control){result->shape->input_count, .is_used = true};
        design_add_port(result->shape, (port){.name = PIPELINE_CLOCK});
    }
    make_graph(&work, &signals, model, latency);
    work.lags = allocate(work.nodes.count, sizeof *work.lags);
    result->depth = lags_choose(&work.graph, work.lags);
    tap_list taken = {0};
    add_ranks(&work, &taken);
    make_circuit(&work, &taken);
    result->reasons = work.loose.reasons;
    array_free(&signals, &taken, &work.loose.next_of, &work.order);
    array_free(&work.graph.nodes, &work.graph.outputs, &work.nodes, &work.outputs);
    array_free(&work.new_inputs, &work.new_outputs, &work.states);
    free(work.sources);
    free(work.lags);
    return result;
}

void pipeline_free(pipeline *made) {
    if (!made)
        return;
    design_free(made->shape);
    netlist_free(&made->circuit);
    string_list_free(&made->reasons);
    free(made);
}
