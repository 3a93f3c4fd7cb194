#include "views/array/placing.h"

#include "engine/logic/terms/cut.h"
#include "views/array/dots.h"

const dot *dot_with_serial(const diagram_set *set, uint32_t serial, const dot_diagram **diagram) {
    EACH(index, set->arrays) {
        const dot_diagram *array = &set->arrays.items[index];
        if (serial && serial <= array->dots.count) {
            if (diagram)
                *diagram = array;
            return &array->dots.items[serial - 1];
        }
        serial -= LESSER(serial, array->dots.count);
    }
    return NULL;
}

bool dot_is_marked(const view_state *state, const dot *bit) {
    EACH(at, state->marked)
        if (state->marked.items[at] == bit->serial)
            return true;
    return false;
}

static bool fail_as_taken(const dot_diagram *diagram, const dot *bit, failure *error) {
    const dot_adder *taker = &diagram->adders.items[bit->taker];
    return fail(error, FAILURE_INPUT, "%s is already taken by %s; use its sum %s, or %s",
                bit->name.string, adder_name(diagram, bit->taker).string,
                diagram->dots.items[taker->outputs[0]].name.string,
                taker->is_pinned ? "'unpin' it" : "go 'back' to before it was placed");
}

static bool fail_as_apart(const dot *one, const dot *other, failure *error) {
    if (one->column == other->column)
        return fail(error, FAILURE_INPUT,
                    "%s and %s are in different arrays; an adder works in one", one->name.string,
                    other->name.string);
    return fail(
        error, FAILURE_INPUT,
        "%s is in column %u and %s in column %u; an adder takes bits of one column, as they "
        "must weigh the same",
        one->name.string, one->column, other->name.string, other->column);
}

bool arrays_take_adders(exploration *run, view_state *state, failure *error) {
    if (exploration_is_plain(run))
        return fail(error, FAILURE_INPUT, "plain mode has no array to place an adder in");
    const diagram_set *set = diagrams_of(run, state);
    if (moment_is_on_bits(exploration_now(run)))
        return fail(error, FAILURE_INPUT,
                    "adders are placed in phase 1, which is over; 'goto 0' returns to the input");
    EACH(index, set->arrays) {
        const dot_diagram *diagram = &set->arrays.items[index];
        if (!diagram->has_final_adder && array_last(&diagram->stages).height > 1)
            return true;
    }
    return fail(error, FAILURE_INPUT, "no bits are left to add; go 'back' to where some are");
}

bool dot_toggle_mark(exploration *run, view_state *state, uint32_t serial, failure *error) {
    if (!arrays_take_adders(run, state, error))
        return false;
    const diagram_set *set = diagrams_of(run, state);
    const dot_diagram *diagram = NULL, *of_first = NULL;
    const dot *bit = dot_with_serial(set, serial, &diagram);
    id_list *marked = &state->marked;
    if (!bit)
        return fail(error, FAILURE_INPUT, "move the cursor onto a dot of the array view first");
    EACH(at, *marked)
        if (marked->items[at] == serial) {
            memmove(&marked->items[at], &marked->items[at + 1],
                    (--marked->count - at) * sizeof serial);
            return true;
        }
    if (bit->taker != NO_ID)
        return fail_as_taken(diagram, bit, error);
    const dot *first = marked->count ? dot_with_serial(set, marked->items[0], &of_first) : NULL;
    if (first && (of_first != diagram || first->column != bit->column))
        return fail_as_apart(first, bit, error);
    array_push(marked, serial);
    return true;
}

void describe_marks(text *out, const diagram_set *set, const view_state *state) {
    static const char *const offers[] = {
        "", "mark more in this column", "+ puts a half adder on them",
        "+ puts a full adder on them", "+ puts a compressor on them"};
    EACH(at, state->marked)
        text_format(out, "%s %s", at ? "" : "Marked",
                    dot_with_serial(set, state->marked.items[at], NULL)->name.string);
    if (state->marked.count)
        text_format(out, ": %s", offers[LESSER(state->marked.count, COUNT_OF(offers) - 1)]);
}

