/* The one growable array, and small helpers for loops. A zeroed array is empty and ready.
 * The macros evaluate their array argument more than once. */
#pragma once

#include "engine/base/memory.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        __typeof__(type) *items;                                                                   \
        uint32_t count, capacity;                                                                  \
    }

typedef ARRAY(uint32_t) id_list;

/* A read-only run of ids that someone else owns. */
typedef struct {
    const uint32_t *items;
    uint32_t count;
} id_span;

#define COUNT_OF(table) ((uint32_t)(sizeof(table) / sizeof((table)[0])))
#define SPAN_OF(list) ((id_span){(list).items, (list).count})
#define SPAN(...)                                                                                  \
    ((id_span){(const uint32_t[]){__VA_ARGS__}, COUNT_OF(((uint32_t[]){__VA_ARGS__}))})
#define EMPTY_SPAN ((id_span){NULL, 0})
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))
/* -1, 0 or 1, for sort orders. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Loops `index` over an array or a span. */
#define EACH(index, array) for (uint32_t index = 0; (index) < (array).count; (index)++)

__attribute__((returns_nonnull)) void *array_grow(void *items, uint32_t *capacity, size_t wanted,
                                                  size_t size);

/* Makes room for `wanted` items in all. Afterwards `items` is never NULL. */
#define array_reserve(array, wanted)                                                               \
    ((size_t)(wanted) > (array)->capacity || !(array)->items                                       \
         ? (void)((array)->items = array_grow((array)->items, &(array)->capacity,                  \
                                              (size_t)(wanted), sizeof *(array)->items))           \
         : (void)0)

/* The value is computed first, so it may read or grow the same array. */
#define array_push(array, ...)                                                                     \
    do {                                                                                           \
        __typeof__(*(array)->items) pushed_ = __VA_ARGS__;                                         \
        array_reserve(array, (size_t)(array)->count + 1);                                          \
        (array)->items[(array)->count++] = pushed_;                                                \
    } while (0)

/* Sets the count; new items are zeroed. */
#define array_resize(array, wanted)                                                                \
    do {                                                                                           \
        size_t wanted_ = (wanted);                                                                 \
        array_reserve(array, wanted_);                                                             \
        if (wanted_ > (array)->count)                                                              \
            memset((array)->items + (array)->count, 0,                                             \
                   (wanted_ - (array)->count) * sizeof *(array)->items);                           \
        (array)->count = (uint32_t)wanted_;                                                        \
    } while (0)

/* Appends the items of another array or span, which must not lie inside `array`. */
#define array_append(array, source)                                                                \
    do {                                                                                           \
        uint32_t added_ = (source).count;                                                          \
        array_reserve(array, (size_t)(array)->count + added_);                                     \
        if (added_)                                                                                \
            memcpy((array)->items + (array)->count, (source).items,                                \
                   added_ * sizeof *(array)->items);                                               \
        (array)->count += added_;                                                                  \
    } while (0)

#define array_sort(array, order)                                                                   \
    ((array)->count > 1 ? qsort((array)->items, (array)->count, sizeof *(array)->items, order)     \
                        : (void)0)
#define arrays_equal(left, right)                                                                  \
    ((left)->count == (right)->count &&                                                            \
     (!(left)->count ||                                                                            \
      !memcmp((left)->items, (right)->items, (left)->count * sizeof *(left)->items)))
#define array_last(array) ((array)->items[assert((array)->count), (array)->count - 1])
#define array_pop(array) ((array)->items[assert((array)->count), --(array)->count])
#define array_bytes(array) ((size_t)(array)->capacity * sizeof *(array)->items)

/* Gives an array that shares its items with another a copy of its own. */
#define array_unshare(array)                                                                       \
    ((array)->items = duplicate((array)->items, (array)->count, sizeof *(array)->items),           \
     (void)((array)->capacity = (array)->count))

/* Frees from one to four arrays, and leaves them empty and ready. */
#define array_free(...) FIFTH_(__VA_ARGS__, FREE_4_, FREE_3_, FREE_2_, FREE_1_, 0)(__VA_ARGS__)
#define FIFTH_(a, b, c, d, fifth, ...) fifth
#define FREE_1_(a) (free((a)->items), (a)->items = NULL, (void)((a)->count = (a)->capacity = 0))
#define FREE_2_(a, b) (FREE_1_(a), FREE_1_(b))
#define FREE_3_(a, b, c) (FREE_2_(a, b), FREE_1_(c))
#define FREE_4_(a, b, c, d) (FREE_3_(a, b, c), FREE_1_(d))

/* The ascending order of ids, for `array_sort`. */
int id_order(const void *left, const void *right);
