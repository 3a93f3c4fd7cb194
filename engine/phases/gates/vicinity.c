#include "engine/phases/gates/vicinity.h"

#include "engine/base/hash.h"
#include "engine/phases/gates/tabulate.h"

enum {
    LEAF_LIMIT = 8,
    LOCAL_LANES = 1 << (LEAF_LIMIT - TRUTH_VARIABLES),
    CONE_LIMIT = 32,
    MEMBER_LIMIT = 56,
    GLOBAL_LIMIT = 1500, /* gates; trying each against all takes the square of this */
    READER_LIMIT = 24,   /* how many readers of one signal are looked at */
};

enum { IS_MEMBER = 1, IS_LEAF = 2, IS_BARRED = 4 };

static divisor divisor_of(const vicinity *view, uint32_t position, const uint64_t *table) {
    divisor made = {0, table, view->circuit->elements.items[position].output};
    for (uint32_t lane = 0; lane < view->lanes; lane++)
        made.sample |= table[lane] & view->sample_masks[lane];
    return made;
}

vicinity vicinity_create(const graph_view *now, gate_circuit *circuit) {
    bool is_global = analysis_is_exhaustive(now->facts) && circuit->elements.count <= GLOBAL_LIMIT;
    vicinity view = {.lanes = is_global ? analysis_lanes(now->facts) : LOCAL_LANES,
                     .circuit = circuit,
                     .is_global = is_global,
                     .signals = allocate(circuit->elements.count, sizeof(divisor)),
                     .marks = allocate(circuit->elements.count, sizeof(uint8_t)),
                     .tables = allocate(MEMBER_LIMIT * LOCAL_LANES, sizeof(uint64_t))};
    view.sample_masks = allocate(view.lanes, sizeof *view.sample_masks);
    uint64_t state = 0;
    for (uint32_t row = 0; row < 64; row++)
        view.sample_masks[random_below(&state, view.lanes)] |= (uint64_t)1 << row;
    for (uint32_t position = 1; is_global && position < circuit->elements.count; position++) {
        class_id owner = circuit->elements.items[position].output.part;
        view.signals[position] =
            divisor_of(&view, position, analysis_signature(now->facts, owner).planes);
        array_push(&view.members, position);
    }
    return view;
}

void vicinity_free(vicinity *view) {
    array_free(&view->divisors, &view->members, &view->leaves, &view->owned);
    free(view->signals);
    free(view->marks);
    free(view->tables);
    free(view->sample_masks);
}

static void add_leaf(vicinity *view, uint32_t position) {
    if (view->marks[position] & IS_MEMBER)
        return;
    view->marks[position] = IS_MEMBER | IS_LEAF;
    array_push(&view->members, position);
    array_push(&view->leaves, position);
}

/* The leaf whose operands add the fewest leaves, the latest among equals; NO_ID if none fits. */
static uint32_t leaf_to_open(const vicinity *view) {
    uint32_t best = NO_ID, fewest = LEAF_LIMIT + 1 - view->leaves.count;
    delay latest = -1;
    EACH(i, view->leaves) {
        const element *leaf = &view->circuit->elements.items[view->leaves.items[i]];
        uint32_t added =
            (uint32_t)!view->marks[leaf->operands[0]] + !view->marks[leaf->operands[1]];
        if (is_gate(leaf->label) &&
            (added < fewest || (added == fewest && leaf->output.arrival > latest))) {
            best = i;
            fewest = added;
            latest = leaf->output.arrival;
        }
    }
    return best;
}

static void grow_cone(vicinity *view, uint32_t position) {
    add_leaf(view, position);
    for (uint32_t i = 0; i != NO_ID && view->members.count < CONE_LIMIT; i = leaf_to_open(view)) {
        uint32_t opened = view->leaves.items[i];
        view->leaves.items[i] = array_last(&view->leaves);
        view->leaves.count--;
        view->marks[opened] = IS_MEMBER;
        add_leaf(view, view->circuit->elements.items[opened].operands[0]);
        add_leaf(view, view->circuit->elements.items[opened].operands[1]);
    }
    array_sort(&view->members, id_order);
}

