#include "tests/support/multipliers.h"

#include "engine/formats/source.h"
#include "engine/logic/terms/rows.h"
#include "tests/support/testing.h"

enum { BLOCK_WIDTH = 4, COUNTER_INPUTS = 7 };

typedef struct {
    term_store *terms;
    uint32_t width; /* of an operand */
    ARRAY(id_list) columns;
} dot_array;

#define GATE(label, ...) term_make(dots->terms, label, SPAN(__VA_ARGS__))
#define CONSTANT(value) term_constant(dots->terms, value)

static term_id choose(dot_array *dots, term_id selector, term_id if_set, term_id if_clear) {
    return GATE(OP_OR, GATE(OP_AND, selector, if_set),
                GATE(OP_AND, GATE(OP_NOT, selector), if_clear));
}

static void put(dot_array *dots, uint32_t column, term_id bit) {
    if (column < dots->columns.count)
        array_push(&dots->columns.items[column], bit);
}

static void put_negated(dot_array *dots, uint32_t column, term_id bit) {
    put(dots, column, GATE(OP_NOT, bit));
    for (; column < dots->columns.count; column++)
        put(dots, column, CONSTANT(1));
}

/* A bit of the first or the second operand, extended by 0 below and by its sign above. */
static term_id operand_bit(dot_array *dots, uint32_t operand, int32_t bit) {
    if (bit < 0)
        return CONSTANT(0);
    return term_input(dots->terms, operand * dots->width + LESSER((uint32_t)bit, dots->width - 1));
}

static void put_and_array(dot_array *dots, bool is_signed) {
    int32_t top = (int32_t)dots->width - 1;
    for (int32_t row = 0; row <= top; row++)
        for (int32_t bit = 0; bit <= top; bit++)
            (is_signed && (row == top) != (bit == top) ? put_negated : put)(
                dots, (uint32_t)(row + bit),
                GATE(OP_AND, operand_bit(dots, 0, bit), operand_bit(dots, 1, row)));
}

static void put_booth_rows(dot_array *dots) {
    int32_t width = (int32_t)dots->width;
    for (int32_t row = 0; row < width; row += 2) {
        term_id sign = operand_bit(dots, 1, row + 1), middle = operand_bit(dots, 1, row);
        term_id once = GATE(OP_XOR, middle, operand_bit(dots, 1, row - 1));
        term_id twice = GATE(OP_AND, GATE(OP_NOT, once), GATE(OP_XOR, sign, middle));
        for (int32_t bit = 0; bit <= width; bit++) {
            term_id size = GATE(OP_OR, GATE(OP_AND, once, operand_bit(dots, 0, bit)),
                                GATE(OP_AND, twice, operand_bit(dots, 0, bit - 1)));
            (bit == width ? put_negated : put)(dots, (uint32_t)(row + bit),
                                               GATE(OP_XOR, size, sign));
        }
        put(dots, (uint32_t)row, sign);
    }
}

static term_id block_bit(dot_array *dots, const uint32_t lowest[2], uint32_t bit) {
    term_id table[1 << 2 * BLOCK_WIDTH];
    for (uint32_t row = 0; row < COUNT_OF(table); row++)
        table[row] = CONSTANT((row % (1 << BLOCK_WIDTH)) * (row >> BLOCK_WIDTH) >> bit & 1);
    for (uint32_t input = 0; input < 2 * BLOCK_WIDTH; input++) {
        uint32_t operand = input / BLOCK_WIDTH;
        term_id selector =
            operand_bit(dots, operand, (int32_t)(lowest[operand] + input % BLOCK_WIDTH));
        for (uint32_t row = 0; row < COUNT_OF(table) >> (input + 1); row++)
            table[row] = table[2 * row] == table[2 * row + 1]
                             ? table[2 * row]
                             : choose(dots, selector, table[2 * row + 1], table[2 * row]);
    }
    return table[0];
}

static void put_blocks(dot_array *dots) {
    for (uint32_t left = 0; left < dots->width; left += BLOCK_WIDTH)
        for (uint32_t right = 0; right < dots->width; right += BLOCK_WIDTH)
            for (uint32_t bit = 0; bit < 2 * BLOCK_WIDTH; bit++)
                put(dots, left + right + bit, block_bit(dots, (uint32_t[]){left, right}, bit));
}

