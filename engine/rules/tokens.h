/* Splits the text of rules into tokens. Line ends and comments count as space. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    TOKEN_END,
    TOKEN_LABEL,   /* a rule's name; the colon after it is consumed too */
    TOKEN_SECTION, /* from [ to ], or to the end of the line */
    TOKEN_ARROW,   /* => or <=> */
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_VARIABLE,
    TOKEN_WORD,
    TOKEN_STRING, /* with its quotes, which may be Rust's r#" and "# */
} token_kind;

typedef struct {
    token_kind kind;
    const char *start;
    int length;
    uint32_t line;
    const char *comment; /* after the # of a comment that has the line above to itself; or NULL */
} token;

/* Labels, sections and `#` comments are only our own; the others have `//` and `;` comments. */
typedef enum { DIALECT_OWN, DIALECT_RUST, DIALECT_EGGLOG } token_dialect;

typedef struct {
    token next;
    const char *consumed; /* the end of the token before `next` */
    const char *source, *cursor;
    const char *end; /* where the tokens end before the source does, as inside quotes; or NULL */
    token_dialect dialect;
} token_stream;

token_stream tokens_begin(const char *source);
/* Returns the next token and moves past it. */
token tokens_take(token_stream *stream);
/* Goes on from another byte of the source. */
void tokens_seek(token_stream *stream, const char *at, token_dialect dialect, const char *end);

bool token_is(token found, const char *spelling);
/* What is between a string's quotes. */
token token_unquoted(token string);
