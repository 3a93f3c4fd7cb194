/* The history view: sizes and delay plotted over the iterations, above a list of them. */

#include "views/common/figures.h"
#include "views/plane.h"
#include "views/view.h"

#include <math.h>

enum { AXIS_WIDTH = 14 };

typedef struct {
    const char *name;
    uint64_t (*value)(const moment *past);
    bool is_delay;
    cell_style style;
} series;

static uint64_t nodes_at(const moment *past) {
    return past->nodes;
}

static uint64_t classes_at(const moment *past) {
    return past->classes;
}

static uint64_t delay_at(const moment *past) {
    return (uint64_t)solution_delay(&past->best);
}

static const series all_series[] = {
    {"nodes", nodes_at, false, STYLE_ACCENT},
    {"classes", classes_at, false, STYLE_HALF_ADDER},
    {"delay", delay_at, true, STYLE_CRITICAL},
};

/* A bar is `pitch` columns wide and stands for `group` iterations. */
typedef struct {
    const exploration *run;
    uint32_t group, pitch, bars, lines;
} axis;

static uint64_t greatest_in(const axis *along, const series *plotted, uint32_t first,
                            uint32_t count) {
    uint64_t most = 0;
    for (uint32_t at = first; at < LESSER(first + count, exploration_length(along->run)); at++)
        most = GREATER(most, plotted->value(exploration_moment(along->run, at)));
    return most;
}

/* Sizes grow by factors, so they are plotted by their logarithm. */
static uint64_t bar_height(const series *plotted, uint64_t value) {
    return plotted->is_delay ? value : (uint64_t)(100 * log2((double)value + 1));
}

/* A plot of several lines leaves its last one free, to set it off from the next. */
static void draw_plot(canvas *page, const axis *along, const series *plotted) {
    uint64_t most = greatest_in(along, plotted, 0, exploration_length(along->run));
    uint32_t lines = along->lines - (along->lines > 3 && !plotted->is_delay);
    caption scale = plotted->is_delay ? figure_delay((delay)most) : figure_compact(most);
    for (uint32_t line = 0; line < lines; line++) {
        canvas_left(page, STYLE_HEADING, line ? "" : plotted->name, 7);
        canvas_right(page, STYLE_FAINT,
                     !line                             ? scale.string
                     : line == 1 && !plotted->is_delay ? "log"
                                                       : "",
                     AXIS_WIDTH - 9);
        canvas_add(page, STYLE_FAINT, line ? " │" : " ┤");
        for (uint32_t bar = 0; bar < along->bars; bar++) {
            uint32_t first = bar * along->group;
            uint64_t height = bar_height(plotted, greatest_in(along, plotted, first, along->group));
            canvas_tab(page, AXIS_WIDTH + bar * along->pitch);
            canvas_repeat(page,
                          first > exploration_present(along->run) ? STYLE_FAINT : plotted->style,
                          upright_bar(height, bar_height(plotted, most), line, lines),
                          GREATER(along->pitch, 2) - 1);
        }
        canvas_newline(page);
    }
    canvas_skip(page, along->lines - lines);
}

static uint32_t column_of(const axis *along, uint32_t iteration) {
    return AXIS_WIDTH + iteration / along->group * along->pitch;
}

static bool begins_phase(const exploration *run, uint32_t at) {
    return !at || exploration_moment(run, at)->phase != exploration_moment(run, at - 1)->phase;
}

static bool begins_round(const exploration *run, uint32_t at) {
    return begins_phase(run, at) ||
           exploration_moment(run, at)->round != exploration_moment(run, at - 1)->round;
}

static void draw_marks(canvas *page, const axis *along, uint32_t selected) {
    const exploration *run = along->run;
    canvas_left(page, STYLE_FAINT, "rounds", AXIS_WIDTH - 1);
    canvas_add(page, STYLE_FAINT, "└");
    canvas_repeat(page, STYLE_FAINT, "─", along->bars * along->pitch);
    for (uint32_t at = 0; at < exploration_length(run); at++) {
        page->column = column_of(along, at);
        if (begins_round(run, at))
            canvas_add(page, STYLE_PLAIN, "┬");
    }
    page->column =
        column_of(along, selected < exploration_length(run) ? selected : exploration_present(run));
    canvas_add(page, STYLE_STRONG, "▲");
    canvas_newline(page);
    for (uint32_t at = 0; at < exploration_length(run); at++) {
        if (exploration_is_plain(run) || !begins_phase(run, at))
            continue;
        canvas_tab(page, column_of(along, at));
        canvas_format(page, STYLE_PLAIN, "%s ", moment_phase(exploration_moment(run, at))->name);
    }
    canvas_newline(page);
}

