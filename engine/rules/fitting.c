/* Backtracking: each function tries every way to fit its part and then all that remains. */
#include "engine/rules/fitting.h"

/* What each success adds to the score. A fresh variable fits anything, so it says nothing. */
enum {
    SCORE_LABEL = 2,
    SCORE_LENGTH = 1,
    SCORE_REPEAT = 2,
};

/* A node whose operands are being fitted, and what remains after it. */
typedef struct pending {
    uint32_t part;
    id_span places;
    uint32_t next_operand, next_place;
    const struct pending *then;
} pending;

static bool resume(fitting *self, const pending *work);

static bool miss(fitting *self, misfit_kind kind, uint32_t part, uint32_t where) {
    if (self->missed)
        self->missed(self, (misfit){kind, part, where});
    return false;
}

static const pattern_part *part_at(const fitting *self, uint32_t part) {
    return &self->shape->parts.items[part];
}

static bool is_rest(const fitting *self, uint32_t part) {
    return part_at(self, part)->kind == PATTERN_REST;
}

static bool resume_scoring(fitting *self, uint32_t gain, const pending *then) {
    self->score += gain;
    bool ended = resume(self, then);
    self->score -= gain;
    return ended;
}

static bool bind(fitting *self, uint32_t variable, id_span places, const pending *then) {
    fitter *shared = self->shared;
    shared->bound |= 1U << variable;
    shared->bindings[variable] = places;
    bool ended = resume(self, then);
    shared->bound &= ~(1U << variable);
    shared->bindings[variable] = EMPTY_SPAN;
    return ended;
}

static bool agree(const fitter *shared, id_span first, id_span second) {
    bool same = first.count == second.count;
    for (uint32_t i = 0; same && i < second.count; i++)
        same = shared->space->same(shared->context, first.items[i], second.items[i]);
    return same;
}

static bool fit_variable(fitting *self, uint32_t part, uint32_t place, const pending *then) {
    uint32_t variable = part_at(self, part)->value;
    self->taken[part] = place;
    if (!mask_has(self->shared->bound, variable))
        return bind(self, variable, (id_span){&self->taken[part], 1}, then);
    if (agree(self->shared, self->shared->bindings[variable], SPAN(place)))
        return resume_scoring(self, SCORE_REPEAT, then);
    return miss(self, MISFIT_VARIABLE, part, place);
}

static bool fit_node(fitting *self, uint32_t part, uint32_t candidate, const pending *then) {
    id_span operands = pattern_children(self->shape, part);
    id_span places = self->shared->space->places(self->shared->context, candidate);
    uint32_t singles = pattern_fixed_operands(self->shape, part);
    self->taken[part] = candidate;
    self->score += SCORE_LABEL;
    bool ended = places.count == singles || (places.count > singles && singles < operands.count)
                     ? resume_scoring(self, SCORE_LENGTH, &(pending){part, places, 0, 0, then})
                     : miss(self, MISFIT_LENGTH, part, candidate);
    self->score -= SCORE_LABEL;
    return ended;
}

static bool has_label(const fitting *self, uint32_t part, uint32_t candidate) {
    return self->shared->space->label(self->shared->context, candidate) ==
           part_at(self, part)->value;
}

static bool fit_place(fitting *self, uint32_t part, uint32_t place, const pending *then) {
    if (part_at(self, part)->kind == PATTERN_VARIABLE)
        return fit_variable(self, part, place, then);
    fitter *shared = self->shared;
    bool any = false;
    uint32_t cursor = 0, candidate;
    while (shared->effort &&
           (candidate = shared->space->next_candidate(shared->context, place, &cursor)) != NO_ID) {
        shared->effort--;
        if (!has_label(self, part, candidate))
            continue;
        any = true;
        if (fit_node(self, part, candidate, then))
            return true;
    }
    return !any && shared->effort && miss(self, MISFIT_LABEL, part, place);
}

static bool fit_run(fitting *self, uint32_t part, const pending *work) {
    uint32_t variable = part_at(self, part)->value;
    id_span operands = pattern_children(self->shape, work->part);
    uint32_t most = work->places.count - work->next_place;
    bool is_last = work->next_operand + 1 == operands.count, any = false;
    for (uint32_t length = is_last ? most : 0; length <= most; length++) {
        id_span run = {length ? work->places.items + work->next_place : NULL, length};
        pending then = {work->part, work->places, work->next_operand + 1, work->next_place + length,
                        work->then};
        bool is_bound = mask_has(self->shared->bound, variable);
        if (is_bound && !agree(self->shared, self->shared->bindings[variable], run))
            continue;
        any = true;
        if (is_bound ? resume_scoring(self, SCORE_REPEAT, &then) : bind(self, variable, run, &then))
            return true;
    }
    return !any && miss(self, MISFIT_REST, part, self->taken[work->part]);
}

