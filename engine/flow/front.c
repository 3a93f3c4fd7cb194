/* The part of delivery.h that compares the designs seen. */
#include "engine/flow/delivery.h"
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

static void add_point(const exploration *run, const moment *at, const solution *found,
                      front_list *points) {
    if (!moment_is_on_bits(at) || found->unfinished)
        return;
    EACH(i, *points)
        if (words_equal(&points->items[i].found->words, &found->words))
            return;
    depth_profile profile = exploration_depths(run, found);
    array_push(points, (front_point){found, at->iteration, profile.depth, found->gates});
    depth_profile_free(&profile);
}

void exploration_designs(const exploration *run, front_list *out) {
    for (uint32_t iteration = 0; iteration <= run->present; iteration++) {
        const moment *at = run->history.items[iteration];
        add_point(run, at, &at->latest, out);
        add_point(run, at, &at->best, out);
    }
    array_sort(out, by_depth_then_gates);
}

void exploration_front(const exploration *run, front_list *out) {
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
