/* The e-graph for viewers and extractors that read egraph-serialize's JSON. */
#include "views/export/export.h"

#include "engine/base/json.h"
#include "engine/logic/terms/syntax.h"

enum { ARITHMETIC_COST = 1000 };

/* A gate's or cell's delay. Wiring is free, and arithmetic so dear that an extractor avoids it. */
static int cost_of(symbol label) {
    if (label == OP_ADD || label == OP_SUM || label == OP_MULTIPLY || label == OP_NEGATE)
        return ARITHMETIC_COST;
    if (is_leaf(label) || is_arithmetic(label))
        return 0;
    return delay_of(&UNIT_DELAYS, label, (const delay[]){0, 0, 0}) / GATE_DELAY;
}

static void add_operator(text *out, const design *target, symbol label) {
    text name = {0};
    symbol_print(&name, target, label);
    json_t *quoted = json_text(text_string(&name));
    json_append(out, quoted);
    json_decref(quoted);
    array_free(&name);
}

/* The format names a child by any node of its class, and a class's id is that of its oldest. */
static void add_node(text *out, const design *target, const egraph *graph, node_id node) {
    symbol label = egraph_symbol(graph, node);
    text_format(out, "    \"n%u\": {\"op\": ", node);
    add_operator(out, target, label);
    text_add(out, ", \"children\": [");
    id_span children = egraph_children(graph, node);
    EACH(index, children)
        text_format(out, "%s\"n%u\"", index ? ", " : "",
                    egraph_class_nodes(graph, children.items[index]).items[0]);
    text_format(out, "], \"eclass\": \"c%u\", \"cost\": %d.0}", egraph_find(graph, node),
                cost_of(label));
}

void export_egraph_json(text *out, const exploration *run) {
    const graph_state *state = exploration_now(run)->state;
    id_span classes = egraph_classes(state->graph);
    text_add(out, "{\n  \"nodes\": {");
    EACH(index, classes) {
        id_span members = egraph_class_nodes(state->graph, classes.items[index]);
        EACH(member, members) {
            text_add(out, index || member ? ",\n" : "\n");
            add_node(out, exploration_design(run), state->graph, members.items[member]);
        }
    }
    text_add(out, "\n  },\n  \"root_eclasses\": [");
    EACH(index, state->roots)
        text_format(out, "%s\"c%u\"", index ? ", " : "",
                    egraph_find(state->graph, state->roots.items[index]));
    text_add(out, "]\n}\n");
}
