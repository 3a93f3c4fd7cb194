/* The forms in which the e-graph holds each output word: as a sum of rows, and as a row of sums. */
#pragma once

#include "views/array/diagram.h"

/* One way to write a word. NO_TERM is a gap, so that the lines of a sum of rows stay aligned. */
typedef struct {
    operator_kind kind;    /* OP_SUM or OP_ROW */
    uint32_t first_output; /* NO_ID for a word inside the design */
    bool is_best, is_preview;
    column_list columns;
    uint32_t name_width; /* the greatest of its bits */
} word_form;

typedef struct {
    ARRAY(word_form) forms;
    signal_table signals;
    dot *dots;             /* by position in the cone; only those in a form are filled in */
    uint32_t bits, excess; /* of the best design: all, and those beyond one in a column */
    uint32_t height;
} form_set;

/* For the present moment. It belongs to the state's cache. */
const form_set *word_forms_of(exploration *run, view_state *state);
