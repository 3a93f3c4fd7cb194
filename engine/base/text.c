#include "engine/base/text.h"

#include <stdio.h>

void text_add_bytes(text *out, const char *bytes, size_t count) {
    array_reserve(out, out->count + count + 1);
    if (count)
        memcpy(out->items + out->count, bytes, count);
    out->count += (uint32_t)count;
    out->items[out->count] = '\0';
}

void text_add(text *out, const char *string) {
    text_add_bytes(out, string, strlen(string));
}

void text_format_list(text *out, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0)
        return;
    array_reserve(out, out->count + (size_t)length + 1);
    vsnprintf(out->items + out->count, (size_t)length + 1, format, arguments);
    out->count += (uint32_t)length;
}

void text_format(text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_format_list(out, format, arguments);
    va_end(arguments);
}

const char *text_string(const text *source) {
    if (!source->count)
        return "";
    /* A caller may have shortened the text by lowering its count. */
    source->items[source->count] = '\0';
    return source->items;
}

char *text_release(text *source) {
    text_add(source, "");
    char *string = source->items;
    *source = (text){0};
    return string;
}

enum { LONGEST_WORD = 48 };

/* Insertions, deletions, replacements and swaps of neighbours each count as one edit. */
static uint32_t edit_distance(const char *a, uint32_t a_length, const char *b, uint32_t b_length) {
    uint32_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (uint32_t i = 0; i <= a_length; i++)
        for (uint32_t j = 0; j <= b_length; j++) {
            uint32_t least = i + j;
            if (i && j) {
                least = LESSER(edits[i - 1][j], edits[i][j - 1]) + 1;
                least = LESSER(least, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = LESSER(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = least;
        }
    return edits[a_length][b_length];
}

void suggestion_consider(suggestion *best, const char *candidate) {
    size_t typed = strlen(best->typed), offered = strlen(candidate);
    if (!typed || typed > LONGEST_WORD || offered > LONGEST_WORD)
        return;
    uint32_t tolerated = 1 + (uint32_t)typed / 4;
    uint32_t distance = edit_distance(best->typed, (uint32_t)typed, candidate, (uint32_t)offered);
    if (typed >= 3 && strstr(candidate, best->typed))
        distance = LESSER(distance, tolerated);
    if (distance <= tolerated && (!best->nearest || distance < best->distance)) {
        best->nearest = candidate;
        best->distance = distance;
    }
}
