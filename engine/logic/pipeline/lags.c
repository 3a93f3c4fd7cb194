#include "engine/logic/pipeline/lags.h"

#include "engine/base/closure.h"

/* Beyond this many rounds of finding long paths, the earliest lags must do. */
enum { MOST_ROUNDS = 500, NEVER = INT32_MAX / 2 };

typedef struct {
    const lag_graph *graph;
    uint32_t period;
    int32_t *earliest, *latest;
    /* Up to the first of these lags no register comes before a node, and from the second none
     * after. */
    int32_t *opening, *closing;
    uint32_t
        *times; /* when each node settles in its stage; or the delay from it to the stage's end */
    closure problem; /* whose first unknowns are the lags */
} lag_search;

static void find_outer_lags(lag_search *search) {
    const lag_graph *graph = search->graph;
    EACH(index, graph->nodes) {
        const lag_node *node = &graph->nodes.items[index];
        for (uint32_t at = 0; at < node->tap_count; at++)
            search->opening[index] =
                LESSER(search->opening[index],
                       search->opening[node->taps[at].node] - node->taps[at].registers);
        search->closing[index] = node->is_stored ? NEVER : 0;
    }
    EACH(at, graph->outputs) {
        tap from = graph->outputs.items[at];
        search->closing[from.node] = GREATER(search->closing[from.node], from.registers);
    }
    for (uint32_t index = graph->nodes.count; index-- > 0;)
        for (uint32_t at = 0; at < graph->nodes.items[index].tap_count; at++) {
            tap from = graph->nodes.items[index].taps[at];
            search->closing[from.node] = GREATER(
                search->closing[from.node], LESSER(NEVER, search->closing[index] + from.registers));
        }
}

static uint32_t launch_before(const lag_search *search, const int32_t *lags, uint32_t index) {
    return lags[index] > search->opening[index] ? search->graph->launch : 0;
}

static uint32_t setup_after(const lag_search *search, const int32_t *lags, uint32_t index) {
    return lags[index] < search->closing[index] ? search->graph->setup : 0;
}

static uint32_t settling_time(const lag_search *search, const int32_t *lags, uint32_t index) {
    const lag_node *node = &search->graph->nodes.items[index];
    uint32_t time = node->delay;
    for (uint32_t at = 0; at < node->tap_count; at++) {
        tap from = node->taps[at];
        bool is_direct = from.registers + lags[index] == lags[from.node];
        time = GREATER(time, node->delay +
                                 (is_direct ? search->times[from.node] : search->graph->launch));
    }
    return time;
}

/* Times a node, after those that it reads. */
static bool is_late(const lag_search *search, const int32_t *lags, uint32_t index) {
    search->times[index] = settling_time(search, lags, index);
    return search->times[index] + setup_after(search, lags, index) > search->period;
}

/* Does each gate's work as early as it can be done. False if even so an output is late. */
static bool find_earliest(lag_search *search) {
    bool is_in_time = true;
    EACH(index, search->graph->nodes) {
        const lag_node *node = &search->graph->nodes.items[index];
        int32_t *lag = &search->earliest[index];
        *lag = node->tap_count ? INT32_MIN : 0;
        for (uint32_t at = 0; at < node->tap_count; at++)
            *lag = GREATER(*lag, search->earliest[node->taps[at].node] - node->taps[at].registers);
        *lag += node->tap_count && is_late(search, search->earliest, index);
        if (node->tap_count && is_late(search, search->earliest, index) &&
            search->closing[index] < NEVER)
            *lag = GREATER(*lag, search->closing[index]);
        is_in_time &= !is_late(search, search->earliest, index);
    }
    EACH(at, search->graph->outputs)
        is_in_time &= search->earliest[search->graph->outputs.items[at].node] <=
                      search->graph->outputs.items[at].registers;
    return is_in_time;
}

static void bound_from_above(lag_search *search, tap from, int32_t lag, uint32_t delay_after) {
    int32_t most = lag + from.registers, *latest = &search->latest[from.node];
    if (most <= *latest)
        search->times[from.node] =
            most < *latest ? delay_after : GREATER(delay_after, search->times[from.node]);
    *latest = LESSER(*latest, most);
}

/* Only a bound, as it leaves out what the registers themselves take. */
static void find_latest(lag_search *search) {
    const lag_graph *graph = search->graph;
    EACH(index, graph->nodes)
        search->latest[index] = INT32_MAX;
    EACH(at, graph->outputs)
        bound_from_above(search, graph->outputs.items[at], 0, 0);
    for (uint32_t index = graph->nodes.count; index-- > 0;) {
        const lag_node *node = &graph->nodes.items[index];
        bool is_full = search->times[index] + node->delay > search->period;
        assert(!node->tap_count || search->latest[index] != INT32_MAX);
        search->latest[index] = node->tap_count ? search->latest[index] - is_full : 0;
        for (uint32_t at = 0; at < node->tap_count; at++)
            bound_from_above(search, node->taps[at], search->latest[index],
                             node->delay + (is_full ? 0 : search->times[index]));
    }
}

typedef struct {
    int32_t least, most;
} reach;

static void extend_reach(reach *reaches, tap from, int32_t least, int32_t most) {
    reaches[from.node].least = GREATER(reaches[from.node].least, least + from.registers);
    reaches[from.node].most = GREATER(reaches[from.node].most, most + from.registers);
}