/* A dot that is one of the wanted bits. */
typedef struct {
    const dot_diagram *diagram;
    const dot *bit;
    uint32_t wanted; /* a mask of those that it is */
} candidate;

typedef ARRAY(candidate) candidate_list;

static candidate_list find_candidates(design *target, const diagram_set *set, id_span bits,
                                      uint32_t column) {
    outline_table *outlines = &target->names.outlines;
    candidate_list found = {0};
    EACH(index, set->arrays)
        EACH(at, set->arrays.items[index].dots) {
            candidate next = {&set->arrays.items[index], &set->arrays.items[index].dots.items[at],
                              0};
            EACH(wanted, bits)
                next.wanted |=
                    (uint32_t)(term_outline(outlines, &target->terms, bits.items[wanted]) ==
                               term_outline(outlines, &target->terms, next.bit->term))
                    << wanted;
            if (next.wanted && (column == NO_ID || column == next.bit->column))
                array_push(&found, next);
        }
    return found;
}

/* The bits that the column of one candidate can supply, as a mask. */
static uint32_t supplied_beside(const candidate_list *found, candidate one, bool with_taken) {
    uint32_t supplied = 0;
    EACH(at, *found) {
        candidate other = found->items[at];
        uint32_t open = other.wanted & ~supplied;
        if (other.diagram == one.diagram && other.bit->column == one.bit->column &&
            (with_taken || other.bit->taker == NO_ID))
            supplied |= open & (0 - open);
    }
    return supplied;
}

/* The column that comes nearest tells best what is wrong. */
static bool explain_choice(const candidate_list *found, uint32_t all, failure *error) {
    assert(found->items);
    candidate nearest = found->items[0];
    EACH(at, *found)
        if (count_ones(supplied_beside(found, found->items[at], true)) >
            count_ones(supplied_beside(found, nearest, true)))
            nearest = found->items[at];
    uint32_t absent = all & ~supplied_beside(found, nearest, true);
    uint32_t lacking = absent ? absent : all & ~supplied_beside(found, nearest, false);
    candidate culprit = nearest;
    EACH(at, *found) {
        candidate other = found->items[at];
        bool is_beside =
            other.diagram == nearest.diagram && other.bit->column == nearest.bit->column;
        if (!(other.wanted & lacking))
            continue;
        if (!absent && is_beside && other.bit->taker != NO_ID)
            return fail_as_taken(other.diagram, other.bit, error);
        if (absent && is_beside)
            return fail(error, FAILURE_INPUT, "%s is named more often than column %u has it",
                        other.bit->name.string, other.bit->column);
        culprit = other;
    }
    return fail_as_apart(nearest.bit, culprit.bit, error);
}

bool dots_find_column(exploration *run, view_state *state, id_span bits, uint32_t *column,
                      uint32_t *stranger, failure *error) {
    assert(bits.count && bits.count <= CELL_INPUTS);
    candidate_list found =
        find_candidates(exploration_design(run), diagrams_of(run, state), bits, *column);
    uint32_t all = (1U << bits.count) - 1, seen = 0, lowest = NO_ID;
    EACH(at, found) {
        seen |= found.items[at].wanted;
        if (supplied_beside(&found, found.items[at], false) == all)
            lowest = LESSER(lowest, found.items[at].bit->column);
    }
    *column = lowest != NO_ID ? lowest : *column;
    *stranger = seen == all ? NO_ID : lowest_one(all & ~seen);
    bool is_possible = lowest != NO_ID || seen != all || explain_choice(&found, all, error);
    array_free(&found);
    return is_possible;
}

void describe_outlook(text *out, const pinned_list *pins) {
    const pinned_cell *last = &array_last(pins);
    text_format(out, "With your %s phase 1 can reach delay %u; the optimiser alone, %u",
                pins->count == 1 ? "adder" : figure_of(pins->count, "adder").string,
                last->reachable, last->unaided);
}
