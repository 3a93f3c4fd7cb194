/* Conditions that stop a run. Each stops it in the iteration in which it becomes true. */
#ifndef ENGINE_DEBUGGER_BREAKPOINT_H
#define ENGINE_DEBUGGER_BREAKPOINT_H

#include "engine/flow/exploration.h"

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
    char *condition; /* as the user can type it */
    bool held;       /* when it was last looked at */

    char *rule_name; /* by name, so that it outlives a reload */
    rule_syntax *query;
    term_id terms[2]; /* in the design's store */
    figure_kind figure;
    int64_t least, most; /* the figure's values that stop the run */
} breakpoint;

/* Starts zeroed, and belongs to one design. */
typedef ARRAY(breakpoint) breakpoint_list;

/* Adds a condition: "RULE", "PATTERN [if GUARD]", "merge A B", or a bound such as "delay <= 7" on
 * delay, gates, nodes or classes. */
bool breakpoints_add(breakpoint_list *list, exploration *run, const char *condition,
                     failure *error);
/* False if no breakpoint has that number. */
bool breakpoints_remove(breakpoint_list *list, uint32_t number);
/* Leaves the list empty. */
void breakpoints_free(breakpoint_list *list);

/* Notes which conditions hold now. Call it before the first of some steps. */
void breakpoints_arm(breakpoint_list *list, const exploration *run);
/* Call it after each step: whether to stop. Appends a line for each breakpoint that is hit, with no
 * final newline. */
bool breakpoints_hit(breakpoint_list *list, const exploration *run, text *out);

#endif
