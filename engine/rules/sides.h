/* Reads the two sides of a rule, in whatever dialect, and checks them against each other. */
#pragma once

#include "engine/rules/reader.h"

typedef struct {
    side_reading side;
    uint32_t
        clause; /* patterns of one clause are in one class; NO_ID once the rule owns the shape */
} left_pattern;

/* Starts zeroed. Its patterns go to the rule when it is finished. */
typedef struct {
    ARRAY(left_pattern *) left;
    side_reading right;
    uint32_t target; /* the variable of a right side `?v = R`, plus one */
    const char *target_place;
} rule_sides;

/* Reads one more pattern of the left side, in the class of the one before if `is_tied`. */
bool sides_read_pattern(rule_reader *reader, rule_sides *sides, bool is_tied);
/* Reads "A = B, C", perhaps in quotes. */
bool sides_read_left(rule_reader *reader, rule_sides *sides);
/* Reads "R" or "?v = R", perhaps in quotes. */
bool sides_read_right(rule_reader *reader, rule_sides *sides);

/* Gives the rule its patterns, and checks that all its variables are bound. A query has no right
 * side. The rewritten pattern's reading is then the first of `left`. */
bool sides_finish(rule_reader *reader, rule_sides *sides);
void sides_free(rule_sides *sides);
