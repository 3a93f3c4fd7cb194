/* The delay view: a bar for each output bit. */
#include "views/common/depths.h"
#include "views/common/figures.h"
#include "views/common/glyphs.h"
#include "views/view.h"

typedef struct {
    const exploration *run;
    const depth_trend *trend;
    uint32_t name_width;
    uint32_t most; /* the depth of a full bar */
} chart;

static bool is_critical(const chart *plot, uint32_t bit) {
    return plot->trend->now.depths.items[bit] == plot->trend->now.depth && plot->trend->now.depth;
}

static cell_style bar_style(const chart *plot, uint32_t bit) {
    if (plot->trend->now.is_estimate.items[bit])
        return STYLE_ESTIMATE;
    return is_critical(plot, bit) ? STYLE_CRITICAL : STYLE_ACCENT;
}

static caption depth_caption(const depth_profile *profile, uint32_t bit) {
    return caption_format("%s%u", profile->is_estimate.items[bit] ? "~" : "",
                          profile->depths.items[bit]);
}

static void draw_depth_bar(canvas *page, const chart *plot, uint32_t bit) {
    const depth_trend *trend = plot->trend;
    uint32_t from = page->column, mark = page->brief ? 2 : 11;
    uint32_t room =
        LESSER(page->width - LESSER(page->width, from + mark), LESSER(plot->most, page->width) * 6);
    draw_bar(page, STYLE_FAINT, "·", trend->start.depths.items[bit], plot->most, room);
    uint32_t end = page->column;
    page->column = from;
    draw_bar(page, bar_style(plot, bit), trend->now.is_estimate.items[bit] ? "▒" : "■",
             trend->now.depths.items[bit], plot->most, room);
    canvas_tab(page, end);
    if (is_critical(plot, bit))
        canvas_add(page, STYLE_CRITICAL, page->brief ? " ◀" : " ◀ critical");
}

static void draw_bit(canvas *page, const chart *plot, uint32_t bit) {
    const depth_trend *trend = plot->trend;
    int change = (int)trend->now.depths.items[bit] - (int)trend->before.depths.items[bit];
    canvas_left(page, STYLE_PLAIN, figure_output(exploration_design(plot->run), bit).string,
                plot->name_width);
    canvas_spot(page, 0, (view_target){TARGET_OUTPUT, .id = bit}, NO_ID);
    canvas_right(page, STYLE_STRONG, depth_caption(&trend->now, bit).string, 5);
    canvas_right(page, change < 0 ? STYLE_GOOD : STYLE_BAD,
                 change ? caption_format("%+d", change).string : "", page->brief ? 4 : 8);
    if (!page->brief)
        canvas_right(page, STYLE_FAINT, depth_caption(&trend->start, bit).string, 7);
    canvas_add(page, STYLE_PLAIN, page->brief ? " " : "  ");
    draw_depth_bar(page, plot, bit);
    canvas_newline(page);
}

/* The deepest of the `group` bits that share a bar; bars count from the most significant bit. */
static uint32_t bit_of_bar(const chart *plot, uint32_t bar, uint32_t group) {
    const id_list *depths = &plot->trend->now.depths;
    uint32_t first = depths->count - 1 - bar * group, deepest = first;
    for (uint32_t step = 1; step < group && step <= first; step++)
        if (depths->items[first - step] > depths->items[deepest])
            deepest = first - step;
    return deepest;
}

