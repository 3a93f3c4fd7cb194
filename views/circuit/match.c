#include "views/circuit/match.h"

#include "engine/phases/products/label.h"
#include "views/circuit/cuts.h"

enum {
    OUTPUT_LIMIT = 4,
    COMPRESSOR_LEAVES = 5,
};

typedef struct {
    cell_map *map;
    term_store *terms;
    const term_cone *cone;
    cut_list cuts;
    cut_span
        group; /* being tried: the cuts of all the bits that are functions of one set of leaves */
} matcher;

/* A cell on the group's leaves, and the bits that turn out to be its outputs. */
typedef struct {
    adder_cell cell;
    uint64_t operands[6], outputs[OUTPUT_LIMIT];
    uint32_t present; /* a mask of outputs */
} candidate;

static term_id leaf_term(const matcher *work, uint32_t leaf) {
    return work->cone->order.items[work->group.items[0].leaves[leaf]];
}

static void take_leaf(const matcher *work, candidate *guess, uint32_t operand, uint32_t leaf,
                      bool is_inverted) {
    guess->cell.operands[operand] = (phased_term){leaf_term(work, leaf), is_inverted};
    guess->operands[operand] = is_inverted ? ~truth_variable(leaf) : truth_variable(leaf);
}

static void add_operands(candidate *guess) {
    const cell_type *shape = found_cell_type(guess->cell.kind);
    const uint64_t *in = guess->operands;
    for (uint32_t operand = 0; operand < shape->input_count; operand++) {
        uint64_t carry = in[operand];
        for (uint32_t output = shape->input_columns[operand]; output < OUTPUT_LIMIT; output++) {
            guess->outputs[output] ^= carry;
            carry &= ~guess->outputs[output];
        }
    }
}

/* The output that a bit with no role yet is, or OUTPUT_LIMIT. */
static uint32_t output_of(const matcher *work, const candidate *guess, const cut *bit) {
    if (work->map->roles.items[bit->root].cell != NO_ID)
        return OUTPUT_LIMIT;
    uint32_t output = 0;
    while (output < OUTPUT_LIMIT &&
           (!guess->outputs[output] ||
            (bit->function != guess->outputs[output] && bit->function != ~guess->outputs[output])))
        output++;
    return output;
}

static void look_for_outputs(const matcher *work, candidate *guess) {
    add_operands(guess);
    EACH(index, work->group)
        guess->present |= 1U << output_of(work, guess, &work->group.items[index]);
}

static bool has_outputs(const candidate *guess, uint32_t mask) {
    return (guess->present & mask) == mask;
}

static void accept(matcher *work, candidate *guess) {
    guess->cell.partner = NO_ID;
    EACH(index, work->group) {
        const cut *bit = &work->group.items[index];
        uint32_t output = output_of(work, guess, bit);
        if (output < OUTPUT_LIMIT)
            work->map->roles.items[bit->root] = (cell_role){
                work->map->cells.count, output, bit->function != guess->outputs[output]};
    }
    array_push(&work->map->cells, guess->cell);
}

/* Tries the leaves in each polarity, from leaf `first` round. The mask `needed` says which outputs
 * make a cell. Fewer inversions go first. */
static bool match_leaves(matcher *work, found_kind kind, uint32_t first, uint32_t needed) {
    static const uint32_t polarities[] = {0, 1, 2, 4, 3, 5, 6, 7};
    uint32_t count = work->group.items[0].count;
    for (uint32_t index = 0; index < COUNT_OF(polarities); index++) {
        candidate guess = {.cell.kind = kind};
        if (polarities[index] >> count)
            continue;
        for (uint32_t operand = 0; operand < count; operand++)
            take_leaf(work, &guess, operand, (first + operand) % count,
                      polarities[index] >> operand & 1);
        look_for_outputs(work, &guess);
        if (has_outputs(&guess, needed)) {
            accept(work, &guess);
            return true;
        }
    }
    return false;
}

static bool is_on_inputs(const matcher *work) {
    for (uint32_t leaf = 0; leaf < work->group.items[0].count; leaf++)
        if (symbol_operator(term_symbol(work->terms, leaf_term(work, leaf))) != OP_INPUT)
            return false;
    return true;
}

/* The leaves in the order of their input bits: one factor's, and then the other's. */
static void order_inputs(const matcher *work, uint32_t *order) {
    uint32_t count = work->group.items[0].count;
    for (uint32_t leaf = 0; leaf < count; leaf++) {
        uint32_t rank = 0;
        for (uint32_t other = 0; other < count; other++)
            rank += term_symbol(work->terms, leaf_term(work, other)) <
                    term_symbol(work->terms, leaf_term(work, leaf));
        order[rank] = leaf;
    }
}

