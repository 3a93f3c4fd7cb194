#include "engine/rules/wording.h"

#include "engine/rules/sketch.h"

enum { LISTED_OPERANDS = 4 };

term_id node_term(const graph_view *now, node_id node, term_store *terms) {
    assert(node < egraph_id_limit(now->graph));
    id_list operands = {0};
    graph_terms(now->graph, now->chosen, egraph_children(now->graph, node), terms, &operands);
    term_id term = term_make(terms, egraph_symbol(now->graph, node), SPAN_OF(operands));
    array_free(&operands);
    return term;
}

void class_name_print(text *out, const design *target, class_id owner) {
    uint32_t start = out->count;
    text_format(out, "c%u", owner);
    if (design_find_bit(target, false, out->items + start, out->count - start) >= 0)
        out->items[start] = '#';
}

typedef struct {
    const graph_view *now;
    term_cone cone;
    node_id *nodes; /* by position in the cone */
} located_term;

static bool name_by_class(void *context, term_id term, text *out) {
    const located_term *located = context;
    node_id node = located->nodes[term_cone_position(&located->cone, term)];
    if (node != NO_ID && out)
        class_name_print(out, located->now->target, egraph_find(located->now->graph, node));
    return node != NO_ID;
}

void graph_term_print(text *out, const graph_view *now, const term_store *terms, term_id term,
                      uint32_t room) {
    located_term located = {.now = now};
    term_cone_add(&located.cone, terms, term);
    located.nodes = graph_find_cone(now->graph, terms, &located.cone);
    sketch_terms(out, &(sketch_source){terms, now->target, name_by_class, &located}, SPAN(term),
                 room);
    free(located.nodes);
    term_cone_free(&located.cone);
}

void node_print(text *out, const graph_view *now, node_id node, uint32_t room) {
    term_store terms = {0};
    term_id term = node_term(now, node, &terms);
    graph_term_print(out, now, &terms, term, room);
    term_store_free(&terms);
}

void class_print(text *out, const graph_view *now, class_id owner, uint32_t room) {
    term_store terms = {0};
    id_list made = {0};
    graph_terms(now->graph, now->chosen, SPAN(owner), &terms, &made);
    EACH(i, made)
        graph_term_print(out, now, &terms, made.items[i], room);
    array_free(&made);
    term_store_free(&terms);
}

void bindings_print(text *out, const graph_view *now, const rule_syntax *syntax,
                    const id_span *bindings) {
    const char *separator = "";
    for (uint32_t variable = 0; variable < syntax->variable_count; variable++) {
        id_span classes = bindings[variable];
        if (!classes.count)
            continue;
        text_format(out, "%s%s =", separator, syntax->variables[variable]);
        for (uint32_t i = 0; i < LESSER(classes.count, LISTED_OPERANDS); i++) {
            text_add(out, " ");
            class_print(out, now, classes.items[i], BRIEF_TERM);
        }
        if (classes.count > LISTED_OPERANDS)
            text_format(out, " and %u more", classes.count - LISTED_OPERANDS);
        separator = ", ";
    }
}