static void place_compressor(dot_array *dots, uint32_t column, const term_id in[5]) {
    term_id odd = GATE(OP_XOR, GATE(OP_XOR, in[0], in[1]), GATE(OP_XOR, in[2], in[3]));
    term_id spread = GATE(OP_AND, GATE(OP_OR, in[0], in[1]), GATE(OP_OR, in[2], in[3]));
    put(dots, column, GATE(OP_XOR, odd, in[4]));
    put(dots, column + 1, choose(dots, odd, in[4], spread));
    put(dots, column + 1, GATE(OP_OR, GATE(OP_AND, in[0], in[1]), GATE(OP_AND, in[2], in[3])));
}

typedef struct {
    term_id odd, most;
} count_of_three;

static count_of_three count_three(dot_array *dots, term_id first, term_id second, term_id third) {
    term_id differ = GATE(OP_XOR, first, second);
    return (count_of_three){GATE(OP_XOR, differ, third), choose(dots, differ, third, first)};
}

static void place_counter(dot_array *dots, uint32_t column, const term_id in[COUNTER_INPUTS]) {
    count_of_three low = count_three(dots, in[0], in[1], in[2]);
    count_of_three high = count_three(dots, in[3], in[4], in[5]);
    count_of_three ones = count_three(dots, low.odd, high.odd, in[6]);
    term_id both = GATE(OP_AND, low.most, high.most), either = GATE(OP_OR, low.most, high.most);
    term_id one = GATE(OP_AND, either, GATE(OP_NOT, both));
    put(dots, column, ones.odd);
    put(dots, column + 1, choose(dots, ones.most, GATE(OP_NOT, one), one));
    put(dots, column + 2, choose(dots, ones.most, either, both));
}

/* Returns how many of the `available` bits it took. */
static uint32_t place(dot_array *dots, uint32_t column, const term_id *oldest, uint32_t available,
                      tree_style tree) {
    term_id in[COUNTER_INPUTS] = {0};
    memcpy(in, oldest, LESSER(available, COUNTER_INPUTS) * sizeof *in);
    if (tree == TREE_COUNTERS && available >= COUNTER_INPUTS) {
        place_counter(dots, column, in);
        return COUNTER_INPUTS;
    }
    if (tree == TREE_COMPRESSORS && available >= 5) {
        place_compressor(dots, column, in);
        return 5;
    }
    bool is_full = available > 3;
    id_span pins = {in, is_full ? 3 : 2};
    put(dots, column, term_make(dots->terms, is_full ? OP_FA_SUM : OP_HA_SUM, pins));
    put(dots, column + 1, term_make(dots->terms, is_full ? OP_FA_CARRY : OP_HA_CARRY, pins));
    return pins.count;
}

static void reduce_to_rows(dot_array *dots, tree_style tree, id_list rows[2]) {
    EACH(column, dots->columns) {
        const id_list *bits = &dots->columns.items[column];
        uint32_t taken = 0;
        while (bits->count - taken > 2)
            taken += place(dots, column, bits->items + taken, bits->count - taken, tree);
        for (uint32_t row = 0; row < 2; row++)
            array_push(&rows[row],
                       taken + row < bits->count ? bits->items[taken + row] : CONSTANT(0));
    }
}

/* One column of an adder: what follows from the carry into its group being 0, and being 1. */
typedef struct {
    term_id sums[2], carries[2];
} adder_column;

static void join_groups(dot_array *dots, adder_column *high, const adder_column *low,
                        final_style final) {
    adder_column old = *high;
    for (int carry = 0; carry < 2; carry++) {
        term_id between = low->carries[carry];
        high->sums[carry] = choose(dots, between, old.sums[1], old.sums[0]);
        high->carries[carry] = GATE(OP_OR, old.carries[0], GATE(OP_AND, old.carries[1], between));
    }
    if (final != FINAL_CONDITIONAL_SUM)
        high->carries[1] = GATE(OP_AND, old.carries[1], low->carries[1]);
}

static word_list add_rows(dot_array *dots, const id_list rows[2], final_style final) {
    adder_column *columns = allocate(rows->count, sizeof *columns);
    EACH(at, *rows) {
        term_id left = rows[0].items[at], right = rows[1].items[at],
                odd = GATE(OP_XOR, left, right);
        columns[at] = (adder_column){{odd, GATE(OP_NOT, odd)},
                                     {GATE(OP_AND, left, right), GATE(OP_OR, left, right)}};
    }
    for (uint32_t span = 1; span < rows->count; span *= 2)
        for (uint32_t at = rows->count; at-- > span;)
            if (final == FINAL_KOGGE_STONE)
                join_groups(dots, &columns[at], &columns[at - span], final);
            else if (at & span)
                join_groups(dots, &columns[at], &columns[at / span * span - 1], final);
    word_list bits = {0};
    EACH(at, *rows) {
        term_id sum = columns[at].sums[0];
        if (final != FINAL_CONDITIONAL_SUM && at > 0)
            sum = GATE(OP_XOR, GATE(OP_XOR, rows[0].items[at], rows[1].items[at]),
                       columns[at - 1].carries[0]);
        array_push(&bits, (word){sum, 1});
    }
    free(columns);
    return bits;
}

