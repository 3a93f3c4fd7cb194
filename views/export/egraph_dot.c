/* The e-graph as DOT. */
#include "views/export/export.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/sketch.h"
#include "engine/rules/wording.h"
#include "views/common/figures.h"
#include "views/export/markup.h"

enum { STUB_TERM_ROOM = 14, ROOMY_NODES = 30 };

typedef struct {
    text *out;
    const exploration *run;
    const graph_state *state;
    const egraph *graph;
    excerpt part;
    phrasebook book;
    ARRAY(bool) is_best; /* by node: it is part of the best design */
    id_list anchors;     /* by class: the drawn node that edges aim at, or NO_ID for a stub */
} graph_picture;

static void mark_best_design(graph_picture *picture, class_id apex) {
    id_list waiting = {0};
    if (apex != NO_ID)
        array_push(&waiting, apex);
    else
        array_append(&waiting, picture->state->roots);
    while (waiting.count) {
        class_id owner = egraph_find(picture->graph, array_pop(&waiting));
        node_id best = graph_state_best_node(picture->state, owner);
        if (best == NO_ID || picture->is_best.items[best])
            continue;
        picture->is_best.items[best] = true;
        array_append(&waiting, egraph_children(picture->graph, best));
    }
    array_free(&waiting);
}

static caption class_name(const graph_picture *picture, class_id owner) {
    return figure_class(exploration_design(picture->run), owner);
}

static bool is_new(const graph_picture *picture, node_id node) {
    return exploration_present(picture->run) && node >= picture->state->first_new;
}

/* The input or constant to name in place of an edge to a class, or NO_ID. In a large picture those
 * edges would bury the others. */
static node_id named_leaf(const graph_picture *picture, class_id owner) {
    node_id best = graph_state_best_node(picture->state, owner),
            node = best == NO_ID ? owner : best;
    bool crowded = picture->part.node_count > ROOMY_NODES;
    return crowded && is_leaf(egraph_symbol(picture->graph, node)) ? node : NO_ID;
}

/* Where the order of operands matters, each leaves from a cell of its own. */
static bool has_ports(const graph_picture *picture, node_id node) {
    return egraph_children(picture->graph, node).count > 1 &&
           (exploration_is_plain(picture->run) ||
            !operator_of(egraph_symbol(picture->graph, node))->commutative);
}

static void draw_symbol(const graph_picture *picture, node_id node) {
    markup_symbol(picture->out, exploration_design(picture->run),
                  egraph_symbol(picture->graph, node));
}

static void draw_ported_label(const graph_picture *picture, node_id node) {
    text *out = picture->out;
    symbol label = egraph_symbol(picture->graph, node);
    id_span children = egraph_children(picture->graph, node);
    text_format(out, "<table border=\"0\" cellspacing=\"0\"><tr><td colspan=\"%u\">",
                children.count);
    draw_symbol(picture, node);
    text_add(out, "</td></tr><tr>");
    EACH(index, children) {
        node_id leaf = named_leaf(picture, children.items[index]);
        text_format(out, "<td port=\"o%u\"><font point-size=\"9\" color=\"%s\">", index,
                    leaf == NO_ID ? GREY : INK);
        if (leaf != NO_ID)
            draw_symbol(picture, leaf);
        else if (label == OP_ROW)
            text_format(out, "[%u]", children.count - 1 - index);
        else if (operator_of(label)->amount_at == NO_AMOUNT)
            text_format(out, "%u", index + 1);
        else
            text_add(out, (int)index == operator_of(label)->amount_at ? "n" : "x");
        text_add(out, "</font></td>");
    }
    text_add(out, "</tr></table>>, margin=\"0.04,0.02\"");
}

static void draw_plain_label(const graph_picture *picture, node_id node) {
    draw_symbol(picture, node);
    id_span children = egraph_children(picture->graph, node);
    EACH(index, children) {
        node_id leaf = named_leaf(picture, children.items[index]);
        if (leaf == NO_ID)
            continue;
        text_add(picture->out, " ");
        draw_symbol(picture, leaf);
    }
    text_add(picture->out, ">");
}

static void draw_node(const graph_picture *picture, node_id node) {
    text *out = picture->out;
    text_format(out, "    n%u [label=<", node);
    if (has_ports(picture, node))
        draw_ported_label(picture, node);
    else
        draw_plain_label(picture, node);
    if (picture->is_best.items[node])
        text_add(out, ", color=\"" BLUE "\", penwidth=2");
    if (is_new(picture, node) || picture->is_best.items[node])
        text_format(out, ", fillcolor=\"%s\"", is_new(picture, node) ? PALE_ORANGE : PALE_BLUE);
    text_add(out, "]\n");
}