static bool fit_in_order(fitting *self, const pending *work) {
    id_span operands = pattern_children(self->shape, work->part);
    if (work->next_operand == operands.count)
        return work->next_place == work->places.count && resume(self, work->then);
    uint32_t part = operands.items[work->next_operand];
    if (is_rest(self, part))
        return fit_run(self, part, work);
    self->offset[part] = work->next_place;
    return work->next_place < work->places.count &&
           fit_place(self, part, work->places.items[work->next_place],
                     &(pending){work->part, work->places, work->next_operand + 1,
                                work->next_place + 1, work->then});
}

static bool is_taken(const fitting *self, const pending *work, uint32_t offset) {
    id_span operands = pattern_children(self->shape, work->part);
    for (uint32_t i = 0; i < work->next_operand; i++)
        if (!is_rest(self, operands.items[i]) && self->offset[operands.items[i]] == offset)
            return true;
    return false;
}

/* Takes one place of each class in `wanted` out of `places`; false if one is not there. */
static bool remove_places(const fitter *shared, id_list *places, id_span wanted) {
    EACH(i, wanted) {
        uint32_t at = 0;
        while (at < places->count &&
               !shared->space->same(shared->context, places->items[at], wanted.items[i]))
            at++;
        if (at == places->count)
            return false;
        memmove(places->items + at, places->items + at + 1,
                (--places->count - at) * sizeof *places->items);
    }
    return true;
}

/* Gives `places` to the first of the unbound rests in `free_rests`, and nothing to the others. */
static bool share_out(fitting *self, uint32_t free_rests, id_span places, const pending *work) {
    if (!free_rests)
        return !places.count && resume(self, work->then);
    fitter *shared = self->shared;
    id_span operands = pattern_children(self->shape, work->part);
    uint32_t first = 0;
    while (!is_rest(self, operands.items[first]) ||
           !mask_has(free_rests, part_at(self, operands.items[first])->value))
        first++;
    shared->bound |= free_rests;
    bool ended = bind(self, part_at(self, operands.items[first])->value, places, work->then);
    shared->bound &= ~free_rests;
    return ended;
}

static bool fit_leftovers(fitting *self, const pending *work) {
    id_span operands = pattern_children(self->shape, work->part);
    id_list left = {0};
    EACH(offset, work->places)
        if (!is_taken(self, work, offset))
            array_push(&left, work->places.items[offset]);
    uint32_t free_rests = 0, failing = NO_PART;
    EACH(i, operands) {
        uint32_t variable = part_at(self, operands.items[i])->value;
        if (!is_rest(self, operands.items[i]))
            continue;
        if (!mask_has(self->shared->bound, variable))
            free_rests |= 1U << variable;
        else if (!remove_places(self->shared, &left, self->shared->bindings[variable]))
            failing = operands.items[i];
    }
    bool ended = failing == NO_PART ? share_out(self, free_rests, SPAN_OF(left), work)
                                    : miss(self, MISFIT_REST, failing, self->taken[work->part]);
    array_free(&left);
    return ended;
}

static bool fit_in_any_order(fitting *self, const pending *work) {
    id_span operands = pattern_children(self->shape, work->part);
    if (work->next_operand == operands.count)
        return fit_leftovers(self, work);
    uint32_t part = operands.items[work->next_operand];
    pending then = {work->part, work->places, work->next_operand + 1, 0, work->then};
    if (is_rest(self, part))
        return resume(self, &then);
    for (uint32_t offset = 0; offset < work->places.count && self->shared->effort; offset++) {
        if (is_taken(self, work, offset))
            continue;
        self->offset[part] = offset;
        if (fit_place(self, part, work->places.items[offset], &then))
            return true;
    }
    return false;
}

static bool resume(fitting *self, const pending *work) {
    if (!self->shared->effort)
        return false;
    self->shared->effort--;
    if (!work)
        return self->found(self);
    symbol label = part_at(self, work->part)->value;
    return mask_has(self->shared->commutative, symbol_operator(label))
               ? fit_in_any_order(self, work)
               : fit_in_order(self, work);
}

bool fitting_search(fitting *self, uint32_t root) {
    uint32_t part = pattern_root(self->shape);
    if (part_at(self, part)->kind == PATTERN_VARIABLE)
        return fit_variable(self, part, root, NULL);
    return has_label(self, part, root) && fit_node(self, part, root, NULL);
}

static uint32_t next_candidate(const void *graph, uint32_t owner, uint32_t *cursor) {
    id_span nodes = egraph_class_nodes(graph, owner);
    return *cursor < nodes.count ? nodes.items[(*cursor)++] : NO_ID;
}

static symbol node_label(const void *graph, uint32_t node) {
    return egraph_symbol(graph, node);
}

static id_span node_children(const void *graph, uint32_t node) {
    return egraph_children(graph, node);
}

static bool same_class(const void *graph, uint32_t first, uint32_t second) {
    (void)graph;
    return first == second;
}

fitter graph_fitter(const egraph *graph, uint64_t effort) {
    static const fitting_space space = {next_candidate, node_label, node_children, same_class};
    return (fitter){&space, graph, egraph_get_settings(graph).commutative, .effort = effort};
}
