#include "engine/proof/sweep.h"

#include "engine/proof/samples.h"

/* An inner pair may merely look equal, and is not missed if it stays apart. */
static const effort inner_effort = {.doublings = 2, .conflicts = 2000};
static const effort output_effort = {.doublings = 32, .conflicts = 15000};

enum {
    TWINS_TRIED = 3,
    INNER_WINDOW_GATES = 8000,
    HARD_PAIR_LIMIT = 4,    /* after so many the netlists are too unlike, and sweeping stops */
    PROOFS_PER_PARDON = 16, /* but netlists in which many pairs are proved are alike after all */
};

typedef struct {
    signature key; /* without the phase */
    literal signal;
} twin;

typedef struct {
    xag_builder *builder;
    uint32_t known_wires;
    ARRAY(twin) twins;    /* the known wires, by signature */
    ARRAY(bool) is_cut;   /* by wire: both netlists have it */
    id_list replacements; /* by wire: the known literal that it was proved to equal, or itself */
    window view;
    uint32_t hard_pairs, proved_pairs;
    cancel_flag cancel;
} sweeper;

static int twin_order(const void *left, const void *right) {
    const twin *first = left, *second = right;
    return first->key != second->key ? COMPARE(first->key, second->key)
                                     : COMPARE(first->signal, second->signal);
}

/* Only `candidates`, which are wires, will replace others. */
static sweeper sweeper_create(xag_builder *known, const signature *signatures, id_span candidates,
                              cancel_flag cancel) {
    sweeper sweep = {.builder = known,
                     .known_wires = xag_wire_count(&known->circuit),
                     .view.circuit = &known->circuit,
                     .cancel = cancel};
    array_resize(&sweep.is_cut, sweep.known_wires);
    for (uint32_t wire = 0; wire < sweep.known_wires; wire++)
        array_push(&sweep.replacements, literal_of(wire));
    EACH(index, candidates) {
        uint32_t wire = candidates.items[index];
        array_push(&sweep.twins, (twin){signatures[wire] >> 1,
                                        literal_of(wire) ^ (literal)(signatures[wire] & 1)});
    }
    array_sort(&sweep.twins, twin_order);
    return sweep;
}

static void sweeper_free(sweeper *sweep) {
    array_free(&sweep->twins, &sweep->is_cut, &sweep->replacements);
    window_free(&sweep->view);
}

/* Opens a window from two signals down to the nearest cut points. False if it grows too large. */
static bool frame_pair(sweeper *sweep, literal left, literal right, uint32_t gate_limit) {
    window_start(&sweep->view, SPAN(left, right));
    window_widen(&sweep->view, sweep->view.leaves.count);
    return window_descend(&sweep->view, sweep->is_cut.items, gate_limit);
}

/* Puts a wire into an ascending set, or takes it out. */
static void toggle(id_list *wires, uint32_t wire) {
    uint32_t place = wires->count;
    while (place && wires->items[place - 1] > wire)
        place--;
    if (place && wires->items[place - 1] == wire) {
        memmove(wires->items + place - 1, wires->items + place,
                (wires->count-- - place) * sizeof wire);
        return;
    }
    array_push(wires, wire);
    memmove(wires->items + place + 1, wires->items + place,
            (wires->count - 1 - place) * sizeof wire);
    wires->items[place] = wire;
}

/* Whether two signals are XORs of the same wires. A column's sum can be regrouped so that the
 * solver would never see that. */
static bool have_same_parity(const xag *circuit, literal left, literal right) {
    id_list odd = {0};
    bool differs = literal_inverted(left ^ right);
    toggle(&odd, literal_wire(left));
    toggle(&odd, literal_wire(right));
    for (uint32_t opened = 0; odd.count && opened < INNER_WINDOW_GATES; opened++) {
        const gate *newest = xag_driver(circuit, array_last(&odd));
        if (!newest || newest->kind != OP_XOR)
            break;
        odd.count--;
        differs ^= literal_inverted(newest->left ^ newest->right);
        toggle(&odd, literal_wire(newest->left));
        toggle(&odd, literal_wire(newest->right));
    }
    bool is_same = !odd.count && !differs;
    array_free(&odd);
    return is_same;
}

static bool proves_twins(sweeper *sweep, literal left, literal right) {
    if (have_same_parity(&sweep->builder->circuit, left, right))
        return true;
    if (!frame_pair(sweep, left, right, INNER_WINDOW_GATES))
        return false;
    verdict found = miter_settle(&sweep->view, inner_effort, NULL, sweep->cancel);
    sweep->hard_pairs += found == VERDICT_TOO_HARD;
    sweep->proved_pairs += found == VERDICT_EQUAL;
    return found == VERDICT_EQUAL;
}

