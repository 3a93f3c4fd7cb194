/* A design, as the nodes of one e-graph. */
#pragma once

#include "engine/rules/view.h"

typedef struct {
    term_cone cone;
    node_id *nodes; /* by position in the cone; NO_ID where the graph lacks the term */
    delay *times;   /* likewise */
    /* One more than a position, or 0: of the term that is that node, and of the first in that
     * class. */
    uint32_t *of_node, *of_class;
} design_marks;

design_marks design_mark(const graph_view *view, const word_list *words);
void design_marks_free(design_marks *marks);

static inline bool design_has_node(const design_marks *marks, node_id node) {
    return marks->of_node[node];
}

/* NO_ID if the design has no use for the class. */
static inline node_id design_node_in(const design_marks *marks, class_id owner) {
    return marks->of_class[owner] ? marks->nodes[marks->of_class[owner] - 1] : NO_ID;
}

/* The node that stands for one which congruence may have removed. */
node_id live_node(const egraph *graph, node_id node);