static design *load_multiplier(uint32_t width, bool is_signed) {
    text name = {0};
    text_format(&name, "%cmul%u", is_signed ? 's' : 'u', width);
    failure error;
    design *target = design_load(text_string(&name), NULL, NULL, &error);
    require_success(target, error);
    array_free(&name);
    return target;
}

void specimen_build(specimen *out, uint32_t width, product_style products, tree_style tree,
                    final_style final) {
    bool is_signed = products == PRODUCTS_SIGNED || products == PRODUCTS_BOOTH;
    *out = (specimen){.target = load_multiplier(width, is_signed)};
    dot_array array = {.terms = &out->target->terms, .width = width}, *dots = &array;
    array_resize(&dots->columns, 2 * width);
    if (products == PRODUCTS_BOOTH)
        put_booth_rows(dots);
    else if (products == PRODUCTS_BLOCKS)
        put_blocks(dots);
    else
        put_and_array(dots, is_signed);

    id_list rows[2] = {0};
    reduce_to_rows(dots, tree, rows);
    term_id sum = GATE(OP_ADD, make_row(dots->terms, SPAN_OF(rows[0])),
                       make_row(dots->terms, SPAN_OF(rows[1])));
    array_push(&out->trail.witnesses, make_with_amount(dots->terms, OP_TRUNC, 2 * width, sum));
    for (uint32_t step = 0; step < COUNT_OF(out->steps); step++) {
        out->steps[step] = add_rows(dots, rows, step ? final : FINAL_SKLANSKY);
        array_push(&out->trail.steps, &out->steps[step]);
    }
    out->circuit = xag_build(out->target, &out->steps[1], &UNIT_DELAYS);

    EACH(column, dots->columns)
        array_free(&dots->columns.items[column]);
    array_free(&dots->columns);
    array_free(&rows[0]);
    array_free(&rows[1]);
}

void specimen_free(specimen *built) {
    design_free(built->target);
    array_free(&built->steps[0]);
    array_free(&built->steps[1]);
    array_free(&built->trail.steps);
    array_free(&built->trail.witnesses);
    xag_free(&built->circuit);
}

static void replace_in(term_store *terms, word_list *words, term_id sound, term_id faulty) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, words);
    term_id *copies = allocate(cone.order.count, sizeof *copies);
    id_list operands = {0};
    EACH(position, cone.order) {
        term_id term = cone.order.items[position];
        id_span children = term_children(terms, term);
        operands.count = 0;
        array_append(&operands, children);
        EACH(index, operands)
            operands.items[index] = copies[term_cone_position(&cone, operands.items[index])];
        copies[position] =
            term == sound ? faulty : term_make(terms, term_symbol(terms, term), SPAN_OF(operands));
    }
    EACH(index, *words)
        words->items[index].term = copies[term_cone_position(&cone, words->items[index].term)];
    free(copies);
    array_free(&operands);
    term_cone_free(&cone);
}

void specimen_plant(specimen *built, term_id sound, term_id faulty, bool in_trail) {
    term_store *terms = &built->target->terms;
    word_list bits = {0};
    array_append(&bits, built->steps[1]);
    replace_in(terms, &bits, sound, faulty);
    xag_free(&built->circuit);
    built->circuit = xag_build(built->target, &bits, &UNIT_DELAYS);
    array_free(&bits);
    if (!in_trail)
        return;
    for (uint32_t step = 0; step < COUNT_OF(built->steps); step++)
        replace_in(terms, &built->steps[step], sound, faulty);
    word witness = {.term = built->trail.witnesses.items[0]};
    replace_in(terms, &(word_list){&witness, 1, 1}, sound, faulty);
    built->trail.witnesses.items[0] = witness.term;
}

void specimen_flip(specimen *built, term_id victim, term_id trigger, bool in_trail) {
    term_id flipped = term_make(&built->target->terms, OP_XOR, SPAN(victim, trigger));
    specimen_plant(built, victim, flipped, in_trail);
}

term_id term_matching(term_store *terms, id_span bits, uint64_t pattern) {
    term_id all = term_constant(terms, 1);
    EACH(index, bits) {
        term_id bit = bits.items[index];
        if (!(pattern >> index & 1))
            bit = term_make(terms, OP_NOT, SPAN(bit));
        all = term_make(terms, OP_AND, SPAN(all, bit));
    }
    return all;
}
