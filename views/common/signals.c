#include "views/common/signals.h"

static class_id *find_owners(const term_cone *cone, const term_store *terms, const egraph *graph) {
    class_id *owners = graph_find_cone(graph, terms, cone);
    EACH(position, cone->order)
        if (owners[position] != NO_ID)
            owners[position] = egraph_find(graph, owners[position]);
    return owners;
}

void signals_measure(signal_table *signals, const exploration *run, const delay_model *model,
                     const view_state *state) {
    assert(!signals->arrivals);
    const term_store *terms = &exploration_design(run)->terms;
    signals->arrivals = term_cone_delays(&signals->cone, terms, model);
    signals->owners = find_owners(&signals->cone, terms, exploration_now(run)->state->graph);
    signals->has_values = state && state->inputs.count;
    if (!signals->has_values)
        return;
    uint64_t *planes = allocate(state->inputs.count, sizeof *planes);
    EACH(bit, state->inputs)
        planes[bit] = state->inputs.items[bit];
    signals->values = simulation_create(terms, &signals->cone, 1);
    simulation_run(&signals->values, planes);
    free(planes);
}

void signals_free(signal_table *signals) {
    if (signals->has_values)
        simulation_free(&signals->values);
    term_cone_free(&signals->cone);
    free(signals->arrivals);
    free(signals->owners);
}

delay signal_arrival(const signal_table *signals, term_id term) {
    return signals->arrivals[term_cone_position(&signals->cone, term)];
}

class_id signal_owner(const signal_table *signals, term_id term) {
    return signals->owners[term_cone_position(&signals->cone, term)];
}

int signal_value(const signal_table *signals, term_id term) {
    if (!signals->has_values)
        return -1;
    return (int)(sliced_lane(simulation_value(&signals->values, term), 1, 0, 0) & 1);
}

simulation sample_cone(const design *target, const term_cone *cone) {

    uint64_t *planes = allocate((size_t)target->input_count * SAMPLE_LANES, sizeof *planes);
    if (target->input_count <= SAMPLED_IN_FULL)
        samples_count_up(planes, target->input_count, SAMPLE_LANES, 0);
    else
        samples_random(planes, target->input_count, SAMPLE_LANES, 1);
    simulation samples = simulation_create(&target->terms, cone, SAMPLE_LANES);
    simulation_run(&samples, planes);
    free(planes);
    return samples;
}

static bool is_input(const term_store *terms, term_id term) {
    return symbol_operator(term_symbol(terms, term)) == OP_INPUT;
}

/* Inputs in the order of their ports, and the higher bit of one port first: `p2q1`, `p2p1`. */
static caption product_name(const design *target, uint32_t left, uint32_t right) {
    bool is_square = design_port_of(target, false, left) == design_port_of(target, false, right);
    bool is_swapped = (left > right) != is_square;
    caption first = figure_input(target, is_swapped ? right : left);
    /* Names that do not end in an index would run together. */
    bool has_index = strchr("0123456789]", first.string[strlen(first.string) - 1]);
    return caption_format("%s%s%s", first.string, has_index ? "" : "·",
                          figure_input(target, is_swapped ? left : right).string);
}

static caption uninverted_name(const design *target, term_id term) {
    const term_store *terms = &target->terms;
    symbol label = term_symbol(terms, term);
    id_span children = term_children(terms, term);
    if (is_input(terms, term))
        return figure_input(target, symbol_payload(label));
    if (is_leaf(label))
        return caption_format("%u", symbol_payload(label));
    if (label != OP_AND || !is_input(terms, children.items[0]) ||
        !is_input(terms, children.items[1]))
        return (caption){""};
    return product_name(target, symbol_payload(term_symbol(terms, children.items[0])),
                        symbol_payload(term_symbol(terms, children.items[1])));
}

caption plain_name(const design *target, term_id term) {
    if (term_symbol(&target->terms, term) != OP_NOT)
        return uninverted_name(target, term);
    caption name = uninverted_name(target, term_children(&target->terms, term).items[0]);
    return *name.string ? caption_format("~%s", name.string) : name;
}
