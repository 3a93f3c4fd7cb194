#include "engine/formats/verilog/polynomial.h"

#include "engine/formats/rows.h"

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

static void add_monomial(polynomial *sum, const monomial *addend) {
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

void polynomial_add_bits(polynomial *sum, term_store *terms, id_span bits) {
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

void polynomial_add(polynomial *sum, const polynomial *addend, integer scale) {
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

static bool is_constant(const polynomial *sum) {
    return sum->count == 0 || (sum->count == 1 && sum->items[0].degree == 0);
}

static bool add_multiple(polynomial *sum, const polynomial *other, const polynomial *constant) {
    integer scale = constant->count ? constant->items[0].coefficient : (integer){0};
    if (count_rows(scale) > 1) {
        if (other->count > DISTRIBUTED_ADDENDS)
            return false;
        EACH(i, *other)
            if (other->items[i].degree == 2 &&
                count_rows(integer_multiply(scale, other->items[i].coefficient)) > ARRAY_COPIES)
                return false;
    }
    polynomial_add(sum, other, scale);
    return true;
}

bool polynomial_add_product(polynomial *sum, const polynomial *left, const polynomial *right) {
    if (is_constant(left))
        return add_multiple(sum, right, left);
    if (is_constant(right))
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

void polynomial_reduce(polynomial *sum, uint32_t width) {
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
        if (numbers_equal(term->factors[0], term->factors[1]) && integer_is_negative(&range.least))
            range.least = (integer){0};
    }
    return interval_multiply(&scale, &range);
}

interval polynomial_range(const polynomial *sum, const term_store *terms) {
    interval total = {0};
    EACH(i, *sum) {
        interval part = monomial_range(&sum->items[i], terms);
        total =
            (interval){integer_add(total.least, part.least), integer_add(total.most, part.most)};
    }
    return total;
}

uint32_t polynomial_widest_factor(const polynomial *sum, const term_store *terms) {
    uint32_t widest = 0;
    EACH(i, *sum)
        for (uint32_t j = 0; sum->items[i].degree == 2 && j < 2; j++)
            widest = GREATER(widest, number_width(terms, sum->items[i].factors[j]));
    return widest;
}

uint64_t polynomial_array_size(const polynomial *sum, const term_store *terms) {
    uint64_t total = 0;
    EACH(i, *sum) {
        uint64_t size = count_rows(sum->items[i].coefficient);
        for (uint32_t j = 0; j < sum->items[i].degree; j++)
            size *= number_width(terms, sum->items[i].factors[j]);
        total += size;
    }
    return total;
}

/* Appends the number's low `width` bits; of an unsigned number, no more than it has. */
static void append_extended(id_list *bits, const term_store *terms, binary_number number,
                            uint32_t width) {
    id_span row = term_children(terms, number.row);
    for (uint32_t i = 0; i < (number.is_signed ? width : LESSER(width, row.count)); i++)
        array_push(bits, row.items[i < row.count ? row.count - 1 - i : 0]);
}

static void append_constant(id_list *bits, term_store *terms, const integer *value,
                            uint32_t width) {
    for (uint32_t i = 0; i < width; i++)
        array_push(bits, term_constant(terms, integer_bit(value, i)));
}

bool polynomial_as_bits(const polynomial *sum, term_store *terms, uint32_t width, id_list *bits) {
    const integer zero = {0};
    if (is_constant(sum)) {
        append_constant(bits, terms, sum->count ? &sum->items[0].coefficient : &zero, width);
        return true;
    }
    const monomial *only = sum->items;
    if (sum->count > 1 || only->degree > 1 || integer_count_ones(&only->coefficient) > 1)
        return false;
    uint32_t end = bits->count + width, shift = integer_length(&only->coefficient) - 1;
    append_constant(bits, terms, &zero, shift);
    append_extended(bits, terms, only->factors[0], width - shift);
    append_constant(bits, terms, &zero, end - bits->count);
    return true;
}

static term_id number_row(term_store *terms, binary_number number, uint32_t width) {
    id_list bits = {0};
    append_extended(&bits, terms, number, width);
    term_id row = make_row(terms, SPAN_OF(bits));
    array_free(&bits);
    return row;
}

static term_id constant_row(term_store *terms, const integer *value, uint32_t width) {
    id_list bits = {0};
    append_constant(&bits, terms, value, width);
    term_id row = make_row(terms, SPAN_OF(bits));
    array_free(&bits);
    return row;
}

/* Appends terms that add up to the monomial with the magnitude of its coefficient. */
static void append_addends(id_list *addends, term_store *terms, const monomial *term,
                           uint32_t width) {
    integer magnitude = integer_magnitude(term->coefficient);
    uint32_t length = LESSER(integer_length(&magnitude), width);
    if (term->degree == 1 && integer_count_ones(&magnitude) > 1) {
        term_id row = number_row(terms, term->factors[0], width);
        term_id constant = constant_row(terms, &magnitude, length);
        array_push(addends, term_make(terms, OP_MULTIPLY, SPAN(row, constant)));
        return;
    }
    for (uint32_t shift = 0; shift < length; shift++) {
        if (!integer_bit(&magnitude, shift))
            continue;
        term_id value = number_row(terms, term->factors[0], width - shift);
        if (term->degree == 2)
            value = term_make(terms, OP_MULTIPLY,
                              SPAN(value, number_row(terms, term->factors[1], width - shift)));
        if (shift)
            value = term_make(terms, OP_SHIFT, SPAN(value, term_constant(terms, shift)));
        array_push(addends, value);
    }
}

static term_id make_sum(term_store *terms, const id_list *addends) {
    return addends->count == 1 ? addends->items[0] : term_make(terms, OP_SUM, SPAN_OF(*addends));
}

term_id polynomial_as_word(const polynomial *sum, term_store *terms, uint32_t width) {
    id_list added = {0}, subtracted = {0};
    EACH(i, *sum) {
        const monomial *term = &sum->items[i];
        bool negative = integer_is_negative(&term->coefficient);
        uint32_t length = LESSER(integer_length(&term->coefficient), width);
        if (term->degree == 0)
            array_push(&added, constant_row(terms, &term->coefficient, negative ? width : length));
        else
            append_addends(negative ? &subtracted : &added, terms, term, width);
    }
    if (subtracted.count)
        array_push(&added, make_with_amount(terms, OP_NEGATE, width, make_sum(terms, &subtracted)));
    term_id whole = make_with_amount(terms, OP_TRUNC, width, make_sum(terms, &added));
    array_free(&added);
    array_free(&subtracted);
    return whole;
}
