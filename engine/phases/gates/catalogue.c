#include "engine/phases/gates/catalogue.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/simulate.h"

enum {
    FUNCTION_LIMIT = 1 << 14, /* six variables have 14,274 */
    LANE_LIMIT = FUNCTION_LIMIT / 64,
};

static uint32_t slot_of(truth function, uint32_t bits) {
    return (uint32_t)((function ^ function >> 29) * 0x9e3779b97f4a7c15U >> (64 - bits));
}

static void add_function(catalogue *known, id_table *index, truth function) {
    function = truth_normal(function);
    EACH_HASHED(held, index, hash_mix(1, function))
        if (known->functions.items[held] == function)
            return;
    id_table_add(index, hash_mix(1, function), known->functions.count);
    array_push(&known->functions, function);
    array_push(&known->functions, ~function);
}

/* Adds the gates on one function from `first` up to `end` and one below `partners`. */
static void add_gates(catalogue *known, id_table *index, uint32_t first, uint32_t end,
                      uint32_t partners) {
    for (symbol gate = OP_AND; gate <= OP_XOR; gate += OP_XOR - OP_AND)
        for (uint32_t i = first; i < end; i++)
            for (uint32_t j = 0; j < partners; j++)
                add_function(
                    known, index,
                    truth_gate(gate, known->functions.items[i], known->functions.items[j]));
}

catalogue *catalogue_create(uint32_t variables) {
    assert(variables <= TRUTH_VARIABLES);
    catalogue *known = allocate(1, sizeof *known);
    id_table index = {0};
    add_function(known, &index, 0);
    for (uint32_t variable = 0; variable < variables; variable++)
        add_function(known, &index, truth_variable(variable));
    uint32_t literals = known->within[0] = known->functions.count;
    add_gates(known, &index, 0, literals, literals);
    uint32_t gates = known->within[1] = known->functions.count;
    add_gates(known, &index, literals, gates, literals);
    add_gates(known, &index, literals, gates, gates);
    known->within[2] = known->functions.count;
    id_table_free(&index);
    assert(known->functions.count <= FUNCTION_LIMIT);

    known->rows = TRUTH_ONE >> (64 - (1U << variables));
    known->lanes = (known->functions.count + 63) / 64;
    known->holders = allocate((size_t)64 * known->lanes, sizeof *known->holders);
    EACH(i, known->functions)
        for (truth ones = known->functions.items[i] & known->rows; ones; ones &= ones - 1)
            known->holders[lowest_one(ones) * known->lanes + i / 64] |= (uint64_t)1 << i % 64;
    return known;
}

void catalogue_free(catalogue *known) {
    if (!known)
        return;
    array_free(&known->functions);
    free(known->holders);
    free(known);
}

VECTORISED static void intersect_rows(const catalogue *known, truth ones, uint32_t lanes,
                                      uint64_t *restrict out) {
    memset(out, 0xff, lanes * sizeof *out);
    for (; ones; ones &= ones - 1) {
        const uint64_t *row = known->holders + (size_t)lowest_one(ones) * known->lanes;
        for (uint32_t lane = 0; lane < lanes; lane++)
            out[lane] &= row[lane];
    }
}

void catalogue_covers(catalogue *known, truth ones, uint32_t count, id_list *out) {
    assert(count <= known->functions.count);
    uint64_t found[LANE_LIMIT];
    uint32_t lanes = (count + 63) / 64;
    intersect_rows(known, ones & known->rows, lanes, found);
    out->count = 0;
    for (uint32_t lane = 0; lane < lanes; lane++)
        for (uint64_t bits = found[lane]; bits; bits &= bits - 1)
            if (lane * 64 + lowest_one(bits) < count)
                array_push(out, lane * 64 + lowest_one(bits));
    known->work -= 2 * lanes + out->count;
}

/* One of the two must be 0 on at least half of the rows where the result is. */
static bool and_pairs(catalogue *known, bool dual, const pair_query *query) {
    truth ones = truth_invert_if(query->value, dual) & query->care, zeros = query->care & ~ones;
    const truth *functions = known->functions.items;
    id_list covers = {0};
    catalogue_covers(known, ones, query->count, &covers);
    bool going = true;
    for (uint32_t i = 0; going && i < covers.count; i++) {
        truth first = functions[covers.items[i]], left_over = first & zeros;
        if (2 * count_ones(left_over) > count_ones(zeros))
            continue;
        for (uint32_t j = 0; going && j < covers.count; j++) {
            truth second = functions[covers.items[j]];
            if (!(second & left_over))
                going = query->visit(
                    (decomposition){dual ? OP_OR : OP_AND,
                                    {truth_invert_if(first, dual), truth_invert_if(second, dual)}},
                    query->context);
        }
        going = going && (known->work -= covers.count) > 0;
    }
    array_free(&covers);
    return going;
}

/* On the rows that matter, and inverted if need be to be 0 on the first of them. */
static truth restricted(truth function, truth care) {
    return truth_invert_if(function, function & care & -care) & care;
}

static bool xor_pairs(catalogue *known, const pair_query *query) {
    assert(query->count && query->count <= known->functions.count);
    const truth *functions = known->functions.items, care = query->care;
    uint32_t bits = 65 - (uint32_t)__builtin_clzll(query->count);
    uint16_t heads[2 * FUNCTION_LIMIT], next[FUNCTION_LIMIT / 2];
    memset(heads, 0, sizeof *heads << bits);
    truth value = restricted(query->value, care);
    for (uint32_t i = 0; i < query->count; i += 2) {
        truth first = restricted(functions[i], care);
        for (uint32_t j = heads[slot_of(first ^ value, bits)]; j; j = next[j - 1]) {
            truth second = functions[2 * (j - 1)];
            truth difference = (functions[i] ^ second ^ query->value) & care;
            if (difference && difference != care)
                continue;
            decomposition found = {OP_XOR, {functions[i], truth_invert_if(second, difference)}};
            if (!query->visit(found, query->context) || --known->work <= 0)
                return false;
        }
        uint16_t *head = &heads[slot_of(first, bits)];
        next[i / 2] = *head;
        *head = (uint16_t)(i / 2 + 1);
    }
    return (known->work -= 2 * query->count) > 0;
}

bool catalogue_pairs(catalogue *known, symbol gate, const pair_query *query) {
    return gate == OP_XOR ? xor_pairs(known, query) : and_pairs(known, gate == OP_OR, query);
}
