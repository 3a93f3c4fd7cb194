#include "engine/phases/parts/parts.h"

#include "engine/egraph/egraph.h"

#include <stdio.h>

static bool is_word_operator(symbol label) {
    return is_arithmetic(label) && label != OP_PICK;
}

typedef struct {
    design_parts *parts;
    const design *target;
    const term_store *terms;
    bool *is_read, *is_read_whole; /* by position */
} cutter;

static void mark_read(cutter *work, term_id term, bool as_whole) {
    if (!is_word_operator(term_symbol(work->terms, term)))
        return;
    work->is_read[parts_position(work->parts, term)] = true;
    work->is_read_whole[parts_position(work->parts, term)] |= as_whole;
}

static void mark_words(cutter *work) {
    EACH(i, work->target->outputs)
        mark_read(work, work->target->outputs.items[i].term, true);
    EACH(at, work->parts->cone.order) {
        term_id term = work->parts->cone.order.items[at];
        symbol label = term_symbol(work->terms, term);
        id_span operands = term_children(work->terms, term);
        for (uint32_t i = 0; !is_word_operator(label) && i < operands.count; i++)
            mark_read(work, operands.items[i], label != OP_PICK);
    }
}

/* Walks down from the word, and has the copier put an input in the place of each bit that it meets.
 */
static void find_leaves(design_part *part, term_copier *copier) {
    term_cone seen = {0};
    id_list pending = {0};
    array_push(&pending, part->word);
    while (pending.count) {
        id_span operands = term_children(copier->from, array_pop(&pending));
        uint32_t before = part->leaves.count;
        for (uint32_t i = operands.count; i-- > 0;) {
            term_id operand = operands.items[i];
            symbol label = term_symbol(copier->from, operand);
            if (symbol_operator(label) == OP_CONSTANT || !term_cone_include(&seen, operand))
                continue;
            if (is_word_operator(label)) {
                array_push(&pending, operand);
                continue;
            }
            copier_bind(copier, operand, term_input(copier->into, part->leaves.count));
            array_push(&part->leaves, operand);
        }
        if (part->leaves.count > before)
            array_push(&part->operand_widths, part->leaves.count - before);
    }
    array_free(&pending);
    term_cone_free(&seen);
}

static void add_pick(design_part *part, const term_store *terms, term_id pick) {
    uint32_t at = part->picks.count;
    array_push(&part->picks, pick);
    for (; at && term_amount(terms, part->picks.items[at - 1]) > term_amount(terms, pick); at--)
        part->picks.items[at] = part->picks.items[at - 1];
    part->picks.items[at] = pick;
}

static void find_parts(cutter *work) {
    design_parts *parts = work->parts;
    EACH(at, parts->cone.order) {
        term_id term = parts->cone.order.items[at];
        id_span operands = term_children(work->terms, term);
        uint32_t level = 0;
        EACH(i, operands)
            level = GREATER(level, parts->levels.items[parts_position(parts, operands.items[i])]);
        array_push(&parts->levels, level + work->is_read[at]);
        array_push(&parts->part_at, work->is_read[at] ? parts->items.count : NO_ID);
        if (work->is_read[at])
            array_push(
                &parts->items,
                (design_part){.word = term, .is_whole = work->is_read_whole[at], .level = level});
        uint32_t source = term_symbol(work->terms, term) == OP_PICK
                              ? parts->part_at.items[parts_position(parts, operands.items[1])]
                              : NO_ID;
        if (source != NO_ID)
            add_pick(&parts->items.items[source], work->terms, term);
    }
}

static void cut_shape(design_part *part, const term_store *terms, term_store *shapes) {
    term_copier copier = {.into = shapes, .from = terms};
    find_leaves(part, &copier);
    term_id whole = copier_copy(&copier, part->word);
    uint32_t width = term_width(shapes, whole);
    part->is_whole |= part->picks.count >= width;
    part->width = part->is_whole ? width : part->picks.count;
    id_list results = {0};
    if (part->is_whole)
        array_push(&results, whole);
    for (uint32_t i = 0; !part->is_whole && i < part->picks.count; i++)
        array_push(&results, copier_copy(&copier, part->picks.items[i]));
    part->shape = term_make(shapes, OP_SUM, SPAN_OF(results));
    array_free(&results);
    copier_free(&copier);
}

static void release_parts(void *answer) {
    design_parts *parts = answer;
    EACH(i, parts->items) {
        design_part *part = &parts->items.items[i];
        array_free(&part->leaves, &part->operand_widths, &part->picks);
    }
    array_free(&parts->items, &parts->part_at, &parts->levels);
    control_free(&parts->control);
    term_store_free(&parts->shapes);
    term_cone_free(&parts->cone);
    free(parts);
}

const design_parts *parts_of(memo *known, const design *target) {
    memo_key key = {"parts", 0};
    design_parts *parts = memo_find(known, key);
    if (parts)
        return parts;
    parts = allocate(1, sizeof *parts);
    term_cone_add_words(&parts->cone, &target->terms, &target->outputs);
    cutter work = {parts, target, &target->terms, allocate(parts->cone.order.count, sizeof(bool)),
                   allocate(parts->cone.order.count, sizeof(bool))};
    mark_words(&work);
    find_parts(&work);
    free(work.is_read);
    free(work.is_read_whole);
    EACH(i, parts->items)
        cut_shape(&parts->items.items[i], &target->terms, &parts->shapes);
    control_cut(parts, target);
    return memo_keep(known, key, parts, release_parts);
}

uint32_t part_bit_of(const design_part *part, const term_store *terms, uint32_t pick) {
    return part->is_whole ? term_amount(terms, part->picks.items[pick]) : pick;
}

/* Letters up to q, as r is the result, and then names with a number. */
static void add_operand(design *shape, uint32_t number, uint32_t width) {
    char name[16] = {(char)('a' + number)};
    if (number >= 'r' - 'a')
        snprintf(name, sizeof name, "x%u_", number + 1);
    design_add_vector(shape, name, false, width);
}

design *part_design(const design_parts *parts, uint32_t index, const design *target) {
    const design_part *part = &parts->items.items[index];
    design *shape = allocate(1, sizeof *shape);
    text name = {0};
    text_format(&name, "%s_part%u", target->name, index + 1);
    shape->name = text_release(&name);
    shape->outside.is_part = true;
    EACH(i, part->operand_widths)
        add_operand(shape, i, part->operand_widths.items[i]);
    design_add_vector(shape, "r", true, part->width);
    term_copier copier = {.into = &shape->terms, .from = &parts->shapes};
    id_span results = term_children(&parts->shapes, part->shape);
    EACH(i, results)
        array_push(&shape->outputs, (word){copier_copy(&copier, results.items[i]),
                                           part->is_whole ? part->width : 1});
    copier_free(&copier);
    return shape;
}
