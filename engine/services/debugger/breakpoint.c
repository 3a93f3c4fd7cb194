#include "engine/services/debugger/breakpoint.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/parser.h"
#include "engine/rules/sketch.h"
#include "engine/rules/wording.h"
#include "engine/services/debugger/changes.h"
#include "engine/services/debugger/find.h"

#include <stdio.h>

static const char *const figure_names[FIGURE_COUNT] = {"delay", "gates", "nodes", "classes"};

static void breakpoint_free(breakpoint *point) {
    free(point->condition);
    free(point->rule_name);
    rule_syntax_free(point->query);
}

static void append(breakpoint_list *list, breakpoint point, text *condition) {
    point.number = list->count ? array_last(list).number + 1 : 1;
    point.condition = text_release(condition);
    array_push(list, point);
}

void breakpoints_add_rule(breakpoint_list *list, const rule *watched) {
    text condition = {0};
    text_format(&condition, "%s fires", watched->name);
    append(list, (breakpoint){.kind = BREAK_RULE, .rule_name = duplicate_string(watched->name)},
           &condition);
}

bool breakpoints_add_pattern(breakpoint_list *list, const design *target, const char *query,
                             failure *error) {
    rule_syntax *parsed = query_parse("break", query, target, error);
    if (!parsed)
        return false;
    text condition = {0};
    text_format(&condition, "%s appears", query);
    append(list, (breakpoint){.kind = BREAK_PATTERN, .query = parsed}, &condition);
    return true;
}

void breakpoints_add_merge(breakpoint_list *list, const design *target, term_id first,
                           term_id second) {
    assert(first != NO_TERM && second != NO_TERM);
    text condition = {0};
    term_describe(&condition, &target->terms, target, first, FULL_TERM);
    text_add(&condition, " and ");
    term_describe(&condition, &target->terms, target, second, FULL_TERM);
    text_add(&condition, " merge");
    append(list, (breakpoint){.kind = BREAK_MERGE, .terms = {first, second}}, &condition);
}

bool breakpoints_add_bound(breakpoint_list *list, const char *bound, failure *error) {
    char name[8] = "", sign[3] = "", digits[11] = "";
    int length = 0;
    bool is_whole =
        sscanf(bound, "%7[a-z] %2[<>=] %10[0-9] %n", name, sign, digits, &length) == 3 &&
        !bound[length] && *sign != '=' && (!sign[1] || sign[1] == '=');
    breakpoint point = {.kind = BREAK_BOUND, .least = INT64_MIN, .most = INT64_MAX};
    while (point.figure < FIGURE_COUNT && strcmp(name, figure_names[point.figure]) != 0)
        point.figure++;
    if (!is_whole || point.figure == FIGURE_COUNT)
        return fail(error, FAILURE_INPUT,
                    "cannot read the bound '%.60s'; compare delay, gates, nodes or classes with a "
                    "whole number by <, <=, > or >=, as in 'delay <= 7'",
                    bound);
    int64_t value = strtoll(digits, NULL, 10);
    if (*sign == '<')
        point.most = value - !sign[1];
    else
        point.least = value + !sign[1];
    text condition = {0};
    text_format(&condition, "%s %s %s", name, sign, digits);
    append(list, point, &condition);
    return true;
}

bool breakpoints_remove(breakpoint_list *list, uint32_t number) {
    EACH(i, *list)
        if (list->items[i].number == number) {
            breakpoint_free(&list->items[i]);
            memmove(&list->items[i], &list->items[i + 1],
                    (--list->count - i) * sizeof *list->items);
            return true;
        }
    return false;
}

void breakpoints_free(breakpoint_list *list) {
    EACH(i, *list)
        breakpoint_free(&list->items[i]);
    array_free(list);
}

