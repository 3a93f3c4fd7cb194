#include "engine/rules/wording.h"

#include "engine/terms/syntax.h"

enum {
    LISTED_OPERANDS = 4
};

term_id node_term(const scene *now, node_id node, term_store *terms) {
    id_list operands = {0};
    graph_terms(now->graph, now->chosen, egraph_children(now->graph, node), terms, &operands);
    term_id term = term_make(terms, egraph_symbol(now->graph, node), SPAN_OF(operands));
    array_free(&operands);
    return term;
}

void node_print(text *out, const scene *now, node_id node, uint32_t room) {
    term_store terms = {0};
    term_id term = node_term(now, node, &terms);
    term_print(out, &terms, now->target, term, room);
    term_store_free(&terms);
}

void class_print(text *out, const scene *now, class_id owner, uint32_t room) {
    term_store terms = {0};
    id_list made = {0};
    graph_terms(now->graph, now->chosen, SPAN(owner), &terms, &made);
    EACH(i, made)
        term_print(out, &terms, now->target, made.items[i], room);
    array_free(&made);
    term_store_free(&terms);
}

void bindings_print(text *out, const scene *now, const rule_syntax *syntax,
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