/* The readers of a node share one chain of registers, as long as the latest of them needs. That
 * one's lag is a second unknown, and the chain is the difference between the two. */
static void pose_problem(lag_search *search) {
    const lag_graph *graph = search->graph;
    uint32_t count = graph->nodes.count;
    reach *reaches = allocate(count, sizeof *reaches);
    EACH(index, graph->nodes) {
        closure_add(&search->problem, search->earliest[index], search->latest[index], -1);
        reaches[index] = (reach){search->earliest[index], search->latest[index]};
    }
    EACH(index, graph->nodes)
        for (uint32_t at = 0; at < graph->nodes.items[index].tap_count; at++)
            extend_reach(reaches, graph->nodes.items[index].taps[at], search->earliest[index],
                         search->latest[index]);
    EACH(at, graph->outputs)
        extend_reach(reaches, graph->outputs.items[at], 0, 0);
    EACH(index, graph->nodes)
        closure_add(&search->problem, reaches[index].least, reaches[index].most,
                    !graph->nodes.items[index].is_constant);
    EACH(index, graph->nodes)
        for (uint32_t at = 0; at < graph->nodes.items[index].tap_count; at++) {
            tap from = graph->nodes.items[index].taps[at];
            closure_require(&search->problem, from.node, index, -from.registers);
            closure_require(&search->problem, index, count + from.node, from.registers);
        }
    free(reaches);
}

typedef struct {
    uint32_t node, delay; /* from the node's inputs to the path's end */
} path_start;

/* Where a path is too long only by what a register adds, that holds only for the lags that put one
 * there. */
static void break_path(lag_search *search, const int32_t *lags, path_start start, uint32_t end) {
    int32_t gap = 1 + lags[end] - lags[start.node];
    uint32_t launch = launch_before(search, lags, start.node);
    bool needs_setup = start.delay + launch <= search->period,
         needs_launch = start.delay + (needs_setup ? search->graph->setup : 0) <= search->period;
    closure_require_within(&search->problem, start.node, end, gap,
                           needs_launch ? search->opening[start.node] + 1 : INT32_MIN,
                           needs_setup ? search->closing[end] - gap : INT32_MAX);
}

/* Requires a register on each path that ends at a gate and is too long by its first gate alone. */
static void break_paths_to(lag_search *search, const int32_t *lags, uint32_t end,
                           uint32_t *visits) {
    const lag_node *nodes = search->graph->nodes.items;
    uint32_t setup = setup_after(search, lags, end);
    ARRAY(path_start) pending = {0};
    array_push(&pending, (path_start){end, nodes[end].delay});
    while (pending.count) {
        path_start start = array_pop(&pending);
        const lag_node *node = &nodes[start.node];
        bool is_long =
            launch_before(search, lags, start.node) + start.delay + setup > search->period;
        if (is_long && node->tap_count)
            break_path(search, lags, start, end);
        for (uint32_t at = 0; !is_long && at < node->tap_count; at++) {
            tap from = node->taps[at];
            if (from.registers + lags[start.node] != lags[from.node] || visits[from.node] == end ||
                search->times[from.node] + start.delay + setup <= search->period)
                continue;
            visits[from.node] = end;
            array_push(&pending, (path_start){from.node, start.delay + nodes[from.node].delay});
        }
    }
    array_free(&pending);
}

/* Whether it reads a late node through no register, whose paths are then broken instead. */
static bool follows_late(const lag_search *search, const int32_t *lags, uint32_t index) {
    const lag_node *node = &search->graph->nodes.items[index];
    for (uint32_t at = 0; at < node->tap_count; at++) {
        tap from = node->taps[at];
        if (from.registers + lags[index] == lags[from.node] &&
            search->times[from.node] + setup_after(search, lags, from.node) > search->period)
            return true;
    }
    return false;
}

/* There are too many long paths to forbid them all at first, so those that a solution has are
 * forbidden until it has none. */
static bool find_fewest(lag_search *search, int32_t *lags) {
    uint32_t count = search->graph->nodes.count, *visits = allocate(count, sizeof *visits);
    bool is_in_time = false;
    pose_problem(search);
    for (uint32_t round = 0; round < MOST_ROUNDS && !is_in_time; round++) {
        closure_solve(&search->problem);
        is_in_time = true;
        memset(visits, 0, count * sizeof *visits);
        for (uint32_t index = 0; index < count; index++) {
            lags[index] = closure_value(&search->problem, index);
            if (!is_late(search, lags, index) || follows_late(search, lags, index))
                continue;
            is_in_time = false;
            break_paths_to(search, lags, index, visits);
        }
    }
    free(visits);
    return is_in_time;
}

uint32_t lags_choose(const lag_graph *graph, int32_t *lags) {
    uint32_t count = graph->nodes.count;
    lag_search search = {graph,
                         0,
                         allocate(count, sizeof(int32_t)),
                         allocate(count, sizeof(int32_t)),
                         allocate(count, sizeof(int32_t)),
                         allocate(count, sizeof(int32_t)),
                         allocate(count, sizeof(uint32_t)),
                         .problem.search = 0};
    find_outer_lags(&search);
    while (!find_earliest(&search))
        search.period++;
    find_latest(&search);
    if (!find_fewest(&search, lags))
        memcpy(lags, search.earliest, count * sizeof *lags);
    closure_free(&search.problem);
    free(search.earliest);
    free(search.latest);
    free(search.opening);
    free(search.closing);
    free(search.times);
    return search.period;
}
