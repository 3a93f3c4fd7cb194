#include "engine/formats/verilog/quadratic.h"

#include "engine/formats/verilog/logic.h"
#include "engine/logic/terms/rows.h"

enum {
    /* A constant factor is distributed over at most this many addends... */
    DISTRIBUTED_ADDENDS = 8,
    /* ...and may make this many copies of a product's array. */
    ARRAY_COPIES = 2
};

static uint32_t number_width(const term_store *terms, binary_number number) {
    return term_children(terms, number.row).count;
}

static bool numbers_equal(binary_number left, binary_number right) {
    return left.row == right.row && left.is_signed == right.is_signed;
}

static bool have_same_factors(const monomial *a, const monomial *b) {
    if (a->degree != b->degree || a->degree == 0)
        return a->degree == b->degree;
    if (a->degree == 1)
        return numbers_equal(a->factors[0], b->factors[0]);
    uint32_t first = numbers_equal(a->factors[0], b->factors[0]) ? 0 : 1;
    return numbers_equal(a->factors[0], b->factors[first]) &&
           numbers_equal(a->factors[1], b->factors[1 - first]);
}

void quadratic_free(quadratic *sum) {
    EACH(i, *sum)
        mpz_clear(sum->items[i].coefficient);
    array_free(sum);
}

uint32_t integer_length(const mpz_t value) {
    mp_bitcnt_t length = mpz_sizeinbase(value, 2);
    while (length && mpz_tstbit(value, length - 1) == (mpz_sgn(value) < 0))
        length--;
    return (uint32_t)length;
}

uint32_t integer_rows(const mpz_t value) {
    return mpz_size(value)
               ? (uint32_t)mpn_popcount(mpz_limbs_read(value), (mp_size_t)mpz_size(value))
               : 0;
}

/* The coefficient of the monomial with the factors of `like`, which is added if it is new. */
static mpz_ptr coefficient_of(quadratic *sum, const monomial *like) {
    EACH(i, *sum)
        if (have_same_factors(&sum->items[i], like))
            return sum->items[i].coefficient;
    array_push(sum, *like);
    mpz_init(array_last(sum).coefficient);
    return array_last(sum).coefficient;
}

/* Sets two new integers to the least and the most that the number can be. */
static void bound_number(mpz_t bounds[2], const term_store *terms, binary_number number) {
    mpz_inits(bounds[0], bounds[1], NULL);
    id_span bits = term_children(terms, number.row);
    EACH(i, bits)
        for (uint32_t is_most = 0; is_most < 2; is_most++) {
            symbol label = term_symbol(terms, bits.items[i]);
            bool is_sign = number.is_signed && i == 0;
            bool is_set = label == SYMBOL_ONE || (label != SYMBOL_ZERO && is_most != is_sign);
            mpz_mul_2exp(bounds[is_most], bounds[is_most], 1);
            (is_sign ? mpz_sub_ui : mpz_add_ui)(bounds[is_most], bounds[is_most], is_set);
        }
}

void quadratic_add_bits(quadratic *sum, term_store *terms, id_span bits) {
    term_id zero = term_constant(terms, 0);
    uint32_t low = 0, end = bits.count;
    while (end > 0 && bits.items[end - 1] == zero)
        end--;
    bool reaches_top = end == bits.count;
    while (reaches_top && end > 1 && bits.items[end - 2] == bits.items[end - 1])
        end--;
    while (low < end && bits.items[low] == zero)
        low++;
    if (low == end)
        return;
    binary_number number = {make_row(terms, (id_span){bits.items + low, end - low}),
                            reaches_top && end < bits.count};
    mpz_t bounds[2];
    bound_number(bounds, terms, number);
    monomial like = {.degree = mpz_cmp(bounds[0], bounds[1]) != 0, .factors = {number}};
    if (like.degree)
        mpz_set_ui(bounds[0], 1);
    mpz_mul_2exp(bounds[0], bounds[0], low);
    mpz_ptr total = coefficient_of(sum, &like);
    mpz_add(total, total, bounds[0]);
    mpz_clears(bounds[0], bounds[1], NULL);
}

static void add_scaled(quadratic *sum, const quadratic *addend, const mpz_t scale) {
    assert(sum != addend);
    EACH(i, *addend)
        mpz_addmul(coefficient_of(sum, &addend->items[i]), addend->items[i].coefficient, scale);
}

void quadratic_add(quadratic *sum, const quadratic *addend, int scale, uint32_t shift) {
    mpz_t factor;
    mpz_init_set_si(factor, scale);
    mpz_mul_2exp(factor, factor, shift);
    add_scaled(sum, addend, factor);
    mpz_clear(factor);
}

static bool makes_too_many_arrays(const mpz_t left, const mpz_t right) {
    mpz_t product;
    mpz_init(product);
    mpz_mul(product, left, right);
    bool too_many = integer_rows(product) > ARRAY_COPIES;
    mpz_clear(product);
    return too_many;
}

static bool add_multiple(quadratic *sum, const quadratic *other, const quadratic *constant) {
    if (!constant->count)
        return true;
    mpz_srcptr scale = constant->items[0].coefficient;
    if (integer_rows(scale) > 1) {
        if (other->count > DISTRIBUTED_ADDENDS)
            return false;
        EACH(i, *other)
            if (other->items[i].degree == 2 &&
                makes_too_many_arrays(scale, other->items[i].coefficient))
                return false;
    }
    add_scaled(sum, other, scale);
    return true;
}