/* Two half adders in a chain compute a triangle adder's outputs too, the middle one by an XOR. */
static bool is_chain_of_halves(const matcher *work, const candidate *guess) {
    EACH(index, work->group) {
        const cut *bit = &work->group.items[index];
        if (guess->cell.kind == FOUND_TRIANGLE && output_of(work, guess, bit) == 1 &&
            term_symbol(work->terms, work->cone->order.items[bit->root]) == OP_XOR)
            return true;
    }
    return false;
}

/* The paper's cells gain from partial products that share factors, so their outputs are functions
 * of the inputs and not of the products. `pairs` gives each product's bit of either factor. */
static void match_products(matcher *work, found_kind kind, const uint32_t (*pairs)[2],
                           uint32_t count, uint32_t telling) {
    uint32_t order[TRUTH_VARIABLES] = {0}, half = work->group.items[0].count / 2;
    order_inputs(work, order);
    for (uint32_t mirror = 0; mirror < 2; mirror++) {
        candidate guess = {.cell.kind = kind};
        uint32_t left[6], right[6];
        for (uint32_t operand = 0; operand < count; operand++) {
            left[operand] = order[pairs[operand][mirror]];
            right[operand] = order[half + pairs[operand][1 - mirror]];
            guess.operands[operand] =
                truth_variable(left[operand]) & truth_variable(right[operand]);
        }
        look_for_outputs(work, &guess);
        if (!(guess.present & telling) || is_chain_of_halves(work, &guess))
            continue;
        for (uint32_t operand = 0; operand < count; operand++)
            guess.cell.operands[operand].term =
                term_make(work->terms, OP_AND,
                          SPAN(leaf_term(work, left[operand]), leaf_term(work, right[operand])));
        accept(work, &guess);
        return;
    }
}

static void match_paper_cells(matcher *work) {
    static const uint32_t triangle[][2] = {{1, 0}, {0, 1}, {1, 1}};
    static const uint32_t p_adder[][2] = {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {2, 1}};
    uint32_t count = work->group.items[0].count;
    if (count == 6 && is_on_inputs(work))
        match_products(work, FOUND_P_ADDER, p_adder, COUNT_OF(p_adder), 1U << 2 | 1U << 3);
    else if (count == 4 && is_on_inputs(work))
        match_products(work, FOUND_TRIANGLE, triangle, COUNT_OF(triangle), 1U << 1);
}

static cut_span group_with_leaves(const matcher *work, const cut *wanted) {
    const cut *any =
        bsearch(wanted, work->cuts.items, work->cuts.count, sizeof *any, cut_leaf_order);
    cut_span group = {any, 0};
    while (any && group.items > work->cuts.items && !cut_leaf_order(group.items - 1, wanted))
        group.items--;
    while (any && group.items + group.count < work->cuts.items + work->cuts.count &&
           !cut_leaf_order(group.items + group.count, wanted))
        group.count++;
    return group;
}

/* The bit with no role yet that computes `table` from some of the group's leaves, which are in
 * `mask`. If three leaves have their sum too, they are an ordinary full adder. */
static const cut *find_carry_out(const matcher *work, uint32_t mask, uint64_t table) {
    cut wanted = {0};
    for (uint32_t leaf = 0; leaf < COMPRESSOR_LEAVES; leaf++)
        if (mask >> leaf & 1)
            wanted.leaves[wanted.count++] = work->group.items[0].leaves[leaf];
    cut_span group = group_with_leaves(work, &wanted);
    const cut *found = NULL;
    EACH(index, group) {
        const cut *bit = &group.items[index];
        uint64_t computed = cut_function_over(bit, work->group.items);
        if (bit->count == 3 && cut_is_parity(bit))
            return NULL;
        if ((computed == table || computed == ~table) &&
            work->map->roles.items[bit->root].cell == NO_ID)
            found = bit;
    }
    return found;
}

/* The two carries may share the count in any way, if one of them ignores an operand. */
static bool try_compressor(matcher *work, uint64_t carry, uint32_t polarity) {
    candidate guess = {.cell.kind = FOUND_COMPRESSOR};
    for (uint32_t leaf = 0; leaf < COMPRESSOR_LEAVES; leaf++)
        take_leaf(work, &guess, leaf, leaf, polarity >> leaf & 1);
    add_operands(&guess);
    uint64_t twos = guess.outputs[1], fours = guess.outputs[2], rest = carry ^ twos;
    if ((carry & ~twos) != fours)
        return false;
    guess.outputs[1] = carry;
    guess.outputs[2] = 0;
    for (uint32_t mask = 0; mask + 1 < 1U << COMPRESSOR_LEAVES; mask++) {
        const cut *other = find_carry_out(work, mask, rest);
        if (!other)
            continue;
        work->map->roles.items[other->root] = (cell_role){
            work->map->cells.count, 2, cut_function_over(other, work->group.items) != rest};
        accept(work, &guess);
        return true;
    }
    return false;
}

