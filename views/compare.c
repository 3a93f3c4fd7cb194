/* The compare view: the classic architectures beside the optimiser, as a table and a plot. */
#include "views/view.h"

#include "engine/services/comparison/contest.h"

enum { NAME_ROOM = 28, PLOT_ROWS = 14, AXIS_ROOM = 7 };

static char mark_of(uint32_t entry) {
    return (char)(entry ? 'a' + entry - 1 : '*');
}

static bool is_beaten(const contest *held, const contestant *entry) {
    EACH(i, held->entries) {
        const contestant *other = &held->entries.items[i];
        if (other->finished && other->gates <= entry->gates &&
            other->profile.depth <= entry->profile.depth &&
            other->gates + other->profile.depth < entry->gates + entry->profile.depth)
            return true;
    }
    return false;
}

static cell_style style_of(const contest *held, uint32_t entry) {
    if (!entry)
        return STYLE_GOOD;
    return is_beaten(held, &held->entries.items[entry]) ? STYLE_PLAIN : STYLE_STRONG;
}

static void draw_entry(canvas *page, const contest *held, uint32_t index) {
    const contestant *entry = &held->entries.items[index];
    cell_style style = style_of(held, index);
    canvas_format(page, style, "%c ", mark_of(index));
    if (index)
        canvas_format(page, style, "%-14s%s", entry->ruleset, entry->adder);
    else
        canvas_format(page, style, "optimiser     %s rules", entry->ruleset);
    canvas_tab(page, NAME_ROOM);
    if (entry->finished) {
        canvas_format(page, style, "%6u%6u%6u%7u%6u ", entry->tree.stages, entry->tree.full_adders,
                      entry->tree.half_adders, entry->gates, entry->profile.depth);
        EACH(bit, entry->profile.depths) {
            uint32_t depth = entry->profile.depths.items[bit];
            canvas_format(page, depth == entry->profile.depth ? STYLE_CRITICAL : STYLE_FAINT, "%3u",
                          depth);
        }
    } else {
        canvas_add(page, STYLE_BAD, "does not reach gates");
    }
    canvas_newline(page);
}

typedef struct {
    uint32_t least, most, places;
} axis;

static void axis_include(axis *scale, uint32_t value) {
    scale->least = LESSER(scale->least, value);
    scale->most = GREATER(scale->most, value);
}

static uint32_t place_on(axis scale, uint32_t value) {
    uint64_t span = GREATER(scale.most - scale.least, 1);
    return (uint32_t)(((uint64_t)(value - scale.least) * (scale.places - 1) + span / 2) / span);
}

/* Marks that fall on one place stand side by side. */
static void draw_plot_row(canvas *page, const contest *held, axis depths, axis gates,
                          uint32_t row) {
    if (row % 2 || !row)
        canvas_format(page, STYLE_FAINT, "%*u", AXIS_ROOM - 1,
                      gates.least + (gates.most - gates.least) * row / (PLOT_ROWS - 1));
    canvas_tab(page, AXIS_ROOM);
    canvas_add(page, STYLE_FAINT, "│");
    for (uint32_t place = 0; place < depths.places; place++)
        EACH(i, held->entries) {
            const contestant *entry = &held->entries.items[i];
            if (!entry->finished || place_on(gates, entry->gates) != row ||
                place_on(depths, entry->profile.depth) != place)
                continue;
            canvas_tab(page, AXIS_ROOM + 2 + place);
            canvas_format(page, style_of(held, i), "%c", mark_of(i));
        }
    canvas_newline(page);
}

static void draw_plot(canvas *page, const contest *held) {
    axis depths = {UINT32_MAX, 0, LESSER(GREATER(page->width, 40), 120) - AXIS_ROOM - 12};
    axis gates = {UINT32_MAX, 0, PLOT_ROWS};
    EACH(i, held->entries)
        if (held->entries.items[i].finished) {
            axis_include(&depths, held->entries.items[i].profile.depth);
            axis_include(&gates, held->entries.items[i].gates);
        }
    if (gates.least > gates.most)
        return;
    canvas_paragraph(page, STYLE_HEADING, "Gates against depth: lower and further left is better");
    for (uint32_t row = PLOT_ROWS; row-- > 0;)
        draw_plot_row(page, held, depths, gates, row);
    canvas_tab(page, AXIS_ROOM);
    canvas_add(page, STYLE_FAINT, "└");
    canvas_repeat(page, STYLE_FAINT, "─", depths.places + 1);
    canvas_newline(page);
    uint32_t tick = (depths.most - depths.least) * 6 / depths.places + 1;
    for (uint32_t depth = depths.least; depth <= depths.most; depth += tick) {
        canvas_tab(page, AXIS_ROOM + 2 + place_on(depths, depth));
        canvas_format(page, STYLE_FAINT, "%u ", depth);
    }
    canvas_add(page, STYLE_FAINT, "deep");
    canvas_newline(page);
}

static void draw_compare(canvas *page, exploration *run, view_state *state) {
    (void)state;
    const contest *held = contest_result(run);
    if (!held) {
        canvas_paragraph(
            page, STYLE_PLAIN,
            "Type :compare to build this design as a ripple array, as Wallace, Dadda and "
            "4:2 trees, with Booth recoding and from left to right, each with four final adders, "
            "and to see them beside the optimiser's best.");
        return;
    }
    canvas_pin(page, 1);
    canvas_format(page, STYLE_HEADING, "  %-14s%-12s%6s%6s%6s%7s%6s   %s", "tree", "final adder",
                  "stages", "FA", "HA", "gates", "depth", "by bit, LSB first");
    canvas_newline(page);
    EACH(i, held->entries)
        draw_entry(page, held, i);
    canvas_paragraph(
        page, STYLE_FAINT,
        "FA and HA are the tree's full and half adders. To step through an architecture: "
        "goto 0; set ruleset dadda; set adder brent-kung");
    canvas_newline(page);
    draw_plot(page, held);
}

const view compare_view = {"compare", "the classic architectures beside the optimiser's best",
                           draw_compare};
