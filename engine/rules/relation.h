/* Decides whether two classes can be nonzero on the same input. Samples only ever refute. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/rules/view.h"

/* What a guard is about: a class, or else a term over a match's classes that the graph lacks. */
typedef struct {
    class_id owner; /* or NO_ID */
    const pattern *shape;
    const match *found;
} guard_operand;

/* The situation "`first` is nonzero, and `second` is nonzero or, with `second_is_zero`, zero". */
typedef struct {
    guard_operand first, second;
    bool second_is_zero;
} coincidence;

typedef enum {
    COINCIDENCE_IMPOSSIBLE, /* proved */
    COINCIDENCE_SEEN,
    COINCIDENCE_UNDECIDED, /* no proof within the effort allowed, and no input that shows it */
} coincidence_answer;

/* When it is seen, appends the input ("p=3 q=1") to `witness`, unless that is NULL. */
coincidence_answer coincidence_decide(const graph_view *now, coincidence asked, text *witness);

/* The samples of one lane on which a value is nonzero. */
uint64_t sliced_nonzero(sliced_value value, uint32_t lanes, uint32_t lane);
