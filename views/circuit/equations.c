#include "views/circuit/equations.h"

#include "views/circuit/numbering.h"
#include "views/common/cache.h"

#include <ctype.h>

/* A term gets a name when it would have more operands than this, to keep lines short. */
enum { INLINE_OPERANDS = 4 };

static void equations_free(void *table) {
    equation_set *set = table;
    array_free(&set->outputs, &set->numbers, &set->named);
    signals_free(&set->signals);
    cell_map_free(&set->cells);
    free(set);
}

static uint32_t position_of(const equation_set *set, term_id term) {
    return term_cone_position(&set->signals.cone,
                              term_without_inverters(&set->target->terms, term).term);
}

/* Inverters are free, so a use of `~x` counts as one of `x`. */
static uint32_t *count_uses(const equation_set *set, uint32_t size) {
    const term_store *terms = &set->target->terms;
    uint32_t *uses = allocate(size, sizeof *uses);
    EACH(bit, set->outputs)
        if (set->outputs.items[bit] != NO_TERM)
            uses[position_of(set, set->outputs.items[bit])]++;
    for (uint32_t position = 0; position < size; position++) {
        term_id term = set->signals.cone.order.items[position];
        id_span children = term_children(terms, term);
        for (uint32_t at = 0; at < children.count && term_symbol(terms, term) != OP_NOT; at++)
            uses[position_of(set, children.items[at])] += 2;
    }
    return uses;
}

/* A gate's use counts 2 and an output's 1, so that an output alone needs no second name. */
static void name_terms(equation_set *set, uint32_t size) {
    const term_store *terms = &set->target->terms;
    uint32_t *uses = count_uses(set, size), *lengths = allocate(size, sizeof *lengths);
    array_resize(&set->numbers, set->signals.cone.order.count);
    for (uint32_t position = 0; position < size; position++) {
        term_id term = set->signals.cone.order.items[position];
        id_span children = term_children(terms, term);
        lengths[position] = 1;
        if (term_symbol(terms, term) == OP_NOT || *plain_name(set->target, term).string)
            continue;
        uint32_t length = 0;
        EACH(at, children)
            length += lengths[position_of(set, children.items[at])];
        bool stands_out =
            length > INLINE_OPERANDS || set->cells.roles.items[position].cell != NO_ID;
        if (uses[position] > 2 || (uses[position] == 2 && stands_out)) {
            array_push(&set->named, term);
            set->numbers.items[position] = set->named.count;
        } else {
            lengths[position] = length;
        }
    }
    free(uses);
    free(lengths);
}

const equation_set *equations_of(exploration *run, view_state *state) {
    cache_refresh(state, run);
    equation_set *set = cache_find(state, CACHED_CIRCUIT, 0);
    if (set)
        return set;
    term_store *terms = &exploration_design(run)->terms;
    word_list bits = {0};
    id_list finished = {0};
    set = allocate(1, sizeof *set);
    set->target = exploration_design(run);
    if (exploration_best(run)->cells)
        words_open_shapes(terms, terms, &exploration_best(run)->words, &bits);
    else
        words_split(terms, &exploration_best(run)->words, &bits);
    EACH(bit, bits) {
        array_push(&set->outputs, bits.items[bit].term);
        if (bits.items[bit].term == NO_TERM)
            continue;
        array_push(&finished, bits.items[bit].term);
        term_cone_add(&set->signals.cone, terms, bits.items[bit].term);
    }
    uint32_t size = set->signals.cone.order.count;
    set->cells = cells_recognise(terms, &set->signals.cone, SPAN_OF(finished));
    const diagram_set *diagrams = diagrams_of(run, state);
    if (diagrams->arrays.count)
        cells_number_as_in(&set->cells, exploration_design(run), diagrams);
    name_terms(set, size);
    signals_measure(&set->signals, run,
                    &(delay_model){GATE_DELAY, exploration_model(run)->arrivals, false}, state);
    array_free(&finished, &bits);
    return cache_keep(state, CACHED_CIRCUIT, 0, set, equations_free);
}

