/* The part of inspect.h that compares the designs seen. */
#include "engine/flow/stepper.h"

const solution *exploration_best(const exploration *run) {
    return &exploration_now(run)->best;
}

static int by_depth_then_gates(const void *left, const void *right) {
    const front_point *a = left, *b = right;
    if (a->depth != b->depth)
        return COMPARE(a->depth, b->depth);
    return a->gates != b->gates ? COMPARE(a->gates, b->gates) : COMPARE(b->iteration, a->iteration);
}

static int by_delay_then_area(const void *left, const void *right) {
    const front_point *a = left, *b = right;
    mapped_figures one = a->found->cells->figures, other = b->found->cells->figures;
    if (one.delay_ps != other.delay_ps)
        return COMPARE(one.delay_ps, other.delay_ps);
    return one.area != other.area ? COMPARE(one.area, other.area)
                                  : COMPARE(a->iteration, b->iteration);
}

static front_point point_of(const exploration *run, const solution *found, uint32_t iteration) {
    depth_profile profile = exploration_depths(run, found);
    front_point point = {found, iteration, profile.depth, found->gates};
    depth_profile_free(&profile);
    return point;
}

static void add_point(const exploration *run, const moment *at, const solution *found,
                      front_list *points) {
    if (!moment_makes_gates(at) || found->unfinished)
        return;
    EACH(i, *points)
        if (words_equal(&points->items[i].found->words, &found->words))
            return;
    array_push(points, point_of(run, found, at->iteration));
}

void exploration_designs(const exploration *run, front_list *out) {
    for (uint32_t iteration = 0; iteration <= run->present; iteration++) {
        const moment *at = run->history.items[iteration];
        add_point(run, at, &at->latest, out);
        add_point(run, at, &at->best, out);
    }
    array_sort(out, by_depth_then_gates);
}

/* Figures compare only under the same library and loads. */
static void front_in_cells(const exploration *run, const mapped_netlist *best, front_list *out) {
    front_list seen = {0};
    for (uint32_t iteration = 0; iteration <= run->present; iteration++) {
        const solution *found = &run->history.items[iteration]->latest;
        if (found->cells && found->cells->lineage.conditions == best->lineage.conditions &&
            found->cells->figures.overloads <= best->figures.overloads)
            array_push(&seen, (front_point){found, iteration, 0, 0});
    }
    array_sort(&seen, by_delay_then_area);
    EACH(i, seen)
        if (!out->count ||
            seen.items[i].found->cells->figures.area < array_last(out).found->cells->figures.area)
            array_push(out, point_of(run, seen.items[i].found, seen.items[i].iteration));
    array_free(&seen);
}

void exploration_front(const exploration *run, front_list *out) {
    if (exploration_best(run)->cells) {
        front_in_cells(run, exploration_best(run)->cells, out);
        return;
    }
    front_list seen = {0};
    exploration_designs(run, &seen);
    uint32_t fewest_gates = UINT32_MAX;
    EACH(i, seen)
        if (seen.items[i].gates < fewest_gates) {
            fewest_gates = seen.items[i].gates;
            array_push(out, seen.items[i]);
        }
    array_free(&seen);
}
