#include "engine/rules/tokens.h"

#include <string.h>

static const char blanks[] = " \t\r\f\v";

static int arrow_length(const char *at) {
    if (!strncmp(at, "=>", 2))
        return 2;
    return strncmp(at, "<=>", 3) ? 0 : 3;
}

static bool ends_word(const char *at) {
    return strchr("\n(),#:?", *at) || strchr(blanks, *at) || arrow_length(at);
}

/* Moves to the next token's first byte, counting lines and noting the comment above it. */
static void skip_space(token_stream *stream) {
    const char *at = stream->cursor, *comment = NULL;
    bool line_is_empty = at == stream->source;
    stream->next.comment = NULL;
    for (;; at++) {
        at += strspn(at, blanks);
        if (*at == '#') {
            comment = line_is_empty ? at + 1 : NULL;
            at += strcspn(at, "\n");
        }
        if (*at != '\n')
            break;
        stream->next.line++;
        stream->next.comment = comment;
        comment = NULL;
        line_is_empty = true;
    }
    stream->cursor = at;
}

static token_kind kind_at(const char *at) {
    switch (*at) {
    case '\0':
        return TOKEN_END;
    case '[':
        return TOKEN_SECTION;
    case '(':
        return TOKEN_OPEN;
    case ')':
        return TOKEN_CLOSE;
    case ',':
        return TOKEN_COMMA;
    case '?':
        return TOKEN_VARIABLE;
    default:
        return arrow_length(at) ? TOKEN_ARROW : TOKEN_WORD;
    }
}

static const char *token_end(token_kind kind, const char *at) {
    if (kind == TOKEN_END || kind == TOKEN_ARROW)
        return at + arrow_length(at);
    if (kind == TOKEN_SECTION) {
        at += strcspn(at, "]\n");
        return at + (*at == ']');
    }
    at++;
    while ((kind == TOKEN_WORD || kind == TOKEN_VARIABLE) && !ends_word(at))
        at++;
    return at;
}

token tokens_take(token_stream *stream) {
    token taken = stream->next, *next = &stream->next;
    stream->consumed = stream->cursor;
    skip_space(stream);
    next->start = stream->cursor;
    next->kind = kind_at(next->start);
    stream->cursor = token_end(next->kind, next->start);
    next->length = (int)(stream->cursor - next->start);
    const char *after = stream->cursor + strspn(stream->cursor, blanks);
    if (next->kind == TOKEN_WORD && *after == ':') {
        next->kind = TOKEN_LABEL;
        stream->cursor = after + 1;
    }
    return taken;
}

token_stream tokens_begin(const char *source) {
    token_stream stream = {.next.line = 1, .source = source, .cursor = source};
    tokens_take(&stream);
    return stream;
}

bool token_is(token found, const char *spelling) {
    return strlen(spelling) == (size_t)found.length &&
           !memcmp(found.start, spelling, (size_t)found.length);
}
