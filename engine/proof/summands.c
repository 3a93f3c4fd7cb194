#include "engine/proof/summands.h"

#include "engine/logic/terms/demand.h"

/* Shared terms are read once for each path to them, and there may be exponentially many. */
enum { VISIT_LIMIT = 1 << 22 };

static bool can_open(symbol label) {
    return is_arithmetic(label) && label != OP_MULTIPLY && label != OP_PICK;
}

static void open_summand(summand_list *pending, const term_store *terms, summand whole) {
    symbol label = term_symbol(terms, whole.term);
    id_span children = term_children(terms, whole.term);
    for (uint32_t index = children.count; index-- > 0;)
        if ((int)index != operator_of(label)->amount_at)
            array_push(pending, (summand){children.items[index],
                                          whole.column + operand_column(terms, whole.term, index),
                                          whole.negative != (label == OP_NEGATE)});
}

bool summands_read(summand_list *out, const term_store *terms, term_id root, uint32_t width,
                   term_test *is_kept, const void *context) {
    summand_list pending = {0};
    array_push(&pending, (summand){.term = root});
    for (uint32_t visits = 0; pending.count && visits < VISIT_LIMIT; visits++) {
        summand next = array_pop(&pending);
        if (next.column >= width)
            continue;
        if (can_open(term_symbol(terms, next.term)) &&
            (next.term == root || !is_kept || !is_kept(next.term, context)))
            open_summand(&pending, terms, next);
        else
            array_push(out, next);
    }
    bool finished = !pending.count;
    array_free(&pending);
    return finished;
}
