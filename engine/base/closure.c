#include "engine/base/closure.h"

/* The nodes on the source's side of the cut are the steps that are taken. */
enum { SOURCE, SINK, UNBOUNDED = INT32_MAX / 2 };

#define NO_EDGE UINT32_MAX

static void add_edge(closure *problem, uint32_t tail, uint32_t head, int32_t room) {
    for (int is_reverse = 0; is_reverse < 2; is_reverse++) {
        uint32_t *first = &problem->first_edges.items[is_reverse ? head : tail];
        array_push(&problem->edges,
                   (flow_edge){is_reverse ? tail : head, *first, is_reverse ? 0 : room});
        *first = problem->edges.count - 1;
    }
}

uint32_t closure_add(closure *problem, int32_t least, int32_t most, int32_t weight) {
    assert(least <= most);
    while (problem->first_edges.count <= SINK)
        array_push(&problem->first_edges, NO_EDGE);
    array_push(&problem->unknowns, (unknown_range){least, most, problem->first_edges.count});
    for (int32_t value = least + 1; value <= most; value++) {
        uint32_t node = problem->first_edges.count;
        array_push(&problem->first_edges, NO_EDGE);
        if (weight)
            add_edge(problem, weight < 0 ? SOURCE : node, weight < 0 ? node : SINK, abs(weight));
        if (value > least + 1)
            add_edge(problem, node, node - 1, UNBOUNDED);
    }
    return problem->unknowns.count - 1;
}

/* The node for "it is at least `value`". */
static uint32_t node_at(unknown_range range, int32_t value) {
    assert(value > range.least && value <= range.most);
    return range.first_node + (uint32_t)(value - range.least - 1);
}

void closure_require_within(closure *problem, uint32_t earlier, uint32_t later, int32_t gap,
                            int32_t first, int32_t last) {
    unknown_range from = problem->unknowns.items[earlier], to = problem->unknowns.items[later];
    assert(from.least < first || LESSER(from.least, last) + gap <= to.least);
    first = GREATER(first, GREATER(from.least, to.least - gap) + 1);
    for (int32_t value = first; value <= LESSER(last, from.most); value++)
        add_edge(problem, node_at(from, value),
                 value + gap > to.most ? SINK : node_at(to, value + gap), UNBOUNDED);
}

void closure_require(closure *problem, uint32_t earlier, uint32_t later, int32_t gap) {
    assert(problem->unknowns.items[earlier].most + gap <= problem->unknowns.items[later].most);
    closure_require_within(problem, earlier, later, gap, INT32_MIN, INT32_MAX);
}

static void push_along(closure *problem, const id_list *path) {
    int32_t amount = UNBOUNDED;
    EACH(at, *path)
        amount = LESSER(amount, problem->edges.items[path->items[at]].room);
    EACH(at, *path) {
        problem->edges.items[path->items[at]].room -= amount;
        problem->edges.items[path->items[at] ^ 1].room += amount;
    }
}

/* One depth-first search, which comes to each node once and pushes along every way to the sink that
 * it finds. Returns whether there was any. */
static bool augment(closure *problem) {
    uint32_t *cursors =
        duplicate(problem->first_edges.items, problem->first_edges.count, sizeof *cursors);
    id_list path = {0};
    bool has_pushed = false;
    problem->visits.items[SOURCE] = ++problem->search;
    for (;;) {
        uint32_t node = path.count ? problem->edges.items[array_last(&path)].head : SOURCE,
                 edge = cursors[node];
        if (node == SINK) {
            push_along(problem, &path);
            has_pushed = true;
            path.count = 0;
        } else if (edge != NO_EDGE) {
            flow_edge next = problem->edges.items[edge];
            cursors[node] = next.next;
            if (!next.room || problem->visits.items[next.head] == problem->search)
                continue;
            problem->visits.items[next.head] = next.head == SINK ? 0 : problem->search;
            array_push(&path, edge);
        } else if (path.count) {
            path.count--;
        } else {
            break;
        }
    }
    free(cursors);
    array_free(&path);
    return has_pushed;
}

void closure_solve(closure *problem) {
    array_resize(&problem->visits, problem->first_edges.count);
    for (bool may_grow = problem->unknowns.count; may_grow;)
        may_grow = augment(problem);
}

int32_t closure_value(const closure *problem, uint32_t unknown) {
    unknown_range range = problem->unknowns.items[unknown];
    int32_t value = range.least;
    while (value < range.most &&
           problem->visits.items[node_at(range, value + 1)] == problem->search)
        value++;
    return value;
}

void closure_free(closure *problem) {
    array_free(&problem->unknowns, &problem->edges, &problem->first_edges, &problem->visits);
}