caption equation_cell_name(const equation_set *set, uint32_t cell_index) {
    const adder_cell *named = &set->cells.cells.items[cell_index];
    return caption_format("%s%u", found_cell_type(named->kind)->label, named->number);
}

caption equation_term_name(const equation_set *set, uint32_t number) {
    return figure_unlike_ports(set->target, caption_format("t%u", number));
}

caption equation_gate_name(const equation_set *set, term_id term) {
    return figure_unlike_ports(set->target, caption_format("n%u", position_of(set, term)));
}

caption equation_role(const equation_set *set, term_id term) {
    cell_role role = set->cells.roles.items[position_of(set, term)];
    if (role.cell == NO_ID)
        return (caption){""};
    bool is_inverted = term_without_inverters(&set->target->terms, term).is_inverted;
    return equation_role_name(set, role, is_inverted != role.is_inverted);
}

caption equation_role_name(const equation_set *set, cell_role role, bool is_inverted) {
    const char *output =
        found_cell_type(set->cells.cells.items[role.cell].kind)->outputs[role.output].name;
    return caption_format(isdigit((unsigned char)*output) ? "%s%s[%s]" : "%s%s.%s",
                          is_inverted ? "~" : "", equation_cell_name(set, role.cell).string,
                          output);
}

cell_style equation_style(const equation_set *set, term_id term) {
    uint32_t owner = set->cells.roles.items[position_of(set, term)].cell;
    if (owner == NO_ID)
        return STYLE_STRONG;
    return set->cells.cells.items[owner].kind == FOUND_HALF_ADDER ? STYLE_HALF_ADDER
                                                                  : STYLE_FULL_ADDER;
}

void mark_term(canvas *page, const equation_set *set, uint32_t from, term_id term) {
    canvas_spot(page, from, (view_target){TARGET_TERM, .id = term},
                signal_owner(&set->signals, term));
}

void draw_value(canvas *page, const equation_set *set, phased_term bit) {
    int value = signal_value(&set->signals, bit.term);
    if (value >= 0)
        canvas_format(page, value != bit.is_inverted ? STYLE_GOOD : STYLE_FAINT, " → %d",
                      value != bit.is_inverted);
}

void draw_definition(canvas *page, const equation_set *set, term_id term) {
    const term_store *terms = &set->target->terms;
    symbol label = term_symbol(terms, term);
    id_span children = term_children(terms, term);
    if (is_leaf(label) || label == OP_NOT) {
        draw_reference(page, set, term, false);
        return;
    }
    const char *name = operator_of(label)->name;
    if (is_closed(label))
        canvas_format(page, STYLE_PLAIN, "%s(", name);
    EACH(index, children) {
        if (index)
            canvas_format(page, STYLE_PLAIN, is_closed(label) ? "%.0s, " : " %s ", name);
        draw_reference(page, set, children.items[index], !is_closed(label));
    }
    canvas_add(page, STYLE_PLAIN, is_closed(label) ? ")" : "");
}

void draw_reference(canvas *page, const equation_set *set, term_id term, bool is_nested) {
    phased_term bare = term_without_inverters(&set->target->terms, term);
    uint32_t number = set->numbers.items[position_of(set, term)];
    symbol label = term_symbol(&set->target->terms, bare.term);
    caption name = number ? equation_term_name(set, number) : plain_name(set->target, bare.term);
    /* `~p2q1` could be read as the inverse of p2 alone. */
    bool has_brackets =
        is_gate(label) && !number && (bare.is_inverted || (is_nested && !*name.string));
    canvas_format(page, STYLE_PLAIN, "%s%s", bare.is_inverted ? "~" : "", has_brackets ? "(" : "");
    if (*name.string) {
        uint32_t from = page->column;
        int value = signal_value(&set->signals, bare.term);
        cell_style style = number ? STYLE_ACCENT : STYLE_PLAIN;
        canvas_add(page, value < 0 ? style : value ? STYLE_GOOD : STYLE_FAINT, name.string);
        mark_term(page, set, from, bare.term);
    } else {
        draw_definition(page, set, bare.term);
    }
    canvas_add(page, STYLE_PLAIN, has_brackets ? ")" : "");
}
