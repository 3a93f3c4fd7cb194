/* The one plain sentence on what the last step did. */
#include "views/array/columns.h"

#include "engine/phases/classic/digits.h"
#include "views/array/digits.h"
#include "views/array/placing.h"
#include "views/common/figures.h"
#include "views/rewrites/gain.h"
#include "views/view.h"

static void describe_restart(text *out, const moment *now, const moment *before) {
    if (now->phase != before->phase)
        text_format(out, "Began %s: ", moment_phase(now)->name);
    else if (now->round != before->round)
        text_format(out,
                    now->seed.cells ? "Began a new e-graph: " : "Restarted from the best design: ");
}

/* The rule to name: the one behind the chief gain, or else behind the best design's new parts. If
 * that is as it was, the busiest; and NO_ID if it has changed and no rule is known to be the cause.
 */
typedef struct {
    rule_id rule;
    depth_change_list moved;
} credit;

static credit give_credit(exploration *run, const moment *before) {
    const moment *now = exploration_now(run);
    credit given = {.rule = busiest_rule(now)};
    if (exploration_is_plain(run) || now->has_stand_in ||
        (!now->latest.cells && words_equal(&now->best.words, &before->best.words)))
        return given;
    change_list *list = changes_open(run);
    id_list causes = {0};
    given.moved = depth_changes(run);
    bool has_gain = false;
    /* The sentence tells of the first bit, so that must be one that the rule is behind. */
    for (uint32_t at = 0; !now->latest.cells && at < given.moved.count && !causes.count; at++) {
        depth_change next = given.moved.items[at];
        if (next.is > next.was)
            continue;
        has_gain = true;
        causes_of(list, next, &causes);
        if (causes.count) {
            given.moved.items[at] = *given.moved.items;
            *given.moved.items = next;
        }
    }
    if (!has_gain)
        causes_of(list, (depth_change){.is_estimate = true}, &causes);
    given.rule = chief_rule(list, SPAN_OF(causes));
    array_free(&causes);
    changes_free(list);
    return given;
}

static caption times_fired(const moment *now, rule_id id) {
    uint64_t count = now->tallies.items[id].fired;
    return count == 1 ? (caption){"once"} : figure_of(count, "time");
}

static void describe_firings(text *out, const exploration *run, rule_id chief) {
    const moment *now = exploration_now(run);
    rule_id other = NO_ID;
    uint64_t others = 0, bans = 0, fired = 0;
    EACH(id, now->tallies) {
        fired += now->tallies.items[id].fired;
        bans += now->tallies.items[id].bans;
        if (now->tallies.items[id].fired && id != chief) {
            others++;
            other = id;
        }
    }
    if (chief != NO_ID)
        text_format(out, "%s fired %s", rulebook_name(exploration_rules(run), chief),
                    times_fired(now, chief).string);
    else if (fired)
        text_format(out, "%s made %s", figure_of(others, "rule").string,
                    figure_of(fired, "rewrite").string);
    else if (now->act.rule != NO_ID)
        text_format(out, "%s changed nothing",
                    rulebook_name(exploration_rules(run), now->act.rule));
    else
        text_add(out, "no rule changed anything");
    others = chief == NO_ID ? 0 : others;
    if (others == 1)
        text_format(out, " and %s %s", rulebook_name(exploration_rules(run), other),
                    times_fired(now, other).string);
    else if (others)
        text_format(out, " (and %s)", figure_of(others, "other rule").string);
    if (bans)
        text_format(out, "; %s banned for matching too often", figure_of(bans, "rule").string);
}

/* Names the deepest of the bits that changed, since it matters most. */
static bool describe_depths(text *out, const exploration *run, const depth_change_list *moved) {
    if (!moved->count)
        return false;
    text_add(out, "; ");
    depth_change_print(out, exploration_design(run), *moved->items);
    if (moved->count > 1)
        text_format(out, " and %s changed", figure_of(moved->count - 1, "more bit").string);
    return true;
}

typedef struct {
    uint32_t bits; /* that the design's arrays add up */
    bool has_product;
} array_size;

static array_size size_of_arrays(term_store *terms, const solution *found) {
    array_size size = {0};
    word_list sums = {0};
    find_inner_words(terms, &found->words, &sums);
    array_append(&sums, found->words);
    EACH(index, sums) {
        column_list columns =
            columns_of_term(terms, sums.items[index].term, sums.items[index].width);
        size.bits += columns_height(&columns) > 1 ? columns_total(&columns) : 0;
        size.has_product = size.has_product || (sums.items[index].width > 1 &&
                                                term_has_product(terms, sums.items[index].term));
        columns_free(&columns);
    }
    array_free(&sums);
    return size;
}

static bool describe_reduction(text *out, term_store *terms, const solution *was,
                               const solution *is) {
    array_size before = size_of_arrays(terms, was), now = size_of_arrays(terms, is);
    uint32_t length = out->count;
    if ((before.has_product || before.bits) && !now.has_product && !now.bits)
        text_add(out, "; no addition is left");
    else if (before.has_product && !now.has_product)
        text_format(out, "; the * became an array of %s", figure_of(now.bits, "bit").string);
    else if (before.bits != now.bits)
        text_format(out, "; the array went from %s to %s", figure_count(before.bits).string,
                    figure_of(now.bits, "bit").string);
    else if (is->gates > was->gates)
        text_format(out, "; the array has new adders, but still %s",
                    figure_of(now.bits, "bit").string);
    return out->count > length;
}

