/* The classes view: a histogram of class sizes above a list of the classes. */
#include "views/classes/census.h"
#include "views/classes/detail.h"
#include "views/common/state.h"

static caption band_name(uint32_t first, uint32_t last, uint32_t largest) {
    uint32_t least = first ? (1U << (first - 1)) + 1 : 1, most = LESSER(1U << last, largest);
    if (least == most)
        return figure_compact(least);
    return caption_format("%s-%s", figure_compact(least).string, figure_compact(most).string);
}

/* The last line takes all the bands that have no line of their own. */
static void draw_histogram(canvas *page, const class_census *census, uint32_t room) {
    uint32_t lines = LESSER(census->band_count, GREATER(room, 1)), most = 0;
    uint32_t counts[SIZE_BANDS] = {0};
    for (uint32_t band = 0; band < census->band_count; band++) {
        uint32_t *count = &counts[LESSER(band, lines - 1)];
        *count += census->classes[band];
        most = GREATER(most, *count);
    }
    canvas_add(page, page->brief ? STYLE_FAINT : STYLE_HEADING, "  nodes  classes");
    canvas_newline(page);
    for (uint32_t line = 0; line < lines; line++) {
        uint32_t last = line + 1 < lines ? line : census->band_count - 1;
        canvas_right(page, STYLE_PLAIN, band_name(line, last, census->largest).string,
                     line < 7 ? 7 : 9);
        canvas_right(page, STYLE_STRONG, figure_count(counts[line]).string, 16 - page->column);
        canvas_add(page, STYLE_PLAIN, " ");
        draw_bar(page, STYLE_ACCENT, "■", counts[line], most,
                 LESSER(page->width - LESSER(page->width, page->column), 100));
        canvas_newline(page);
    }
}

static void draw_class(canvas *page, const exploration *run, view_state *state,
                       const class_listing *listing, class_id owner) {
    const graph_state *present = exploration_now(run)->state;
    id_span nodes = egraph_class_nodes(present->graph, owner);
    bool has_grown = exploration_present(run) && nodes.items[nodes.count - 1] >= present->first_new;
    canvas_left(page, STYLE_ACCENT, figure_class(exploration_design(run), owner).string, 8);
    canvas_spot(page, 0, (view_target){TARGET_CLASS, .id = owner}, owner);
    canvas_right(page, STYLE_PLAIN, figure_count(nodes.count).string, 6);
    canvas_add(page, STYLE_GOOD, has_grown ? "+" : " ");
    if (!page->brief && listing->uses.count)
        canvas_right(page, STYLE_PLAIN, figure_count(listing->uses.items[owner]).string, 8);
    if (!page->brief && present->facts) {
        canvas_right(page, STYLE_PLAIN, class_delay(present, owner).string, 6);
        canvas_right(page, STYLE_PLAIN, class_range(present, owner).string, 10);
    }
    text term = {0};
    class_sketch(&term, run, state, owner, page->width - LESSER(page->width, page->column + 2));
    canvas_format(page, STYLE_PLAIN, "  %s", text_string(&term));
    canvas_newline(page);
    array_free(&term);
}

static void draw_list(canvas *page, const exploration *run, view_state *state) {
    const class_listing *listing = listing_of(run, state);
    bool has_facts = !exploration_is_plain(run);
    if (page->brief)
        canvas_add(page, STYLE_FAINT, "class    nodes");
    else
        canvas_format(page, STYLE_HEADING, "class    nodes %s%s  %s",
                      listing->uses.count ? " parents" : "", has_facts ? " delay    values" : "",
                      has_facts ? "best term" : "smallest term");
    canvas_newline(page);
    if (state->selected_class != NO_ID && !page->brief)
        EACH(index, listing->owners)
            if (listing->owners.items[index] == state->selected_class)
                page->focus = page->row + index;
    line_range shown = canvas_list(page, listing->owners.count);
    for (uint32_t index = shown.first; index < shown.end; index++)
        draw_class(page, run, state, listing, listing->owners.items[index]);
    canvas_skip(page, listing->owners.count - shown.end);
}

static void draw_classes(canvas *page, exploration *run, view_state *state) {
    if (state->opened.count && !page->brief) {
        draw_class_detail(page, run, state);
        return;
    }
    const class_census *census = census_of(run, state);
    if (page->brief) {
        draw_histogram(page, census, GREATER(page->height, 1) - 1);
        canvas_newline(page);
        if (page->row + 2 < page->height)
            draw_list(page, run, state);
        return;
    }
    uint32_t bands = LESSER(census->band_count, GREATER(page->height / 2, 5) - 4);
    canvas_pin(page, bands + 4);
    draw_histogram(page, census, bands);
    canvas_newline(page);
    canvas_format(page, STYLE_STRONG, "%s by %s",
                  figure_of(listing_of(run, state)->owners.count, "class").string,
                  class_order_name(state->order));
    if (state->filter.count)
        canvas_format(page, STYLE_STRONG, ", only `%s`", text_string(&state->filter));
    canvas_add(page, STYLE_FAINT, "  A class is a set of equal terms; + grew this step.");
    canvas_newline(page);
    draw_list(page, run, state);
}

const view classes_view = {"classes", "the e-classes: their sizes, nodes and parents",
                           draw_classes};
