/* The digits that leave a left-to-right array at the top, and their conversion. */
#pragma once

#include "views/array/diagram.h"

/* Whether the rule of that name made a rewrite in a moment's iteration. */
bool rule_fired_in(const exploration *run, const moment *at, const char *name);

/* How many digits have left a word's array, if `left-to-right-row` gave it its form. */
uint32_t digits_in_word(term_store *terms, word whole);

/* Fills in which columns have left and are converted, in a staged diagram of that moment. */
void diagram_find_digits(dot_diagram *diagram, const exploration *run, const moment *shown);

/* "digit 9 leaves", or empty if none does in that stage. */
caption digits_leaving(const dot_diagram *diagram, uint32_t stage);

/* A form of the high half, after the digit in column `lowest` or after the selection. */
typedef struct {
    const char *label;
    uint32_t lowest;
    text bits; /* a character for each column from the top: Q, or under `eval` its value */
    text remark;
} conversion_line;

typedef ARRAY(conversion_line) conversion_table;

conversion_table conversion_of(const dot_diagram *diagram, const signal_table *signals);
void conversion_free(conversion_table *table);
