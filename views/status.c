/* The status line, and the sentence on what the last step did. */
#include "views/cache.h"
#include "views/depths.h"
#include "views/figures.h"
#include "views/glyphs.h"

static const char *standing(const exploration *run) {
    const moment *now = exploration_now(run);
    if (exploration_is_over(run))
        return exploration_sequel(run) == SEQUEL_DONE ? "done" : "stuck";
    return now->stop == STOP_NONE ? NULL : stop_reason_name(now->stop);
}

/* All but the design's name. The higher `squeeze` is, the shorter the words. */
static void describe_status(text *out, exploration *run, const depth_trend *trend, int squeeze) {
    static const char *const work[PHASE_COUNT] = {" (blocks)", " (adders)", " (gates)"};
    const moment *now = exploration_now(run);
    const char *gap = squeeze > 1 ? "  " : " │ ";
    caption (*size)(uint64_t) = squeeze ? figure_compact : figure_count;
    if (run->settings.plain)
        text_format(out, "%splain,", gap);
    else
        text_format(out, "%s%s%s round %u", gap, figure_phase(now->phase),
                    squeeze ? "" : work[now->phase], now->round);
    text_format(out, " %s %u%s%s nodes %s classes", squeeze > 2 ? "iter" : "iteration",
                now->iteration, gap, size(now->nodes).string, size(now->classes).string);
    if (trend && trend->is_known) {
        text_format(out, "%sdelay %s%u", gap, trend->is_estimate ? "~" : "", trend->now.depth);
        if (trend->now.depth != trend->before.depth)
            text_format(out, " (%+d)", (int)trend->now.depth - (int)trend->before.depth);
    }
    if (standing(run))
        text_format(out, "%s%s", gap, standing(run));
}

void view_draw_status(canvas *page, exploration *run, view_state *state) {
    cache_refresh(state, run);
    const char *name = run->target->name;
    uint32_t name_room = LESSER(glyphs_width(name, page->unicode), GREATER(page->width / 6, 8));
    text rest = {0};
    for (int squeeze = 0; squeeze <= 3; squeeze++) {
        rest.count = 0;
        describe_status(&rest, run, depth_trend_of(run, state), squeeze);
        if (name_room + glyphs_width(text_string(&rest), page->unicode) <= page->width)
            break;
    }
    canvas_left(page, STYLE_BAR, name, name_room);
    canvas_add(page, STYLE_BAR, text_string(&rest));
    canvas_repeat(page, STYLE_BAR, " ", page->width - LESSER(page->column, page->width));
    canvas_newline(page);
    array_free(&rest);
}

static void describe_restart(text *out, const moment *now, const moment *before) {
    if (now->phase != before->phase)
        text_format(out, "Began %s: ", figure_phase(now->phase));
    else if (now->round != before->round)
        text_format(out, "Began round %u on a fresh e-graph: ", now->round);
}

static void describe_firings(text *out, const exploration *run) {
    const moment *now = exploration_now(run);
    rule_id busiest = busiest_rule(now);
    uint64_t rules = 0, bans = 0;
    EACH(id, now->tallies) {
        rules += now->tallies.items[id].fired > 0;
        bans += now->tallies.items[id].bans;
    }
    uint64_t most = rules ? now->tallies.items[busiest].fired : 0;
    if (rules)
        text_format(out, "%s fired %s", rulebook_name(&run->rules, busiest),
                    most == 1 ? "once" : figure_of(most, "time").string);
    else if (now->only_rule != NO_ID)
        text_format(out, "%s changed nothing", rulebook_name(&run->rules, now->only_rule));
    else
        text_add(out, "no rule changed anything");
    if (rules > 1)
        text_format(out, ", with %s", figure_of(rules - 1, "other rule").string);
    if (bans)
        text_format(out, "; %s banned for matching too often", figure_of(bans, "rule").string);
}

/* Names the deepest of the bits that changed, since it matters most. */
static void describe_depths(text *out, const exploration *run, const moment *before) {
    depth_profile was = exploration_depths(run, &before->best);
    depth_profile is = exploration_depths(run, &exploration_now(run)->best);
    uint32_t changed = 0, chief = 0;
    EACH(bit, is.depths)
        if (is.depths.items[bit] != was.depths.items[bit] &&
            (!changed++ || was.depths.items[bit] >= was.depths.items[chief]))
            chief = bit;
    if (changed)
        text_format(out, "; %s went from %s%u to %s%u", figure_output(run->target, chief).string,
                    was.is_estimate.items[chief] ? "~" : "", was.depths.items[chief],
                    is.is_estimate.items[chief] ? "~" : "", is.depths.items[chief]);
    if (changed > 1)
        text_format(out, " and %s changed", figure_of(changed - 1, "more bit").string);
    depth_profile_free(&was);
    depth_profile_free(&is);
}

static void describe_gain(text *out, const exploration *run, const moment *before) {
    const solution *is = &exploration_now(run)->best, *was = &before->best;
    if (!has_delays(was)) {
        if (has_delays(is))
            text_format(out, "; the delay will be about %s gates",
                        figure_delay(solution_delay(is)).string);
        return;
    }
    uint32_t length = out->count;
    describe_depths(out, run, before);
    if (was->unfinished && !is->unfinished && before->phase == PHASE_ARRAYS)
        text_add(out, "; no addition is left");
    else if (out->count == length && !is->unfinished && is->gates != was->gates)
        text_format(out, "; the design went from %u to %u gates", was->gates, is->gates);
    else if (out->count == length && words_equal(&is->words, &was->words))
        text_add(out, "; the best design is the same");
    else if (out->count == length && is->gates > was->gates)
        text_format(out, "; the design grew by %s",
                    figure_of(is->gates - was->gates, "gate").string);
}

static void describe_ending(text *out, const exploration *run) {
    static const char *const reasons[STOP_COUNT] = {
        [STOP_SATURATED] = "no rule can add anything",
        [STOP_NODE_LIMIT] = "it reached the node limit",
        [STOP_ITERATION_LIMIT] = "it reached the iteration limit",
        [STOP_MEMORY_LIMIT] = "it reached the memory limit",
        [STOP_SETTLED] = "there is nothing more to gain",
    };
    const moment *now = exploration_now(run);
    sequel next = exploration_sequel(run);
    if (next == SEQUEL_STUCK) {
        text_add(out, " Stuck: ");
        exploration_describe_stuck(out, run);
    } else if (next == SEQUEL_DONE && !run->settings.plain) {
        text_add(out, " The run is done.");
    } else if (next != SEQUEL_ITERATE && reasons[now->stop]) {
        text_format(out, " The %s ends: %s.", next == SEQUEL_NEXT_PHASE ? "phase" : "round",
                    reasons[now->stop]);
    }
}

void view_describe_step(text *out, exploration *run) {
    const moment *now = exploration_now(run);
    if (run->present == 0) {
        text_format(out, "The e-graph holds just the input, in %s; no rule has run yet.",
                    figure_of(now->nodes, "node").string);
        return;
    }
    const moment *before = run->history.items[run->present - 1];
    describe_restart(out, now, before);
    describe_firings(out, run);
    if (!run->settings.plain)
        describe_gain(out, run, before);
    text_add(out, ".");
    describe_ending(out, run);
}
