/* What the last step changed in the best design, and which of its rewrites did that. */
#pragma once

#include "engine/services/debugger/changes.h"
#include "views/common/figures.h"

typedef struct {
    uint32_t bit, was, is;
    bool was_estimate, is_estimate;
} depth_change;

typedef ARRAY(depth_change) depth_change_list;

/* The output bits whose depth the last step changed, the one that was deepest first. */
depth_change_list depth_changes(const exploration *run);

/* Appends "r[4] went from 5 to 4". */
void depth_change_print(text *out, const design *target, depth_change moved);

/* Appends the indices of the rewrites that a bit owes its new depth to. Before phase 2 it owes it
 * to all that the design uses; a bit in gates that became later, to none. */
void causes_of(change_list *list, depth_change moved, id_list *out);

/* The rule that made the last row among some rewrites, or else most of them; NO_ID for none. */
rule_id chief_rule(const change_list *list, id_span indices);
