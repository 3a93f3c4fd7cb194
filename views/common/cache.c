#include "views/common/cache.h"

#include "engine/base/hash.h"

void *cache_find(const view_state *state, cached_id id, uint64_t key) {
    assert(id < CACHED_COUNT);
    return state->cache->keys[id] == key ? memo_find(&state->cache->slots, (memo_key){"view", id})
                                         : NULL;
}

void *cache_keep(view_state *state, cached_id id, uint64_t key, void *table,
                 void (*free_table)(void *table)) {
    assert(id < CACHED_COUNT && table);
    state->cache->keys[id] = key;
    return memo_keep(&state->cache->slots, (memo_key){"view", id}, table, free_table);
}

/* Equal runs of the stepper give equal moments, so this names a moment wherever it is stored. */
static uint64_t history_stamp(const exploration *run, uint32_t last) {
    uint64_t stamp = hash_mix(1, (uintptr_t)run);
    for (uint32_t iteration = 0; iteration <= last; iteration++) {
        const moment *past = exploration_moment(run, iteration);
        stamp = hash_mix(stamp, (uint64_t)past->configuration_index << 32 | past->act.rule);
        stamp = hash_mix(stamp, (uint64_t)past->act.choice.number << 32 | past->act.choice.owner);
        stamp = hash_mix(stamp, (uint64_t)past->pins.count << 32 | past->best.words.items[0].term);
        stamp = hash_mix(stamp, past->best.gates);
        stamp = hash_mix(stamp, (uint64_t)past->nodes << 32 | past->classes);
    }
    return stamp;
}

static uint32_t round_start(const exploration *run) {
    const moment *now = exploration_now(run);
    uint32_t first = exploration_present(run);
    while (first && exploration_moment(run, first - 1)->phase == now->phase &&
           exploration_moment(run, first - 1)->round == now->round)
        first--;
    return first;
}

static class_id renamed(const egraph *graph, class_id owner) {
    return owner < egraph_id_limit(graph) ? egraph_find(graph, owner) : NO_ID;
}

static void rename_classes(const egraph *graph, id_list *owners) {
    uint32_t kept = 0;
    EACH(index, *owners) {
        class_id owner = renamed(graph, owners->items[index]);
        if (owner != NO_ID)
            owners->items[kept++] = owner;
    }
    owners->count = kept;
}

static void follow_graph(view_state *state, const exploration *run) {
    const egraph *graph = exploration_now(run)->state->graph;
    uint64_t lineage = history_stamp(run, round_start(run));
    if (lineage != state->cache->lineage) {
        state->selected_class = state->matches_at = NO_ID;
        state->opened.count = state->found.count = 0;
    }
    state->cache->lineage = lineage;
    state->selected_class = renamed(graph, state->selected_class);
    state->matches_at = renamed(graph, state->matches_at);
    state->selected_change = NO_ID;
    state->lit.count = 0;
    rename_classes(graph, &state->opened);
    rename_classes(graph, &state->found);
    array_sort(&state->found, id_order);
    if (state->selected_bit != NO_ID && state->selected_class == NO_ID)
        state->selected_class = exploration_output_class(run, state->selected_bit);
    state->selected_iteration = exploration_present(run);
}

void cache_refresh(view_state *state, const exploration *run) {
    uint64_t stamp = history_stamp(run, exploration_present(run));
    if (stamp != state->cache->moment)
        state->marked.count = 0;
    state->cache->moment = stamp;
    stamp = hash_mix(stamp, (uint64_t)exploration_model(run)->xor_delay);
    EACH(bit, exploration_model(run)->arrivals)
        stamp = hash_mix(stamp, (uint64_t)exploration_model(run)->arrivals.items[bit]);
    stamp = hash_mix(stamp, (uint64_t)exploration_options(run)->latency);
    stamp = hash_mix(stamp, (uint64_t)exploration_options(run)->retime);
    stamp = hash_mix(stamp, (uintptr_t)exploration_cells(run, exploration_best(run)));
    EACH(bit, state->inputs)
        stamp = hash_mix(stamp, 1U + state->inputs.items[bit]);
    if (stamp == state->cache->stamp)
        return;
    state->cache->stamp = stamp;
    memo_free(&state->cache->slots);
    follow_graph(state, run);
}

uint64_t graph_key(const exploration *run) {
    const graph_state *present = exploration_now(run)->state;
    const void *parts[] = {present,
                           present->graph,
                           present->facts,
                           present->roots.items,
                           present->widths.items,
                           exploration_view(run, exploration_now(run)).model};
    uint64_t key = exploration_design(run)->names.edition >> 1;
    for (uint32_t at = 0; at < COUNT_OF(parts); at++)
        key = hash_mix(key, (uintptr_t)parts[at]);
    return key;
}

enum { KEPT_LINES = 1024 };

static void lines_free(void *table) {
    cached_line *lines = table;
    for (uint32_t at = 0; at < KEPT_LINES; at++)
        array_free(&lines[at].parts[0], &lines[at].parts[1]);
    free(lines);
}

cached_line *cache_line(view_state *state, const exploration *run, cached_id kind, uint32_t id,
                        uint32_t room) {
    cached_line *lines = cache_find(state, CACHED_LINES, graph_key(run));
    if (!lines)
        lines = cache_keep(state, CACHED_LINES, graph_key(run), allocate(KEPT_LINES, sizeof *lines),
                           lines_free);
    uint64_t key = ((uint64_t)id << 32 | room) ^ (uint64_t)kind << 24;
    cached_line *line = &lines[hash_mix(1, key) % KEPT_LINES];
    if (line->key != key)
        line->parts[0].count = line->parts[1].count = 0;
    line->key = key;
    return line;
}