static void draw_class(graph_picture *picture, class_id owner) {
    text name = {0};
    text_format(&name, "%s ", class_name(picture, owner).string);
    name.count -= phrase_name_print(&name, &picture->book, owner) == NAME_NONE;
    text label = {0};
    markup_dot(&label, text_string(&name));
    text_format(picture->out,
                "  subgraph cluster_%u {\n"
                "    graph [rank=same, label=<%s>, labeljust=l, fontsize=9, fontcolor=\"" GREY
                "\", "
                "style=\"dashed,rounded\", color=\"" GREY "\", margin=6]\n",
                owner, text_string(&label));
    array_free(&name, &label);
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

static bool is_output(const graph_picture *picture, class_id owner) {
    EACH(index, picture->state->roots)
        if (picture->state->roots.items[index] == owner)
            return true;
    return false;
}

/* A stub shows the start of its class's best term. */
static void draw_stubs(const graph_picture *picture) {
    term_store terms = {0};
    id_list sketches = {0};
    graph_terms(picture->graph, graph_state_picks(picture->state), SPAN_OF(picture->part.stubs),
                &terms, &sketches);
    EACH(index, sketches) {
        class_id owner = picture->part.stubs.items[index];
        if (named_leaf(picture, owner) != NO_ID && !is_output(picture, owner))
            continue;
        text sketch = {0};
        term_describe(&sketch, &terms, exploration_design(picture->run), sketches.items[index],
                      STUB_TERM_ROOM);
        text_format(picture->out, "  stub%u [label=<%s<br/>", owner,
                    class_name(picture, owner).string);
        markup_dot(picture->out, text_string(&sketch));
        text_add(picture->out,
                 ">, style=\"dotted,rounded\", fontsize=9, fontcolor=\"" GREY "\"]\n");
        array_free(&sketch);
    }
    array_free(&sketches);
    term_store_free(&terms);
}

static const char *edge_style(bool is_best) {
    return is_best ? "color=\"" BLUE "\" penwidth=1.4 weight=3" : "";
}

static void end_edge(const graph_picture *picture, class_id to, bool is_best) {
    node_id anchor = picture->anchors.items[to];
    if (anchor == NO_ID)
        text_format(picture->out, " -> stub%u [%s]\n", to, edge_style(is_best));
    else
        text_format(picture->out, " -> n%u [lhead=cluster_%u %s]\n", anchor, to,
                    edge_style(is_best));
}

static void draw_edges(const graph_picture *picture, node_id node) {
    id_span children = egraph_children(picture->graph, node);
    EACH(index, children) {
        class_id child = children.items[index];
        if (named_leaf(picture, child) != NO_ID)
            continue;
        text_format(picture->out, "  n%u", node);
        if (has_ports(picture, node))
            text_format(picture->out, ":o%u:s", index);
        /* Graphviz cannot end an edge at the cluster that it starts in, so it goes by a point. */
        if (child == egraph_find(picture->graph, node))
            text_format(picture->out,
                        " -> turn%u_%u [arrowhead=none]\n"
                        "  turn%u_%u [shape=point, width=0.03]\n  turn%u_%u",
                        node, index, node, index, node, index);
        end_edge(picture, child, picture->is_best.items[node]);
    }
}

static void draw_outputs(const graph_picture *picture, class_id apex) {
    const graph_state *state = picture->state;
    uint32_t first_bit = 0;
    EACH(index, state->roots) {
        class_id owner = egraph_find(picture->graph, state->roots.items[index]);
        if (apex == NO_ID || owner == apex) {
            text_format(picture->out, "  output%u [shape=plaintext, style=\"\", label=<<b>", index);
            markup_outputs(picture->out, exploration_design(picture->run), first_bit,
                           state->widths.items[index]);
            text_format(picture->out, "</b>>]\n  output%u", index);
            end_edge(picture, owner, true);
        }
        first_bit += state->widths.items[index];
    }
}

static void draw_caption(const graph_picture *picture, excerpt_bounds bounds) {
    const moment *now = exploration_now(picture->run);
    const excerpt *part = &picture->part;
    text title = {0}, legend = {0};
    markup_dot(&title, exploration_design(picture->run)->name);
    text_format(&title, ": the e-graph at iteration %u", now->iteration);
    if (bounds.apex != NO_ID)
        text_format(&title, ", under %s", class_name(picture, bounds.apex).string);
    if (bounds.depth != UNLIMITED)
        text_format(&title, ", to depth %u", bounds.depth);
    text_format(&legend, "%u nodes in %u classes. A dashed box is a class of equal nodes.",
                part->node_count, part->classes.count);
    text_format(&legend, " <font color=\"" BLUE "\">Blue is the %s.</font>",
                exploration_is_plain(picture->run) ? "smallest term" : "best design");
    if (now->iteration)
        text_add(&legend, " <font color=\"" ORANGE "\">Orange is new in this step.</font>");
    if (part->node_count > ROOMY_NODES)
        text_add(&legend, "<br/>An operand that is an input or a constant is named in its node.");
    if (part->node_count < now->nodes)
        text_format(&legend, "<br/>Left out: %u nodes and %u classes. Dotted stubs mark the cuts.",
                    now->nodes - part->node_count, now->classes - part->classes.count);
    markup_begin_graph(picture->out, text_string(&title), text_string(&legend));
    text_add(picture->out, "  graph [compound=true, newrank=true, nodesep=0.2, ranksep=0.9]\n");
    array_free(&title, &legend);
}

coverage export_egraph_dot(text *out, const exploration *run, excerpt_bounds bounds) {
    const graph_state *state = exploration_now(run)->state;
    graph_view shown_view = exploration_shown(run);
    graph_picture picture = {.out = out,
                             .book = phrasebook_create(&shown_view),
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
    EACH(node, picture.part.has_node)
        if (picture.part.has_node.items[node])
            draw_edges(&picture, node);
    text_add(out, "}\n");

    coverage shown = {picture.part.node_count, egraph_node_count(state->graph)};
    excerpt_free(&picture.part);
    phrasebook_free(&picture.book);
    array_free(&picture.is_best, &picture.anchors);
    return shown;
}
