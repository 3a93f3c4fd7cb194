/* Splits Verilog into words, and edits it word by word. Nothing here parses: what a design means is
 * for Yosys and the simulators to say. */
#pragma once

#include "engine/base/text.h"

typedef enum {
    LEXEME_END,
    LEXEME_NAME,         /* or a keyword */
    LEXEME_ESCAPED_NAME, /* with its backslash */
    LEXEME_SYSTEM_NAME,  /* $signed */
    LEXEME_DIRECTIVE,    /* `define, or the use of a macro */
    LEXEME_NUMBER,       /* 8'hff is two: the size, and the rest */
    LEXEME_STRING,       /* with its quotes */
    LEXEME_MARK,         /* any other one character */
} lexeme_kind;

typedef struct {
    lexeme_kind kind;
    bool is_translated_off; /* between the comments that hide it from synthesis */
    uint32_t line, length;
    const char *start; /* in the source */
} lexeme;

/* Has LEXEME_MARGIN ends before the words and after them, so that looking around is safe. */
typedef ARRAY(lexeme) lexeme_list;
enum { LEXEME_MARGIN = 6 };

/* Comments are left out. The result points into `source`; release it with `array_free`. */
lexeme_list verilog_lex(const char *source);

static inline const lexeme *lexemes_first(const lexeme_list *words) {
    return words->items + LEXEME_MARGIN;
}

static inline bool lexeme_is_end(const lexeme *word) {
    assert(word);
    return word->kind == LEXEME_END;
}

#define EACH_LEXEME(word, words)                                                                   \
    for (const lexeme *(word) = lexemes_first(&(words)); !lexeme_is_end(word); (word)++)

/* The length of the plain identifier that `string` begins with; 0 if there is none. */
size_t verilog_name_length(const char *string);

/* Whether the word is one of `choices`, which single spaces separate. */
bool lexeme_is(const lexeme *word, const char *choices);

static inline bool lexeme_is_name(const lexeme *word) {
    return word->kind == LEXEME_NAME || word->kind == LEXEME_ESCAPED_NAME;
}

static inline const char *lexeme_end(const lexeme *word) {
    return word->start + word->length;
}

/* Replaces `out` with a name without its backslash, or a string without its quotes. */
const char *lexeme_spelling(text *out, const lexeme *word);

/* The first of `marks` from `word` on that is outside any brackets opened on the way; or the
 * bracket that closes the ones around `word`; or the end. */
const lexeme *lexeme_find(const lexeme *word, const char *marks);

/* The last word of a call: its closing bracket, or its name if it has no arguments. */
const lexeme *lexeme_call_end(const lexeme *name);

/* Copies a source with changes, which must come in order. Every line keeps its number. */
typedef struct {
    text out;
    const char *rest; /* what has not been copied yet */
} source_editor;

void editor_replace(source_editor *editor, const char *from, const char *to, const char *with);
/* The edited source, for the caller to free. */
char *editor_finish(source_editor *editor);
