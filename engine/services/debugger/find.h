/* Lists the matches of a pattern, which may have a guard. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/rules/view.h"

typedef struct {
    class_id owner;
    char *term, *bindings; /* the matched node, and "?a = p0, ?b = q1" */
} found_match;

typedef struct {
    uint64_t count;
    id_list classes; /* that have a match, in ascending order */
    ARRAY(found_match) listed;
} find_result;

/* Looks in one class, or with NO_ID in all. Stops after `most_counted` matches, and describes the
 * first `most_listed`. */
find_result find_matches(const graph_view *now, const rule_syntax *query, class_id only,
                         uint64_t most_counted, uint32_t most_listed);
void find_result_free(find_result *result);
