#include "views/common/signals.h"

#include "engine/logic/terms/names.h"
#include "views/common/cycles.h"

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
    signals->stages = stages_of_cone(run, &signals->cone);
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
    free(signals->stages);
}

delay signal_arrival(const signal_table *signals, term_id term) {
    return signals->arrivals[term_cone_position(&signals->cone, term)];
}

class_id signal_owner(const signal_table *signals, term_id term) {
    return signals->owners[term_cone_position(&signals->cone, term)];
}

signal_stage signal_stage_of(const signal_table *signals, term_id term) {
    return signals->stages ? signals->stages[term_cone_position(&signals->cone, term)]
                           : (signal_stage){0};
}

int signal_value(const signal_table *signals, term_id term) {
    if (!signals->has_values)
        return -1;
    return (int)(sliced_lane(simulation_value(&signals->values, term), 1, 0, 0) & 1);
}

uint64_t *sample_inputs(const design *target) {
    uint64_t *planes = allocate((size_t)target->input_count * SAMPLE_LANES, sizeof *planes);
    if (target->input_count <= SAMPLED_IN_FULL)
        samples_count_up(planes, target->input_count, SAMPLE_LANES, 0);
    else
        samples_random(planes, target->input_count, SAMPLE_LANES, 1);
    return planes;
}

simulation sample_cone(const design *target, const term_cone *cone) {
    uint64_t *planes = sample_inputs(target);
    simulation samples = simulation_create(&target->terms, cone, SAMPLE_LANES);
    simulation_run(&samples, planes);
    free(planes);
    return samples;
}

caption plain_name(const design *target, term_id term) {
    const term_store *terms = &target->terms;
    bool is_inverted = term_symbol(terms, term) == OP_NOT;
    symbol label = term_symbol(terms, is_inverted ? term_children(terms, term).items[0] : term);
    if (symbol_operator(label) == OP_INPUT)
        return caption_format("%s%s", is_inverted ? "~" : "",
                              figure_input(target, symbol_payload(label)).string);
    if (is_leaf(label))
        return caption_format("%s%u", is_inverted ? "~" : "", symbol_payload(label));
    text name = {0};
    product_name_print(&name, target, terms, term);
    caption shown = caption_format("%s", text_string(&name));
    array_free(&name);
    return shown;
}
