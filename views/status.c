/* The status line. */
#include "views/common/cache.h"
#include "views/common/depths.h"
#include "views/common/figures.h"
#include "views/common/glyphs.h"
#include "views/view.h"

static const char *standing(const exploration *run) {
    const moment *now = exploration_now(run);
    if (exploration_is_over(run))
        return exploration_next_action(run) == NEXT_DONE ? "done" : "stuck";
    return now->stop == STOP_NONE ? NULL : stop_names[now->stop];
}

/* All but the design's name. The higher `squeeze` is, the shorter the words. */
static void describe_status(text *out, exploration *run, const depth_trend *trend, int squeeze) {
    const moment *now = exploration_now(run);
    const char *gap = squeeze > 3 ? " " : squeeze > 1 ? "  " : " │ ";
    caption (*size)(uint64_t) = squeeze ? figure_compact : figure_count;
    if (exploration_is_plain(run))
        text_format(out, "%splain,", gap);
    else
        text_format(out, "%s%s%s round %u", gap, moment_phase(now)->name,
                    squeeze ? "" : caption_format(" (%s)", moment_phase(now)->work).string,
                    now->round);
    text_format(out, " %s %u%s%s node%s %s class%s", squeeze > 2 ? "iter" : "iteration",
                now->iteration, gap, size(now->nodes).string, plural(now->nodes),
                size(now->classes).string, now->classes == 1 ? "" : "es");
    const pipeline *staged = trend ? exploration_pipeline(run, exploration_best(run)) : NULL;
    if (staged) {
        text_format(out, "%sstage delay %u%s", gap, trend->in_ps ? trend->now.depth : staged->depth,
                    trend->in_ps ? " ps" : "");
    } else if (trend) {
        text_format(out, "%sdelay %s%u%s", gap, trend->is_estimate ? "~" : "", trend->now.depth,
                    trend->in_ps ? " ps" : "");
        if (trend->now.depth != trend->before.depth)
            text_format(out, " (%+d)", (int)trend->now.depth - (int)trend->before.depth);
    }
    if (standing(run))
        text_format(out, "%s%s", gap, standing(run));
}

void view_draw_status(canvas *page, exploration *run, view_state *state) {
    cache_refresh(state, run);
    const char *name = exploration_design(run)->name;
    uint32_t name_room = LESSER(glyphs_width(name, page->unicode), GREATER(page->width / 6, 8));
    text rest = {0};
    for (int squeeze = 0; squeeze <= 4; squeeze++) {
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
