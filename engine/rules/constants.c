#include "engine/rules/constants.h"

#include "engine/logic/terms/folding.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/wording.h"

symbol class_literal(const egraph *graph, class_id owner) {
    id_span nodes = egraph_class_nodes(graph, owner);
    EACH(i, nodes)
        if (is_literal(egraph_symbol(graph, nodes.items[i])))
            return egraph_symbol(graph, nodes.items[i]);
    return OP_COUNT;
}

static symbol fold_node(const egraph *graph, const folded_class *folded, node_id node,
                        id_list *literals) {
    id_span operands = egraph_children(graph, node);
    literals->count = 0;
    EACH(i, operands) {
        if (folded[operands.items[i]].literal == OP_COUNT)
            return OP_COUNT;
        array_push(literals, folded[operands.items[i]].literal);
    }
    return operands.count
               ? fold_operator(egraph_symbol(graph, node), literals->items, literals->count)
               : OP_COUNT;
}

/* One sweep, in which operands mostly come first. Returns whether it found any. */
static bool fold_classes(const graph_view *now, folded_class *folded) {
    id_span classes = egraph_classes(now->graph);
    id_list literals = {0};
    bool has_found = false;
    EACH(i, classes) {
        folded_class *own = &folded[classes.items[i]];
        id_span nodes = egraph_class_nodes(now->graph, classes.items[i]);
        for (uint32_t j = 0; own->literal == OP_COUNT && j < nodes.count; j++) {
            symbol literal = fold_node(now->graph, folded, nodes.items[j], &literals);
            /* A circuit's numbers are small, and not negative. */
            if (literal != OP_COUNT && (!now->facts || !is_foreign(literal))) {
                *own = (folded_class){literal, nodes.items[j]};
                has_found = true;
            }
        }
    }
    array_free(&literals);
    return has_found;
}

folded_class *classes_fold(const graph_view *now) {
    folded_class *folded = allocate(egraph_id_limit(now->graph), sizeof *folded);
    id_span classes = egraph_classes(now->graph);
    EACH(i, classes)
        folded[classes.items[i]] =
            (folded_class){class_literal(now->graph, classes.items[i]), NO_ID};
    for (bool has_found = true; has_found && !cancelled(now->cancel);)
        has_found = fold_classes(now, folded);
    return folded;
}

bool unfolded_describe(text *out, const graph_view *now, const folded_class *folded,
                       class_id owner) {
    if (folded[owner].node == NO_ID)
        return false;
    node_print(out, now, folded[owner].node, FULL_TERM);
    text_add(out, " is ");
    symbol_print(out, now->target, folded[owner].literal);
    text_add(out, " but has not been folded");
    return true;
}

static void search_constants(const rule_context *now, proposals *offers) {
    folded_class *folded = classes_fold(&now->view);
    id_span classes = egraph_classes(now->view.graph);
    EACH(i, classes) {
        folded_class own = folded[classes.items[i]];
        if (own.node != NO_ID &&
            !propose(offers, own.node, proposal_draft(offers, own.literal, EMPTY_SPAN)))
            break;
    }
    free(folded);
}

static bool only_when_enabled(const options *settings) {
    (void)settings;
    return false;
}

const dynamic_rule fold_constants_rule = {
    RULE_FOLD_CONSTANTS,
    only_when_enabled,
    search_constants,
    1 << OP_ADD | 1 << OP_MULTIPLY,
    0,
    "(+ 2 3) => 5, and so for any operator on constants",
    "give a term of constants its value; off until it is enabled"};
