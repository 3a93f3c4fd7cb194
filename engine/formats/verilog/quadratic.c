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

static void add_monomial(quadratic *sum, const monomial *addend) {
    EACH(i, *sum) {
        monomial *like = &sum->items[i];
        if (have_same_factors(like, addend)) {
            like->coefficient = integer_add(like->coefficient, addend->coefficient);
            return;
        }
    }
    array_push(sum, *addend);
}

/* The value of a row's constant ones, with its variable bits all 0 or all 1. */
static integer row_value(const term_store *terms, term_id row, bool variables) {
    integer value = {0};
    id_span bits = term_children(terms, row);
    EACH(i, bits) {
        symbol label = term_symbol(terms, bits.items[i]);
        if (label == SYMBOL_ONE || (variables && label != SYMBOL_ZERO))
            integer_set_bit(&value, bits.count - 1 - i);
    }
    return value;
}

static interval number_range(const term_store *terms, binary_number number) {
    integer ones = row_value(terms, number.row, false), all = row_value(terms, number.row, true);
    if (!number.is_signed)
        return (interval){ones, all};
    uint32_t width = number_width(terms, number);
    interval range = {integer_wrap(ones, width), integer_wrap(all, width)};
    if (integer_bit(&ones, width - 1) == integer_bit(&all, width - 1))
        return range;
    integer sign = integer_power_of_two(width - 1);
    return (interval){integer_add(range.least, integer_negate(sign)),
                      integer_add(range.most, sign)};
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
    monomial addend = {integer_power_of_two(low), 1, {number}};
    interval range = number_range(terms, number);
    if (!integer_is_less(range.least, range.most))
        addend = (monomial){.coefficient = integer_multiply(addend.coefficient, range.least)};
    add_monomial(sum, &addend);
}

void quadratic_add(quadratic *sum, const quadratic *addend, integer scale) {
    EACH(i, *addend) {
        monomial scaled = addend->items[i];
        scaled.coefficient = integer_multiply(scale, scaled.coefficient);
        add_monomial(sum, &scaled);
    }
}

static uint32_t count_rows(integer coefficient) {
    integer magnitude = integer_magnitude(coefficient);
    return integer_count_ones(&magnitude);
}

static bool add_multiple(quadratic *sum, const quadratic *other, const quadratic *constant) {
    integer scale = constant->count ? constant->items[0].coefficient : (integer){0};
    if (count_rows(scale) > 1) {
        if (other->count > DISTRIBUTED_ADDENDS)
            return false;
        EACH(i, *other)
            if (other->items[i].degree == 2 &&
                count_rows(integer_multiply(scale, other->items[i].coefficient)) > ARRAY_COPIES)
                return false;
    }
    quadratic_add(sum, other, scale);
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
    monomial product = {
        integer_multiply(a->coefficient, b->coefficient), 2, {a->factors[0], b->factors[0]}};
    if (count_rows(product.coefficient) > ARRAY_COPIES)
        return false;
    add_monomial(sum, &product);
    return true;
}

static bool is_square(const monomial *term) {
    return term->degree == 2 && numbers_equal(term->factors[0], term->factors[1]);
}

static bool has_monomial(const quadratic *sum, const monomial *wanted) {
    EACH(i, *sum)
        if (have_same_factors(&sum->items[i], wanted))
            return !memcmp(&sum->items[i].coefficient, &wanted->coefficient, sizeof(integer));
    return false;
}

static monomial monomial_if(monomial term, term_id condition, term_store *terms) {
    id_list bits = {0};
    if (term.degree == 0)
        array_push(&bits, term_constant(terms, 1));
    else
        array_append(&bits, term_children(terms, term.factors[0].row));
    EACH(i, bits)
        bits.items[i] = logic_and(terms, bits.items[i], condition);
    term.factors[0].row = term_make(terms, OP_ROW, SPAN_OF(bits));
    term.degree = GREATER(term.degree, 1);
    array_free(&bits);
    return term;
}

bool quadratic_add_rest_if(quadratic *sum, const quadratic *whole, term_id condition,
                           term_store *terms) {
    quadratic rest = {0};
    bool fits = true;
    EACH(i, *whole)
        if (!has_monomial(sum, &whole->items[i])) {
            fits &= !is_square(&whole->items[i]);
            array_push(&rest, monomial_if(whole->items[i], condition, terms));
        }
    fits &= sum->count + rest.count == whole->count;
    if (fits)
        quadratic_add(sum, &rest, integer_power_of_two(0));
    array_free(&rest);
    return fits;
}

void quadratic_reduce(quadratic *sum, uint32_t width) {
    uint32_t kept = 0;
    EACH(i, *sum) {
        /* Negated twice, so that 2^(width - 1) stays positive. */
        integer *coefficient = &sum->items[i].coefficient;
        *coefficient = integer_negate(integer_wrap(integer_negate(*coefficient), width));
        if (integer_count_ones(coefficient))
            sum->items[kept++] = sum->items[i];
    }
    sum->count = kept;
}

static interval interval_including(interval range, integer value) {
    if (integer_is_less(value, range.least))
        range.least = value;
    if (integer_is_less(range.most, value))
        range.most = value;
    return range;
}

static interval interval_multiply(const interval *a, const interval *b) {
    integer corner = integer_multiply(a->least, b->least);
    interval range = {corner, corner};
    range = interval_including(range, integer_multiply(a->least, b->most));
    range = interval_including(range, integer_multiply(a->most, b->least));
    return interval_including(range, integer_multiply(a->most, b->most));
}

static interval monomial_range(const monomial *term, const term_store *terms) {
    interval scale = {term->coefficient, term->coefficient};
    if (term->degree == 0)
        return scale;
    interval range = number_range(terms, term->factors[0]);
    if (term->degree == 2) {
        interval other = number_range(terms, term->factors[1]);
        range = interval_multiply(&range, &other);
        if (is_square(term) && integer_is_negative(&range.least))
            range.least = (integer){0};
    }
    return interval_multiply(&scale, &range);
}

interval quadratic_range(const quadratic *sum, const term_store *terms) {
    interval total = {0};
    EACH(i, *sum) {
        interval part = monomial_range(&sum->items[i], terms);
        total =
            (interval){integer_add(total.least, part.least), integer_add(total.most, part.most)};
    }
    return total;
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
        uint64_t size = count_rows(sum->items[i].coefficient);
        for (uint32_t j = 0; j < sum->items[i].degree; j++)
            size *= number_width(terms, sum->items[i].factors[j]);
        total += size;
    }
    return total;
}
