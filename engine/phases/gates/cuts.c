#include "engine/phases/gates/cuts.h"

enum {
    CUTS_PER_SIZE = 6,
    CUTS_PER_CLASS = (TRUTH_VARIABLES + 1) * CUTS_PER_SIZE + 1,
    LEAD_LIMIT = 16 * GATE_DELAY,
};

/* The best cuts so far of each size, the least loaded first. */
typedef struct {
    cut cuts[TRUTH_VARIABLES + 1][CUTS_PER_SIZE];
    uint32_t counts[TRUTH_VARIABLES + 1];
    const cut_store *store;
    delay arrival; /* of the class */
} ranking;

cut_store cut_store_create(const selection *timing, const delay *arrival) {
    return (cut_store){.timing = timing,
                       .arrival = arrival,
                       .first = allocate(timing->net->id_limit, sizeof(uint32_t)),
                       .count = allocate(timing->net->id_limit, sizeof(uint8_t))};
}

void cut_store_free(cut_store *store) {
    array_free(&store->cuts);
    free(store->first);
    free(store->count);
}

/* An operand's cuts, with the one that is just itself. */
static cut_span operand_cuts(const cut_store *store, class_id operand, cut *out) {
    pin bit = pin_of(store->timing, operand);
    uint32_t count = 1;
    out[0] = (cut){0};
    if (bit.part != NO_ID) {
        out[0] = cut_of_leaf(bit.part);
        for (; count <= store->count[bit.part]; count++)
            out[count] = store->cuts.items[store->first[bit.part] + count - 1];
    }
    for (uint32_t i = 0; i < count; i++)
        out[i].function = truth_invert_if(out[i].function, bit.inverted);
    return (cut_span){out, count};
}

static float load_of(const ranking *best, const cut *made) {
    float load = 0;
    for (uint32_t leaf = 0; leaf < made->count; leaf++) {
        delay lead = best->arrival - best->store->arrival[made->leaves[leaf]];
        load += 1 / (float)(1 << GREATER(0, LESSER(lead, LEAD_LIMIT)) / GATE_DELAY);
    }
    return load;
}

static void rank(cut *found, const cut *const *parts, void *context) {
    (void)parts;
    ranking *best = context;
    cut_drop_unused_leaves(found);
    cut made = *found, *row = best->cuts[made.count];
    uint32_t *count = &best->counts[made.count];
    for (uint32_t i = 0; i < *count; i++)
        if (row[i].filter == made.filter && !cut_leaf_order(&row[i], &made))
            return;
    made.load = load_of(best, &made);
    if (*count == CUTS_PER_SIZE && row[CUTS_PER_SIZE - 1].load <= made.load)
        return;
    uint32_t place = *count < CUTS_PER_SIZE ? (*count)++ : CUTS_PER_SIZE - 1;
    for (; place && row[place - 1].load > made.load; place--)
        row[place] = row[place - 1];
    row[place] = made;
}

cut_span cuts_enumerate(cut_store *store, class_id owner, const choice *const *gates,
                        uint32_t gate_count) {
    ranking best = {.store = store, .arrival = store->arrival[owner]};
    for (uint32_t i = 0; i < gate_count; i++) {
        assert(choice_gates(gates[i]));
        cut lefts[CUTS_PER_CLASS], rights[CUTS_PER_CLASS];
        cut_span operands[] = {operand_cuts(store, gates[i]->operands[0], lefts),
                               operand_cuts(store, gates[i]->operands[1], rights)};
        cuts_combine(gates[i]->label, operands, rank, &best);
    }
    uint32_t first = store->first[owner] = store->cuts.count;
    for (uint32_t size = 0; size <= TRUTH_VARIABLES; size++)
        array_append(&store->cuts, ((cut_span){best.cuts[size], best.counts[size]}));
    assert(store->cuts.count - first < CUTS_PER_CLASS);
    store->count[owner] = (uint8_t)(store->cuts.count - first);
    return (cut_span){store->cuts.items + first, store->count[owner]};
}
