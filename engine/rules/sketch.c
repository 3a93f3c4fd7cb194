#include "engine/rules/sketch.h"

#include "engine/logic/terms/names.h"
#include "engine/logic/terms/syntax.h"

typedef struct {
    const sketch_source *source;
    text *out;
    size_t end;             /* the length of `out` after which operands are left out */
    uint32_t most_operands; /* that are shown of one term */
    bool is_trial;
    id_list opened; /* the terms that are spelled out, wherever they occur */
    id_list met;    /* the others that a trial has shown, in order of first appearance */
} sketcher;

static bool listed(const id_list *list, term_id term) {
    EACH(i, *list)
        if (list->items[i] == term)
            return true;
    return false;
}

static term_id opened_form(const sketcher *builder, term_id term) {
    const sketch_source *source = builder->source;
    return source->open ? source->open(source->context, term) : term;
}

static name_rank rank_of(const sketcher *builder, term_id term) {
    uint32_t start = builder->out->count;
    name_rank rank = builder->source->name(builder->source->context, term, builder->out, true);
    builder->out->count = start;
    return rank;
}

/* Its name under an inverter would be a double negative. */
static bool has_inverted_name(const sketcher *builder, term_id term) {
    text name = {0};
    builder->source->name(builder->source->context, term, &name, true);
    bool is_inverted = name.count && *name.items == '~' &&
                       term_symbol(builder->source->terms, opened_form(builder, term)) != OP_NOT;
    array_free(&name);
    return is_inverted;
}

static void draw_closed(sketcher *builder, term_id term) {
    const sketch_source *source = builder->source;
    name_rank rank = source->name(source->context, term, builder->out, builder->is_trial);
    if (rank == NAME_NONE)
        text_format(builder->out, "(%s ...)", operator_of(term_symbol(source->terms, term))->name);
    if (rank != NAME_PROPER && !listed(&builder->met, term))
        array_push(&builder->met, term);
}

static void draw(sketcher *builder, term_id term, bool is_root) {
    const term_store *terms = builder->source->terms;
    bool is_open = is_root
                       ? opened_form(builder, term) == term || rank_of(builder, term) != NAME_PROPER
                       : listed(&builder->opened, term);
    if (!is_open && !is_leaf(term_symbol(terms, term))) {
        draw_closed(builder, term);
        return;
    }
    term = opened_form(builder, term);
    symbol label = term_symbol(terms, term);
    text_add(builder->out, is_leaf(label) ? "" : "(");
    symbol_print(builder->out, builder->source->target, label);
    for (uint32_t i = 0; i < term_children(terms, term).count; i++) {
        text_add(builder->out, " ");
        if (i == builder->most_operands || builder->out->count > builder->end) {
            text_add(builder->out, "...");
            break;
        }
        term_id operand = term_children(terms, term).items[i];
        if (label == OP_NOT && has_inverted_name(builder, operand))
            draw(builder, opened_form(builder, operand), true);
        else
            draw(builder, operand, false);
    }
    text_add(builder->out, is_leaf(label) ? "" : ")");
}

static void draw_all(sketcher *builder, id_span roots, uint32_t room) {
    builder->end = (size_t)builder->out->count + room;
    EACH(i, roots) {
        text_add(builder->out, i ? " => " : "");
        draw(builder, roots.items[i], true);
    }
}

static bool fits(sketcher *builder, id_span roots, uint32_t room) {
    uint32_t start = builder->out->count;
    draw_all(builder, roots, room);
    bool within = builder->out->count - start <= room;
    builder->out->count = start;
    return within;
}

/* For roots whose own operands overrun the room. */
static void keep_leading_operands(sketcher *builder, id_span roots, uint32_t room) {
    builder->most_operands = 1;
    while (fits(builder, roots, room))
        builder->most_operands++;
    builder->most_operands--;
}

static void open_what_fits(sketcher *builder, id_span roots, uint32_t room, bool named_too) {
    EACH(i, builder->met) {
        term_id term = builder->met.items[i];
        if (listed(&builder->opened, term) || (!named_too && rank_of(builder, term) != NAME_NONE))
            continue;
        uint32_t met = builder->met.count;
        array_push(&builder->opened, term);
        if (!fits(builder, roots, room)) {
            builder->opened.count--;
            builder->met.count = met;
        }
    }
}

void sketch_terms(text *out, const sketch_source *source, id_span roots, uint32_t room) {
    sketcher builder = {
        .source = source, .out = out, .most_operands = UINT32_MAX, .is_trial = true};
    bool has_room = fits(&builder, roots, room);
    for (int named_too = 0; has_room && named_too < 2; named_too++)
        open_what_fits(&builder, roots, room, named_too);
    if (!has_room)
        keep_leading_operands(&builder, roots, room);
    builder.is_trial = false;
    draw_all(&builder, roots, 2 * room);
    array_free(&builder.opened, &builder.met);
}

typedef struct {
    const term_store *terms;
    const design *target;
    outline_table outlines;
} term_namer;

static name_rank name_term(void *context, term_id term, text *out, bool is_trial) {
    (void)is_trial;
    term_namer *namer = context;
    return term_name_print(out, namer->target, namer->terms, &namer->outlines, term);
}

void term_describe(text *out, const term_store *terms, const design *target, term_id term,
                   uint32_t room) {
    term_namer namer = {terms, target, {0}};
    sketch_terms(out, &(sketch_source){terms, target, name_term, NULL, &namer}, SPAN(term), room);
    array_free(&namer.outlines);
}

static term_id column_of(term_store *terms, term_id row, uint32_t place) {
    id_span columns = term_children(terms, row);
    return place < columns.count ? columns.items[columns.count - 1 - place]
                                 : term_constant(terms, 0);
}

void keep_changed_columns(text *out, term_store *terms, term_id rows[2], uint32_t highest) {
    uint32_t low = 0, high = GREATER(term_children(terms, rows[0]).count,
                                     term_children(terms, rows[1]).count);
    high = LESSER(high, highest);
    while (low < high && column_of(terms, rows[0], low) == column_of(terms, rows[1], low))
        low++;
    while (low < high && column_of(terms, rows[0], high - 1) == column_of(terms, rows[1], high - 1))
        high--;
    if (low == high)
        return;
    if (high - low == 1)
        text_format(out, "column %u: ", low);
    else
        text_format(out, "columns %u-%u: ", high - 1, low);
    for (int side = 0; side < 2; side++) {
        id_list kept = {0};
        for (uint32_t place = high; place-- > low;)
            array_push(&kept, column_of(terms, rows[side], place));
        rows[side] = kept.count == 1 ? kept.items[0] : term_make(terms, OP_ROW, SPAN_OF(kept));
        array_free(&kept);
    }
}
