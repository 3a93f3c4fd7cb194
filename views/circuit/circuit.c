/* The circuit view: the best design as equations, and one output bit in detail. */
#include "views/circuit/cone.h"
#include "views/circuit/path.h"
#include "views/common/glyphs.h"
#include "views/common/state.h"

static delay depth_of(const equation_set *set, uint32_t bit) {
    term_id term = set->outputs.items[bit];
    return term == NO_TERM ? -1 : signal_arrival(&set->signals, term);
}

static uint32_t deepest_bit(const equation_set *set) {
    uint32_t deepest = 0;
    EACH(bit, set->outputs)
        if (depth_of(set, bit) > depth_of(set, deepest))
            deepest = bit;
    return deepest;
}

static void draw_summary(canvas *page, const equation_set *set, const solution *best) {
    uint32_t waiting = 0;
    text words = {0};
    EACH(bit, set->outputs)
        waiting += set->outputs.items[bit] == NO_TERM;
    if (waiting)
        text_format(&words, "%u of %s still wait for a sum to be reduced", waiting,
                    figure_of(set->outputs.count, "output bit").string);
    else
        text_format(&words, "%s, %s deep", figure_of(best->gates, "gate").string,
                    figure_delay(depth_of(set, deepest_bit(set))).string);
    const char *joint = "; cells: ";
    for (found_kind kind = FOUND_KIND_COUNT; kind-- > 0;) {
        if (!set->cells.counts[kind])
            continue;
        text_format(&words, "%s%s", joint,
                    figure_of(set->cells.counts[kind], found_cell_type(kind)->name).string);
        if (kind == FOUND_FULL_ADDER && set->cells.chained_pairs)
            text_format(&words, " (%s chained as 4:2)",
                        figure_of(set->cells.chained_pairs, "pair").string);
        joint = ", ";
    }
    canvas_paragraph(page, STYLE_STRONG, text_string(&words));
    array_free(&words);
}

/* Ends an equation's line with its value, its depth and the cell output that it is. */
static void draw_remarks(canvas *page, const equation_set *set, term_id term) {
    draw_value(page, set, (phased_term){term, false});
    canvas_tab(page, GREATER(page->column + 2, LESSER(page->width * 2 / 3, 64)));
    canvas_format(page, STYLE_FAINT, "depth %-3s",
                  figure_delay(signal_arrival(&set->signals, term)).string);
    canvas_add(page, equation_style(set, term), equation_role(set, term).string);
    canvas_newline(page);
}

static uint32_t name_width(const equation_set *set) {
    uint32_t widest = 0;
    EACH(bit, set->outputs)
        widest = GREATER(widest, glyphs_width(figure_output(set->target, bit).string, true));
    return widest;
}

/* As many bits as fit, round the one that is shown. */
static void draw_bit_picker(canvas *page, const equation_set *set, uint32_t shown) {
    uint32_t count = set->outputs.count;
    uint32_t room = LESSER(GREATER(page->width / (name_width(set) + 2), 4) - 1, count);
    uint32_t lowest = LESSER(shown - LESSER(shown, room / 2), count - room);
    page->focus = page->row;
    canvas_add(page, STYLE_FAINT, lowest + room < count ? "…" : " ");
    for (uint32_t bit = lowest + room; bit-- > lowest;) {
        canvas_add(page, STYLE_CRITICAL, bit == shown ? " ▶" : "  ");
        uint32_t from = page->column;
        canvas_add(page, bit == shown ? STYLE_LINKED : STYLE_PLAIN,
                   figure_output(set->target, bit).string);
        canvas_spot(page, from, (view_target){TARGET_OUTPUT, .id = bit}, NO_ID);
    }
    canvas_add(page, STYLE_FAINT, lowest ? "  …" : "");
    canvas_skip(page, 2);
}

static void draw_output(canvas *page, const equation_set *set, uint32_t bit, uint32_t widest) {
    term_id term = set->outputs.items[bit];
    canvas_tab(page, 2);
    canvas_add(page, STYLE_STRONG, figure_output(set->target, bit).string);
    if (term == NO_TERM) {
        canvas_tab(page, 5 + widest);
        canvas_add(page, STYLE_ESTIMATE, "still part of a sum");
        canvas_newline(page);
        return;
    }
    mark_term(page, set, 2, term);
    canvas_tab(page, 2 + widest);
    canvas_add(page, STYLE_PLAIN, " = ");
    draw_reference(page, set, term, false);
    draw_remarks(page, set, term);
}

static void draw_outputs(canvas *page, const equation_set *set) {
    uint32_t count = set->outputs.count, widest = name_width(set);
    canvas_heading(page, "Outputs", "& AND, | OR, ^ XOR, ~ NOT; p2q1 is p2 & q1");
    line_range shown = canvas_list(page, count);
    for (uint32_t line = shown.first; line < shown.end; line++)
        draw_output(page, set, count - 1 - line, widest);
    canvas_skip(page, count - shown.end + 1);
}

static void draw_shared(canvas *page, const equation_set *set, term_id selected) {
    uint32_t digits = (uint32_t)strlen(caption_format("%u", set->named.count).string);
    uint32_t position =
        selected == NO_TERM ? NO_TERM : term_cone_position(&set->signals.cone, selected);
    canvas_heading(page, "Named terms", "those that are shared, long, or the output of a cell");
    if (position != NO_TERM && set->numbers.items[position])
        page->focus = page->row + set->numbers.items[position] - 1;
    line_range shown = canvas_list(page, set->named.count);
    for (uint32_t line = shown.first; line < shown.end; line++) {
        canvas_tab(page, 2);
        draw_reference(page, set, set->named.items[line], false);
        canvas_tab(page, 3 + digits);
        canvas_add(page, STYLE_PLAIN, " = ");
        draw_definition(page, set, set->named.items[line]);
        draw_remarks(page, set, set->named.items[line]);
    }
    canvas_skip(page, set->named.count - shown.end);
}

/* Spells out the selected term, whose own line may be far away. */
static void describe_term(canvas *page, const equation_set *set, term_id term) {
    if (term == NO_TERM || term_cone_position(&set->signals.cone, term) == NO_TERM)
        return;
    canvas line = canvas_pane(page, 0, 1);
    uint32_t number = set->numbers.items[term_cone_position(&set->signals.cone, term)];
    if (number)
        canvas_format(&line, STYLE_PLAIN, "%s = ", equation_term_name(set, number).string);
    draw_definition(&line, set, term);
    draw_remarks(&line, set, term);
    canvas_print(&page->note, &line);
    page->note.count--;
    canvas_free(&line);
}

static void draw_circuit(canvas *page, exploration *run, view_state *state) {
    if (exploration_is_plain(run))
        canvas_paragraph(page, STYLE_ESTIMATE, "Plain mode extracts no design: this is the input.");
    const equation_set *set = equations_of(run, state);
    uint32_t bit =
        state->selected_bit < set->outputs.count ? state->selected_bit : deepest_bit(set);
    draw_summary(page, set, &exploration_now(run)->best);
    draw_bit_picker(page, set, bit);
    draw_critical_path(page, set, bit, exploration_pipeline(run, exploration_best(run)));
    draw_outputs(page, set);
    draw_cell_tree(page, set, state, bit);
    if (set->named.count)
        draw_shared(page, set, state->selected_term);
    describe_term(page, set, state->selected_term);
}

const view circuit_view = {"circuit", "the best design as equations, and one bit's path and cells",
                           draw_circuit};
