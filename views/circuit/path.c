#include "views/circuit/path.h"

static caption gate_name(symbol label) {
    if (is_leaf(label) || is_defined(label))
        return caption_format("%s", operator_of(label)->name);
    return caption_format("%s%s%s", operator_cell(label)->label, is_cell(label) ? " " : "",
                          operator_output(label)->name);
}

static term_id latest_operand(const equation_set *set, term_id term) {
    id_span children = term_children(&set->target->terms, term);
    term_id latest = NO_TERM;
    EACH(index, children)
        if (latest == NO_TERM || signal_arrival(&set->signals, children.items[index]) >
                                     signal_arrival(&set->signals, latest))
            latest = children.items[index];
    return latest;
}

/* A gate of the path takes the one before it, written as an arrow, and its side inputs. */
static void draw_path_operands(canvas *page, const equation_set *set, term_id term) {
    const term_store *terms = &set->target->terms;
    id_span children = term_children(terms, term);
    symbol label = term_symbol(terms, term);
    term_id latest = latest_operand(set, term);
    if (latest == NO_TERM) {
        draw_reference(page, set, term, false);
        return;
    }
    canvas_add(page, STYLE_CRITICAL,
               term_without_inverters(terms, latest).is_inverted ? "~↑" : "↑");
    EACH(index, children) {
        if (children.items[index] == latest)
            continue;
        canvas_format(page, STYLE_PLAIN, is_gate(label) ? " %s " : ", ", operator_of(label)->name);
        draw_reference(page, set, children.items[index], is_gate(label));
    }
}

static void draw_path_step(canvas *page, const equation_set *set, term_id term) {
    uint32_t number = set->numbers.items[term_cone_position(&set->signals.cone, term)];
    canvas_right(page, STYLE_CRITICAL, figure_delay(signal_arrival(&set->signals, term)).string, 4);
    canvas_tab(page, 6);
    canvas_add(page, STYLE_STRONG, gate_name(term_symbol(&set->target->terms, term)).string);
    mark_term(page, set, 6, term);
    canvas_tab(page, 14);
    draw_value(page, set, (phased_term){term, false});
    canvas_add(page, STYLE_PLAIN, "  ");
    draw_path_operands(page, set, term);
    canvas_tab(page, GREATER(page->column + 2, 44));
    if (number)
        canvas_format(page, STYLE_FAINT, "t%-4u ", number);
    canvas_add(page, equation_style(set, term), equation_role(set, term).string);
    canvas_newline(page);
}

/* A gate, or else a rank of registers. */
typedef struct {
    term_id term;
    uint32_t rank;
} path_line;

static void draw_cut(canvas *page, uint32_t rank) {
    canvas_tab(page, 6);
    canvas_format(page, STYLE_ACCENT, "──────── rank%u ────────", rank);
    canvas_newline(page);
}

void draw_critical_path(canvas *page, const equation_set *set, uint32_t bit,
                        const pipeline *staged) {
    const term_store *terms = &set->target->terms;
    if (set->outputs.items[bit] == NO_TERM)
        return;
    canvas_heading(
        page, caption_format("Critical path of %s", figure_output(set->target, bit).string).string,
        "when each gate settles; ↑ is the line above");
    ARRAY(path_line) path = {0};
    int32_t lag = staged ? staged->output_lags.items[bit] : 0;
    for (term_id term = set->outputs.items[bit]; term != NO_TERM;
         term = latest_operand(set, term)) {
        if (term_symbol(terms, term) == OP_NOT)
            continue;
        for (signal_stage own = signal_stage_of(&set->signals, term); own.cycle && lag > own.lag;
             lag--)
            array_push(&path, (path_line){NO_TERM, own.cycle + (uint32_t)(lag - own.lag) - 1});
        array_push(&path, (path_line){term, 0});
    }
    assert(path.count); /* it ends at an input or a constant */
    line_range shown = canvas_list(page, path.count);
    for (uint32_t line = shown.first; line < shown.end; line++) {
        path_line step = path.items[path.count - 1 - line];
        if (step.rank)
            draw_cut(page, step.rank);
        else
            draw_path_step(page, set, step.term);
    }
    canvas_skip(page, path.count - shown.end + 1);
    array_free(&path);
}
