/* A growable string. A zeroed one is empty; release it with `array_free`. */
#pragma once

#include "engine/base/array.h"

#include <stdarg.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef ARRAY(char) text;

void text_add(text *out, const char *string);
void text_add_bytes(text *out, const char *bytes, size_t count);
PRINTF_LIKE(2) void text_format(text *out, const char *format, ...);
void text_format_list(text *out, const char *format, va_list arguments);

/* The contents, terminated; valid until the text changes. */
const char *text_string(const text *source);

/* Hands the contents to the caller, who frees them, and leaves the text empty. */
char *text_release(text *source);

/* The ending that a noun takes after this number. */
static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

/* Whether the `length` bytes at `name` are this spelling, which may be NULL. */
static inline bool is_spelt(const char *spelling, const char *name, size_t length) {
    return spelling && strlen(spelling) == length && !memcmp(spelling, name, length);
}

/* Tracks the candidate nearest to a mistyped word, for "did you mean". */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL while no candidate is near enough */
    uint32_t distance;
} suggestion;

void suggestion_consider(suggestion *best, const char *candidate);
