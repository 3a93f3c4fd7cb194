#include "views/classes/census.h"

#include "engine/base/hash.h"
#include "views/common/cache.h"

static const char *const order_names[ORDER_COUNT] = {"size", "id", "delay", "parents"};

const char *class_order_name(class_order order) {
    return order_names[order];
}

const pick *pick_of(const graph_state *present, class_id owner) {
    const extraction *shown = graph_state_picks(present);
    const pick *chosen = owner < shown->picks.count ? &shown->picks.items[owner] : NULL;
    return chosen && chosen->node != NO_ID ? chosen : NULL;
}

const class_census *census_of(const exploration *run, view_state *state) {
    class_census *census = cache_find(state, CACHED_CENSUS, 0);
    if (census)
        return census;
    census = allocate(1, sizeof *census);
    const egraph *graph = exploration_now(run)->state->graph;
    id_span owners = egraph_classes(graph);
    EACH(index, owners) {
        uint32_t size = egraph_class_nodes(graph, owners.items[index]).count;
        uint32_t band = size > 1 ? 32 - (uint32_t)__builtin_clz(size - 1) : 0;
        census->classes[band]++;
        census->band_count = GREATER(census->band_count, band + 1);
        census->largest = GREATER(census->largest, size);
    }
    return cache_keep(state, CACHED_CENSUS, 0, census, free);
}

bool view_sort_classes(view_state *state, const char *key, failure *error) {
    for (class_order order = 0; order < ORDER_COUNT; order++) {
        if (key ? strcmp(key, order_names[order]) == 0
                : order == (state->order + 1) % ORDER_COUNT) {
            state->order = order;
            state->opened.count = 0;
            return true;
        }
    }
    return fail(error, FAILURE_INPUT, "classes sort by size, id, delay or parents, not by `%s`",
                key);
}

/* A built-in operator, or one of the user's that the graph has; else OP_COUNT. */
static symbol operator_filter(const egraph *graph, const char *filter) {
    for (node_id node = 0; node < egraph_id_limit(graph); node++)
        if (is_in_lexicon(egraph_symbol(graph, node)) &&
            !strcmp(operator_of(egraph_symbol(graph, node))->name, filter))
            return egraph_symbol(graph, node);
    return operator_named(filter, strlen(filter));
}

bool view_filter_classes(view_state *state, const exploration *run, const char *filter,
                         failure *error) {
    static const char *const words[] = {"", "found", "new", "best"};
    bool is_known = operator_filter(exploration_now(run)->state->graph, filter) != OP_COUNT;
    for (uint32_t index = 0; index < COUNT_OF(words); index++)
        is_known |= strcmp(filter, words[index]) == 0;
    if (!is_known)
        return fail(error, FAILURE_INPUT,
                    "`%s` is no filter; give an operator such as `fa-s` or `&`, or one of `new`, "
                    "`best` and `found`",
                    filter);
    state->filter.count = state->opened.count = 0;
    text_add(&state->filter, filter);
    return true;
}

static void admit_best(const graph_view *shown, bool *admitted) {
    id_list pending = {0};
    array_append(&pending, shown->roots);
    while (pending.count) {
        class_id owner = egraph_find(shown->graph, array_pop(&pending));
        if (!admitted[owner])
            array_append(&pending,
                         egraph_children(shown->graph,
                                         class_representative(shown->graph, shown->chosen, owner)));
        admitted[owner] = true;
    }
    array_free(&pending);
}

static void admit(const graph_view *shown, node_id first_new, const view_state *state,
                  id_list *out) {
    const char *filter = text_string(&state->filter);
    uint32_t limit = egraph_id_limit(shown->graph);
    bool *admitted = allocate(limit, sizeof *admitted), is_new = strcmp(filter, "new") == 0;
    symbol wanted = operator_filter(shown->graph, filter);
    if (strcmp(filter, "best") == 0)
        admit_best(shown, admitted);
    else if (strcmp(filter, "found") == 0)
        EACH(index, state->found)
            admitted[state->found.items[index]] = true;
    else
        for (node_id node = is_new ? first_new : 0; node < limit; node++)
            if (is_new || egraph_symbol(shown->graph, node) == wanted)
                admitted[egraph_find(shown->graph, node)] = true;
    for (class_id owner = 0; owner < limit; owner++)
        if (admitted[owner])
            array_push(out, owner);
    free(admitted);
}

static void count_uses(const egraph *graph, id_list *uses) {
    array_resize(uses, egraph_id_limit(graph));
    id_span owners = egraph_classes(graph);
    EACH(index, owners) {
        id_span nodes = egraph_class_nodes(graph, owners.items[index]);
        EACH(at, nodes) {
            id_span children = egraph_children(graph, nodes.items[at]);
            EACH(child, children)
                uses->items[children.items[child]]++;
        }
    }
}

static uint32_t sort_key(const graph_state *present, const class_listing *listing,
                         class_order order, class_id owner) {
    if (order == ORDER_SIZE)
        return egraph_class_nodes(present->graph, owner).count;
    if (order == ORDER_PARENTS)
        return listing->uses.items[owner];
    const pick *chosen = pick_of(present, owner);
    return chosen ? (uint32_t)LESSER(chosen->arrival, 10000 * GATE_DELAY) : 0;
}

/* Greatest first, and stable. It counts, since comparing a million classes would delay a key. */
static void sort_listing(const graph_state *present, class_listing *listing, class_order order) {
    uint32_t count = listing->owners.count, most = 0;
    uint32_t *keys = allocate(count, sizeof *keys);
    EACH(index, listing->owners) {
        keys[index] = sort_key(present, listing, order, listing->owners.items[index]);
        most = GREATER(most, keys[index]);
    }
    uint32_t *starts = allocate((size_t)most + 2, sizeof *starts);
    for (uint32_t index = 0; index < count; index++)
        starts[most - keys[index] + 1]++;
    for (uint32_t rank = 0; rank <= most; rank++)
        starts[rank + 1] += starts[rank];
    id_list sorted = {0};
    array_resize(&sorted, count);
    for (uint32_t index = 0; index < count; index++)
        sorted.items[starts[most - keys[index]]++] = listing->owners.items[index];
    array_free(&listing->owners);
    listing->owners = sorted;
    free(keys);
    free(starts);
}

static void listing_free(void *table) {
    class_listing *listing = table;
    array_free(&listing->owners, &listing->uses);
    free(listing);
}

const class_listing *listing_of(const exploration *run, view_state *state) {
    uint64_t key = hash_mix(state->found.count, state->order);
    EACH(index, state->filter)
        key = hash_mix(key, (unsigned char)state->filter.items[index]);
    class_listing *listing = cache_find(state, CACHED_LISTING, key);
    if (listing)
        return listing;
    const graph_state *present = exploration_now(run)->state;
    graph_view shown = exploration_shown(run);
    listing = allocate(1, sizeof *listing);
    if (state->filter.count)
        admit(&shown, present->first_new, state, &listing->owners);
    else
        array_append(&listing->owners, egraph_classes(present->graph));
    if (state->order == ORDER_PARENTS)
        count_uses(present->graph, &listing->uses);
    if (state->order != ORDER_ID)
        sort_listing(present, listing, state->order);
    return cache_keep(state, CACHED_LISTING, key, listing, listing_free);
}
