/* The brute-force matcher. It shares no code with the engine's: it tries every permutation and
 * every split of a node's children, and drops duplicates at the end. */
#include "tests/support/testing.h"
#include "tests/support/toy_graph.h"

typedef struct {
    const pattern *shape;
    const egraph *graph;
} search;

static void match_node(const search *work, uint32_t part, node_id node, const toy_match *known,
                       toy_matches *out);

static void bind_run(uint32_t variable, id_span run, toy_match known, toy_matches *out) {
    require(run.count <= TOY_RUN_LIMIT);
    toy_match bound = known;
    memset(bound.classes[variable], 0, sizeof bound.classes[variable]);
    EACH(i, run)
        bound.classes[variable][i] = run.items[i];
    bound.lengths[variable] = run.count;
    bound.bound |= 1U << variable;
    if (!(known.bound >> variable & 1) || toy_match_order(&known, &bound) == 0)
        array_push(out, bound);
}

static void match_run(const search *work, uint32_t part, id_span run, const toy_match *known,
                      toy_matches *out) {
    const pattern_part *top = &work->shape->parts.items[part];
    if (top->kind != PATTERN_REST && run.count != 1)
        return;
    if (top->kind != PATTERN_NODE) {
        bind_run(top->value, run, *known, out);
        return;
    }
    id_span nodes = egraph_class_nodes(work->graph, run.items[0]);
    EACH(i, nodes)
        match_node(work, part, nodes.items[i], known, out);
}

static bool is_sorted(id_span run) {
    for (uint32_t i = 1; i < run.count; i++)
        if (run.items[i - 1] > run.items[i])
            return false;
    return true;
}

/* In an `unordered` node a rest is sorted, and those after the first are empty. */
static void match_splits(const search *work, id_span parts, id_span children, bool unordered,
                         bool had_rest, const toy_match *known, toy_matches *out) {
    if (!parts.count) {
        if (!children.count)
            array_push(out, *known);
        return;
    }
    bool rest = work->shape->parts.items[parts.items[0]].kind == PATTERN_REST;
    for (uint32_t length = 0; length <= children.count; length++) {
        id_span run = {children.items, length};
        if (unordered && rest && (!is_sorted(run) || (had_rest && length)))
            break;
        toy_matches partial = {0};
        match_run(work, parts.items[0], run, known, &partial);
        EACH(i, partial)
            match_splits(work, (id_span){parts.items + 1, parts.count - 1},
                         (id_span){children.items + length, children.count - length}, unordered,
                         had_rest || rest, &partial.items[i], out);
        array_free(&partial);
    }
}

static void swap_ids(id_list *ids, uint32_t one, uint32_t other) {
    uint32_t held = ids->items[one];
    ids->items[one] = ids->items[other];
    ids->items[other] = held;
}

static void match_permutations(const search *work, id_span parts, id_list *children, uint32_t fixed,
                               const toy_match *known, toy_matches *out) {
    if (fixed == children->count)
        match_splits(work, parts, SPAN_OF(*children), true, false, known, out);
    for (uint32_t i = fixed; i < children->count; i++) {
        swap_ids(children, fixed, i);
        match_permutations(work, parts, children, fixed + 1, known, out);
        swap_ids(children, fixed, i);
    }
}

static void drop_duplicates(toy_matches *found) {
    array_sort(found, toy_match_order);
    uint32_t kept = 0;
    EACH(i, *found)
        if (!kept || toy_match_order(&found->items[kept - 1], &found->items[i]) != 0)
            found->items[kept++] = found->items[i];
    found->count = kept;
}

static void match_node(const search *work, uint32_t part, node_id node, const toy_match *known,
                       toy_matches *out) {
    symbol label = egraph_symbol(work->graph, node);
    if (label != work->shape->parts.items[part].value)
        return;
    id_span parts = pattern_children(work->shape, part);
    id_list children = {0};
    toy_matches found = {0};
    array_append(&children, egraph_children(work->graph, node));
    if (egraph_get_settings(work->graph).commutative >> symbol_operator(label) & 1)
        match_permutations(work, parts, &children, 0, known, &found);
    else
        match_splits(work, parts, SPAN_OF(children), false, false, known, &found);
    drop_duplicates(&found);
    array_append(out, found);
    array_free(&found);
    array_free(&children);
}

int toy_match_order(const void *left, const void *right) {
    return memcmp(left, right, sizeof(toy_match));
}

toy_matches toy_search(const pattern *shape, const egraph *graph) {
    toy_matches found = {0};
    id_span classes = egraph_classes(graph);
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(graph, classes.items[i]);
        EACH(k, nodes)
            match_node(&(search){shape, graph}, shape->parts.count - 1, nodes.items[k],
                       &(toy_match){.node = nodes.items[k]}, &found);
    }
    drop_duplicates(&found);
    return found;
}
