#include "engine/base/memory.h"

#include <malloc.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Mirrors the call stack, so explorations on one thread or many share nothing through it. */
static _Thread_local jmp_buf *innermost_guard;

void memory_exhausted(void) {
    if (innermost_guard)
        longjmp(*innermost_guard, 1);
    abort();
}

bool memory_guard(void (*work)(void *context), void *context) {
    jmp_buf guard;
    jmp_buf *const outer = innermost_guard;
    if (setjmp(guard)) {
        innermost_guard = outer;
        return false;
    }
    innermost_guard = &guard;
    work(context);
    innermost_guard = outer;
    return true;
}

/* A large e-graph waits mostly for page faults and address lookups, which huge pages spare it. The
 * advice covers the block's whole mapping, as one that is split could no longer grow in place. */
static void *with_huge_pages(void *block, size_t bytes) {
    enum { HUGE_PAGE = 2 << 20 };
    if (bytes >= HUGE_PAGE) {
        size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)block - offset, offset + malloc_usable_size(block), MADV_HUGEPAGE);
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size);
    if (!block)
        memory_exhausted();
    return with_huge_pages(block, count * size);
}

void *reallocate(void *block, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        memory_exhausted();
    void *moved = realloc(block, bytes ? bytes : 1);
    if (!moved)
        memory_exhausted();
    return with_huge_pages(moved, bytes);
}

void *duplicate(const void *block, size_t count, size_t size) {
    void *copy = reallocate(NULL, count, size);
    if (count)
        memcpy(copy, block, count * size);
    return copy;
}

char *duplicate_string(const char *string) {
    return duplicate(string, strlen(string) + 1, 1);
}