static bool rule_fired(const breakpoint *point, const exploration *run, text *detail) {
    failure gone;
    const rule *watched = rulebook_find(&run->rules, point->rule_name, &gone);
    uint64_t fired = watched ? exploration_last_tally(run, watched->action.id).fired : 0;
    text_format(detail, ", %llu time%s", (unsigned long long)fired, plural(fired));
    if (!fired)
        return false;
    change_list *changes = changes_open(run);
    uint32_t first = 0;
    while (first < changes->items.count &&
           changes->items.items[first].joint.cause.rule != watched->action.id)
        first++;
    if (first < changes->items.count) {
        text after = {0};
        text_format(detail, "%s in class %u: ", fired > 1 ? ", such as" : "",
                    changes->items.items[first].owner);
        change_print(detail, &after, changes, first, FULL_TERM, false);
        text_format(detail, " => %s", text_string(&after));
        array_free(&after);
    }
    changes_free(changes);
    return true;
}

static bool pattern_is_there(const breakpoint *point, const exploration *run, text *detail) {
    graph_view now = exploration_view(run, exploration_now(run));
    find_result found = find_matches(&now, point->query, NO_ID, 1, 1);
    EACH(i, found.listed)
        text_format(detail, ", as %s in class %u", found.listed.items[i].term,
                    found.listed.items[i].owner);
    bool is_there = found.count > 0;
    find_result_free(&found);
    return is_there;
}

static bool terms_are_merged(const breakpoint *point, const exploration *run, text *detail) {
    const egraph *graph = exploration_now(run)->state->graph;
    class_id owner = graph_find_term(graph, &run->target->terms, point->terms[0]);
    text_format(detail, ", in class %u", owner);
    return owner != NO_ID && owner == graph_find_term(graph, &run->target->terms, point->terms[1]);
}

static bool bound_is_crossed(const breakpoint *point, const exploration *run, text *detail) {
    const moment *now = exploration_now(run);
    int64_t figures[FIGURE_COUNT] = {[FIGURE_GATES] = now->best.gates,
                                     [FIGURE_NODES] = now->nodes,
                                     [FIGURE_CLASSES] = now->classes};
    bool is_of_design = point->figure == FIGURE_DELAY || point->figure == FIGURE_GATES;
    /* A design with arithmetic left has no real delay or size yet. */
    if (is_of_design && now->best.unfinished)
        return false;
    if (point->figure == FIGURE_DELAY) {
        depth_profile profile = exploration_depths(run, &now->best);
        figures[FIGURE_DELAY] = profile.depth;
        depth_profile_free(&profile);
    }
    int64_t value = figures[point->figure];
    text_format(detail, ", at %lld", (long long)value);
    return value >= point->least && value <= point->most;
}

static bool holds(const breakpoint *point, const exploration *run, text *detail) {
    static bool (*const tests[])(const breakpoint *, const exploration *, text *) = {
        [BREAK_RULE] = rule_fired,
        [BREAK_PATTERN] = pattern_is_there,
        [BREAK_MERGE] = terms_are_merged,
        [BREAK_BOUND] = bound_is_crossed,
    };
    detail->count = 0;
    return tests[point->kind](point, run, detail);
}

void breakpoints_arm(breakpoint_list *list, const exploration *run) {
    text unused = {0};
    EACH(i, *list)
        list->items[i].held =
            list->items[i].kind != BREAK_RULE && holds(&list->items[i], run, &unused);
    array_free(&unused);
}

bool breakpoints_hit(breakpoint_list *list, const exploration *run, text *out) {
    text detail = {0};
    bool any = false;
    EACH(i, *list) {
        breakpoint *point = &list->items[i];
        bool is_true = holds(point, run, &detail);
        if (is_true && !point->held) {
            text_format(out, "%sbreakpoint %u at iteration %u: %s%s", any ? "\n" : "",
                        point->number, run->present, point->condition, text_string(&detail));
            any = true;
        }
        point->held = is_true && point->kind != BREAK_RULE;
    }
    array_free(&detail);
    return any;
}
