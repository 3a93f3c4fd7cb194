#include "engine/base/failure.h"

#include <stdio.h>

/* How much of a long line is quoted on each side of the caret. */
enum { QUOTED_BYTES = 70 };

void failure_set(failure *error, failure_kind kind, const char *format, ...) {
    assert(kind != FAILURE_NONE);
    /* The old message may be one of the arguments. */
    failure made = {.kind = kind};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    *error = made;
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static int count_characters(const char *from, const char *to) {
    int count = 0;
    for (; from < to; from++)
        count += !continues_character(*from);
    return count;
}

static void quote_line(text *out, const char *line, const char *place) {
    const char *from = place - LESSER(place - line, QUOTED_BYTES);
    while (from < place && continues_character(*from))
        from++;
    const char *to = place + LESSER(strcspn(place, "\n"), QUOTED_BYTES);
    while (to > place && continues_character(*to))
        to--;
    text_add(out, "\n  ");
    for (const char *at = from; at < to; at++)
        text_add_bytes(out, (unsigned char)*at < ' ' ? " " : at, 1);
    text_format(out, "\n  %*s^", count_characters(from, place), "");
}

void failure_set_at(failure *error, failure_kind kind, const char *file, const char *source,
                    size_t offset, const char *format, ...) {
    assert(offset <= strlen(source));
    const char *place = source + strnlen(source, offset), *line = source;
    uint32_t line_number = 1;
    for (const char *at = source; at < place; at++)
        if (*at == '\n') {
            line = at + 1;
            line_number++;
        }
    text message = {0};
    text_format(&message, "%s:%u:%d: ", file, line_number, count_characters(line, place) + 1);
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    quote_line(&message, line, place);
    failure_set(error, kind, "%s", text_string(&message));
    array_free(&message);
}
