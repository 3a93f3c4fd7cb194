#include "engine/rules/wording.h"

#include "engine/logic/terms/names.h"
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
    if (name_is_a_leaf(target, out->items + start, out->count - start))
        out->items[start] = '#';
}

phrasebook phrasebook_create(const graph_view *now) {
    phrasebook book = {.view = *now};
    const vocabulary *names = &now->target->names;
    term_cone cone = {0};
    EACH(i, names->entries)
        if (names->entries.items[i].rank != NAME_ALIAS)
            term_cone_add(&cone, &now->target->terms, names->entries.items[i].term);
    node_id *nodes = graph_find_cone(now->graph, &now->target->terms, &cone);
    array_resize(&book.names, cone.order.count ? egraph_id_limit(now->graph) : 0);
    for (uint32_t i = names->entries.count; i-- > 0;) {
        const named_term *entry = &names->entries.items[i];
        node_id node =
            entry->rank == NAME_ALIAS ? NO_ID : nodes[term_cone_position(&cone, entry->term)];
        if (node != NO_ID)
            book.names.items[egraph_find(now->graph, node)] = i + 1;
    }
    free(nodes);
    term_cone_free(&cone);
    return book;
}

void phrasebook_free(phrasebook *book) {
    term_store_free(&book->terms);
    array_free(&book->names, &book->drafts);
}

term_id phrase_of_class(phrasebook *book, class_id owner) {
    owner = egraph_find(book->view.graph, owner);
    symbol label = egraph_symbol(book->view.graph,
                                 class_representative(book->view.graph, book->view.chosen, owner));
    return term_make(&book->terms, is_leaf(label) ? label : symbol_make(OP_CLASS, owner),
                     EMPTY_SPAN);
}

class_id phrase_class(const phrasebook *book, term_id phrase) {
    symbol label = term_symbol(&book->terms, phrase);
    return symbol_operator(label) == OP_CLASS ? egraph_find(book->view.graph, symbol_payload(label))
                                              : NO_ID;
}

static term_id phrase_over(phrasebook *book, symbol label, id_span parts) {
    id_list operands = {0};
    EACH(i, parts)
        array_push(&operands, part_is_draft(parts.items[i])
                                  ? book->drafts.items[parts.items[i] - DRAFT_BASE]
                                  : phrase_of_class(book, parts.items[i]));
    term_id phrase = term_make(&book->terms, label, SPAN_OF(operands));
    array_free(&operands);
    return phrase;
}

term_id phrase_of_node(phrasebook *book, node_id node) {
    return phrase_over(book, egraph_symbol(book->view.graph, node),
                       egraph_children(book->view.graph, node));
}

term_id phrase_of_pattern(phrasebook *book, const pattern *side, const id_span *bindings) {
    id_list bound[PATTERN_VARIABLE_LIMIT] = {0};
    id_span phrases[PATTERN_VARIABLE_LIMIT];
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++) {
        EACH(i, bindings[v])
            array_push(&bound[v], phrase_of_class(book, bindings[v].items[i]));
        phrases[v] = SPAN_OF(bound[v]);
    }
    term_id made[PATTERN_PART_LIMIT], root = pattern_instantiate(side, phrases, &book->terms, made);
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&bound[v]);
    return root;
}

term_id phrase_of_result(phrasebook *book, const rewrite *action, const sighting *seen) {
    if (action->right)
        return phrase_of_pattern(book, seen->reversed ? action->left : action->right,
                                 seen->found->bindings);
    if (!part_is_draft(seen->right))
        return seen->right_root == NO_ID ? phrase_of_class(book, seen->right)
                                         : phrase_of_node(book, seen->right_root);
    /* Drafts come after their operands. */
    for (part_id next = DRAFT_BASE + book->drafts.count; next <= seen->right; next++)
        array_push(&book->drafts, phrase_over(book, proposal_symbol(seen->offers, next),
                                              proposal_children(seen->offers, next)));
    return book->drafts.items[seen->right - DRAFT_BASE];
}

node_id phrase_find(const phrasebook *book, term_id phrase) {
    term_cone cone = {0};
    term_cone_add(&cone, &book->terms, phrase);
    node_id *nodes = allocate(cone.order.count, sizeof *nodes), root = NO_ID;
    id_list classes = {0};
    EACH(at, cone.order) {
        term_id part = cone.order.items[at];
        id_span operands = term_children(&book->terms, part);
        classes.count = 0;
        EACH(i, operands)
            if (nodes[term_cone_position(&cone, operands.items[i])] != NO_ID)
                array_push(&classes,
                           egraph_find(book->view.graph,
                                       nodes[term_cone_position(&cone, operands.items[i])]));
        root = phrase_class(book, part);
        if (root == NO_ID && classes.count == operands.count)
            root =
                egraph_lookup(book->view.graph, term_symbol(&book->terms, part), SPAN_OF(classes));
        nodes[at] = root;
    }
    free(nodes);
    array_free(&classes);
    term_cone_free(&cone);
    return root;
}

