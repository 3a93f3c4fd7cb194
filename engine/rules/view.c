#include "engine/rules/view.h"

solution solution_copy(const solution *original) {
    solution copy = {.gates = original->gates,
                     .unfinished = original->unfinished,
                     .cells = mapped_share(original->cells)};
    array_append(&copy.words, original->words);
    array_append(&copy.delays, original->delays);
    return copy;
}

void solution_free(solution *found) {
    array_free(&found->words, &found->delays);
    mapped_release(found->cells);
    found->cells = NULL;
}

delay solution_delay(const solution *found) {
    delay latest = 0;
    EACH(i, found->delays)
        latest = GREATER(latest, found->delays.items[i]);
    return latest;
}

int64_t solution_total_delay(const solution *found) {
    int64_t total = 0;
    EACH(i, found->delays)
        total += found->delays.items[i];
    return total;
}

void graph_add_words(egraph *graph, const term_store *terms, const word_list *words,
                     id_list *roots) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, words);
    class_id *classes = allocate(cone.order.count, sizeof *classes);
    id_list operands = {0};
    EACH(at, cone.order) {
        term_id term = cone.order.items[at];
        id_span children = term_children(terms, term);
        operands.count = 0;
        EACH(i, children)
            array_push(&operands, classes[term_cone_position(&cone, children.items[i])]);
        classes[at] = egraph_add(graph, term_symbol(terms, term), SPAN_OF(operands));
    }
    EACH(i, *words)
        array_push(roots, classes[term_cone_position(&cone, words->items[i].term)]);
    array_free(&operands);
    free(classes);
    term_cone_free(&cone);
}

node_id *graph_find_cone(const egraph *graph, const term_store *terms, const term_cone *cone) {
    node_id *nodes = allocate(cone->order.count, sizeof *nodes);
    id_list classes = {0};
    EACH(at, cone->order) {
        id_span children = term_children(terms, cone->order.items[at]);
        classes.count = 0;
        EACH(i, children) {
            node_id child = nodes[term_cone_position(cone, children.items[i])];
            if (child != NO_ID)
                array_push(&classes, egraph_find(graph, child));
        }
        symbol label = term_symbol(terms, cone->order.items[at]);
        nodes[at] =
            classes.count < children.count ? NO_ID : egraph_lookup(graph, label, SPAN_OF(classes));
    }
    array_free(&classes);
    return nodes;
}

class_id graph_find_term(const egraph *graph, const term_store *terms, term_id term) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    node_id *nodes = graph_find_cone(graph, terms, &cone);
    node_id found = nodes[term_cone_position(&cone, term)];
    free(nodes);
    term_cone_free(&cone);
    return found == NO_ID ? NO_ID : egraph_find(graph, found);
}

node_id class_representative(const egraph *graph, const extraction *chosen, class_id owner) {
    if (chosen && owner < chosen->picks.count && chosen->picks.items[owner].node != NO_ID)
        return chosen->picks.items[owner].node;
    return egraph_class_nodes(graph, owner).items[0];
}

void graph_terms(const egraph *graph, const extraction *chosen, id_span owners, term_store *terms,
                 id_list *out) {
    /* Plain mode picks nothing. */
    assert(!chosen || !chosen->picks.count || chosen->picks.count == egraph_id_limit(graph));
    uint32_t *made = allocate(egraph_id_limit(graph), sizeof *made); /* a term plus one */
    id_list pending = {0}, operands = {0};
    EACH(root, owners) {
        array_push(&pending, egraph_find(graph, owners.items[root]));
        while (pending.count) {
            uint32_t waiting = pending.count;
            class_id owner = array_last(&pending);
            node_id node = class_representative(graph, chosen, owner);
            id_span children = egraph_children(graph, node);
            operands.count = 0;
            EACH(i, children) {
                array_push(&operands, made[children.items[i]] - 1);
                if (!made[children.items[i]])
                    array_push(&pending, children.items[i]);
            }
            if (pending.count > waiting)
                continue;
            made[owner] = term_make(terms, egraph_symbol(graph, node), SPAN_OF(operands)) + 1;
            pending.count--;
        }
        array_push(out, made[egraph_find(graph, owners.items[root])] - 1);
    }
    array_free(&pending, &operands);
    free(made);
}

part_id *draft_cone(proposals *offers, const term_store *terms, const term_cone *cone,
                    const part_id *inputs) {
    part_id *parts = allocate(cone->order.count, sizeof *parts);
    id_list operands = {0};
    EACH(at, cone->order) {
        symbol label = term_symbol(terms, cone->order.items[at]);
        id_span children = term_children(terms, cone->order.items[at]);
        operands.count = 0;
        EACH(i, children)
            array_push(&operands, parts[term_cone_position(cone, children.items[i])]);
        parts[at] = inputs && symbol_operator(label) == OP_INPUT
                        ? inputs[symbol_payload(label)]
                        : proposal_draft(offers, label, SPAN_OF(operands));
    }
    array_free(&operands);
    return parts;
}