bool quadratic_add_product(quadratic *sum, const quadratic *left, const quadratic *right) {
    if (quadratic_is_constant(left))
        return add_multiple(sum, right, left);
    if (quadratic_is_constant(right))
        return add_multiple(sum, left, right);
    const monomial *a = left->items, *b = right->items;
    if (left->count > 1 || right->count > 1 || a->degree + b->degree > 2)
        return false;
    if (makes_too_many_arrays(a->coefficient, b->coefficient))
        return false;
    monomial product = {.degree = 2, .factors = {a->factors[0], b->factors[0]}};
    mpz_addmul(coefficient_of(sum, &product), a->coefficient, b->coefficient);
    return true;
}

static bool is_square(const monomial *term) {
    return term->degree == 2 && numbers_equal(term->factors[0], term->factors[1]);
}

static bool has_monomial(const quadratic *sum, const monomial *wanted) {
    EACH(i, *sum)
        if (have_same_factors(&sum->items[i], wanted))
            return !mpz_cmp(sum->items[i].coefficient, wanted->coefficient);
    return false;
}

static monomial monomial_if(monomial term, term_id condition, term_store *terms) {
    id_list bits = {0};
    if (term.degree == 0)
        array_push(&bits, term_constant(terms, 1));
    else
        array_append(&bits, term_children(terms, term.factors[0].row));
    EACH(i, bits)
        bits.items[i] = logic_gate(terms, OP_AND, bits.items[i], condition);
    term.factors[0].row = term_make(terms, OP_ROW, SPAN_OF(bits));
    term.degree = GREATER(term.degree, 1);
    array_free(&bits);
    return term;
}

bool quadratic_add_rest_if(quadratic *sum, const quadratic *whole, term_id condition,
                           term_store *terms) {
    quadratic rest = {0}; /* borrows its coefficients */
    bool fits = true;
    EACH(i, *whole)
        if (!has_monomial(sum, &whole->items[i])) {
            fits &= !is_square(&whole->items[i]);
            array_push(&rest, monomial_if(whole->items[i], condition, terms));
        }
    fits &= sum->count + rest.count == whole->count;
    if (fits)
        quadratic_add(sum, &rest, 1, 0);
    array_free(&rest);
    return fits;
}

void quadratic_reduce(quadratic *sum, uint32_t width) {
    uint32_t kept = 0;
    EACH(i, *sum) {
        /* 2^(width - 1) stays positive. */
        mpz_ptr coefficient = sum->items[i].coefficient;
        mpz_fdiv_r_2exp(coefficient, coefficient, width);
        if (mpz_tstbit(coefficient, width - 1) && integer_rows(coefficient) > 1)
            mpz_cdiv_r_2exp(coefficient, coefficient, width);
        if (mpz_sgn(coefficient))
            sum->items[kept++] = sum->items[i];
        else
            mpz_clear(coefficient);
    }
    sum->count = kept;
}

/* Replaces `bounds` with those of its product with a number that lies between those two. */
static void multiply_bounds(mpz_t bounds[2], mpz_srcptr by_least, mpz_srcptr by_most) {
    mpz_t corners[4];
    for (uint32_t i = 0; i < COUNT_OF(corners); i++) {
        mpz_init(corners[i]);
        mpz_mul(corners[i], bounds[i / 2], i % 2 ? by_most : by_least);
    }
    for (uint32_t i = 0; i < COUNT_OF(corners); i++) {
        if (!i || mpz_cmp(corners[i], bounds[0]) < 0)
            mpz_set(bounds[0], corners[i]);
        if (!i || mpz_cmp(corners[i], bounds[1]) > 0)
            mpz_set(bounds[1], corners[i]);
        mpz_clear(corners[i]);
    }
}

static void add_bounds(mpz_t total[2], const monomial *term, const term_store *terms) {
    mpz_t bounds[2], factor[2];
    mpz_init_set_ui(bounds[0], 1);
    mpz_init_set_ui(bounds[1], 1);
    for (uint32_t i = 0; i < term->degree; i++) {
        bound_number(factor, terms, term->factors[i]);
        multiply_bounds(bounds, factor[0], factor[1]);
        mpz_clears(factor[0], factor[1], NULL);
    }
    if (is_square(term) && mpz_sgn(bounds[0]) < 0)
        mpz_set_ui(bounds[0], 0);
    multiply_bounds(bounds, term->coefficient, term->coefficient);
    mpz_add(total[0], total[0], bounds[0]);
    mpz_add(total[1], total[1], bounds[1]);
    mpz_clears(bounds[0], bounds[1], NULL);
}

uint32_t quadratic_width(const quadratic *sum, const term_store *terms, bool *may_be_negative) {
    mpz_t total[2];
    mpz_inits(total[0], total[1], NULL);
    EACH(i, *sum)
        add_bounds(total, &sum->items[i], terms);
    *may_be_negative = mpz_sgn(total[0]) < 0;
    uint32_t width = GREATER(integer_length(total[0]), integer_length(total[1])) + *may_be_negative;
    mpz_clears(total[0], total[1], NULL);
    return width;
}

uint32_t quadratic_widest_factor(const quadratic *sum, const term_store *terms) {
    uint32_t widest = 0;
    EACH(i, *sum)
        for (uint32_t j = 0; sum->items[i].degree == 2 && j < 2; j++)
            widest = GREATER(widest, number_width(terms, sum->items[i].factors[j]));
    return widest;
}

uint64_t quadratic_array_size(const quadratic *sum, const term_store *terms) {
    uint64_t total = 0;
    EACH(i, *sum) {
        uint64_t size = integer_rows(sum->items[i].coefficient);
        for (uint32_t j = 0; j < sum->items[i].degree; j++)
            size *= number_width(terms, sum->items[i].factors[j]);
        total += size;
    }
    return total;
}
