#include "engine/flow/moment.h"

const char *const stop_names[STOP_COUNT] = {
    [STOP_NONE] = "none",
    [STOP_SATURATED] = "saturated",
    [STOP_NODE_LIMIT] = "node-limit",
    [STOP_ITERATION_LIMIT] = "iteration-limit",
    [STOP_MEMORY_LIMIT] = "memory-limit",
    [STOP_SETTLED] = "settled",
};

node_id graph_state_best_node(const graph_state *state, class_id owner) {
    const extraction *shown = graph_state_picks(state);
    bool is_known =
        owner < shown->picks.count && (!state->in_best.count || state->in_best.items[owner]);
    return is_known ? shown->picks.items[owner].node : NO_ID;
}

size_t graph_state_bytes(const graph_state *state) {
    return egraph_bytes(state->graph) + (state->facts ? analysis_bytes(state->facts) : 0) +
           array_bytes(&state->chosen.picks) + array_bytes(&state->with_best.picks) +
           state->chosen.details_bytes;
}

void graph_state_free(graph_state *state) {
    if (!state)
        return;
    if (state->graph)
        egraph_free(state->graph);
    analysis_free(state->facts);
    array_free(&state->roots, &state->widths, &state->in_best);
    extraction_free(&state->chosen);
    extraction_free(&state->with_best);
    free(state);
}

void moment_free(moment *past) {
    if (!past)
        return;
    solution_free(&past->seed);
    solution_free(&past->latest);
    solution_free(&past->best);
    solution_free(&past->next_seed);
    free(past->phase_state);
    free(past->next_phase_state);
    array_free(&past->witnesses, &past->tallies, &past->bans, &past->pins);
    graph_state_free(past->state);
    free(past);
}
