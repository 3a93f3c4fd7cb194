/* The e-graph as DOT. */
#include "views/export/export.h"

#include "engine/terms/syntax.h"
#include "views/export/markup.h"

enum {
    STUB_TERM_ROOM = 14
};

typedef struct {
    text *out;
    const exploration *run;
    const graph_state *state;
    const egraph *graph;
    excerpt part;
    ARRAY(bool) is_best; /* by node: it is part of the best design */
    id_list anchors;     /* by class: the drawn node that edges aim at, or NO_ID for a stub */
} drawing;

static void mark_best_design(drawing *picture, class_id apex) {
    id_list waiting = {0};
    if (apex != NO_ID)
        array_push(&waiting, apex);
    else
        array_append(&waiting, picture->state->roots);
    while (waiting.count) {
        class_id owner = egraph_find(picture->graph, array_pop(&waiting));
        node_id best = state_best_node(picture->state, owner);
        if (best == NO_ID || picture->is_best.items[best])
            continue;
        picture->is_best.items[best] = true;
        array_append(&waiting, egraph_children(picture->graph, best));
    }
    array_free(&waiting);
}

static bool is_new(const drawing *picture, node_id node) {
    return picture->run->present && node >= picture->state->first_new;
}

/* Where the order of operands matters, each leaves from a cell of its own. */
static bool has_ports(symbol label, id_span children) {
    return children.count > 1 && !operator_of(label)->commutative;
}

static void draw_ports(text *out, symbol label, id_span children) {
    EACH(index, children) {
        text_format(out, "<td port=\"o%u\"><font point-size=\"8\" color=\"" GREY "\">", index);
        if (label == OP_ROW)
            text_format(out, "%u", children.count - 1 - index);
        else
            text_add(out, (int)index == operator_of(label)->amount_at ? "n" : "x");
        text_add(out, "</font></td>");
    }
}

static void draw_node(const drawing *picture, node_id node) {
    text *out = picture->out;
    symbol label = egraph_symbol(picture->graph, node);
    id_span children = egraph_children(picture->graph, node);
    text_format(out, "    n%u [label=<", node);
    if (has_ports(label, children)) {
        text_format(out, "<table border=\"0\" cellspacing=\"0\"><tr><td colspan=\"%u\">",
                    LESSER(children.count, UINT16_MAX));
        markup_symbol(out, picture->run->target, label);
        text_add(out, "</td></tr><tr>");
        draw_ports(out, label, children);
        text_add(out, "</tr></table>>, margin=\"0.04,0\"");
    } else {
        markup_symbol(out, picture->run->target, label);
        text_add(out, ">");
    }
    if (picture->is_best.items[node])
        text_add(out, ", color=\"" BLUE "\", penwidth=2");
    if (is_new(picture, node) || picture->is_best.items[node])
        text_format(out, ", fillcolor=\"%s\"", is_new(picture, node) ? PALE_ORANGE : PALE_BLUE);
    text_add(out, "]\n");
}

static void draw_class(drawing *picture, class_id owner) {
    text_format(picture->out,
                "  subgraph cluster_%u {\n"
                "    graph [label=\"c%u\", labeljust=l, fontsize=9, fontcolor=\"" GREY "\", "
                "style=\"dashed,rounded\", color=\"" GREY "\", margin=6]\n",
                owner, owner);
    id_span members = egraph_class_nodes(picture->graph, owner);
    uint32_t left_out = 0;
    EACH(index, members) {
        node_id node = members.items[index];
        if (!picture->part.has_node.items[node]) {
            left_out++;
            continue;
        }
        draw_node(picture, node);
        if (picture->anchors.items[owner] == NO_ID || picture->is_best.items[node])
            picture->anchors.items[owner] = node;
    }
    if (left_out)
        text_format(picture->out,
                    "    more%u [label=\"+%u\", style=\"dotted,rounded\", fontsize=10, "
                    "fontcolor=\"" GREY "\"]\n",
                    owner, left_out);
    text_add(picture->out, "  }\n");
}

/* A stub shows the start of its class's best term. */
static void draw_stubs(const drawing *picture) {
    term_store terms = {0};
    id_list sketches = {0};
    const extraction *chosen = picture->state->chosen.picks.count ? &picture->state->chosen : NULL;
    graph_terms(picture->graph, chosen, SPAN_OF(picture->part.stubs), &terms, &sketches);
    EACH(index, sketches) {
        class_id owner = picture->part.stubs.items[index];
        text sketch = {0};
        term_print(&sketch, &terms, picture->run->target, sketches.items[index], STUB_TERM_ROOM);
        text_format(picture->out, "  stub%u [label=<c%u<br/>", owner, owner);
        markup_dot(picture->out, text_string(&sketch));
        text_add(picture->out,
                 ">, style=\"dotted,rounded\", fontsize=9, fontcolor=\"" GREY "\"]\n");
        array_free(&sketch);
    }
    array_free(&sketches);
    term_store_free(&terms);
}

