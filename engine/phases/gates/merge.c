/* merge-equal-functions: classes with one signature are one function if the signature is the whole
 * truth table. Otherwise it only names suspects, and a proof decides. */
#include "engine/base/hash.h"
#include "engine/phases/gates/searches.h"
#include "engine/rules/relation.h"

enum {
    /* A signature with fewer ones or zeros than this matches too many others by chance. */
    RARE_VALUES = 16,
    PROOF_LIMIT = 16,  /* in one search */
    PROOF_GATES = 250, /* in a larger multiplier, SAT gives up on all but local equalities */
};

typedef struct {
    uint64_t hash; /* of the signature, inverted if need be to begin with 0 */
    class_id owner;
} fingerprint;

typedef struct {
    pin_builder builder;
    uint32_t lanes;
    uint32_t proofs_left;
} merger;

static int by_hash_then_age(const void *left, const void *right) {
    const fingerprint *a = left, *b = right;
    return a->hash != b->hash ? COMPARE(a->hash, b->hash) : COMPARE(a->owner, b->owner);
}

static const uint64_t *table_of(const merger *work, class_id owner) {
    return analysis_signature(work->builder.now->view.facts, owner).planes;
}

static uint64_t hash_of(const uint64_t *table, uint32_t lanes) {
    uint64_t hash = 1;
    for (uint32_t lane = 0; lane < lanes; lane++)
        hash = hash_mix(hash, truth_invert_if(table[lane], table[0] & 1));
    return hash;
}

VECTORISED static uint32_t rows_differing(const uint64_t *left, const uint64_t *right,
                                          uint32_t lanes) {
    uint32_t rows = 0;
    for (uint32_t lane = 0; lane < lanes; lane++)
        rows += count_ones(left[lane] ^ right[lane]);
    return rows;
}

/* How many rows have the value that the first row has not. */
static uint32_t unlike_first(const uint64_t *table, uint32_t lanes) {
    uint32_t rows = 0;
    for (uint32_t lane = 0; lane < lanes; lane++)
        rows += count_ones(truth_invert_if(table[lane], table[0] & 1));
    return rows;
}

static bool implies(const rule_context *now, class_id first, class_id second) {
    return coincidence_decide(&now->view, (coincidence){{.owner = first}, {.owner = second}, true},
                              NULL) == COINCIDENCE_IMPOSSIBLE;
}

static bool is_proved_equal(merger *work, class_id older, class_id newer) {
    uint32_t rows = unlike_first(table_of(work, newer), work->lanes);
    if (!work->proofs_left || LESSER(rows, 64 * work->lanes - rows) < RARE_VALUES)
        return false;
    work->proofs_left--;
    return implies(work->builder.now, older, newer) && implies(work->builder.now, newer, older);
}

static void merge(merger *work, class_id older, class_id newer) {
    assert(older < newer);
    uint32_t rows = rows_differing(table_of(work, older), table_of(work, newer), work->lanes);
    if (rows && rows != 64 * work->lanes)
        return;
    if (analysis_is_exhaustive(work->builder.now->view.facts) ||
        (!rows && is_proved_equal(work, older, newer)))
        propose_pin(&work->builder, newer, (pin){older, rows != 0, 0});
    else
        proposal_reject(
            work->builder.offers, selected(work->builder.timing, newer)->node,
            "it matches another class on the samples, but no proof says so for all inputs");
}

void search_equal_functions(const rule_context *now, proposals *offers) {
    const gate_extraction *extracted = gate_extraction_for(now, offers, WORK_ON_AREA);
    if (!extracted)
        return;
    const selection *kept = &extracted->kept;
    bool is_exhaustive = analysis_is_exhaustive(now->view.facts);
    merger work = {{now, offers, kept},
                   analysis_lanes(now->view.facts),
                   kept->gates <= PROOF_GATES ? PROOF_LIMIT : 0};
    ARRAY(fingerprint) prints = {0};
    EACH(i, kept->order) {
        class_id owner = kept->order.items[i];
        if (pin_of(kept, owner).part != owner || !(is_exhaustive || kept->uses[owner]))
            continue;
        const uint64_t *table = table_of(&work, owner);
        if (is_exhaustive && !unlike_first(table, work.lanes))
            propose_pin(&work.builder, owner, pin_invert_if(PIN_ZERO, table[0] & 1));
        else
            array_push(&prints, (fingerprint){hash_of(table, work.lanes), owner});
    }
    array_sort(&prints, by_hash_then_age);
    for (uint32_t first = 0, i = 1; i < prints.count && !proposals_closed(offers); i++)
        if (prints.items[i].hash == prints.items[first].hash)
            merge(&work, prints.items[first].owner, prints.items[i].owner);
        else
            first = i;
    array_free(&prints);
}
