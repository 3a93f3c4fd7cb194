/* What is wrong with a rule itself, and how a user's rule or a compressor has fared in this run. */
#include "engine/phases/arrays/stages.h"
#include "engine/rules/joining.h"
#include "engine/services/debugger/find.h"
#include "engine/services/debugger/inquiry.h"

static uint64_t pattern_outline(const pattern *side) {
    uint64_t outlines[PATTERN_PART_LIMIT] = {0}, operands[PATTERN_PART_LIMIT];
    EACH(part, side->parts) {
        const pattern_part *node = &side->parts.items[part];
        id_span children = pattern_children(side, part);
        EACH(i, children)
            operands[i] = outlines[children.items[i]];
        outlines[part] = node->kind == PATTERN_NODE
                             ? node_outline(node->value, operands, children.count)
                             : 2 * node->value;
    }
    return outlines[pattern_root(side)];
}

void commutativity_describe(const inquiry *ask) {
    const rule_syntax *syntax = ask->asked->syntax;
    if (syntax && !ask->run->settings.plain &&
        pattern_outline(&syntax->left) == pattern_outline(&syntax->right))
        text_add(
            ask->out,
            "Commutativity is built in, so this rule can never add anything; only --plain needs it.\n");
}

void reverse_describe(const inquiry *ask) {
    const rule_syntax *syntax = ask->asked->syntax;
    if (!syntax || syntax->both_ways || syntax_needs_joining(syntax) ||
        syntax->right.parts.items[pattern_root(&syntax->right)].kind != PATTERN_NODE ||
        pattern_variables(&syntax->left) != pattern_variables(&syntax->right))
        return;
    rule_syntax reverse = *syntax;
    reverse.left = syntax->right;
    find_result found = find_matches(&ask->next.context.view, &reverse, ask->only, 1, 1);
    EACH(i, found.listed)
        text_format(ask->out,
                    "Its reverse would match: the right side is there, as %s in class %u.\n"
                    "A rule goes from left to right, unless it is written with <=>.\n",
                    found.listed.items[i].term, found.listed.items[i].owner);
    find_result_free(&found);
}

static void print_plan(text *out, const char *whose, delay finish, uint32_t gates) {
    text_format(out, "  %-22s delay %-4g gates %u\n", whose, (double)finish / GATE_DELAY, gates);
}

static void describe_report(const inquiry *ask, compressor_report report) {
    static const char *const idle[] = {
        [CHANCE_NO_ARRAY] = "no array has been more than two bits high",
        [CHANCE_NO_PLANNER] = "only ruleset=full has the planner; 'place' works in any",
        [CHANCE_NO_PLACER] = "the rule that places it is off",
        [CHANCE_ONLY_ADDERS] = "it is nothing but adders, which the planner places one by one",
        [CHANCE_TOO_WIDE] = "no column has that many bits",
    };
    if (report.chance < CHANCE_LOST) {
        text_format(ask->out, "The planner has not tried it: %s.\n", idle[report.chance]);
        return;
    }
    if (report.placed)
        text_format(ask->out, "The planner's best tree has %u of it:\n", report.placed);
    else
        text_add(ask->out, "The planner tried it in every column, and it lost on cost:\n");
    print_plan(ask->out, "the best tree", report.finish, report.gates);
    if (report.other_finish)
        print_plan(ask->out, report.placed ? "the best without it" : "with a stage of it",
                   report.other_finish, report.other_gates);
}

/* The planner is asked about the first array that it had while the compressor was enabled. */
static void describe_compressor(const inquiry *ask) {
    exploration *run = ask->run;
    compressor_report report = {CHANCE_NO_ARRAY, .placed = 0};
    bool was_there = mask_has(ask->asked->phases, ask->next.start->phase);
    if (was_there)
        report = compressor_assess(&ask->next.context, ask->asked);
    for (uint32_t at = 0; at < run->present && report.chance == CHANCE_NO_ARRAY; at++) {
        const moment *past = run->history.items[at];
        const id_list *enabled = &run->configurations.items[past->configuration_index]->enabled;
        failure ignored;
        if (!mask_has(ask->asked->phases, past->phase) || !enabled->count ||
            !bsearch(&ask->asked->action.id, enabled->items, enabled->count, sizeof(rule_id),
                     id_order) ||
            !exploration_recall(run, at, &ignored))
            continue;
        rule_context then = exploration_context(run, past);
        report = compressor_assess(&then, ask->asked);
        was_there = true;
    }
    if (!was_there && ask->next.start->phase > rule_first_phase(ask->asked))
        text_add(ask->out, "It was never shown an array: phase 1 ran without it.\n");
    else if (report.chance != CHANCE_NO_ARRAY)
        describe_report(ask, report);
}

/* For a pattern rule whose phases are over. */
static void describe_past(const inquiry *ask) {
    exploration *run = ask->run;
    rule_id id = ask->asked->action.id;
    rule_tally total = exploration_total_tally(run, id);
    uint32_t fired_at = 0;
    for (uint32_t at = 1; at <= run->present; at++)
        if (id < run->history.items[at]->tallies.count &&
            run->history.items[at]->tallies.items[id].fired)
            fired_at = at;
    if (!fired_at) {
        text_add(ask->out,
                 total.matches
                     ? "Its matches there gave nothing new, or failed its guard.\n"
                     : "It did not lose on cost: it was never shown a class that it matches.\n");
        return;
    }
    while (fired_at < run->present && run->history.items[fired_at + 1]->round_iteration > 1)
        fired_at++;
    failure ignored;
    const moment *end = exploration_recall(run, fired_at, &ignored);
    text_format(ask->out, "It fired %llu time%s there. At iteration %u:\n",
                (unsigned long long)total.fired, plural(total.fired), fired_at);
    inquiry anywhere = *ask;
    anywhere.only = NO_ID;
    if (end)
        usage_describe(&anywhere, end, NULL);
}

void chances_describe(const inquiry *ask) {
    verdict_kind verdict = ask->answer->verdict;
    if (verdict == VERDICT_DISABLED || !ask->look_ahead)
        return;
    if (ask->asked->cell)
        describe_compressor(ask);
    else if (ask->asked->file && verdict == VERDICT_WRONG_PHASE &&
             !(ask->asked->phases >> ask->next.start->phase))
        describe_past(ask);
}
