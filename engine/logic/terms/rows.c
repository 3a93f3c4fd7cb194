#include "engine/logic/terms/rows.h"

term_id make_row(term_store *terms, id_span bits) {
    id_list reversed = {0};
    for (uint32_t i = bits.count; i-- > 0;)
        array_push(&reversed, bits.items[i]);
    term_id row = term_make(terms, OP_ROW, SPAN_OF(reversed));
    array_free(&reversed);
    return row;
}

term_id make_with_amount(term_store *terms, symbol label, uint32_t amount, term_id operand) {
    assert(operator_of(label)->amount_at == 0);
    return term_make(terms, label, SPAN(term_constant(terms, amount), operand));
}
