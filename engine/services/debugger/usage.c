/* What became of a rule's work, from the provenance: since when its sides are equal, and whether
 * the best design uses what it made. */
#include "engine/services/debugger/inquiry.h"

#include "engine/services/debugger/ledger.h"

/* A dynamic rule's right side is known only as a class, so a union of its own stands for it. */
static crossing own_union(const inquiry *ask, const ledger *past, node_id matched) {
    EACH(i, past->image.equalities) {
        equality joint = past->image.equalities.items[i];
        if (joint.cause.rule == ask->asked->action.id &&
            ledger_joined(past, joint.left, matched) != NEVER_JOINED)
            return (crossing){.time = i + 1, .cause = joint.cause};
    }
    return (crossing){0};
}

/* The union that closed the way from one node to the other. */
static crossing deciding_union(const ledger *past, node_id from, node_id to) {
    crossing_list path = {0};
    ledger_path(past, from, to, &path);
    crossing latest = {0};
    EACH(i, path)
        if (path.items[i].time > latest.time)
            latest = path.items[i];
    array_free(&path);
    return latest;
}

void equality_describe(const inquiry *ask, const example *equal) {
    if (equal->right_node == equal->node) {
        text_add(ask->out, egraph_get_settings(ask->next.context.view.graph).commutative
                               ? "Both sides are one node: commutative operands are kept sorted.\n"
                               : "Both sides are one node there.\n");
        return;
    }
    egraph_image image;
    failure ignored;
    if (inquiry_restarts(ask) || !exploration_trace(ask->run, ask->run->present, &image, &ignored))
        return;
    ledger past = ledger_create(image);
    crossing cause = equal->right_node == NO_ID
                         ? own_union(ask, &past, equal->node)
                         : deciding_union(&past, equal->node, equal->right_node);
    if (cause.time)
        text_format(ask->out, "They have been equal since iteration %u, by %s%s.\n",
                    cause.cause.iteration, rulebook_name(&ask->run->rules, cause.cause.rule),
                    cause.cause.rule == RULE_CONGRUENCE ? ", when their operands became equal"
                                                        : "");
    else
        text_add(ask->out, "It was there without this rule's help.\n");
    if (cause.time && equal->right_node != NO_ID)
        inquiry_suggest(ask, "explain %u %u", equal->node, equal->right_node);
    ledger_free(&past);
}

/* The best design, as nodes of one graph. */
typedef struct {
    graph_view view;
    bool *is_used;   /* by live node */
    node_id *chosen; /* by class: a node of the design, plus one */
    bool has_sums;
} design_marks;

static node_id live_node(const egraph *graph, node_id node) {
    id_list classes = {0};
    id_span children = egraph_children(graph, node);
    EACH(i, children)
        array_push(&classes, egraph_find(graph, children.items[i]));
    node_id live = egraph_lookup(graph, egraph_symbol(graph, node), SPAN_OF(classes));
    array_free(&classes);
    return live;
}

static design_marks mark_design(const exploration *run, const moment *at) {
    const egraph *graph = at->state->graph;
    design_marks marks = {
        exploration_view(run, at), allocate(egraph_id_limit(graph), sizeof *marks.is_used),
        allocate(egraph_id_limit(graph), sizeof *marks.chosen), !moment_is_on_bits(at)};
    term_cone cone = {0};
    term_cone_add_words(&cone, &run->target->terms, &at->best.words);
    node_id *nodes = graph_find_cone(graph, &run->target->terms, &cone);
    EACH(i, cone.order)
        if (nodes[i] != NO_ID) {
            marks.is_used[nodes[i]] = true;
            marks.chosen[egraph_find(graph, nodes[i])] = nodes[i] + 1;
        }
    free(nodes);
    term_cone_free(&cone);
    return marks;
}

static void print_cost(text *out, const design_marks *marks, const char *whose, node_id node) {
    const graph_view *view = &marks->view;
    term_store terms = {0};
    term_cone cone = {0};
    term_id term = node_term(view, node, &terms);
    term_cone_add(&cone, &terms, term);
    delay *delays = term_cone_delays(&cone, &terms, view->model);
    uint32_t additions = 0;
    EACH(i, cone.order) {
        symbol label = term_symbol(&terms, cone.order.items[i]);
        additions += label == OP_SUM || label == OP_ADD || label == OP_MULTIPLY;
    }
    text_format(out, "  %-12s  delay %-4g gates %-4u ", whose,
                (double)delays[cone.order.count - 1] / GATE_DELAY, term_cone_gates(&cone, &terms));
    if (marks->has_sums)
        text_format(out, "sums left %-3u ", additions);
    graph_term_print(out, view, &terms, term, BRIEF_TERM * 3 / 2);
    text_add(out, "\n");
    free(delays);
    term_cone_free(&cone);
    term_store_free(&terms);
}

static void describe_unused(const inquiry *ask, const design_marks *marks, node_id made,
                            bool is_future) {
    const graph_view *view = &marks->view;
    class_id owner = egraph_find(view->graph, made);
    node_id rival =
        marks->chosen[owner] ? marks->chosen[owner] - 1 : view->chosen->picks.items[owner].node;
    ask->answer->is_unused = true;
    text_add(ask->out, is_future ? "It fires, yet the best design will not use what it makes"
                                 : "It has fired, yet the best design does not use what it made");
    text_add(ask->out, marks->chosen[owner] ? ":\n" : ", or even the classes that it rewrites:\n");
    print_cost(ask->out, marks, "this rule's", made);
    if (rival != NO_ID && rival != made)
        print_cost(ask->out, marks, marks->chosen[owner] ? "best design" : "class's best", rival);
}

void usage_describe(const inquiry *ask, const moment *at) {
    const egraph *graph = at->state->graph;
    if (!at->state->facts || !egraph_get_settings(graph).provenance)
        return;
    egraph_image image;
    egraph_export(graph, &image);
    design_marks marks = mark_design(ask->run, at);
    node_id shown = NO_ID;
    bool is_used = false;
    for (uint32_t i = 0; i < image.equalities.count && !is_used; i++) {
        equality joint = image.equalities.items[i];
        class_id owner = egraph_find(graph, joint.right);
        if (joint.cause.rule != ask->asked->action.id ||
            (ask->only != NO_ID && owner != egraph_find(graph, ask->only)))
            continue;
        node_id made = live_node(graph, joint.right);
        is_used = marks.is_used[made];
        if (shown == NO_ID || is_used ||
            (marks.chosen[owner] && !marks.chosen[egraph_find(graph, shown)]))
            shown = made;
    }
    bool is_future = at->iteration > ask->run->present;
    if (is_used) {
        text_add(ask->out, is_future ? "After the step, the best design uses its "
                                     : "The best design uses its ");
        node_print(ask->out, &marks.view, shown, BRIEF_TERM * 3 / 2);
        text_add(ask->out, ".\n");
    } else if (shown != NO_ID) {
        describe_unused(ask, &marks, shown, is_future);
    }
    free(marks.is_used);
    free(marks.chosen);
    egraph_image_free(&image);
}
