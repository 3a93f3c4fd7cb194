/* A lemma is (sum WORD (sum LEAF...) BODY), and a body (sum OUTPUTS WITNESSES STEP...), each of
 * them a `sum` of terms. In a body, (pick 0 N) stands for input N, which the design may not have.
 */
#include "engine/logic/terms/lemma.h"

#include "engine/logic/terms/rows.h"

enum { BODY_OUTPUTS, BODY_WITNESSES, BODY_FIRST_STEP };

void derivation_free(derivation *gone) {
    if (!gone)
        return;
    design_free(gone->shape);
    EACH(i, gone->steps)
        array_free(&gone->steps.items[i]);
    array_free(&gone->steps, &gone->witnesses);
    free(gone);
}

term_copier derivation_copier(const derivation *found, term_store *into, id_span leaves) {
    assert(leaves.count == found->shape->input_count);
    term_copier copier = {.into = into, .from = &found->shape->terms};
    EACH(i, leaves)
        copier_bind(&copier, term_input(&found->shape->terms, i), leaves.items[i]);
    return copier;
}

static term_id pack_terms(term_copier *copier, id_span originals) {
    id_list copies = {0};
    EACH(i, originals)
        array_push(&copies, copier_copy(copier, originals.items[i]));
    term_id packed = term_make(copier->into, OP_SUM, SPAN_OF(copies));
    array_free(&copies);
    return packed;
}

static term_id pack_words(term_copier *copier, const word_list *words) {
    id_list roots = {0};
    EACH(i, *words)
        array_push(&roots, words->items[i].term);
    term_id packed = pack_terms(copier, SPAN_OF(roots));
    array_free(&roots);
    return packed;
}

term_id lemma_pack(term_store *terms, term_id whole, id_span leaves, const derivation *found) {
    id_list stand_ins = {0}, body = {0};
    term_id bits = term_make(terms, OP_SUM, leaves);
    EACH(i, leaves)
        array_push(&stand_ins, make_with_amount(terms, OP_PICK, 0, term_constant(terms, i)));
    term_copier copier = derivation_copier(found, terms, SPAN_OF(stand_ins));
    array_push(&body, pack_words(&copier, &found->shape->outputs));
    array_push(&body, pack_terms(&copier, SPAN_OF(found->witnesses)));
    EACH(i, found->steps)
        array_push(&body, pack_words(&copier, &found->steps.items[i]));
    term_id packed =
        term_make(terms, OP_SUM, SPAN(whole, bits, term_make(terms, OP_SUM, SPAN_OF(body))));
    copier_free(&copier);
    array_free(&stand_ins, &body);
    return packed;
}

bool lemma_read(const term_store *terms, term_id packed, lemma *out) {
    id_span fields = term_children(terms, packed);
    if (term_symbol(terms, packed) != OP_SUM || fields.count != 3)
        return false;
    *out = (lemma){fields.items[0], fields.items[1], fields.items[2]};
    return term_children(terms, out->body).count > BODY_FIRST_STEP;
}

/* False if the body reads an input that no leaf stands for. */
static bool bind_stand_ins(term_copier *copier, term_id body, uint32_t leaf_count) {
    term_cone cone = {0};
    term_cone_add(&cone, copier->from, body);
    bool is_closed = true;
    EACH(at, cone.order) {
        term_id term = cone.order.items[at];
        symbol label = term_symbol(copier->from, term);
        is_closed &= symbol_operator(label) != OP_INPUT;
        if (label != OP_PICK)
            continue;
        symbol number = term_symbol(copier->from, term_children(copier->from, term).items[1]);
        if (symbol_operator(number) == OP_CONSTANT && symbol_payload(number) < leaf_count)
            copier_bind(copier, term, term_input(copier->into, symbol_payload(number)));
    }
    term_cone_free(&cone);
    return is_closed;
}

static bool is_well_formed(const term_store *terms, term_id body) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, body);
    value_range *ranges = term_cone_ranges(&cone, terms);
    bool is_sound = term_cone_is_well_formed(&cone, terms, ranges);
    free(ranges);
    term_cone_free(&cone);
    return is_sound;
}

static word_list unpack_bits(term_copier *copier, term_id list) {
    word_list bits = {0};
    id_span originals = term_children(copier->from, list);
    EACH(i, originals)
        array_push(&bits, (word){copier_copy(copier, originals.items[i]), 1});
    return bits;
}

static bool steps_are_gates(const derivation *found) {
    term_cone cone = {0};
    bool fits = true;
    EACH(i, found->steps) {
        fits &= found->steps.items[i].count == found->shape->output_count;
        term_cone_add_words(&cone, &found->shape->terms, &found->steps.items[i]);
    }
    EACH(at, cone.order)
        fits &= !is_arithmetic(term_symbol(&found->shape->terms, cone.order.items[at]));
    term_cone_free(&cone);
    return fits;
}

static void unpack_body(term_copier *copier, id_span body, derivation *found) {
    design *shape = found->shape;
    shape->outputs = unpack_bits(copier, body.items[BODY_OUTPUTS]);
    EACH(i, shape->outputs)
        shape->outputs.items[i].width =
            GREATER(term_width(&shape->terms, shape->outputs.items[i].term), 1);
    design_add_vector(shape, "result", true, words_width(&shape->outputs));
    id_span witnesses = term_children(copier->from, body.items[BODY_WITNESSES]);
    EACH(i, witnesses)
        array_push(&found->witnesses, copier_copy(copier, witnesses.items[i]));
    for (uint32_t step = BODY_FIRST_STEP; step < body.count; step++)
        array_push(&found->steps, unpack_bits(copier, body.items[step]));
}

derivation *lemma_unpack(const term_store *terms, lemma claim) {
    derivation *found = allocate(1, sizeof *found);
    design *shape = found->shape = allocate(1, sizeof *shape);
    shape->name = duplicate_string("part");
    design_add_vector(shape, "operands", false, term_children(terms, claim.leaves).count);
    term_copier copier = {.into = &shape->terms, .from = terms};
    bool is_sound = bind_stand_ins(&copier, claim.body, shape->input_count) &&
                    is_well_formed(copier.into, copier_copy(&copier, claim.body));
    if (is_sound)
        unpack_body(&copier, term_children(terms, claim.body), found);
    copier_free(&copier);
    if (is_sound && shape->output_count && steps_are_gates(found))
        return found;
    derivation_free(found);
    return NULL;
}
