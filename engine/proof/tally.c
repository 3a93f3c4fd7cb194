#include "engine/proof/tally.h"

tally tally_create(uint32_t width) {
    tally sum = {0};
    array_resize(&sum, width);
    return sum;
}

void tally_free(tally *sum) {
    EACH(column, *sum)
        array_free(&sum->items[column]);
    array_free(sum);
}

/* The constants make one binary number, whose ones stand first in their columns. Returns the bit
 * that the column now has. */
static bool flip_constant(id_list *column) {
    if (column->count && column->items[0] == LITERAL_TRUE) {
        column->items[0] = array_last(column);
        column->count--;
        return false;
    }
    array_push(column, column->count ? column->items[0] : LITERAL_TRUE);
    column->items[0] = LITERAL_TRUE;
    return true;
}

static void add_power_of_two(tally *sum, uint32_t column, bool negative) {
    while (column < sum->count && flip_constant(&sum->items[column]) == negative)
        column++;
}

void tally_add(tally *sum, literal signal, uint32_t column, bool negative) {
    assert(signal != NO_LITERAL);
    if (column >= sum->count || signal == LITERAL_FALSE)
        return;
    /* -x = ~x - 1 */
    if (signal != LITERAL_TRUE)
        array_push(&sum->items[column], signal ^ negative);
    if (signal == LITERAL_TRUE || negative)
        add_power_of_two(sum, column, negative);
}

uint32_t tally_height(const tally *sum) {
    uint32_t height = 0;
    EACH(column, *sum)
        height = GREATER(height, sum->items[column].count);
    return height;
}

id_list tally_reduce(tally *sum, xag_builder *builder) {
    id_list bits = {0};
    EACH(column, *sum) {
        id_list *queue = &sum->items[column];
        uint32_t next = 0;
        while (next + 1 < queue->count) {
            literal first = queue->items[next++], second = queue->items[next++];
            literal third = next < queue->count ? queue->items[next++] : LITERAL_FALSE;
            array_push(queue, builder_parity(builder, first, second, third));
            if (column + 1 < sum->count)
                array_push(queue + 1, builder_majority(builder, first, second, third));
        }
        array_push(&bits, queue->count ? array_last(queue) : LITERAL_FALSE);
    }
    return bits;
}
