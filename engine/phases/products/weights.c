#include "engine/phases/products/weights.h"

/* A number as one digit per column, least significant first. */
typedef ARRAY(int32_t) digit_list;

void weighted_add(weighted_sum *sum, wire bit, weight worth) {
    /* In the top column, plus and minus are the same. */
    worth.negative &= worth.column + 1 < sum->width;
    if (worth.column < sum->width && !wire_is_zero(bit))
        array_push(&sum->bits, (weighted_bit){bit, worth});
}

static void digits_clear(digit_list *digits, uint32_t width) {
    digits->count = 0;
    array_resize(digits, width);
}

static void digits_add(digit_list *digits, weight worth) {
    assert(worth.column < digits->count);
    digits->items[worth.column] += worth.negative ? -1 : 1;
}

static void digits_make_binary(digit_list *digits) {
    int32_t carry = 0;
    EACH(i, *digits) {
        int32_t total = digits->items[i] + carry;
        digits->items[i] = total & 1;
        carry = (total - digits->items[i]) / 2;
    }
}

/* Binary 11..1 at the top is -1 in the run's lowest column. */
static void digits_collapse_top_run(digit_list *digits) {
    uint32_t low = digits->count;
    while (low > 0 && digits->items[low - 1])
        digits->items[--low] = 0;
    if (low < digits->count)
        digits->items[low] = -1;
}

/* Whether the run of ones that starts at `low` is worth writing as 10..0 - 1. A run of two gains
 * nothing unless its carry, through more such runs, reaches a longer one or leaves the word. */
static bool run_pays(const digit_list *digits, uint32_t low) {
    const int32_t *digit = digits->items;
    if (low + 1 >= digits->count || !digit[low] || !digit[low + 1])
        return false;
    for (uint32_t at = low + 2; at < digits->count; at += 2) {
        if (digit[at])
            return true;
        if (at + 1 == digits->count || !digit[at + 1])
            return false;
    }
    return true;
}

/* From binary to the fewest nonzero digits of -1, 0 and 1. */
static void digits_recode(digit_list *digits) {
    EACH(low, *digits) {
        if (!run_pays(digits, low))
            continue;
        digits->items[low] = -1;
        uint32_t high = low + 1;
        while (high < digits->count && digits->items[high])
            digits->items[high++] = 0;
        if (high < digits->count)
            digits->items[high] = 1;
    }
}

static int bit_order(const void *left, const void *right) {
    const weighted_bit *a = left, *b = right;
    return a->bit.part != b->bit.part ? COMPARE(a->bit.part, b->bit.part)
                                      : COMPARE(a->worth.column, b->worth.column);
}

/* All the places of one bit, in column order. */
typedef struct {
    const weighted_bit *items;
    uint32_t count;
} occurrences;

static bool is_repeated(occurrences places, uint32_t width) {
    (void)width;
    return places.count > 1;
}

static bool fills_top_columns(occurrences places, uint32_t width) {
    bool top = false, below_top = false;
    EACH(i, places) {
        top |= places.items[i].worth.column + 1 == width;
        below_top |= places.items[i].worth.column + 2 == width;
    }
    return top && below_top;
}

/* Totals the weights of each bit that is `chosen`, and has `rewrite` choose the total's digits. */
static bool reweigh(weighted_sum *sum, bool (*chosen)(occurrences places, uint32_t width),
                    void (*rewrite)(digit_list *digits)) {
    array_sort(&sum->bits, bit_order);
    weighted_sum next = {.width = sum->width};
    digit_list digits = {0};
    uint32_t saved = 0;
    for (uint32_t first = 0, end = 0; first < sum->bits.count; first = end) {
        wire bit = sum->bits.items[first].bit;
        while (end < sum->bits.count && sum->bits.items[end].bit.part == bit.part)
            end++;
        occurrences places = {sum->bits.items + first, end - first};
        if (wire_is_one(bit) || !chosen(places, sum->width)) {
            array_append(&next.bits, places);
            continue;
        }
        digits_clear(&digits, sum->width);
        EACH(i, places)
            digits_add(&digits, places.items[i].worth);
        digits_make_binary(&digits);
        rewrite(&digits);
        uint32_t before = next.bits.count;
        EACH(column, digits)
            if (digits.items[column])
                weighted_add(&next, bit, (weight){column, digits.items[column] < 0});
        saved += next.bits.count - before < places.count;
    }
    array_free(&digits, &sum->bits);
    *sum = next;
    return saved > 0;
}

bool weighted_collapse_runs(weighted_sum *sum) {
    return reweigh(sum, fills_top_columns, digits_collapse_top_run);
}

bool weighted_recode(weighted_sum *sum) {
    return reweigh(sum, is_repeated, digits_recode);
}

bool weighted_has_loose_constants(const weighted_sum *sum) {
    digit_list ones = {0};
    digits_clear(&ones, sum->width);
    bool loose = false;
    EACH(i, sum->bits)
        if (wire_is_one(sum->bits.items[i].bit))
            loose |= ones.items[sum->bits.items[i].worth.column]++ > 0;
    array_free(&ones);
    return loose;
}

part_id weighted_draft(const weighted_sum *sum, wire_builder *builder) {
    assert(builder->offers);
    bit_heap heap = heap_create(sum->width);
    digit_list constant = {0};
    digits_clear(&constant, sum->width);
    EACH(i, sum->bits) {
        weighted_bit next = sum->bits.items[i];
        if (wire_is_one(next.bit) || next.worth.negative)
            digits_add(&constant, next.worth);
        if (!wire_is_one(next.bit))
            heap_add(&heap, next.worth.column,
                     next.worth.negative ? wire_not(builder, next.bit) : next.bit);
    }
    digits_make_binary(&constant);
    EACH(column, constant)
        if (constant.items[column])
            heap_add(&heap, column, WIRE_ONE);
    part_id width = draft_constant(builder->offers, sum->width);
    part_id rows = heap_draft_rows(&heap, builder->offers);
    array_free(&constant);
    heap_free(&heap);
    return proposal_draft(builder->offers, OP_TRUNC, SPAN(width, rows));
}
