/* What became of a rule's work, from the provenance: since when its sides are equal, and whether
 * the best design uses what it made. */
#include "engine/services/debugger/inquiry.h"

#include "engine/services/debugger/ledger.h"
#include "engine/services/debugger/marks.h"

/* A dynamic rule's right side is known only as a class, so a union of its own stands for it. */
static crossing own_union(const inquiry *ask, const ledger *past, node_id matched) {
    EACH(i, past->image.equalities) {
        equality joint = past->image.equalities.items[i];
        if (joint.cause.rule == ask->asked->action.id &&
            ledger_joined(past, joint.left, matched) != NEVER_JOINED)
            return (crossing){.time = i + 1, .cause = joint.cause};
    }
    return (crossing){0};
}

/* The union that closed the way from one node to the other. */
static crossing deciding_union(const ledger *past, node_id from, node_id to) {
    crossing_list path = {0};
    ledger_path(past, from, to, &path);
    crossing latest = {0};
    EACH(i, path)
        if (path.items[i].time > latest.time)
            latest = path.items[i];
    array_free(&path);
    return latest;
}

void equality_describe(const inquiry *ask, example *equal) {
    if (equal->right_node == equal->node) {
        text_add(ask->out,
                 egraph_get_settings(ask->next.context.view.graph).commutative && ask->asked->syntax
                     ? "Both sides are one node: commutative operands are kept sorted.\n"
                     : "Both sides are one node there.\n");
        return;
    }
    egraph_image image;
    failure ignored;
    if (inquiry_restarts(ask) || !exploration_trace(ask->run, ask->run->present, &image, &ignored))
        return;
    ledger past = ledger_create(image);
    crossing cause = equal->right_node == NO_ID
                         ? own_union(ask, &past, equal->node)
                         : deciding_union(&past, equal->node, equal->right_node);
    if (cause.time)
        text_format(ask->out, "They have been equal since iteration %u, by %s%s.\n",
                    cause.cause.iteration, rulebook_name(&ask->run->rules, cause.cause.rule),
                    cause.cause.rule == RULE_CONGRUENCE ? ", when their operands became equal"
                                                        : "");
    else
        text_add(ask->out, "It was there without this rule's help.\n");
    if (cause.time && equal->right_node != NO_ID)
        inquiry_suggest(ask, "explain %u %u", equal->node, equal->right_node);
    ledger_free(&past);
}

static void print_cost(text *out, const moment *at, phrasebook *book, const char *whose,
                       term_id phrase) {
    term_store terms = {0};
    term_cone cone = {0};
    term_cone_add(&cone, &terms, phrase_term(book, phrase, &terms));
    delay *delays = term_cone_delays(&cone, &terms, book->view.model);
    uint32_t additions = 0;
    EACH(i, cone.order) {
        symbol label = term_symbol(&terms, cone.order.items[i]);
        additions += label == OP_SUM || label == OP_ADD || label == OP_MULTIPLY;
    }
    text_format(out, "  %-12s  delay %-4g gates %-4u ", whose,
                (double)delays[cone.order.count - 1] / GATE_DELAY, term_cone_gates(&cone, &terms));
    if (!moment_is_on_bits(at))
        text_format(out, "sums left %-3u ", additions);
    phrase_print(out, book, phrase, FULL_TERM);
    text_add(out, "\n");
    free(delays);
    term_cone_free(&cone);
    term_store_free(&terms);
}

static void describe_unused(const inquiry *ask, const moment *at, const design_marks *best,
                            phrasebook *book, term_id phrase) {
    const graph_view *view = &book->view;
    node_id made = phrase_find(book, phrase);
    class_id owner = egraph_find(view->graph, made);
    node_id used = design_node_in(best, owner),
            rival = used != NO_ID ? used : view->chosen->picks.items[owner].node;
    ask->answer->is_unused = true;
    text_add(ask->out, at->iteration > ask->run->present
                           ? "It fires, yet the best design will not use what it makes"
                           : "It has fired, yet the best design does not use what it made");
    if (used == NO_ID)
        text_add(ask->out, ", or even this class:\n");
    else
        text_add(ask->out, rival == made ? " but this:\n" : ".\nIt loses on cost, or ties:\n");
    print_cost(ask->out, at, book, "this rule's", phrase);
    if (rival != NO_ID && rival != made)
        print_cost(ask->out, at, book, used != NO_ID ? "best design" : "class's best",
                   phrase_of_node(book, rival));
}

/* A node that the rule made in a moment's graph, or NO_ID: one that the best design uses if there
 * is one, and else one in a class that it uses. */
static node_id made_node(const inquiry *ask, const moment *at, const design_marks *best) {
    const egraph *graph = at->state->graph;
    equality_list made = {0};
    for (uint32_t back = 0; back < at->round_iteration; back++)
        egraph_rewrites_of(graph, at->iteration - back, &made);
    node_id shown = NO_ID;
    for (uint32_t i = 0; i < made.count && (shown == NO_ID || !design_has_node(best, shown)); i++) {
        class_id owner = egraph_find(graph, made.items[i].right);
        if (made.items[i].cause.rule != ask->asked->action.id ||
            (ask->only != NO_ID && at->round == ask->next.start->round &&
             owner != egraph_find(graph, ask->only)))
            continue;
        node_id node = live_node(graph, made.items[i].right);
        if (shown == NO_ID || design_has_node(best, node) ||
            (design_node_in(best, owner) != NO_ID &&
             design_node_in(best, egraph_find(graph, shown)) == NO_ID))
            shown = node;
    }
    array_free(&made);
    return shown;
}

void usage_describe(const inquiry *ask, const moment *at, example *shown) {
    if (!at->state->facts || !egraph_get_settings(at->state->graph).provenance)
        return;
    graph_view view = exploration_view(ask->run, at);
    design_marks best = design_mark(&view, &at->best.words);
    node_id made = made_node(ask, at, &best);
    /* The example's phrases hold in a later graph of its round, whose classes keep their numbers.
     */
    phrasebook book = phrasebook_create(&view);
    term_id phrase =
        shown ? term_transplant(&book.terms, &shown->book.terms, shown->right) : NO_TERM;
    node_id own =
        shown && phrase_class(&book, phrase) == NO_ID ? phrase_find(&book, phrase) : NO_ID;
    if (own != NO_ID && egraph_find(view.graph, own) != egraph_find(view.graph, shown->node))
        own = NO_ID;
    if (made != NO_ID && design_has_node(&best, made)) {
        bool is_own = own != NO_ID && design_has_node(&best, own);
        text_format(ask->out, "%s best design uses %s",
                    at->iteration > ask->run->present ? "After the step, the" : "The",
                    is_own || own == NO_ID ? "its " : "another of its results, ");
        phrase_print(ask->out, &book, is_own ? phrase : phrase_of_node(&book, made), FULL_TERM);
        text_add(ask->out, ".\n");
    } else if (made != NO_ID && (own != NO_ID || !shown)) {
        describe_unused(ask, at, &best, &book, shown ? phrase : phrase_of_node(&book, made));
    }
    phrasebook_free(&book);
    design_marks_free(&best);
}
