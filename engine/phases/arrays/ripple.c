#include "engine/phases/arrays/ripple.h"

/* Returns when the column's last sum settles. */
static delay finish_column(const delay_model *model, delay_list *bits, delay_list *carries) {
    for (uint32_t next = 0; bits->count - next > 1;) {
        bool is_even = (bits->count - next) % 2 == 0;
        const delay *taken = &bits->items[next];
        next += is_even ? 2 : 3;
        array_push(carries, delay_of(model, is_even ? OP_HA_CARRY : OP_FA_CARRY, taken));
        delays_insert(bits, delay_of(model, is_even ? OP_HA_SUM : OP_FA_SUM, taken));
    }
    return bits->count ? array_last(bits) : 0;
}

ripple_estimate ripple_finish(const bit_heap *heap, const delay_model *model, delay_list *delays) {
    ripple_estimate estimate = {0};
    delay_list bits = {0}, carries = {0};
    EACH(column, heap->columns) {
        bits.count = 0;
        EACH(i, heap->columns.items[column])
            delays_insert(&bits, heap->columns.items[column].items[i].arrival);
        EACH(i, carries)
            delays_insert(&bits, carries.items[i]);
        carries.count = 0;
        delay settled = finish_column(model, &bits, &carries);
        estimate.latest = GREATER(estimate.latest, settled);
        estimate.total += settled;
        if (delays)
            array_push(delays, settled);
    }
    array_free(&bits, &carries);
    return estimate;
}

int ripple_compare(ripple_estimate left, ripple_estimate right) {
    return left.latest != right.latest ? COMPARE(left.latest, right.latest)
                                       : COMPARE(left.total, right.total);
}
