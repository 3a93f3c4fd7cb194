#include "engine/phases/parts/assembly.h"

#include "engine/logic/terms/rows.h"

typedef struct {
    assembly *out;
    const timetable *table;
    term_copier whole;   /* from the specification */
    term_copier control; /* from the control logic */
} assembler;

static term_id made_of(assembler *work, term_id original) {
    const design_parts *parts = work->table->parts;
    uint32_t bit = parts->control.output_at.items[parts_position(parts, original)];
    if (bit != NO_ID)
        copier_bind(
            &work->whole, original,
            copier_copy(&work->control, derivation_result(work->table->control)->items[bit].term));
    return copier_copy(&work->whole, original);
}

static void replace(assembler *work, term_id original, term_id made, bool is_fresh) {
    const design_parts *parts = work->table->parts;
    copier_bind(&work->whole, original, made);
    uint32_t bit = parts->control.input_at.items[parts_position(parts, original)];
    if (bit != NO_ID)
        copier_bind(&work->control, term_input(&work->table->control->shape->terms, bit), made);
    if (is_fresh)
        array_push(&work->out->sums, (replacement){original, made});
}

static void place_result(assembler *work, const design_part *part, const derivation *result,
                         id_span leaves, bool is_fresh) {
    term_store *terms = work->whole.into;
    term_copier copier = derivation_copier(result, terms, leaves);
    id_list bits = {0};
    EACH(bit, *derivation_result(result))
        array_push(&bits, copier_copy(&copier, derivation_result(result)->items[bit].term));
    if (part->is_whole)
        replace(work, part->word, bits.count == 1 ? bits.items[0] : make_row(terms, SPAN_OF(bits)),
                is_fresh);
    EACH(i, part->picks) {
        uint32_t bit = part_bit_of(part, terms, i);
        replace(work, part->picks.items[i],
                bit < bits.count ? bits.items[bit] : term_constant(terms, 0), is_fresh);
    }
    copier_free(&copier);
    array_free(&bits);
}

static void place_as_written(assembler *work, const design_part *part) {
    replace(work, part->word, copier_copy(&work->whole, part->word), false);
    EACH(i, part->picks)
        replace(work, part->picks.items[i], copier_copy(&work->whole, part->picks.items[i]), false);
}

static bool place_part(assembler *work, uint32_t index, bool is_fresh) {
    const design_part *part = &work->table->parts->items.items[index];
    const derivation *result = work->table->items.items[index].result;
    id_list leaves = {0};
    bool is_ready = true;
    EACH(i, part->leaves) {
        array_push(&leaves, made_of(work, part->leaves.items[i]));
        is_ready &= array_last(&leaves) != NO_TERM;
    }
    if (is_ready && result)
        place_result(work, part, result, SPAN_OF(leaves), is_fresh);
    else if (is_ready)
        place_as_written(work, part);
    array_free(&leaves);
    return is_ready;
}

bool assemble(assembly *out, const timetable *table, const bool *fresh, const word_list *outputs,
              term_store *terms) {
    *out = (assembly){0};
    const control_logic *control = &table->parts->control;
    id_list inputs = {0};
    EACH(i, control->inputs)
        array_push(&inputs, is_leaf(term_symbol(terms, control->inputs.items[i]))
                                ? control->inputs.items[i]
                                : NO_TERM);
    assembler work = {out,
                      table,
                      {.into = terms, .from = terms},
                      derivation_copier(table->control, terms, SPAN_OF(inputs))};
    bool is_whole = true;
    EACH(index, table->items)
        is_whole = is_whole && place_part(&work, index, fresh && fresh[index]);
    for (uint32_t i = 0; is_whole && i < outputs->count; i++)
        array_push(&out->words,
                   (word){made_of(&work, outputs->items[i].term), outputs->items[i].width});
    for (uint32_t i = 0; is_whole && !fresh && i < control->outputs.count; i++)
        array_push(&out->control, (replacement){control->outputs.items[i],
                                                made_of(&work, control->outputs.items[i])});
    copier_free(&work.whole);
    copier_free(&work.control);
    array_free(&inputs);
    return is_whole;
}

void assembly_free(assembly *gone) {
    array_free(&gone->words, &gone->sums, &gone->control);
}
