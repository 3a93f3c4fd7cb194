#include "engine/rules/scene.h"

void extraction_free(extraction *chosen) {
    array_free(&chosen->picks);
    array_free(&chosen->focus);
    array_free(&chosen->bit_delays);
    if (chosen->details)
        chosen->free_details(chosen->details);
    *chosen = (extraction){0};
}

solution solution_copy(const solution *original) {
    solution copy = {.gates = original->gates, .unfinished = original->unfinished};
    array_append(&copy.words, original->words);
    array_append(&copy.delays, original->delays);
    return copy;
}

void solution_free(solution *found) {
    array_free(&found->words);
    array_free(&found->delays);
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

/* Replaces `operands` with the classes of a term's children, which `classes` holds by position. */
static void gather_operands(id_list *operands, const term_store *terms, const term_cone *cone,
                            term_id term, const class_id *classes) {
    id_span children = term_children(terms, term);
    operands->count = 0;
    EACH(i, children)
        array_push(operands, classes[term_cone_position(cone, children.items[i])]);
}

void graph_add_words(egraph *graph, const term_store *terms, const word_list *words,
                     id_list *roots) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, words);
    class_id *classes = allocate(cone.order.count, sizeof *classes);
    id_list operands = {0};
    EACH(at, cone.order) {
        term_id term = cone.order.items[at];
        gather_operands(&operands, terms, &cone, term, classes);
        classes[at] = egraph_add(graph, term_symbol(terms, term), SPAN_OF(operands));
    }
    EACH(i, *words)
        array_push(roots, classes[term_cone_position(&cone, words->items[i].term)]);
    array_free(&operands);
    free(classes);
    term_cone_free(&cone);
}

class_id graph_find_term(const egraph *graph, const term_store *terms, term_id term) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    class_id *classes = allocate(cone.order.count, sizeof *classes), found = NO_ID;
    id_list operands = {0};
    EACH(at, cone.order) {
        gather_operands(&operands, terms, &cone, cone.order.items[at], classes);
        found = egraph_lookup(graph, term_symbol(terms, cone.order.items[at]), SPAN_OF(operands));
        if (found == NO_ID)
            break;
        classes[at] = found = egraph_find(graph, found);
    }
    array_free(&operands);
    free(classes);
    term_cone_free(&cone);
    return found;
}

static node_id representative(const egraph *graph, const extraction *chosen, class_id owner) {
    if (chosen && owner < chosen->picks.count && chosen->picks.items[owner].node != NO_ID)
        return chosen->picks.items[owner].node;
    return egraph_class_nodes(graph, owner).items[0];
}

void graph_terms(const egraph *graph, const extraction *chosen, id_span owners, term_store *terms,
                 id_list *out) {
    uint32_t *made = allocate(egraph_id_limit(graph), sizeof *made); /* a term plus one */
    id_list pending = {0}, operands = {0};
    EACH(root, owners) {
        array_push(&pending, egraph_find(graph, owners.items[root]));
        while (pending.count) {
            uint32_t waiting = pending.count;
            class_id owner = array_last(&pending);
            node_id node = representative(graph, chosen, owner);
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
    array_free(&pending);
    array_free(&operands);
    free(made);
}
