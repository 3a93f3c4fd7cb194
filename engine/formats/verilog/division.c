#include "engine/formats/verilog/division.h"

#include <gmp.h>

/* The cells take over the lists of nets that they are given. */
typedef struct {
    const rtl_cell *division;
    rtl_module *steps;
} expansion;

/* `width` bits of a signed number, from bit `from` up. */
static id_list slice(const id_list *nets, uint32_t from, uint32_t width) {
    id_list part = {0};
    for (uint32_t i = 0; i < width; i++)
        array_push(&part, nets->items[LESSER(from + i, nets->count - 1)]);
    return part;
}

static id_list constant(const mpz_t value, uint32_t width) {
    id_list nets = {0};
    for (uint32_t i = 0; i < width; i++)
        array_push(&nets, mpz_tstbit(value, i) ? NET_ONE : NET_ZERO);
    return nets;
}

/* `count` copies of a net, and zeros above them. */
static id_list copies(uint32_t net, uint32_t count, uint32_t width) {
    id_list nets = {0};
    for (uint32_t i = 0; i < width; i++)
        array_push(&nets, i < count ? net : NET_ZERO);
    return nets;
}

/* Returns the output's nets, which the cell owns. */
static id_list add_step(expansion *work, rtl_kind kind, id_list left, id_list right) {
    rtl_cell step = {
        kind, {left, right, copies(NET_ZERO, 0, left.count)}, {0}, work->division->source};
    EACH(i, left)
        array_push(&step.output, work->steps->net_count++);
    array_push(&work->steps->cells, step);
    return step.output;
}

/* The least shift s for which m = floor(2^s / d) + 1 overshoots so little that x m / 2^s lies
 * within 1 / d of x / d, for every |x| up to 2^digits. */
static uint32_t find_reciprocal(mpz_t reciprocal, const mpz_t divisor, uint32_t digits) {
    mpz_t power, excess;
    mpz_inits(power, excess, NULL);
    uint32_t shift = digits;
    for (;; shift++) {
        mpz_ui_pow_ui(power, 2, shift);
        mpz_fdiv_qr(reciprocal, excess, power, divisor);
        mpz_add_ui(reciprocal, reciprocal, 1);
        mpz_sub(excess, divisor, excess);
        mpz_mul_2exp(excess, excess, digits);
        if (mpz_cmp(excess, power) <= 0)
            break;
    }
    mpz_clears(power, excess, NULL);
    return shift;
}

/* The quotient by a positive divisor, as a signed number of `digits` + 1 bits. A shift rounds down,
 * so a negative dividend needs a correction. */
static id_list divide(expansion *work, const mpz_t divisor, uint32_t digits, uint32_t sign) {
    const id_list *dividend = &work->division->inputs[0];
    uint32_t width = digits + 1;
    if (mpz_popcount(divisor) == 1) {
        uint32_t shift = (uint32_t)mpz_scan1(divisor, 0);
        id_list biased = add_step(work, RTL_ADD, slice(dividend, 0, width + shift),
                                  copies(sign, shift, width + shift));
        return slice(&biased, shift, width);
    }
    mpz_t reciprocal;
    mpz_init(reciprocal);
    uint32_t shift = find_reciprocal(reciprocal, divisor, digits);
    id_list product = add_step(work, RTL_MULTIPLY, slice(dividend, 0, width + shift),
                               constant(reciprocal, width + shift));
    mpz_clear(reciprocal);
    id_list correction = copies(NET_ZERO, 0, width + shift);
    correction.items[shift] = sign;
    id_list corrected = add_step(work, RTL_ADD, slice(&product, 0, product.count), correction);
    return slice(&corrected, shift, width);
}

void division_expand(const rtl_cell *cell, uint32_t digits, bool may_be_negative,
                     rtl_module *steps) {
    expansion work = {cell, steps};
    uint32_t width = cell->output.count;
    bool by_negative = array_last(&cell->inputs[1]) == NET_ONE;
    mpz_t divisor;
    mpz_init(divisor);
    EACH(i, cell->inputs[1])
        if ((cell->inputs[1].items[i] == NET_ONE) != by_negative)
            mpz_setbit(divisor, i);
    mpz_add_ui(divisor, divisor, by_negative);
    id_list quotient =
        divide(&work, divisor, digits, may_be_negative ? array_last(&cell->inputs[0]) : NET_ZERO);
    id_list result;
    if (cell->kind == RTL_QUOTIENT) {
        result = add_step(&work, by_negative ? RTL_SUBTRACT : RTL_ADD, copies(NET_ZERO, 0, width),
                          slice(&quotient, 0, width));
    } else {
        uint32_t needed = LESSER((uint32_t)mpz_sizeinbase(divisor, 2), digits) + may_be_negative;
        id_list multiple =
            add_step(&work, RTL_MULTIPLY, slice(&quotient, 0, needed), constant(divisor, needed));
        result = add_step(&work, RTL_SUBTRACT, slice(&cell->inputs[0], 0, needed),
                          slice(&multiple, 0, needed));
    }
    id_list extended = {0};
    EACH(i, cell->output)
        array_push(&extended, i < result.count  ? result.items[i]
                              : may_be_negative ? array_last(&result)
                                                : NET_ZERO);
    rtl_cell wiring = {RTL_OR,
                       {extended, copies(NET_ZERO, 0, width), copies(NET_ZERO, 0, width)},
                       slice(&cell->output, 0, width),
                       cell->source};
    array_push(&steps->cells, wiring);
    array_free(&quotient);
    mpz_clear(divisor);
}
