#include "engine/proof/lemmas.h"

#include "engine/logic/terms/lemma.h"
#include "engine/proof/proof.h"

typedef struct {
    term_id body;
    derivation *found;  /* NULL if it is malformed */
    const xag *circuit; /* NULL if it is not proved */
} checked_body;

typedef ARRAY(checked_body) checked_list;

static bool check_body(proved_lemmas *out, checked_body *entry, cancel_flag cancel,
                       failure *error) {
    const derivation *found = entry->found;
    xag built = xag_build(found->shape, derivation_result(found), &UNIT_DELAYS);
    array_push(&out->circuits, duplicate(&built, 1, sizeof built));
    proof_trail trail = {.witnesses = found->witnesses};
    EACH(step, found->steps)
        array_push(&trail.steps, &found->steps.items[step]);
    proof_kind proof = proof_check(found->shape, &built, &trail, cancel, error);
    array_free(&trail.steps);
    entry->circuit = proof >= PROOF_FORMAL ? array_last(&out->circuits) : NULL;
    if (proof == PROOF_NONE && error->kind == FAILURE_CHECK)
        failure_set(error, FAILURE_CHECK, "a part that was optimised apart: %s", error->message);
    return proof != PROOF_NONE;
}

/* What a lemma says of its word is not believed: the terms that the circuit is known to give are
 * made afresh from the shape. */
static void add_instances(proved_lemmas *out, design *target, lemma claim,
                          const checked_body *entry) {
    id_list leaves = {0};
    array_append(&leaves, term_children(&target->terms, claim.leaves));
    term_copier copier = derivation_copier(entry->found, &target->terms, SPAN_OF(leaves));
    proved_part part = {.circuit = entry->circuit, .leaves = claim.leaves};
    copier_copy_words(&copier, &entry->found->shape->outputs, &part.gives);
    array_push(&out->parts, part);
    copier_free(&copier);
    array_free(&leaves);
}

static uint32_t index_of(const checked_list *checked, const term_store *terms, lemma claim) {
    uint32_t at = 0;
    while (
        at < checked->count &&
        (checked->items[at].body != claim.body || !checked->items[at].found ||
         checked->items[at].found->shape->input_count != term_children(terms, claim.leaves).count))
        at++;
    return at;
}

bool lemmas_prove(proved_lemmas *out, design *target, id_span lemmas, cancel_flag cancel,
                  failure *error) {
    *out = (proved_lemmas){0};
    checked_list checked = {0};
    bool is_right = true;
    for (uint32_t i = 0; is_right && i < lemmas.count; i++) {
        lemma claim;
        if (!lemma_read(&target->terms, lemmas.items[i], &claim))
            continue;
        uint32_t at = index_of(&checked, &target->terms, claim);
        if (at == checked.count) {
            array_push(&checked,
                       (checked_body){claim.body, lemma_unpack(&target->terms, claim), NULL});
            is_right =
                !checked.items[at].found || check_body(out, &checked.items[at], cancel, error);
        }
        if (checked.items[at].circuit)
            add_instances(out, target, claim, &checked.items[at]);
    }
    EACH(at, checked)
        derivation_free(checked.items[at].found);
    array_free(&checked);
    return is_right;
}

void proved_lemmas_free(proved_lemmas *gone) {
    EACH(i, gone->circuits) {
        xag_free(gone->circuits.items[i]);
        free(gone->circuits.items[i]);
    }
    EACH(i, gone->parts)
        array_free(&gone->parts.items[i].gives);
    array_free(&gone->circuits, &gone->parts);
}
