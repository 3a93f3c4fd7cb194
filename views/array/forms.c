#include "views/array/forms.h"

#include "views/array/dots.h"
#include "views/common/cache.h"

static void forms_free(void *table) {
    form_set *set = table;
    EACH(index, set->forms)
        columns_free(&set->forms.items[index].columns);
    array_free(&set->forms);
    signals_free(&set->signals);
    free(set->dots);
    free(set);
}

/* Lays the operands of a sum one under another. */
static column_list stack_rows(term_store *terms, term_id sum, uint32_t width) {
    column_list stacked = {0};
    array_resize(&stacked, width);
    for (uint32_t index = 0; index < term_children(terms, sum).count; index++) {
        column_list row = columns_of_term(terms, term_children(terms, sum).items[index], width);
        uint32_t height = columns_height(&row);
        EACH(column, row)
            for (uint32_t line = 0; line < height; line++)
                array_push(&stacked.items[column], line < row.items[column].count
                                                       ? row.items[column].items[line]
                                                       : NO_TERM);
        columns_free(&row);
    }
    return stacked;
}

/* Long multiplication: one row for each bit of the second factor. */
static term_id product_as_rows(term_store *terms, term_id product, uint32_t width) {
    term_id left = term_children(terms, product).items[0];
    column_list right = columns_of_term(terms, term_children(terms, product).items[1], width);
    id_list rows = {0};
    EACH(column, right)
        EACH(index, right.items[column]) {
            term_id row =
                term_make(terms, OP_MULTIPLY, SPAN(left, right.items[column].items[index]));
            term_id shift = term_constant(terms, column);
            array_push(&rows, term_make(terms, OP_SHIFT, SPAN(row, shift)));
        }
    term_id sum = term_make(terms, OP_SUM, SPAN_OF(rows));
    array_free(&rows);
    columns_free(&right);
    return sum;
}

static void add_form(form_set *set, term_store *terms, term_id term, uint32_t width,
                     word_form form) {
    symbol label = term_symbol(terms, term);
    bool is_sum = label == OP_SUM || label == OP_ADD || label == OP_MULTIPLY;
    if (label == OP_MULTIPLY)
        term = product_as_rows(terms, term, width);
    form.kind = is_sum ? OP_SUM : OP_ROW;
    form.is_preview = label == OP_MULTIPLY;
    form.columns = is_sum ? stack_rows(terms, term, width) : columns_of_term(terms, term, width);
    array_push(&set->forms, form);
}

/* A class's first sum, which is the array as it began, or its newest row, which is the most
 * reduced; with the children built in their best way. */
static term_id term_of_kind(exploration *run, class_id owner, operator_kind kind) {
    const graph_state *present = exploration_now(run)->state;
    id_span nodes = egraph_class_nodes(present->graph, owner);
    EACH(index, nodes) {
        node_id node = nodes.items[kind == OP_SUM ? index : nodes.count - 1 - index];
        if (egraph_symbol(present->graph, node) != kind)
            continue;
        id_list operands = {0};
        graph_terms(present->graph, graph_state_picks(present),
                    egraph_children(present->graph, node), &exploration_design(run)->terms,
                    &operands);
        term_id term = term_make(&exploration_design(run)->terms, kind, SPAN_OF(operands));
        array_free(&operands);
        return term;
    }
    return NO_TERM;
}

/* Looks in the word's class, then under each `trunc` in it. */
static term_id other_form(exploration *run, class_id root, operator_kind kind) {
    const egraph *graph = exploration_now(run)->state->graph;
    term_id term = term_of_kind(run, root, kind);
    id_span nodes = egraph_class_nodes(graph, root);
    for (uint32_t index = 0; term == NO_TERM && index < nodes.count; index++)
        if (egraph_symbol(graph, nodes.items[index]) == OP_TRUNC)
            term = term_of_kind(run, egraph_children(graph, nodes.items[index]).items[1], kind);
    return term;
}

static void count_best(form_set *set, const column_list *columns) {
    EACH(column, *columns) {
        uint32_t bits = 0;
        EACH(line, columns->items[column])
            bits += columns->items[column].items[line] != NO_TERM;
        set->bits += bits;
        set->excess += bits - (bits > 0);
        set->height = GREATER(set->height, bits);
    }
}