/* For a pane with fewer lines than there are bits: upright bars, in the order of the array. */
static void draw_upright(canvas *page, const chart *plot) {
    const depth_profile *now = &plot->trend->now;
    uint32_t count = now->depths.count, axis = now->depth > 999 ? 6 : 4,
             room = GREATER(page->width, axis + 1) - axis;
    uint32_t group = GREATER((count + room - 1) / room, 1);
    uint32_t bars = GREATER((count + group - 1) / group, 1);
    uint32_t pitch = LESSER(room / bars, 4), lines = GREATER(page->height, 2) - 1;
    for (uint32_t line = 0; line < lines; line++) {
        canvas_right(page, STYLE_FAINT, line ? "" : figure_count(now->depth).string, axis - 1);
        for (uint32_t bar = 0; bar < bars; bar++) {
            uint32_t bit = bit_of_bar(plot, bar, group), from = axis + bar * pitch;
            canvas_tab(page, from);
            canvas_repeat(page, is_critical(plot, bit) ? STYLE_CRITICAL : bar_style(plot, bit),
                          upright_bar(now->depths.items[bit], now->depth, line, lines),
                          GREATER(pitch, 2) - 1);
            if (line + 1 == lines)
                canvas_spot(page, from, (view_target){TARGET_OUTPUT, .id = bit}, NO_ID);
        }
        canvas_newline(page);
    }
    canvas_tab(page, axis);
    canvas_add(page, STYLE_FAINT, figure_output(exploration_design(plot->run), count - 1).string);
    uint32_t end = axis + bars * pitch - (pitch > 1);
    if (end > page->column + plot->name_width)
        canvas_right(page, STYLE_FAINT, figure_output(exploration_design(plot->run), 0).string,
                     end - page->column);
    canvas_newline(page);
}

static void describe_bit(text *out, const chart *plot, uint32_t bit) {
    const depth_profile *now = &plot->trend->now;
    if (plot->trend->in_ps)
        text_format(out, "%s settles after %u ps",
                    figure_output(exploration_design(plot->run), bit).string,
                    now->depths.items[bit]);
    else
        text_format(out, "%s %s %s deep", figure_output(exploration_design(plot->run), bit).string,
                    now->is_estimate.items[bit] ? "is part of an unreduced sum, and will be about"
                                                : "is",
                    figure_of(now->depths.items[bit], "gate").string);
    text_add(out, is_critical(plot, bit) ? "; no bit is slower." : ".");
}

static void draw_table(canvas *page, const chart *plot, uint32_t selected) {
    uint32_t count = plot->trend->now.depths.count;
    if (!page->brief) {
        canvas_pin(page, 1);
        canvas_left(page, STYLE_HEADING, "bit", plot->name_width);
        canvas_format(page, STYLE_HEADING, "  now  change  start  %s on the longest path",
                      plot->trend->in_ps ? "ps" : "gates");
        canvas_newline(page);
    }
    if (selected < count)
        page->focus = page->row + count - 1 - selected;
    line_range shown = canvas_list(page, count);
    for (uint32_t line = shown.first; line < shown.end; line++)
        draw_bit(page, plot, count - 1 - line);
    canvas_skip(page, count - shown.end);
}

static void draw_delay(canvas *page, exploration *run, view_state *state) {
    chart plot = {.run = run, .trend = depth_trend_of(run, state), .name_width = 3};
    if (!plot.trend) {
        canvas_paragraph(page, STYLE_PLAIN, "Plain mode extracts no design, so it has no delays.");
        return;
    }
    uint32_t count = plot.trend->now.depths.count;
    plot.most = GREATER(plot.trend->now.depth, plot.trend->start.depth);
    for (uint32_t bit = 0; bit < count; bit++) {
        uint32_t width =
            glyphs_width(figure_output(exploration_design(run), bit).string, page->unicode);
        plot.name_width = GREATER(plot.name_width, width);
    }
    if (page->brief && (count > page->height || plot.name_width + 14 > page->width))
        draw_upright(page, &plot);
    else
        draw_table(page, &plot, state->selected_bit);
    if (state->selected_bit < count)
        describe_bit(&page->note, &plot, state->selected_bit);
    canvas_newline(page);
    canvas_explain(
        page,
        plot.trend->in_ps
            ? "Times are the library's. `change` is what the last step did, and `start` the first design in cells. The timing view follows a bit's path."
            : "AND, OR and XOR count 1 and an inverter 0. `change` is what the last "
              "step did; dots show how far a bar reached at the start.");
    if (plot.trend->is_estimate)
        canvas_explain(page, "~ and ▒ mark an estimate: the bit is still part of a sum that has "
                             "not been reduced to gates.");
}

const view delay_view = {"delay", "the delay of each output bit", draw_delay};