/* Graphviz cannot end an edge at the cluster that it starts in. */
static void end_edge(const drawing *picture, class_id from, class_id to, bool is_best) {
    node_id anchor = picture->anchors.items[to];
    if (anchor == NO_ID)
        text_format(picture->out, " -> stub%u [", to);
    else if (from == to)
        text_format(picture->out, " -> n%u [constraint=false ", anchor);
    else
        text_format(picture->out, " -> n%u [lhead=cluster_%u ", anchor, to);
    text_add(picture->out, is_best ? "color=\"" BLUE "\" penwidth=1.4 weight=3]\n" : "]\n");
}

static void draw_edges(const drawing *picture, class_id owner) {
    id_span members = egraph_class_nodes(picture->graph, owner);
    EACH(index, members) {
        node_id node = members.items[index];
        id_span children = egraph_children(picture->graph, node);
        for (uint32_t at = 0; picture->part.has_node.items[node] && at < children.count; at++) {
            text_format(picture->out, "  n%u", node);
            if (has_ports(egraph_symbol(picture->graph, node), children))
                text_format(picture->out, ":o%u:s", at);
            end_edge(picture, owner, children.items[at], picture->is_best.items[node]);
        }
    }
}

static void draw_outputs(const drawing *picture, class_id apex) {
    const graph_state *state = picture->state;
    uint32_t first_bit = 0;
    EACH(index, state->roots) {
        class_id owner = egraph_find(picture->graph, state->roots.items[index]);
        if (apex == NO_ID || owner == apex) {
            text_format(picture->out, "  output%u [shape=plaintext, style=\"\", label=<<b>", index);
            markup_outputs(picture->out, picture->run->target, first_bit,
                           state->widths.items[index]);
            text_format(picture->out, "</b>>]\n  output%u", index);
            end_edge(picture, NO_ID, owner, !picture->run->settings.plain);
        }
        first_bit += state->widths.items[index];
    }
}

static void draw_caption(const drawing *picture, excerpt_bounds bounds) {
    const moment *now = exploration_now(picture->run);
    const excerpt *part = &picture->part;
    text title = {0}, legend = {0};
    markup_dot(&title, picture->run->target->name);
    text_format(&title, ": the e-graph at iteration %u", now->iteration);
    if (bounds.apex != NO_ID)
        text_format(&title, ", under c%u", bounds.apex);
    if (bounds.depth != UNLIMITED)
        text_format(&title, ", to depth %u", bounds.depth);
    text_format(&legend, "%u nodes in %u classes. A dashed box is a class of equal nodes.",
                part->node_count, part->classes.count);
    if (!picture->run->settings.plain)
        text_add(&legend, " <font color=\"" BLUE "\">Blue is the best design.</font>");
    if (now->iteration)
        text_add(&legend, " <font color=\"" ORANGE "\">Orange is new in this step.</font>");
    if (part->node_count < now->nodes)
        text_format(&legend, "<br/>Left out: %u nodes and %u classes. Dotted stubs mark the cuts.",
                    now->nodes - part->node_count, now->classes - part->classes.count);
    markup_begin_graph(picture->out, text_string(&title), text_string(&legend));
    text_add(picture->out, "  graph [compound=true, newrank=true, nodesep=0.2, ranksep=0.5]\n");
    array_free(&title);
    array_free(&legend);
}

coverage export_egraph_dot(text *out, const exploration *run, excerpt_bounds bounds) {
    const graph_state *state = exploration_now(run)->state;
    drawing picture = {.out = out,
                       .run = run,
                       .state = state,
                       .graph = state->graph,
                       .part = excerpt_choose(state, bounds)};
    array_resize(&picture.is_best, egraph_id_limit(state->graph));
    array_resize(&picture.anchors, egraph_id_limit(state->graph));
    EACH(id, picture.anchors)
        picture.anchors.items[id] = NO_ID;
    mark_best_design(&picture, bounds.apex);

    draw_caption(&picture, bounds);
    EACH(index, picture.part.classes)
        draw_class(&picture, picture.part.classes.items[index]);
    draw_stubs(&picture);
    draw_outputs(&picture, bounds.apex);
    EACH(index, picture.part.classes)
        draw_edges(&picture, picture.part.classes.items[index]);
    text_add(out, "}\n");

    coverage shown = {picture.part.node_count, egraph_node_count(state->graph)};
    excerpt_free(&picture.part);
    array_free(&picture.is_best);
    array_free(&picture.anchors);
    return shown;
}
