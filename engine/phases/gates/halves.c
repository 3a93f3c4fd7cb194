#include "engine/phases/gates/halves.h"

#include "engine/base/hash.h"

enum {
    PARTITIONS_TRIED = 8,
    WEIGHT_SLOTS = 1 << 16,
    /* Up to this many variables a factor's own AND chain is looked for, as there are few functions.
     */
    CHAINED_VARIABLES = 4,
};

typedef struct {
    truth function;
    uint32_t weight;
} known_weight;

typedef struct {
    const rule_context *now;
    known_weight *weights; /* by hash */
    uint64_t random;
} annealer;

static uint32_t power_at_least(uint32_t value) {
    return value < 2 ? value : 2U << (31 - __builtin_clz(value - 1));
}

/* The sum of 2^depth over the operands that the factor brings to an AND. */
static uint32_t weigh(const rule_context *now, truth factor) {
    uint32_t variables = count_ones(truth_support(factor));
    uint32_t depth = shallow_depth(shallows_of(now), factor, 3, NULL);
    if (depth > 3 && variables == TRUTH_VARIABLES)
        return 48;
    if (variables > CHAINED_VARIABLES && depth > 2)
        return 1U << depth;
    chain operands = form_chain(forms_of(now), factor, (const delay[TRUTH_VARIABLES]){0}, OP_AND);
    return LESSER(1U << depth,
                  (uint32_t)(operands.load * (float)(1 << operands.latest / GATE_DELAY)));
}

static uint32_t weight_of(annealer *work, truth factor) {
    if (factor == TRUTH_ONE)
        return 0;
    known_weight *slot = &work->weights[hash_mix(hash_mix(0, factor), 0) % WEIGHT_SLOTS];
    if (slot->function != factor)
        *slot = (known_weight){factor, weigh(work->now, factor)};
    return slot->weight;
}

static uint32_t product_weight(annealer *work, const truth *factors) {
    return factors[0] && factors[1] ? weight_of(work, factors[0]) + weight_of(work, factors[1]) : 0;
}

/* Lighter factors count too, as they are on the way to a shallower product. */
static int32_t energy_of(uint32_t weight) {
    return (int32_t)(power_at_least(weight) + weight);
}

/* Gaussian elimination: each product clears one column of the matrix for good. */
static product_sum factorise(const function_table *function, uint32_t first_half) {
    product_sum sum = {.sizes = {count_ones(first_half), function->count - count_ones(first_half)}};
    assert(GREATER(sum.sizes[0], sum.sizes[1]) <= TRUTH_VARIABLES);
    uint32_t places[2] = {0, sum.sizes[0]}, width = 1U << sum.sizes[0];
    for (uint32_t variable = 0; variable < function->count; variable++)
        sum.order[places[!(first_half >> variable & 1)]++] = variable;
    function_table matrix = table_reordered(function, sum.order, function->count);
    truth rows[1 << TRUTH_VARIABLES];
    for (uint32_t row = 0; row < 1U << sum.sizes[1]; row++)
        rows[row] = truth_repeat(matrix.lanes[row * width / 64] >> row * width % 64, sum.sizes[0]);
    for (uint32_t row = 0; row < 1U << sum.sizes[1]; row++) {
        truth pivot = rows[row], users = 0;
        for (uint32_t other = row; pivot && other < 1U << sum.sizes[1]; other++)
            if (rows[other] & pivot & -pivot) {
                rows[other] ^= pivot;
                users |= (truth)1 << other;
            }
        sum.factors[sum.count][0] = pivot;
        sum.factors[sum.count][1] = truth_repeat(users, sum.sizes[1]);
        sum.count += pivot != 0;
    }
    return sum;
}

/* Each way to halve the variables, as rank times 2^TABLE_INPUTS plus a mask; the best first. */
static id_list rank_partitions(const function_table *function) {
    id_list ranked = {0};
    uint32_t count = function->count;
    for (uint32_t half = 1; half < 1U << (count - !(count % 2)); half++)
        if (count_ones(half) == count / 2)
            array_push(&ranked, factorise(function, half).count << TABLE_INPUTS | half);
    array_sort(&ranked, id_order);
    return ranked;
}

uint32_t halves_rank(const function_table *function) {
    id_list ranked = rank_partitions(function);
    uint32_t rank = ranked.count ? ranked.items[0] >> TABLE_INPUTS : 0;
    array_free(&ranked);
    return rank;
}

/* The constant 1, a literal, or a gate or two on literals. */
static truth simple_function(annealer *work, uint32_t variables) {
    truth function = TRUTH_ONE;
    for (uint32_t literals = random_below(&work->random, 4); literals > 0; literals--) {
        uint64_t bits = random_next(&work->random);
        truth literal =
            truth_invert_if(truth_variable((uint32_t)(bits >> 8) % variables), bits & 1);
        function = truth_gate(OP_AND + (uint32_t)(bits >> 40) % 3, function, literal);
    }
    return function;
}

