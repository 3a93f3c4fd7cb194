#include "engine/phases/classic/digits.h"

uint32_t lowest_digit(id_span heights) {
    uint32_t lowest = 0, carries = 0;
    EACH(column, heights) {
        uint32_t bits = heights.items[column] + carries;
        if (carries || bits > 2)
            lowest = column + 1;
        carries = bits > 2 ? (bits - 1) / 2 : 0;
    }
    return lowest;
}
