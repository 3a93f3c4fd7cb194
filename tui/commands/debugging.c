/* The commands that ask about rules and terms: `why`, `find` and `break`. */
#include "tui/commands/handlers.h"

#include "engine/rules/parser.h"
#include "engine/rules/wording.h"
#include "engine/services/debugger/find.h"
#include "engine/services/debugger/why.h"
#include "views/common/figures.h"

#include <ctype.h>

enum {
    LISTED_MATCHES = 20,
    COUNTED_MATCHES = 10000000,
};

static void set_why_fields(reply *out, const rulebook *book, const why_answer *answer) {
    reply_set(out, "verdict", json_string(verdict_name(answer->verdict)));
    reply_set(out, "message", json_text(text_string(&out->message)));
    if (answer->remedy.count)
        reply_set(out, "try", json_text(text_string(&answer->remedy)));
    if (answer->place != NO_ID)
        reply_set(out, "class", json_integer(answer->place));
    if (answer->verdict == VERDICT_NO_MATCH)
        reply_set(out, "closest", json_text(text_string(&answer->closest)));
    if (answer->verdict == VERDICT_WILL_FIRE)
        reply_set(out, "may_be_cut", json_boolean(answer->may_be_cut));
    if (answer->is_unused)
        reply_set(out, "unused", json_true());
    if (!answer->in_steps)
        return;
    json_t *names = json_array();
    reply_set(out, "enabled_by", names);
    reply_set(out, "in_steps", json_integer(answer->in_steps));
    EACH(i, answer->enabled_by)
        json_push(names, json_text(rulebook_name(book, answer->enabled_by.items[i])));
}

bool run_why(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    const rule *asked = rulebook_find(exploration_rules(run), given->words.items[0], &out->error);
    subject where;
    bool has_class = given->words.count > 1;
    if (!asked ||
        (has_class && !subject_read(run, "<why>", given->words.items[1], &where, &out->error)))
        return false;
    why_answer answer;
    why_question question = {asked, has_class ? &where : NULL, .look_ahead = true};
    bool answered = why_ask(run, question, &answer, &out->error);
    if (answered) {
        reply_say(out, "%s: %s\n  %s", asked->name, verdict_name(answer.verdict),
                  asked->definition);
        text_add(&out->message, text_string(&answer.message));
        if (answer.remedy.count)
            reply_say(out, "Try: %s", text_string(&answer.remedy));
        reply_set(out, "rule", json_text(asked->name));
        set_why_fields(out, exploration_rules(run), &answer);
    }
    why_answer_free(&answer);
    return answered;
}

static void say_matches(reply *out, const find_result *found) {
    reply_say(out, "%s%llu match%s in %u class%s",
              found->count == COUNTED_MATCHES ? "at least " : "", (unsigned long long)found->count,
              found->count == 1 ? "" : "es", found->classes.count,
              found->classes.count == 1 ? "" : "es");
    json_t *list = json_array();
    reply_set(out, "count", json_integer((json_int_t)found->count));
    reply_set(out, "classes", json_ids(SPAN_OF(found->classes)));
    reply_set(out, "matches", list);
    EACH(i, found->listed) {
        found_match one = found->listed.items[i];
        reply_say(out, "  class %-5u %s%s%s", one.owner, one.term, *one.bindings ? "  with " : "",
                  one.bindings);
        json_push(list, json_pack("{si so so}", "class", one.owner, "term", json_text(one.term),
                                  "bindings", json_text(one.bindings)));
    }
    if (found->count > found->listed.count)
        reply_say(out, "  and %llu more; 'view classes only found' lists their classes",
                  (unsigned long long)found->count - found->listed.count);
}

/* A pattern, with its guard, may be in quotes. */
static const char *query_of(const arguments *given) {
    return given->words.count == 1 ? given->words.items[0] : given->rest;
}

