/* The distinct rewrites that one rule could make on the present e-graph, and what each would do. */
#pragma once

#include "engine/flow/inspect.h"

typedef struct {
    uint32_t number; /* as `exploration_apply` takes it */
    class_id owner;
    char *before, *after;
    bool is_timed; /* it rewrites one bit, which settles as follows */
    delay was, would_be;
    bool is_tried; /* on a copy of the e-graph, where the best design then was as follows */
    uint32_t depth, gates;
    bool is_estimate, changes_design;
} listed_match;

typedef struct {
    ARRAY(listed_match) items;
    uint64_t count;
    bool is_partial; /* there are more than were counted */
} match_list;

typedef struct {
    rule_id asked;
    class_id only;     /* NO_ID for all classes */
    uint32_t most;     /* to list */
    uint32_t room;     /* for the two sides of each */
    bool is_whole;     /* as for `phrase_print_rewrite` */
    bool wants_trials; /* for as many as take little time */
} match_question;

/* Changes nothing. Free `out` either way. */
bool matches_list(exploration *run, match_question question, match_list *out, failure *error);
void match_list_free(match_list *list);
