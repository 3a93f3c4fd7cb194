#include "engine/rules/sketch.h"

#include "engine/logic/terms/syntax.h"

typedef struct {
    const sketch_source *source;
    text *out;
    size_t end;             /* the length of `out` after which operands are left out */
    uint32_t most_operands; /* that are shown of one term */
    bool is_instance;       /* names are only measured */
    id_list opened;         /* the terms that are spelled out, wherever they occur */
    id_list met;            /* the others that a instance has shown, in order of first appearance */
} sketcher;

static bool listed(const id_list *list, term_id term) {
    EACH(i, *list)
        if (list->items[i] == term)
            return true;
    return false;
}

static void draw_closed(sketcher *builder, term_id term) {
    const sketch_source *source = builder->source;
    if (!source->name(source->context, term, builder->is_instance ? NULL : builder->out))
        text_format(builder->out, "(%s ...)", operator_of(term_symbol(source->terms, term))->name);
    else if (builder->is_instance)
        text_add(builder->out, "name");
    if (!listed(&builder->met, term))
        array_push(&builder->met, term);
}

static void draw(sketcher *builder, term_id term) {
    symbol label = term_symbol(builder->source->terms, term);
    id_span operands = term_children(builder->source->terms, term);
    if (operands.count && !listed(&builder->opened, term)) {
        draw_closed(builder, term);
        return;
    }
    text_add(builder->out, is_leaf(label) ? "" : "(");
    symbol_print(builder->out, builder->source->target, label);
    for (uint32_t i = 0; i < operands.count; i++) {
        text_add(builder->out, " ");
        if (i == builder->most_operands || builder->out->count > builder->end) {
            text_add(builder->out, "...");
            break;
        }
        draw(builder, operands.items[i]);
    }
    text_add(builder->out, is_leaf(label) ? "" : ")");
}

static void draw_all(sketcher *builder, id_span roots, uint32_t room) {
    builder->end = (size_t)builder->out->count + room;
    EACH(i, roots) {
        text_add(builder->out, i ? " => " : "");
        draw(builder, roots.items[i]);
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
    const sketch_source *source = builder->source;
    EACH(i, builder->met) {
        term_id term = builder->met.items[i];
        if (listed(&builder->opened, term) ||
            (!named_too && source->name(source->context, term, NULL)))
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
        .source = source, .out = out, .most_operands = UINT32_MAX, .is_instance = true};
    array_append(&builder.opened, roots);
    bool has_room = fits(&builder, roots, room);
    for (int named_too = 0; has_room && named_too < 2; named_too++)
        open_what_fits(&builder, roots, room, named_too);
    if (!has_room)
        keep_leading_operands(&builder, roots, room);
    builder.is_instance = false;
    draw_all(&builder, roots, 2 * room);
    array_free(&builder.opened, &builder.met);
}