static void match_compressor(matcher *work) {
    bool has_sum = false;
    if (work->group.items[0].count != COMPRESSOR_LEAVES || work->group.count < 2)
        return;
    EACH(index, work->group)
        has_sum |= cut_is_parity(&work->group.items[index]) &&
                   work->map->roles.items[work->group.items[index].root].cell == NO_ID;
    /* Inverting all the operands only inverts the outputs, so the last stays as it is. */
    for (uint32_t polarity = 0; has_sum && polarity < 1U << (COMPRESSOR_LEAVES - 1); polarity++)
        EACH(index, work->group)
            if (try_compressor(work, work->group.items[index].function, polarity) ||
                try_compressor(work, ~work->group.items[index].function, polarity))
                return;
}

/* A majority is 1 on half of all inputs, which rules most groups out quickly. */
static void match_full_adder(matcher *work) {
    bool has_balanced = false;
    EACH(index, work->group)
        has_balanced |= __builtin_popcountll(work->group.items[index].function) == 32 &&
                        !cut_is_parity(&work->group.items[index]);
    if (work->group.items[0].count == 3 && has_balanced)
        match_leaves(work, FOUND_FULL_ADDER, 0, 1U << 1);
}

/* The carry network of a final adder has the same functions, on signals that are no addends. */
static bool is_on_addends(const matcher *work) {
    for (uint32_t leaf = 0; leaf < work->group.items[0].count; leaf++) {
        term_id term = leaf_term(work, leaf);
        if (work->map->roles.items[work->group.items[0].leaves[leaf]].cell == NO_ID &&
            partial_label_of(work->terms, term).kind == PARTIAL_OTHER)
            return false;
    }
    return true;
}

static void match_triangle(matcher *work) {
    if (work->group.items[0].count == 3 && work->group.count > 1 && is_on_addends(work))
        for (uint32_t first = 0; first < 3; first++)
            if (match_leaves(work, FOUND_TRIANGLE, first, 1U << 1 | 1U << 2))
                return;
}

static void match_half_adder(matcher *work) {
    if (work->group.items[0].count == 2 && work->group.count > 1)
        match_leaves(work, FOUND_HALF_ADDER, 0, 1U << 0 | 1U << 1);
}

/* Cells that the design names itself are what they say, even if only one output is used. */
static void match_named_cell(matcher *work) {
    uint32_t count = work->group.items[0].count;
    EACH(index, work->group) {
        term_id term = work->cone->order.items[work->group.items[index].root];
        symbol label = term_symbol(work->terms, term);
        id_span children = term_children(work->terms, term);
        bool is_own = is_cell(label) && children.count == count;
        for (uint32_t at = 0; is_own && at < count; at++) {
            term_id operand = term_without_inverters(work->terms, children.items[at]).term;
            is_own = operand == leaf_term(work, 0) || operand == leaf_term(work, 1) ||
                     operand == leaf_term(work, count - 1);
        }
        found_kind kind = count == 3 ? FOUND_FULL_ADDER : FOUND_HALF_ADDER;
        if (is_own && !match_leaves(work, kind, 0, 1U << 1))
            match_leaves(work, kind, 0, 1U << 0);
    }
}

void cells_match(cell_map *map, term_store *terms, const term_cone *cone) {
    static void (*const passes[])(matcher *) = {
        match_compressor, match_named_cell, match_paper_cells,
        match_full_adder, match_half_adder, match_triangle,
    };
    matcher work = {.map = map, .terms = terms, .cone = cone, .cuts = cuts_find(terms, cone)};
    EACH(position, cone->order)
        array_push(&map->roles, (cell_role){.cell = NO_ID});
    for (uint32_t pass = 0; pass < COUNT_OF(passes); pass++)
        for (uint32_t first = 0; first < work.cuts.count; first += work.group.count) {
            work.group = (cut_span){&work.cuts.items[first], 1};
            while (first + work.group.count < work.cuts.count &&
                   !cut_leaf_order(work.group.items, work.group.items + work.group.count))
                work.group.count++;
            passes[pass](&work);
        }
    array_free(&work.cuts);
}
