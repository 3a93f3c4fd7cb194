#include "engine/base/array.h"

void *array_grow(void *items, uint32_t *capacity, size_t wanted, size_t size) {
    assert(size);
    if (wanted > UINT32_MAX / 2)
        memory_exhausted();
    size_t grown = GREATER(wanted, (size_t)*capacity + *capacity / 2 + 4);
    items = reallocate(items, grown, size);
    *capacity = (uint32_t)grown;
    return items;
}

int id_order(const void *left, const void *right) {
    return COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}
