/* Splits a script into commands, and a command into words.
 *
 * `;` and line ends separate commands, and `#` at the start of a word begins a comment, unless
 * it is an argument such as the class #57. A word may
 * be quoted with "..." or '...'; a backslash outside '...' escapes a space, a quote, `;`, `#` or
 * itself. A word that begins with `(` runs to the matching `)`, and a rule of egg's or egglog's
 * does so across lines. */
#pragma once

#include "engine/base/strings.h"
#include "engine/base/text.h"

typedef struct {
    const char *at;
    uint32_t line; /* of `at` */
} script_reader;

typedef struct {
    uint32_t line;
    char *name;        /* NULL for an empty command */
    string_list words; /* after the name */
    text rest;         /* those words as they were typed */
    char open_quote;   /* the quote that was never closed, or 0 */
    bool ends_in_word; /* nothing at all follows its last word, so that typing may extend it */
    bool is_bare_term; /* which stands for `load`, as a bare rule does for `rule` */
    bool is_open;      /* it is a rule of egg's or egglog's whose brackets are not closed yet */
    bool is_last;      /* no separator follows it */
} statement;

/* Reads the next command and its separator. Free the result. */
statement script_next(script_reader *reader);
void statement_free(statement *read);
/* Whether its last command goes on in the next line. */
bool script_is_open(const char *script);