static uint32_t first_twin(const sweeper *sweep, signature key) {
    uint32_t low = 0, high = sweep->twins.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (sweep->twins.items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A known literal that is proved to equal `signal`, or else `signal`. Twins that nothing has been
 * matched with yet are the likeliest, and go first. */
static literal proved_twin(sweeper *sweep, literal signal, signature behaviour) {
    uint32_t first = first_twin(sweep, behaviour >> 1), tried = 0;
    for (int matched = 0; matched < 2; matched++)
        for (uint32_t at = first; at < sweep->twins.count && tried < TWINS_TRIED &&
                                  sweep->twins.items[at].key == behaviour >> 1;
             at++) {
            literal candidate = sweep->twins.items[at].signal ^ (literal)(behaviour & 1);
            if (sweep->is_cut.items[literal_wire(candidate)] != matched)
                continue;
            if (proves_twins(sweep, signal, candidate))
                return candidate;
            tried++;
        }
    return signal;
}

static literal sweep_gate(sweeper *sweep, gate next, signature behaviour) {
    literal signal = builder_gate(sweep->builder, next.kind, next.left, next.right);
    if (literal_wire(signal) == sweep->replacements.count) {
        array_push(&sweep->is_cut, false);
        bool hopeful =
            sweep->hard_pairs < HARD_PAIR_LIMIT + sweep->proved_pairs / PROOFS_PER_PARDON &&
            !cancelled(sweep->cancel);
        literal equal = hopeful ? proved_twin(sweep, signal, behaviour) : signal;
        array_push(&sweep->replacements, equal ^ (signal & 1));
    }
    signal = literal_mapped(sweep->replacements.items, signal);
    if (literal_wire(signal) != 0 && literal_wire(signal) < sweep->known_wires)
        sweep->is_cut.items[literal_wire(signal)] = true;
    return signal;
}

static id_list sweep_netlist(sweeper *sweep, const xag *fresh, const signature *signatures) {
    literal *map = xag_input_map(fresh);
    EACH(index, fresh->gates) {
        uint32_t wire = xag_first_gate(fresh) + index;
        map[wire] =
            sweep_gate(sweep, gate_mapped(map, fresh->gates.items[index]), signatures[wire]);
    }
    id_list outputs = {0};
    EACH(bit, fresh->outputs)
        array_push(&outputs, literal_mapped(map, fresh->outputs.items[bit]));
    free(map);
    return outputs;
}

id_list sweep_into(xag_builder *known, id_span targets, const xag *fresh, cancel_flag cancel) {
    assert(fresh->input_count == known->circuit.input_count);
    window cone = {.circuit = &known->circuit};
    window_start(&cone, targets);
    window_descend(&cone, NULL, UINT32_MAX);
    signature *ours = xag_signatures(&known->circuit), *theirs = xag_signatures(fresh);
    sweeper sweep = sweeper_create(known, ours, SPAN_OF(cone.inner), cancel);
    window_free(&cone);
    id_list outputs = sweep_netlist(&sweep, fresh, theirs);
    sweeper_free(&sweep);
    free(ours);
    free(theirs);
    return outputs;
}

static verdict compare_outputs(sweeper *sweep, const xag *fresh, const signature *signatures,
                               bool *inputs) {
    id_list outputs = sweep_netlist(sweep, fresh, signatures);
    verdict found = VERDICT_EQUAL;
    for (uint32_t bit = 0; found == VERDICT_EQUAL && bit < outputs.count; bit++) {
        literal expected = sweep->builder->circuit.outputs.items[bit];
        if (outputs.items[bit] == expected)
            continue;
        frame_pair(sweep, outputs.items[bit], expected, UINT32_MAX);
        found = miter_settle(&sweep->view, output_effort, inputs, sweep->cancel);
    }
    array_free(&outputs);
    return found == VERDICT_TOO_HARD ? VERDICT_UNDECIDED : found;
}

verdict sweep_compare(const xag *known, const xag *fresh, bool *inputs, cancel_flag cancel) {
    assert(known->input_count == fresh->input_count &&
           known->outputs.count == fresh->outputs.count);
    xag_builder both = builder_from(known);
    signature *ours = xag_signatures(&both.circuit), *theirs = xag_signatures(fresh);
    bool alike = true;
    EACH(bit, known->outputs)
        alike &= signature_of(ours, both.circuit.outputs.items[bit]) ==
                 signature_of(theirs, fresh->outputs.items[bit]);
    id_list wires = {0};
    for (uint32_t wire = 0; wire < xag_wire_count(&both.circuit); wire++)
        array_push(&wires, wire);
    sweeper sweep = sweeper_create(&both, ours, SPAN_OF(wires), cancel);
    array_free(&wires);
    verdict found = alike ? compare_outputs(&sweep, fresh, theirs, inputs) : VERDICT_DIFFERENT;
    sweeper_free(&sweep);
    free(ours);
    free(theirs);
    builder_free(&both);
    return found;
}
