/* Checked allocation. No caller tests for NULL: a failure unwinds to the nearest guard. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Returns `count` zeroed items, never NULL. Release them with `free`. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* Resizes a block. On failure the old block is still whole when the guard is reached. */
__attribute__((returns_nonnull)) void *reallocate(void *block, size_t count, size_t size);

__attribute__((returns_nonnull)) void *duplicate(const void *block, size_t count, size_t size);
__attribute__((returns_nonnull)) char *duplicate_string(const char *string);

/* Runs `work` and returns false if it ran out of memory; its scratch blocks are then lost.
 * Guards nest and belong to one thread. Outside any guard, running out aborts. */
bool memory_guard(void (*work)(void *context), void *context);

/* Unwinds to the nearest guard, for code that gets its memory elsewhere. */
_Noreturn void memory_exhausted(void);