/* Adds the gates beside the cone that read only members. */
static void grow_sideways(vicinity *view, uint32_t target) {
    EACH(i, view->members) {
        id_span readers = readers_of(view->circuit, view->members.items[i]);
        for (uint32_t j = 0; j < LESSER(readers.count, (uint32_t)READER_LIMIT); j++) {
            const uint32_t *operands = view->circuit->elements.items[readers.items[j]].operands;
            if (view->members.count == MEMBER_LIMIT || view->marks[readers.items[j]] ||
                !view->marks[operands[0]] || !view->marks[operands[1]] || operands[0] == target ||
                operands[1] == target)
                continue;
            view->marks[readers.items[j]] = IS_MEMBER;
            array_push(&view->members, readers.items[j]);
        }
    }
}

static void simulate_members(vicinity *view) {
    assert(view->members.count <= MEMBER_LIMIT && view->leaves.count <= LEAF_LIMIT);
    uint32_t variable = 0;
    EACH(i, view->members) {
        uint32_t position = view->members.items[i];
        const element *gate = &view->circuit->elements.items[position];
        const uint64_t *left = view->signals[gate->operands[0]].table;
        const uint64_t *right = view->signals[gate->operands[1]].table;
        uint64_t *table = view->tables + i * LOCAL_LANES;
        bool is_free = view->marks[position] & IS_LEAF;
        for (uint32_t lane = 0; lane < LOCAL_LANES; lane++)
            table[lane] =
                is_free ? variable_lane(variable, lane)
                        : truth_gate(gate->label, truth_invert_if(left[lane], gate->inverted[0]),
                                     truth_invert_if(right[lane], gate->inverted[1]));
        variable += is_free;
        view->signals[position] = divisor_of(view, position, table);
    }
}

static void bar_dependents(vicinity *view, uint32_t target) {
    view->marks[target] = IS_BARRED;
    for (uint32_t position = target + 1; position < view->circuit->elements.count; position++) {
        const uint32_t *operands = view->circuit->elements.items[position].operands;
        view->marks[position] = view->marks[operands[0]] | view->marks[operands[1]];
    }
}

/* Lists the gates above the leaves that would go with the target. */
static void find_owned(vicinity *view, uint32_t target) {
    element *elements = view->circuit->elements.items;
    view->owned.count = 0;
    array_push(&view->owned, target);
    EACH(i, view->owned)
        for (uint32_t side = 0; side < 2; side++) {
            uint32_t operand = elements[view->owned.items[i]].operands[side];
            if (--elements[operand].uses == 0 && is_gate(elements[operand].label) &&
                !(view->marks[operand] & IS_LEAF))
                array_push(&view->owned, operand);
        }
    EACH(i, view->owned)
        for (uint32_t side = 0; side < 2; side++)
            elements[elements[view->owned.items[i]].operands[side]].uses++;
    view->own_gates = view->owned.count;
}

void vicinity_move(vicinity *view, uint32_t position, delay latest, bool spare_own) {
    assert(is_gate(view->circuit->elements.items[position].label));
    if (view->is_global) {
        bar_dependents(view, position);
    } else {
        view->members.count = view->leaves.count = 0;
        grow_cone(view, position);
        grow_sideways(view, position);
        simulate_members(view);
    }
    find_owned(view, position);
    for (uint32_t i = 0; i < (spare_own ? view->owned.count : 1); i++)
        view->marks[view->owned.items[i]] |= IS_BARRED;
    view->target = view->signals[position];
    view->divisors.count = 0;
    EACH(i, view->members) {
        uint32_t member = view->members.items[i];
        if (member && !(view->marks[member] & IS_BARRED) &&
            view->signals[member].bit.arrival <= latest)
            array_push(&view->divisors, view->signals[member]);
        view->marks[member] = 0;
    }
}
