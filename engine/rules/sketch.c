#include "engine/rules/sketch.h"

#include "engine/terms/syntax.h"

typedef struct {
    const sketch_source *source;
    text *out;
    size_t end;             /* the length of `out` after which operands are left out */
    uint32_t most_operands; /* that are shown of one term */
    bool is_trial;          /* names are only measured */
    id_list opened;         /* the terms that are spelled out, wherever they occur */
    id_list met;            /* the others that a trial has shown, in order of first appearance */
} drawing;

static bool listed(const id_list *list, term_id term) {
    EACH(i, *list)
        if (list->items[i] == term)
            return true;
    return false;
}

static void draw_closed(drawing *pen, term_id term) {
    const sketch_source *source = pen->source;
    if (!source->name(source->context, term, pen->is_trial ? NULL : pen->out))
        text_format(pen->out, "(%s ...)", operator_of(term_symbol(source->terms, term))->name);
    else if (pen->is_trial)
        text_add(pen->out, "name");
    if (!listed(&pen->met, term))
        array_push(&pen->met, term);
}

static void draw(drawing *pen, term_id term) {
    symbol label = term_symbol(pen->source->terms, term);
    id_span operands = term_children(pen->source->terms, term);
    if (operands.count && !listed(&pen->opened, term)) {
        draw_closed(pen, term);
        return;
    }
    text_add(pen->out, is_leaf(label) ? "" : "(");
    symbol_print(pen->out, pen->source->target, label);
    for (uint32_t i = 0; i < operands.count; i++) {
        text_add(pen->out, " ");
        if (i == pen->most_operands || pen->out->count > pen->end) {
            text_add(pen->out, "...");
            break;
        }
        draw(pen, operands.items[i]);
    }
    text_add(pen->out, is_leaf(label) ? "" : ")");
}

static void draw_all(drawing *pen, id_span roots, uint32_t room) {
    pen->end = (size_t)pen->out->count + room;
    EACH(i, roots) {
        text_add(pen->out, i ? " => " : "");
        draw(pen, roots.items[i]);
    }
}

static bool fits(drawing *pen, id_span roots, uint32_t room) {
    uint32_t start = pen->out->count;
    draw_all(pen, roots, room);
    bool within = pen->out->count - start <= room;
    pen->out->count = start;
    return within;
}

/* For roots whose own operands overrun the room. */
static void keep_leading_operands(drawing *pen, id_span roots, uint32_t room) {
    pen->most_operands = 1;
    while (fits(pen, roots, room))
        pen->most_operands++;
    pen->most_operands--;
}

static void open_what_fits(drawing *pen, id_span roots, uint32_t room, bool named_too) {
    const sketch_source *source = pen->source;
    EACH(i, pen->met) {
        term_id term = pen->met.items[i];
        if (listed(&pen->opened, term) || (!named_too && source->name(source->context, term, NULL)))
            continue;
        uint32_t met = pen->met.count;
        array_push(&pen->opened, term);
        if (!fits(pen, roots, room)) {
            pen->opened.count--;
            pen->met.count = met;
        }
    }
}

void sketch_terms(text *out, const sketch_source *source, id_span roots, uint32_t room) {
    drawing pen = {.source = source, .out = out, .most_operands = UINT32_MAX, .is_trial = true};
    array_append(&pen.opened, roots);
    bool has_room = fits(&pen, roots, room);
    for (int named_too = 0; has_room && named_too < 2; named_too++)
        open_what_fits(&pen, roots, room, named_too);
    if (!has_room)
        keep_leading_operands(&pen, roots, room);
    pen.is_trial = false;
    draw_all(&pen, roots, 2 * room);
    array_free(&pen.opened);
    array_free(&pen.met);
}
