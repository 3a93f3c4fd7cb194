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

static uint64_t filter_of(class_id leaf) {
    return (uint64_t)1 << leaf % 64;
}

/* An operand's cuts, with the one that is just itself. */
static uint32_t operand_cuts(const cut_store *store, class_id operand, cut *out) {
    pin bit = pin_of(store->timing, operand);
    uint32_t count = 1;
    out[0] = (cut){0};
    if (bit.part != NO_ID) {
        out[0] = (cut){truth_variable(0), filter_of(bit.part), {bit.part}, 1, 0};
        for (; count <= store->count[bit.part]; count++)
            out[count] = store->cuts.items[store->first[bit.part] + count - 1];
    }
    for (uint32_t i = 0; i < count; i++)
        out[i].function = truth_invert_if(out[i].function, bit.inverted);
    return count;
}

static bool merge_leaves(const cut *left, const cut *right, cut *out) {
    uint32_t i = 0, j = 0;
    for (out->count = 0; i < left->count || j < right->count; out->count++) {
        if (out->count == TRUTH_VARIABLES)
            return false;
        class_id first = i < left->count ? left->leaves[i] : NO_ID;
        class_id second = j < right->count ? right->leaves[j] : NO_ID;
        out->leaves[out->count] = LESSER(first, second);
        i += first <= second;
        j += second <= first;
    }
    out->filter = left->filter | right->filter;
    return true;
}

/* The function of `part` over the leaves of `whole`, which include its own. */
static truth stretch(const cut *part, const cut *whole) {
    truth function = part->function;
    uint32_t place = whole->count;
    for (uint32_t leaf = part->count; leaf-- > 0;) {
        do
            place--;
        while (whole->leaves[place] != part->leaves[leaf]);
        function = truth_swap(function, leaf, place);
    }
    return function;
}

static void drop_unused_leaves(cut *made) {
    uint32_t kept = 0;
    made->filter = 0;
    for (uint32_t leaf = 0; leaf < made->count; leaf++) {
        if (!truth_depends(made->function, leaf))
            continue;
        made->function = truth_swap(made->function, kept, leaf);
        made->filter |= filter_of(made->leaves[leaf]);
        made->leaves[kept++] = made->leaves[leaf];
    }
    made->count = kept;
}

static float load_of(const ranking *best, const cut *made) {
    float load = 0;
    for (uint32_t leaf = 0; leaf < made->count; leaf++) {
        delay lead = best->arrival - best->store->arrival[made->leaves[leaf]];
        load += 1 / (float)(1 << GREATER(0, LESSER(lead, LEAD_LIMIT)) / GATE_DELAY);
    }
    return load;
}

static void rank(ranking *best, cut made) {
    cut *row = best->cuts[made.count];
    uint32_t *count = &best->counts[made.count];
    for (uint32_t i = 0; i < *count; i++)
        if (row[i].filter == made.filter &&
            !memcmp(row[i].leaves, made.leaves, made.count * sizeof *made.leaves))
            return;
    made.load = load_of(best, &made);
    if (*count == CUTS_PER_SIZE && row[CUTS_PER_SIZE - 1].load <= made.load)
        return;
    uint32_t place = *count < CUTS_PER_SIZE ? (*count)++ : CUTS_PER_SIZE - 1;
    for (; place && row[place - 1].load > made.load; place--)
        row[place] = row[place - 1];
    row[place] = made;
}

static void combine(ranking *best, const choice *gate) {
    cut lefts[CUTS_PER_CLASS], rights[CUTS_PER_CLASS], made = {0};
    uint32_t left_count = operand_cuts(best->store, gate->operands[0], lefts);
    uint32_t right_count = operand_cuts(best->store, gate->operands[1], rights);
    for (const cut *left = lefts; left < lefts + left_count; left++)
        for (const cut *right = rights; right < rights + right_count; right++) {
            if (count_ones(left->filter | right->filter) > TRUTH_VARIABLES ||
                !merge_leaves(left, right, &made))
                continue;
            made.function = truth_gate(gate->label, stretch(left, &made), stretch(right, &made));
            drop_unused_leaves(&made);
            rank(best, made);
        }
}

cut_span cuts_enumerate(cut_store *store, class_id owner, const choice *const *gates,
                        uint32_t gate_count) {
    ranking best = {.store = store, .arrival = store->arrival[owner]};
    for (uint32_t i = 0; i < gate_count; i++)
        combine(&best, gates[i]);
    uint32_t first = store->first[owner] = store->cuts.count;
    for (uint32_t size = 0; size <= TRUTH_VARIABLES; size++)
        array_append(&store->cuts, ((cut_span){best.cuts[size], best.counts[size]}));
    store->count[owner] = (uint8_t)(store->cuts.count - first);
    return (cut_span){store->cuts.items + first, store->count[owner]};
}