term_id phrase_term(const phrasebook *book, term_id phrase, term_store *terms) {
    const graph_view *now = &book->view;
    term_cone cone = {0};
    term_cone_add(&cone, &book->terms, phrase);
    id_list classes = {0}, of_classes = {0}, operands = {0};
    EACH(at, cone.order)
        if (phrase_class(book, cone.order.items[at]) != NO_ID)
            array_push(&classes, phrase_class(book, cone.order.items[at]));
    graph_terms(now->graph, now->chosen, SPAN_OF(classes), terms, &of_classes);
    term_id *made = allocate(cone.order.count, sizeof *made), root = NO_TERM;
    uint32_t next = 0;
    EACH(at, cone.order) {
        term_id part = cone.order.items[at];
        id_span children = term_children(&book->terms, part);
        operands.count = 0;
        EACH(i, children)
            array_push(&operands, made[term_cone_position(&cone, children.items[i])]);
        root = made[at] =
            phrase_class(book, part) != NO_ID && next < of_classes.count
                ? of_classes.items[next++]
                : term_make(terms, term_symbol(&book->terms, part), SPAN_OF(operands));
    }
    free(made);
    array_free(&classes, &of_classes, &operands);
    term_cone_free(&cone);
    return root;
}

/* A class's oldest node, with an inverter's operand spelled out as well, is all that a port names.
 */
static bool name_by_ports(text *out, phrasebook *book, class_id owner) {
    const egraph *graph = book->view.graph;
    symbol label = egraph_symbol(graph, owner);
    if (label != OP_AND && label != OP_NOT && label != OP_ROW)
        return false;
    term_id phrase =
        label == OP_NOT
            ? term_make(&book->terms, OP_NOT,
                        SPAN(phrase_of_node(book, egraph_children(graph, owner).items[0])))
            : phrase_of_node(book, owner);
    return port_name_print(out, book->view.target, &book->terms, phrase);
}

name_rank phrase_name_print(text *out, phrasebook *book, class_id owner) {
    if (name_by_ports(out, book, owner))
        return NAME_PROPER;
    if (owner >= book->names.count || !book->names.items[owner])
        return NAME_NONE;
    const named_term *entry = &book->view.target->names.entries.items[book->names.items[owner] - 1];
    text_add(out, entry->name);
    return entry->rank;
}

static name_rank name_phrase(void *context, term_id phrase, text *out, bool is_trial) {
    (void)is_trial;
    phrasebook *book = context;
    class_id owner = phrase_class(book, phrase);
    if (owner == NO_ID)
        return NAME_NONE;
    name_rank rank = phrase_name_print(out, book, owner);
    if (rank == NAME_NONE)
        class_name_print(out, book->view.target, owner);
    return rank == NAME_NONE ? NAME_SHORT : rank;
}

static term_id open_phrase(void *context, term_id phrase) {
    phrasebook *book = context;
    class_id owner = phrase_class(book, phrase);
    return owner == NO_ID ? phrase
                          : phrase_of_node(book, class_representative(book->view.graph,
                                                                      book->view.chosen, owner));
}

void phrase_print(text *out, phrasebook *book, term_id phrase, uint32_t room) {
    sketch_terms(out,
                 &(sketch_source){&book->terms, book->view.target, name_phrase, open_phrase, book},
                 SPAN(phrase), room);
}

static term_id array_under(phrasebook *book, term_id phrase) {
    if (term_symbol(&book->terms, phrase) != OP_TRUNC)
        return phrase;
    return open_phrase(book, term_children(&book->terms, phrase).items[1]);
}

void phrase_print_rewrite(text *before, text *after, phrasebook *book, const term_id sides[2],
                          uint32_t room, bool is_whole) {
    term_id shown[2] = {array_under(book, sides[0]), array_under(book, sides[1])};
    uint32_t start = before->count, second = after->count;
    if (!is_whole && term_symbol(&book->terms, shown[0]) == OP_ROW &&
        term_symbol(&book->terms, shown[1]) == OP_ROW)
        keep_changed_columns(before, &book->terms, shown, UINT32_MAX);
    else
        memcpy(shown, sides, sizeof shown);
    room = GREATER(room - LESSER(room, before->count - start), BRIEF_TERM / 2);
    start = before->count;
    /* Either side may use the room that the other leaves. */
    phrase_print(after, book, shown[1], room / 2);
    phrase_print(before, book, shown[0], room - LESSER(after->count - second, room * 2 / 3));
    if (before->count - start >= room / 2)
        return;
    after->count = second;
    phrase_print(after, book, shown[1], room - (before->count - start));
}

void node_print(text *out, const graph_view *now, node_id node, uint32_t room) {
    phrasebook book = phrasebook_create(now);
    phrase_print(out, &book, phrase_of_node(&book, node), room);
    phrasebook_free(&book);
}

void class_print(text *out, const graph_view *now, class_id owner, uint32_t room) {
    phrasebook book = phrasebook_create(now);
    phrase_print(out, &book, phrase_of_class(&book, owner), room);
    phrasebook_free(&book);
}

void bindings_print(text *out, const graph_view *now, const rule_syntax *syntax,
                    const id_span *bindings) {
    const char *separator = "";
    phrasebook book = phrasebook_create(now);
    for (uint32_t variable = 0; variable < syntax->variable_count; variable++) {
        id_span classes = bindings[variable];
        if (!classes.count)
            continue;
        text_format(out, "%s%s =", separator, syntax->variables[variable]);
        for (uint32_t i = 0; i < LESSER(classes.count, LISTED_OPERANDS); i++) {
            text_add(out, " ");
            phrase_print(out, &book, phrase_of_class(&book, classes.items[i]), BRIEF_TERM);
        }
        if (classes.count > LISTED_OPERANDS)
            text_format(out, " and %u more", classes.count - LISTED_OPERANDS);
        separator = ", ";
    }
    phrasebook_free(&book);
}