static void draw_events(canvas *page, const exploration *run, const moment *past) {
    rule_id busiest = busiest_rule(past);
    if (past->stop != STOP_NONE)
        canvas_format(page, STYLE_ESTIMATE, "[%s] ", stop_names[past->stop]);
    if (busiest != NO_ID)
        canvas_format(page, STYLE_PLAIN, "%s ×%s", rulebook_name(exploration_rules(run), busiest),
                      figure_count(past->tallies.items[busiest].fired).string);
    else if (!past->iteration)
        canvas_add(page, STYLE_PLAIN, "the input");
}

static void draw_iteration(canvas *page, const exploration *run, uint32_t at) {
    const moment *past = exploration_moment(run, at);
    cell_style style = at > exploration_present(run) ? STYLE_FAINT : STYLE_PLAIN;
    canvas_format(page, STYLE_STRONG, "%s%4u", at == exploration_present(run) ? "now" : "   ", at);
    canvas_spot(page, 0, (view_target){TARGET_ITERATION, .id = at}, NO_ID);
    bool is_named = !exploration_is_plain(run) && begins_round(run, at);
    canvas_right(page, style, is_named ? moment_phase(past)->name : "", 10);
    canvas_right(page, style, is_named ? figure_count(past->round).string : "", 6);
    canvas_right(page, style, figure_count(past->nodes).string, 10);
    canvas_right(page, style, figure_count(past->classes).string, 10);
    bool is_estimate = past->best.unfinished && !moment_is_on_bits(past);
    caption time = caption_format("%s%s", is_estimate ? "~" : "",
                                  figure_delay(solution_delay(&past->best)).string);
    const mapped_netlist *cells = past->latest.cells;
    if (cells)
        time = caption_format("%.0f", cells->figures.delay_ps);
    canvas_right(page, style, exploration_is_plain(run) ? "" : time.string, 6);
    if (cells)
        canvas_format(page, style, " ps, area %.6g", cells->figures.area);
    canvas_add(page, style, "  ");
    draw_events(page, run, past);
    canvas_newline(page);
}

static void draw_history(canvas *page, exploration *run, view_state *state) {
    uint32_t count = exploration_length(run), plots = exploration_is_plain(run) ? 2 : 3;
    uint32_t room = GREATER(page->width, AXIS_WIDTH + 1) - AXIS_WIDTH;
    axis along = {.run = run, .group = (count + room - 1) / room};
    along.bars = (count + along.group - 1) / along.group;
    along.pitch = LESSER(room / along.bars, 4);
    along.lines =
        page->height == CANVAS_UNBOUNDED
            ? 3
            : LESSER(GREATER(page->brief ? page->height + 1 : page->height / 2, 3 + plots) - 3,
                     8 * plots) /
                  plots;
    canvas_pin(page, plots * along.lines + 3);
    if (exploration_now(run)->latest.cells) {
        draw_plane(page, run, state->selected_iteration, plots * along.lines + 2);
    } else {
        for (uint32_t plot = 0; plot < plots; plot++)
            draw_plot(page, &along, &all_series[plot]);
        draw_marks(page, &along, state->selected_iteration);
    }
    if (page->brief)
        return;
    canvas_add(page, STYLE_HEADING,
               "iteration   phase round     nodes   classes delay  busiest rule");
    canvas_newline(page);
    page->focus = page->row + LESSER(state->selected_iteration, count - 1);
    line_range shown = canvas_list(page, count);
    for (uint32_t at = shown.first; at < shown.end; at++)
        draw_iteration(page, run, at);
    canvas_skip(page, count - shown.end);
}

const view history_view = {"history", "sizes and delay over the iterations", draw_history};
