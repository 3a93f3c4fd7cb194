#include "engine/rules/wording.h"

#include "engine/terms/syntax.h"

enum {
    LISTED_OPERANDS = 4
};

/* Appends the term of one class or, with a label, a node over several. */
static void print_over(text *out, const scene *now, const symbol *label, id_span classes,
                       uint32_t room) {
    term_store terms = {0};
    id_list made = {0};
    graph_terms(now->graph, now->chosen, classes, &terms, &made);
    term_id term = label ? term_make(&terms, *label, SPAN_OF(made)) : made.items[0];
    term_print(out, &terms, now->target, term, room);
    array_free(&made);
    term_store_free(&terms);
}

void class_print(text *out, const scene *now, class_id owner, uint32_t room) {
    print_over(out, now, NULL, SPAN(egraph_find(now->graph, owner)), room);
}

void node_print(text *out, const scene *now, node_id node, uint32_t room) {
    symbol label = egraph_symbol(now->graph, node);
    id_list children = {0};
    array_append(&children, egraph_children(now->graph, node));
    EACH(i, children)
        children.items[i] = egraph_find(now->graph, children.items[i]);
    print_over(out, now, &label, SPAN_OF(children), room);
    array_free(&children);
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
