/* The rewrites that the last step made and those that a rule could make, as the views hold them. */
#pragma once

#include "engine/services/debugger/changes.h"
#include "engine/services/debugger/matches.h"
#include "views/common/state.h"

/* It belongs to the state's cache. */
change_list *changes_of(exploration *run, view_state *state);

/* The rewrites of one rule, which are side by side in the list. */
typedef struct {
    rule_id rule;
    uint32_t first, count, used;
    uint64_t made;    /* more than `count` if the e-graph did not keep them all */
    uint32_t printed; /* how many of them a script is shown */
} change_group;

typedef ARRAY(change_group) group_list;

/* The groups that the state asks for. */
group_list changes_grouped(const change_list *list, const view_state *state);

/* Lights the dots that a rewrite reads or makes. */
void change_light_dots(exploration *run, view_state *state, uint32_t index);

/* Appends each adder that the last step gave the best design, and `ending` after it. */
void describe_new_adders(text *out, exploration *run, view_state *state, const char *ending);

/* Draws what the last step did to the best design. */
void draw_outcome(canvas *page, exploration *run, view_state *state);

/* Draws the matches of `state->matches_of`. */
void draw_matches(canvas *page, exploration *run, view_state *state);
/* How many of those a script is shown. */
uint32_t matches_printed(const view_state *state);
