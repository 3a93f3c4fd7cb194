/* Conditions that stop a run. Each stops it in the iteration in which it becomes true. */
#pragma once

#include "engine/flow/exploration.h"
#include "engine/rules/rule_syntax.h"

typedef enum {
    BREAK_RULE,    /* a rule fires */
    BREAK_PATTERN, /* a pattern has a match */
    BREAK_MERGE,   /* two terms are in one class */
    BREAK_BOUND,   /* a figure is beyond a bound */
} breakpoint_kind;

typedef enum {
    FIGURE_DELAY,
    FIGURE_GATES,
    FIGURE_NODES,
    FIGURE_CLASSES,
    FIGURE_COUNT,
} figure_kind;

typedef struct {
    uint32_t number; /* counted from 1 */
    breakpoint_kind kind;
    char *condition; /* in words */
    bool held;       /* when it was last looked at */

    char *rule_name; /* by name, so that it outlives a reload */
    rule_syntax *query;
    term_id terms[2]; /* in the design's store */
    figure_kind figure;
    int64_t least, most; /* the figure's values that stop the run */
} breakpoint;

/* Starts zeroed, and belongs to one design. */
typedef ARRAY(breakpoint) breakpoint_list;

void breakpoints_add_rule(breakpoint_list *list, const rule *watched);
/* `query` is "PATTERN" or "PATTERN if GUARD". */
bool breakpoints_add_pattern(breakpoint_list *list, const design *target, const char *query,
                             failure *error);
void breakpoints_add_merge(breakpoint_list *list, const design *target, term_id first,
                           term_id second);
/* `bound` is such as "delay <= 7", on the best design's delay or gates, or on nodes or classes. */
bool breakpoints_add_bound(breakpoint_list *list, const char *bound, failure *error);

/* False if no breakpoint has that number. */
bool breakpoints_remove(breakpoint_list *list, uint32_t number);
/* Leaves the list empty. */
void breakpoints_free(breakpoint_list *list);

/* Notes which conditions hold now. Call it before the first of some steps. */
void breakpoints_arm(breakpoint_list *list, const exploration *run);
/* Call it after each step: whether to stop. Appends a line for each breakpoint that is hit, with no
 * final newline. */
bool breakpoints_hit(breakpoint_list *list, const exploration *run, text *out);