static void add_word(form_set *set, exploration *run, word whole, uint32_t first_output) {
    term_store *terms = &exploration_design(run)->terms;
    class_id root = graph_find_term(exploration_now(run)->state->graph, terms, whole.term);
    term_id best = whole.term;
    while (term_symbol(terms, best) == OP_TRUNC && term_amount(terms, best) >= whole.width)
        best = term_children(terms, best).items[1];
    add_form(set, terms, best, whole.width,
             (word_form){.first_output = first_output, .is_best = true});
    count_best(set, &array_last(&set->forms).columns);
    operator_kind kind = array_last(&set->forms).kind == OP_SUM ? OP_ROW : OP_SUM;
    term_id other = root == NO_ID ? NO_TERM : other_form(run, root, kind);
    if (other != NO_TERM)
        add_form(set, terms, other, whole.width, (word_form){.first_output = first_output});
}

/* Output bits that are words of their own, as all are in phase 2, make one row for each port. */
static uint32_t add_output(form_set *set, exploration *run, uint32_t index, uint32_t first) {
    const word_list *words = &exploration_now(run)->best.words;
    const port *owner = design_port_of(exploration_design(run), true, first);
    uint32_t count = 0;
    while (index + count < words->count && words->items[index + count].width == 1 &&
           first + count < owner->first_bit + owner->width)
        count++;
    if (!count) {
        add_word(set, run, words->items[index], first);
        return 1;
    }
    id_list bits = {0};
    for (uint32_t bit = count; bit-- > 0;)
        array_push(&bits, words->items[index + bit].term);
    add_word(set, run,
             (word){term_make(&exploration_design(run)->terms, OP_ROW, SPAN_OF(bits)), count},
             first);
    array_free(&bits);
    return count;
}

static void add_words(form_set *set, exploration *run) {
    const word_list *words = &exploration_now(run)->best.words;
    word_list inner = {0};
    find_inner_words(&exploration_design(run)->terms, words, &inner);
    EACH(index, inner)
        add_word(set, run, inner.items[index], NO_ID);
    array_free(&inner);
    for (uint32_t index = 0, first = 0; index < words->count;)
        for (uint32_t taken = add_output(set, run, index, first); taken > 0; taken--)
            first += words->items[index++].width;
}

/* `output` is the output bit that it is, or NO_ID. */
static const dot *name_bit(form_set *set, const design *target, term_id term, uint32_t output) {
    dot *bit = &set->dots[term_cone_position(&set->signals.cone, term)];
    class_id owner = signal_owner(&set->signals, term);
    if (!*bit->name.string)
        *bit = (dot){.term = term, .maker = NO_ID, .name = plain_name(target, term)};
    if (term_symbol(&target->terms, term) == SYMBOL_ONE)
        bit->kind = DOT_ONE;
    if (!*bit->name.string && output != NO_ID)
        bit->name = figure_output(target, output);
    if (!*bit->name.string)
        bit->name = owner == NO_ID ? (caption){"●"} : figure_class(target, owner);
    dot_measure(bit, &set->signals);
    return bit;
}

/* A bit has the name that the array view gives it, or else that of its output or its class. */
static void name_bits(form_set *set, exploration *run, const diagram_set *diagrams) {
    const term_cone *cone = &set->signals.cone;
    set->dots = allocate(cone->order.count, sizeof *set->dots);
    EACH(index, diagrams->arrays)
        EACH(at, diagrams->arrays.items[index].dots) {
            const dot *bit = &diagrams->arrays.items[index].dots.items[at];
            if (term_cone_position(cone, bit->term) != NO_TERM)
                set->dots[term_cone_position(cone, bit->term)] = *bit;
        }
    EACH(index, set->forms) {
        word_form *form = &set->forms.items[index];
        bool is_result = form->first_output != NO_ID && columns_height(&form->columns) == 1;
        EACH(column, form->columns)
            EACH(line, form->columns.items[column]) {
                term_id term = form->columns.items[column].items[line];
                uint32_t output = is_result ? form->first_output + column : NO_ID;
                if (term != NO_TERM) {
                    uint32_t width =
                        name_bit(set, exploration_design(run), term, output)->name_width;
                    form->name_width = GREATER(form->name_width, width);
                }
            }
    }
}

const form_set *word_forms_of(exploration *run, view_state *state) {
    form_set *set = cache_find(state, CACHED_FORMS, 0);
    if (set)
        return set;
    set = allocate(1, sizeof *set);
    add_words(set, run);
    EACH(index, set->forms)
        EACH(column, set->forms.items[index].columns) {
            const id_list *bits = &set->forms.items[index].columns.items[column];
            EACH(line, *bits)
                if (bits->items[line] != NO_TERM)
                    term_cone_add(&set->signals.cone, &exploration_design(run)->terms,
                                  bits->items[line]);
        }
    signals_measure(&set->signals, run, exploration_model(run), state);
    name_bits(set, run, diagrams_of(run, state));
    return cache_keep(state, CACHED_FORMS, 0, set, forms_free);
}
