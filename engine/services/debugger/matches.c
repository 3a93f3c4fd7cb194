#include "engine/services/debugger/matches.h"

#include "engine/flow/stepper.h"
#include "engine/rules/wording.h"

enum {
    COUNTED_REWRITES = 100000,
    TRIAL_WORK = 40000, /* in nodes times trials */
    LEAST_TRIAL = 200,  /* what one costs however small the graph is */
};

typedef struct {
    match_question question;
    const rule *asked;
    phrasebook book;
    delay_list times; /* by phrase */
    match_list *found;
} lister;

/* When a phrase settles. Arithmetic passes on its latest operand. */
static delay time_of(lister *work, term_id phrase) {
    const graph_view *view = &work->book.view;
    for (term_id next = work->times.count; next <= phrase; next++) {
        class_id owner = phrase_class(&work->book, next);
        symbol label = term_symbol(&work->book.terms, next);
        id_span operands = term_children(&work->book.terms, next);
        delay times[OPERAND_LIMIT] = {0}, latest = 0;
        EACH(i, operands) {
            times[LESSER(i, OPERAND_LIMIT - 1)] = work->times.items[operands.items[i]];
            latest = GREATER(latest, work->times.items[operands.items[i]]);
        }
        if (owner != NO_ID)
            latest = view->chosen->picks.items[owner].arrival;
        else if (!is_arithmetic(label))
            latest = delay_of(view->model, label, times);
        array_push(&work->times, latest);
    }
    return work->times.items[phrase];
}

static void list_match(lister *work, const sighting *seen, class_id owner) {
    phrasebook *book = &work->book;
    term_id sides[2] = {
        seen->found ? phrase_of_pattern(book, rule_source(work->asked->syntax, seen->reversed),
                                        seen->found->bindings)
                    : phrase_of_node(book, seen->node),
        phrase_of_result(book, &work->asked->action, seen)};
    text before = {0}, after = {0};
    phrase_print_rewrite(&before, &after, book, sides, work->question.room,
                         work->question.is_whole || seen->found);
    listed_match entry = {seen->number, owner, text_release(&before), text_release(&after),
                          .is_timed = false};
    const pick *best = book->view.chosen ? &book->view.chosen->picks.items[owner] : NULL;
    if (best && best->node != NO_ID &&
        !is_arithmetic(egraph_symbol(book->view.graph, best->node))) {
        entry.is_timed = true;
        entry.was = best->arrival;
        entry.would_be = time_of(work, sides[1]);
    }
    array_push(&work->found->items, entry);
}

static bool take_sighting(const sighting *seen, void *context) {
    lister *work = context;
    class_id owner = egraph_find(work->book.view.graph, seen->node);
    if (seen->kind != SIGHTING_NEW || !seen->number ||
        (work->question.only != NO_ID && owner != work->question.only))
        return true;
    if (work->found->count++ < work->question.most)
        list_match(work, seen, owner);
    work->found->is_partial = work->found->count >= GREATER(work->question.most, COUNTED_REWRITES);
    return !work->found->is_partial;
}

static void try_matches(exploration *run, rule_id asked, match_list *found) {
    const moment *now = exploration_now(run);
    uint32_t affordable = TRIAL_WORK / GREATER(now->nodes, LEAST_TRIAL);
    for (uint32_t i = 0; i < LESSER(found->items.count, affordable) && !cancelled(run->cancel);
         i++) {
        listed_match *entry = &found->items.items[i];
        failure ignored;
        moment *after =
            exploration_try_rewrites(run, asked, (rewrite_choice){entry->number, NO_ID}, &ignored);
        if (!after)
            continue;
        depth_profile profile = exploration_depths(run, &after->best);
        entry->is_tried = true;
        entry->depth = profile.depth;
        entry->gates = after->best.gates;
        entry->changes_design = !words_equal(&after->best.words, &now->best.words);
        EACH(bit, profile.is_estimate)
            entry->is_estimate |= profile.is_estimate.items[bit];
        depth_profile_free(&profile);
        moment_free(after);
    }
}

bool matches_list(exploration *run, match_question question, match_list *out, failure *error) {
    *out = (match_list){0};
    upcoming_step next;
    bool is_prepared = exploration_prepare_rule(run, question.asked, &next, error);
    if (is_prepared) {
        lister work = {question, run->rules.items[question.asked],
                       phrasebook_create(&next.context.view), .found = out};
        rewrite_survey(next.context.view.graph, &work.asked->action, &next.plan, take_sighting,
                       &work);
        phrasebook_free(&work.book);
        array_free(&work.times);
    }
    upcoming_step_free(&next);
    bool is_in_cells = phase_at(exploration_now(run)->phase)->level == ON_CELLS;
    if (is_prepared && question.wants_trials && !run->settings.plain && !is_in_cells)
        try_matches(run, question.asked, out);
    return is_prepared &&
           (!cancelled(run->cancel) || fail(error, FAILURE_INTERRUPTED, "interrupted"));
}

void match_list_free(match_list *list) {
    EACH(i, list->items) {
        free(list->items.items[i].before);
        free(list->items.items[i].after);
    }
    array_free(&list->items);
}