bool run_find(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    if (!given->words.count) {
        view_mark_found(&shell->views, run, EMPTY_SPAN);
        reply_say(out, "nothing is marked now; 'find (& ?a ?b)' marks a pattern's matches");
        return true;
    }
    const design *target = exploration_design(run);
    const char *typed = query_of(given);
    int32_t output = design_find_bit(target, false, typed, strlen(typed)) < 0
                         ? design_find_bit(target, true, typed, strlen(typed))
                         : -1;
    caption owner =
        caption_format("c%u", output < 0 ? 0 : exploration_output_class(run, (uint32_t)output));
    rule_syntax *query =
        query_parse("<find>", output < 0 ? typed : owner.string, target, &out->error);
    if (!query)
        return false;
    graph_view now = exploration_shown(run);
    find_result found = find_matches(&now, query, NO_ID, COUNTED_MATCHES, LISTED_MATCHES);
    bool finished = !cancelled(exploration_cancel(run));
    if (finished) {
        say_matches(out, &found);
        view_mark_found(&shell->views, run, SPAN_OF(found.classes));
    }
    find_result_free(&found);
    rule_syntax_free(query);
    return finished || fail(&out->error, FAILURE_INTERRUPTED, "interrupted");
}

static bool delete_breakpoints(session *shell, const char *typed, failure *error) {
    uint32_t number;
    if (!typed || !strcmp(typed, "all")) {
        breakpoints_free(&shell->breakpoints);
        return true;
    }
    return argument_number(typed, "a breakpoint's number", 1, INT32_MAX, &number, error) &&
           (breakpoints_remove(&shell->breakpoints, number) ||
            fail(error, FAILURE_INPUT, "there is no breakpoint %u; 'break' lists them", number));
}

static bool add_merge(session *shell, const string_list *words, failure *error) {
    subject ends[2];
    if (words->count != 3)
        return fail(error, FAILURE_INPUT, "name two terms or classes: 'break merge A B'");
    if (!subjects_read(shell->run, "<break>", (const char *[]){words->items[1], words->items[2]},
                       ends, error))
        return false;
    breakpoints_add_merge(&shell->breakpoints, exploration_design(shell->run), ends[0].term,
                          ends[1].term);
    return true;
}

static bool change_breakpoints(session *shell, const arguments *given, failure *error) {
    const string_list *words = &given->words;
    const char *first = words->items[0];
    bool names_rule = words->count == 2 && !strcmp(first, "rule");
    const rule *watched =
        rulebook_find(exploration_rules(shell->run), words->items[names_rule], error);
    if (watched && (names_rule || words->count == 1)) {
        breakpoints_add_rule(&shell->breakpoints, watched);
        return true;
    }
    if (!strcmp(first, "delete") && words->count <= 2)
        return delete_breakpoints(shell, words->count == 2 ? words->items[1] : NULL, error);
    if (!strcmp(first, "merge"))
        return add_merge(shell, words, error);
    failure unused;
    subject named;
    bool is_name = words->count == 1 && !isdigit((unsigned char)*first) && !strpbrk(first, "<>=") &&
                   subject_read(shell->run, "<break>", first, &named, &unused);
    if (*first == '(' || is_name)
        return breakpoints_add_pattern(&shell->breakpoints, exploration_design(shell->run),
                                       query_of(given), error);
    if (strpbrk(given->rest, "<>="))
        return breakpoints_add_bound(&shell->breakpoints, query_of(given), error);
    if (names_rule || words->count == 1)
        return false;
    return fail(error, FAILURE_INPUT,
                "type 'break RULE', 'break PATTERN', 'break merge A B', a bound such as 'break "
                "delay <= 7', or 'break delete [N]'");
}

bool run_break(session *shell, const arguments *given, reply *out) {
    uint32_t before = shell->breakpoints.count;
    if (given->words.count && !change_breakpoints(shell, given, &out->error))
        return false;
    breakpoints_arm(&shell->breakpoints, shell->run);
    json_t *list = json_array();
    reply_set(out, "breakpoints", list);
    EACH(i, shell->breakpoints) {
        const breakpoint *point = &shell->breakpoints.items[i];
        /* After an addition, only the new one is news. */
        if (i >= before || shell->breakpoints.count <= before)
            reply_say(out, "breakpoint %u: when %s%s", point->number, point->condition,
                      point->held ? " (true now, so only after it has been false)" : "");
        json_push(list, json_pack("{si so}", "number", point->number, "condition",
                                  json_text(point->condition)));
    }
    const rule *watched =
        shell->breakpoints.count > before
            ? rulebook_find(exploration_rules(shell->run), array_last(&given->words), &out->error)
            : NULL;
    if (watched && watched->placed_by)
        reply_say(out, "the planner's are placed by %s, which is the rule to break on for those",
                  watched->placed_by);
    if (!shell->breakpoints.count)
        reply_say(out, "there are no breakpoints; 'help break' says how to set one");
    return true;
}
