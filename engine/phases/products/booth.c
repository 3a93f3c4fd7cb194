/* Radix-4 Booth recoding. Bits 2k+1, 2k and 2k-1 of a number make its digit k, which is worth
 * -2, 1 and 1 times them. */
#include "engine/phases/products/partial.h"

typedef struct {
    wire sign;     /* the digit is negative or zero */
    wire one, two; /* its magnitude */
    wire negative; /* it is negative */
} booth_digit;

/* An unsigned number has a zero for its sign, which may take one digit more. */
static uint32_t signed_width(const factor *number) {
    return number->bits.count + !number->is_signed;
}

static uint32_t digit_count(const factor *number) {
    return (signed_width(number) + 1) / 2;
}

static booth_digit digit_at(wire_builder *builder, const factor *number, uint32_t k) {
    assert(k < digit_count(number));
    wire high = factor_bit(number, 2 * k + 1), middle = factor_bit(number, 2 * k);
    wire low = k ? factor_bit(number, 2 * k - 1) : WIRE_ZERO;
    booth_digit digit = {.sign = high, .one = partial_xor(builder, middle, low)};
    if (wire_is_zero(low))
        digit.two = high.part == middle.part ? WIRE_ZERO
                                             : wire_and(builder, high, wire_not(builder, middle));
    else
        digit.two =
            wire_and(builder, partial_xor(builder, high, middle), wire_not(builder, digit.one));
    wire other = high.part == middle.part ? low : partial_and(builder, middle, low);
    digit.negative = partial_and(builder, high, wire_not(builder, other));
    return digit;
}

/* Adds the digit's magnitude times `number`, whose bits from `first` up are inverted by the digit's
 * sign. `filler` is the bit that doubling shifts in. */
static void add_row(weighted_sum *out, wire_builder *builder, booth_digit digit,
                    const factor *number, uint32_t first, wire filler, weight worth) {
    uint32_t top = signed_width(number);
    wire below = filler;
    for (uint32_t i = first; i <= top && worth.column + i - first < out->width; i++) {
        wire here = partial_xor(builder, factor_bit(number, i), digit.sign);
        wire bit = wire_or(builder, wire_and(builder, digit.one, here),
                           wire_and(builder, digit.two, below));
        if (i == top && !number->is_signed && !first)
            bit = digit.negative;
        else if (i == top)
            bit = wire_and(builder, wire_or(builder, digit.one, digit.two), here);
        weighted_add(out, bit, weight_scaled(worth, i - first, i == top));
        below = here;
    }
}

/* A negative multiple is the inverted row plus one. */
static void add_multiple(weighted_sum *out, wire_builder *builder, booth_digit digit,
                         const factor *number, weight worth) {
    add_row(out, builder, digit, number, 0, digit.sign, worth);
    weighted_add(out, digit.negative, worth);
}

/* The square is the sum of each digit's square and twice its product with the digits above it.
 * Those are the upper bits plus this digit's sign bit, so negating them only inverts them. */
static void add_square(weighted_sum *out, wire_builder *builder, const product *term) {
    const factor *number = &term->left;
    for (uint32_t k = 0; k < digit_count(number); k++) {
        booth_digit digit = digit_at(builder, number, k);
        weighted_add(out, digit.one, weight_scaled(term->worth, 4 * k, false));
        weighted_add(out, digit.two, weight_scaled(term->worth, 4 * k + 2, false));
        if (k + 1 < digit_count(number))
            add_row(out, builder, digit, number, 2 * k + 2, WIRE_ZERO,
                    weight_scaled(term->worth, 4 * k + 3, false));
    }
}

static delay latest_arrival(const factor *number) {
    delay latest = 0;
    EACH(i, number->bits)
        latest = GREATER(latest, number->bits.items[i].arrival);
    return latest;
}

/* A constant's digits cost nothing; else fewer digits make fewer rows, and early ones are ready. */
static bool recodes_better(const factor *number, const factor *other) {
    if (factor_is_constant(number) != factor_is_constant(other))
        return factor_is_constant(number);
    if (digit_count(number) != digit_count(other))
        return digit_count(number) < digit_count(other);
    return latest_arrival(number) < latest_arrival(other);
}

void partial_booth(weighted_sum *out, wire_builder *builder, const product *term) {
    if (product_is_square(term)) {
        add_square(out, builder, term);
        return;
    }
    bool left_is_recoded = recodes_better(&term->left, &term->right);
    const factor *recoded = left_is_recoded ? &term->left : &term->right;
    const factor *other = left_is_recoded ? &term->right : &term->left;
    for (uint32_t k = 0; k < digit_count(recoded); k++)
        add_multiple(out, builder, digit_at(builder, recoded, k), other,
                     weight_scaled(term->worth, 2 * k, false));
}