/* a b + c d = (a + c) b + c (b + d). A spare product takes any c, with d = 0. */
static void try_move(annealer *work, product_sum *sum, float temperature) {
    assert(sum->count > 1);
    uint64_t bits = random_next(&work->random);
    uint32_t i = (uint32_t)(bits & 0xffff) % sum->count, side = bits >> 16 & 1;
    uint32_t j = (i + 1 + (uint32_t)(bits >> 17 & 0x7fff) % (sum->count - 1)) % sum->count;
    truth first[2] = {sum->factors[i][0], sum->factors[i][1]};
    truth second[2] = {sum->factors[j][0], sum->factors[j][1]};
    if (!first[0] || !first[1])
        return;
    uint32_t before[2] = {product_weight(work, first), product_weight(work, second)};
    if (!second[0] || !second[1]) {
        second[side] = simple_function(work, sum->sizes[side]);
        second[!side] = 0;
    }
    first[side] ^= second[side];
    second[!side] ^= first[!side];
    uint32_t after[2] = {product_weight(work, first), product_weight(work, second)};
    int32_t rise =
        energy_of(after[0]) + energy_of(after[1]) - energy_of(before[0]) - energy_of(before[1]);
    /* The leading zeros of random bits are spread geometrically. */
    if ((float)rise > temperature * (float)__builtin_clz((uint32_t)(bits >> 32) | 1))
        return;
    memcpy(sum->factors[i], first, sizeof first);
    memcpy(sum->factors[j], second, sizeof second);
    for (uint32_t k = 0; k < 2; k++)
        sum->load += power_at_least(after[k]) - power_at_least(before[k]);
}

static product_sum anneal(annealer *work, product_sum sum, uint32_t moves) {
    sum.load = 0;
    for (uint32_t i = 0; i < sum.count; i++)
        sum.load += power_at_least(product_weight(work, sum.factors[i]));
    product_sum best = sum;
    float heat = (float)sum.load / (float)(4 * sum.count);
    for (uint32_t move = 0; move < moves && !cancelled(work->now->view.cancel); move++) {
        try_move(work, &sum, heat * (1 - (float)move / (float)moves));
        if (sum.load < best.load)
            best = sum;
    }
    return best;
}

product_sum halves_anneal(const rule_context *now, const function_table *function, uint32_t moves) {
    annealer work = {now, allocate(WEIGHT_SLOTS, sizeof(known_weight)), 0};
    id_list ranked = rank_partitions(function);
    product_sum best = {.load = UINT32_MAX};
    for (uint32_t i = 0; i < LESSER(ranked.count, (uint32_t)PARTITIONS_TRIED); i++) {
        product_sum sum = factorise(function, ranked.items[i] % (1U << TABLE_INPUTS));
        sum.count += SPARE_PRODUCTS;
        sum = anneal(&work, sum, moves / (2 * PARTITIONS_TRIED));
        if (sum.load < best.load)
            best = sum;
    }
    best = anneal(&work, best, moves / 2);
    array_free(&ranked);
    free(work.weights);
    return best;
}

/* A factor goes in whole when exact search beats its chain. */
static void build_factor(const pin_builder *builder, truth factor, const pin *variables,
                         pin_list *parts) {
    const rule_context *now = builder->now;
    chain operands = form_chain(forms_of(now), factor, (const delay[TRUTH_VARIABLES]){0}, OP_AND);
    float weight = operands.load * (float)(1 << operands.latest / GATE_DELAY);
    uint32_t limit = weight > 16 && count_ones(truth_support(factor)) < TRUTH_VARIABLES ? 4 : 3;
    uint32_t depth = shallow_depth(shallows_of(now), factor, limit, now->view.cancel);
    if (depth <= limit && (float)(1U << depth) < weight)
        array_push(parts, shallow_build(shallows_of(now), builder, factor, variables));
    else
        form_build_chain(forms_of(now), builder, factor, variables, OP_AND, parts);
}

pin halves_build(const pin_builder *builder, const function_table *function,
                 const product_sum *sum) {
    assert(sum->sizes[0] + sum->sizes[1] == function->count);
    pin variables[2][TRUTH_VARIABLES] = {0};
    for (uint32_t i = 0; i < function->count; i++) {
        uint32_t side = i >= sum->sizes[0];
        variables[side][i - side * sum->sizes[0]] = function->inputs[sum->order[i]];
    }
    pin_list products = {0}, parts = {0};
    for (uint32_t i = 0; i < sum->count; i++) {
        if (!sum->factors[i][0] || !sum->factors[i][1])
            continue;
        for (uint32_t side = 0; side < 2; side++)
            build_factor(builder, sum->factors[i][side], variables[side], &parts);
        array_push(&products, build_tree(builder, OP_AND, &parts));
    }
    pin whole = build_tree(builder, OP_XOR, &products);
    array_free(&products, &parts);
    return whole;
}