static void describe_digits(text *out, const exploration *run) {
    const word_list *words = &exploration_now(run)->best.words;
    term_store *terms = &exploration_design(run)->terms;
    uint32_t digits = 0;
    word_list sums = {0};
    find_inner_words(terms, words, &sums);
    array_append(&sums, *words);
    EACH(index, sums)
        digits += digits_in_word(terms, sums.items[index]);
    array_free(&sums);
    if (digits)
        text_format(out, "; %s %s left at the top", figure_of(digits, "digit").string,
                    digits == 1 ? "has" : "have");
}

/* Annealing may go uphill, so the design in hand need not be the best. */
static void describe_cells(text *out, const exploration *run, const moment *now) {
    mapped_figures latest = now->latest.cells->figures, best = now->best.cells->figures;
    text_format(out, "; the %sdesign takes %.0f ps with an area of %.5g",
                exploration_pipeline(run, exploration_best(run)) ? "uncut " : "", latest.delay_ps,
                latest.area);
    if (now->best.cells == now->latest.cells)
        text_add(out, ", the best yet");
    else if (latest.delay_ps != best.delay_ps)
        text_format(out, ", and the best %.0f ps with %.5g", best.delay_ps, best.area);
}

static void describe_parts(text *out, const exploration *run, const moment *before) {
    part_list list = exploration_parts(run);
    uint32_t done = 0;
    EACH(index, list.items)
        done += list.items.items[index].after.is_known;
    if (list.control_after.is_known && !done && !before->witnesses.count)
        text_format(out, "; the control logic went from %s to %s",
                    figure_count(list.control_before.gates).string,
                    figure_of(list.control_after.gates, "gate").string);
    else
        text_format(out, "; %u of %s %s optimised", done,
                    figure_of(list.items.count, "part").string, done == 1 ? "is" : "are");
    part_list_free(&list);
}

static void describe_gain(text *out, const exploration *run, const moment *before,
                          const credit *given) {
    const moment *now = exploration_now(run);
    const solution *is = &now->best, *was = &before->best;
    if (now->latest.cells && is->cells) {
        describe_cells(out, run, now);
        return;
    }
    if (was->unfinished && !is->unfinished && phase_at(now->phase)->level == ON_WORDS) {
        text_format(out, "; no addition is left, and the delay is %s",
                    figure_delay(solution_delay(is)).string);
        return;
    }
    bool is_told = is->unfinished && !moment_is_on_bits(now) &&
                   describe_reduction(out, &exploration_design(run)->terms, was, is);
    if (rule_fired_in(run, now, RULE_LEFT_TO_RIGHT_ROW))
        describe_digits(out, run);
    is_told |= describe_depths(out, run, &given->moved);
    if (!is_told && !is->unfinished && is->gates != was->gates)
        text_format(out, "; the design went from %s to %s", figure_count(was->gates).string,
                    figure_of(is->gates, "gate").string);
    else if (!is_told)
        text_add(out, words_equal(&is->words, &was->words) ? "; the best design is the same"
                                                           : "; no delay changed");
}

static void describe_by_hand(text *out, const exploration *run, const moment *before) {
    const moment *now = exploration_now(run);
    if (now->act.kind == ACT_PLACE)
        text_format(out, "You placed one %s", rulebook_name(exploration_rules(run), now->act.rule));
    else
        text_format(out, "You unpinned %s; the optimiser may now do without %s",
                    figure_of(before->pins.count - now->pins.count, "adder").string,
                    before->pins.count - now->pins.count > 1 ? "them" : "it");
    if (!now->pins.count)
        return;
    text_add(out, ". ");
    describe_outlook(out, &now->pins);
}

static void describe_ending(text *out, const exploration *run) {
    static const char *const reasons[STOP_COUNT] = {
        [STOP_SATURATED] = "no rule can add anything",
        [STOP_NODE_LIMIT] = "it reached the node limit",
        [STOP_ITERATION_LIMIT] = "it reached the iteration limit",
        [STOP_MEMORY_LIMIT] = "it reached the memory limit",
        [STOP_SETTLED] = "nothing more to gain",
    };
    const moment *now = exploration_now(run);
    next_action next = exploration_next_action(run);
    if (next == NEXT_STUCK) {
        text_add(out, " Stuck: ");
        exploration_describe_stuck(out, run);
    } else if (next == NEXT_DONE && !exploration_is_plain(run)) {
        text_add(out, " The run is done.");
    } else if (next != NEXT_ITERATE && reasons[now->stop]) {
        text_format(out, " The %s ends: %s.", next == NEXT_PHASE ? "phase" : "round",
                    reasons[now->stop]);
    }
}

void view_describe_step(text *out, exploration *run) {
    const moment *now = exploration_now(run);
    if (exploration_present(run) == 0) {
        text_format(out, "The e-graph holds just the input, in %s; no rule has run yet.",
                    figure_of(now->nodes, "node").string);
        return;
    }
    const moment *before = exploration_moment(run, exploration_present(run) - 1);
    describe_restart(out, now, before);
    if (now->act.kind == ACT_PLACE || now->act.kind == ACT_UNPIN) {
        describe_by_hand(out, run, before);
    } else if (phase_at(now->phase)->level == ON_PRODUCTS && exploration_is_apart(run)) {
        describe_firings(out, run, busiest_rule(now));
        describe_parts(out, run, before);
    } else {
        credit given = give_credit(run, before);
        describe_firings(out, run, given.rule);
        if (!exploration_is_plain(run))
            describe_gain(out, run, before, &given);
        array_free(&given.moved);
    }
    text_add(out, ".");
    describe_ending(out, run);
}
