/* The dot diagram of the best design: its arrays of bits, and the adders that reduce them stage by
 * stage. This is the model alone; the array view and the SVG export draw it. */
#pragma once

#include "views/array/columns.h"
#include "views/common/signals.h"

typedef enum {
    DOT_PRODUCT, /* an input, or the AND of a few */
    DOT_INVERTED,
    DOT_ONE,
    DOT_BOOTH,
    DOT_LOGIC, /* any other bit that no adder of this array makes */
    DOT_SUM,
    DOT_CARRY,
    DOT_CARRY_OUT,
    DOT_KIND_COUNT,
} dot_kind;

typedef struct {
    term_id term;
    uint32_t column;
    dot_kind kind;
    uint32_t maker, taker; /* indices of adders, or NO_ID */
    uint32_t output;       /* which of its maker's it is */
    uint32_t serial;       /* from 1, over all the arrays */
    caption name;          /* `p2q1`; `S3` and `C3` come from adder 3 */
    uint32_t name_width;
    delay arrival;
    class_id owner; /* in the present graph, or NO_ID */
    uint32_t digit; /* for DOT_BOOTH, the input bit in the middle of its digit */
} dot;

/* A half or full adder, or a wider compressor. They are in order of stage, then column. */
typedef struct {
    uint32_t inputs[CELL_INPUTS]; /* indices of dots */
    /* The sum, the carry, and any other carries. NO_ID is always 0 or lies beyond the top. */
    uint32_t outputs[CELL_OUTPUTS];
    uint32_t input_count, output_count;
    uint32_t sideways; /* a mask of the outputs that a neighbour in the same stage may take */
    rule_id rule;      /* whose cell it is, if that is the user's rule or the user's choice */
    bool is_pinned;    /* the user placed it */
    uint32_t stage;
    uint32_t placed; /* the iteration that gave it to the best design */
    uint32_t number; /* from 1, over all the arrays, in the order in which they were placed */
} dot_adder;

/* The dots before a stage's adders act. In a column, those that one adder takes are side by side,
 * and those that pass to the next stage come last. A carry from one compressor to the next is
 * listed where it is taken, though the stage itself makes it. */
typedef struct {
    column_list columns; /* indices of dots */
    uint32_t full_adders, half_adders, compressors;
    uint32_t bit_count, height; /* without the carries that the stage makes for itself */
    uint32_t lowest_digit;      /* the columns from here to `digits_end` have left the array */
} dot_stage;

typedef struct {
    term_id source; /* the array that it was read from */
    uint32_t width;
    ARRAY(dot) dots;
    ARRAY(dot_adder) adders;
    ARRAY(dot_stage) stages; /* at least one; the last has no adders */
    bool is_preview;         /* of a `*` that no rule has expanded yet */
    bool has_final_adder;    /* a final adder takes the last stage */
    uint32_t first_output;   /* the output bit of column 0, or NO_ID if the sum is used inside */
    id_list result;          /* the terms of those output bits, once they are all there */
    /* The conversion of a left-to-right array has taken the digits in these columns, up to but not
     * including the second. In any other array the two are equal. */
    uint32_t lowest_converted, digits_end;
} dot_diagram;

/* Whether it is finished, by a conversion of its high half and an adder on its low half. */
static inline bool diagram_is_converted(const dot_diagram *diagram) {
    return diagram->has_final_adder && diagram->lowest_converted < diagram->digits_end;
}

typedef struct {
    ARRAY(dot_diagram) arrays; /* none if the design has no arithmetic */
    signal_table signals;      /* for the term of every dot, source and result */
    uint32_t iteration;        /* whose best design is shown: in phase 2, the last of phase 1 */
    bool is_timed_in_gates;    /* arrival times are whole numbers */
} diagram_set;

/* For the present moment. It belongs to the state's cache, and lasts until the run moves. */
const diagram_set *diagrams_of(exploration *run, view_state *state);

static inline uint32_t adder_column(const dot_diagram *diagram, const dot_adder *adder) {
    return diagram->dots.items[adder->outputs[0]].column;
}
