#include "engine/formats/verilog/spelling.h"

#include "engine/logic/terms/rows.h"

/* Appends the number's low `width` bits; of an unsigned number, no more than it has. */
static void append_extended(id_list *bits, const term_store *terms, binary_number number,
                            uint32_t width) {
    id_span row = term_children(terms, number.row);
    for (uint32_t i = 0; i < (number.is_signed ? width : LESSER(width, row.count)); i++)
        array_push(bits, row.items[i < row.count ? row.count - 1 - i : 0]);
}

/* NULL stands for 0. */
static void append_constant(id_list *bits, term_store *terms, mpz_srcptr value, uint32_t width) {
    for (uint32_t i = 0; i < width; i++)
        array_push(bits, term_constant(terms, value && mpz_tstbit(value, i)));
}

bool quadratic_as_bits(const quadratic *sum, term_store *terms, uint32_t width, id_list *bits) {
    if (quadratic_is_constant(sum)) {
        append_constant(bits, terms, sum->count ? sum->items[0].coefficient : NULL, width);
        return true;
    }
    const monomial *only = sum->items;
    if (sum->count > 1 || only->degree > 1 || mpz_popcount(only->coefficient) > 1)
        return false;
    uint32_t end = bits->count + width, shift = integer_length(only->coefficient) - 1;
    append_constant(bits, terms, NULL, shift);
    append_extended(bits, terms, only->factors[0], width - shift);
    append_constant(bits, terms, NULL, end - bits->count);
    return true;
}

static term_id number_row(term_store *terms, binary_number number, uint32_t width) {
    id_list bits = {0};
    append_extended(&bits, terms, number, width);
    term_id row = make_row(terms, SPAN_OF(bits));
    array_free(&bits);
    return row;
}

static term_id constant_row(term_store *terms, mpz_srcptr value, uint32_t width) {
    id_list bits = {0};
    append_constant(&bits, terms, value, width);
    term_id row = make_row(terms, SPAN_OF(bits));
    array_free(&bits);
    return row;
}

/* Appends terms that add up to the monomial with the magnitude of its coefficient. */
static void append_addends(id_list *addends, term_store *terms, const monomial *term,
                           uint32_t width) {
    mpz_t magnitude; /* shares the limbs */
    mpz_roinit_n(magnitude, mpz_limbs_read(term->coefficient),
                 (mp_size_t)mpz_size(term->coefficient));
    uint32_t length = LESSER(integer_length(magnitude), width);
    if (term->degree == 1 && integer_rows(magnitude) > 1) {
        term_id row = number_row(terms, term->factors[0], width);
        term_id constant = constant_row(terms, magnitude, length);
        array_push(addends, term_make(terms, OP_MULTIPLY, SPAN(row, constant)));
        return;
    }
    for (uint32_t shift = 0; shift < length; shift++) {
        if (!mpz_tstbit(magnitude, shift))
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

term_id quadratic_as_word(const quadratic *sum, term_store *terms, uint32_t width) {
    id_list added = {0}, subtracted = {0};
    EACH(i, *sum) {
        const monomial *term = &sum->items[i];
        bool negative = mpz_sgn(term->coefficient) < 0;
        uint32_t length = LESSER(integer_length(term->coefficient), width);
        if (term->degree == 0)
            array_push(&added, constant_row(terms, term->coefficient, negative ? width : length));
        else
            append_addends(negative ? &subtracted : &added, terms, term, width);
    }
    if (subtracted.count)
        array_push(&added, make_with_amount(terms, OP_NEGATE, width, make_sum(terms, &subtracted)));
    term_id whole = make_with_amount(terms, OP_TRUNC, width, make_sum(terms, &added));
    array_free(&added, &subtracted);
    return whole;
}
