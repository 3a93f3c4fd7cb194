#include "engine/services/debugger/marks.h"

design_marks design_mark(const graph_view *view, const word_list *words) {
    const term_store *terms = &view->target->terms;
    design_marks marks = {0};
    term_cone_add_words(&marks.cone, terms, words);
    marks.nodes = graph_find_cone(view->graph, terms, &marks.cone);
    marks.times = term_cone_delays(&marks.cone, terms, view->model);
    marks.of_node = allocate(egraph_id_limit(view->graph), sizeof *marks.of_node);
    marks.of_class = allocate(egraph_id_limit(view->graph), sizeof *marks.of_class);
    for (uint32_t at = marks.cone.order.count; at-- > 0;)
        if (marks.nodes[at] != NO_ID)
            marks.of_node[marks.nodes[at]] =
                marks.of_class[egraph_find(view->graph, marks.nodes[at])] = at + 1;
    return marks;
}

void design_marks_free(design_marks *marks) {
    term_cone_free(&marks->cone);
    free(marks->nodes);
    free(marks->times);
    free(marks->of_node);
    free(marks->of_class);
}

node_id live_node(const egraph *graph, node_id node) {
    id_list classes = {0};
    id_span children = egraph_children(graph, node);
    EACH(i, children)
        array_push(&classes, egraph_find(graph, children.items[i]));
    node_id live = egraph_lookup(graph, egraph_symbol(graph, node), SPAN_OF(classes));
    array_free(&classes);
    return live;
}
