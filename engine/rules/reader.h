/* What the parts of the parser share: the place in the text, and the rule being read. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/rules/tokens.h"

typedef struct {
    const char *file;
    const design *target;
    token_stream tokens;
    failure *error;
    rule_syntax *syntax;
    bool is_query;    /* of `find` or `break`, which may name library cells */
    vocabulary names; /* only for operators: the design's, and the definitions read so far */
    const char *first_places[PATTERN_VARIABLE_LIMIT]; /* of the rule's variables */
} rule_reader;

rule_reader reader_begin(const char *file, const char *source, const design *target,
                         failure *error);
void reader_end(rule_reader *reader);

/* One side of a rule, and where each of its parts begins in the text. */
typedef struct {
    pattern *shape;
    const char *places[PATTERN_PART_LIMIT];
    uint32_t begun; /* parts, counting those whose bracket is still open */
    bool may_compute, is_computing;
} side_reading;

/* Reports bad input at a byte of the text, and is false. */
#define refuse(reader, place, ...)                                                                 \
    fail_at((reader)->error, FAILURE_INPUT, (reader)->file, (reader)->tokens.source,               \
            (size_t)((place) - (reader)->tokens.source), __VA_ARGS__)

/* A token as arguments for "%.*s", cut to a length that suits a message. */
#define QUOTED(found) LESSER((found).length, 60), (found).start

/* Reports that `wanted` should come next: at the next token, or just after the rule if it is over.
 */
bool reader_expected(rule_reader *reader, const char *wanted);

/* Appends "; did you mean X?" if a candidate is near the token, or else "; the KIND are ...". */
void reader_offer(text *out, token typed, const char *kind, const char *const *candidates,
                  uint32_t count);

/* Takes the next token if it is this word. */
bool reader_accept(rule_reader *reader, const char *spelling);
bool reader_expect(rule_reader *reader, token_kind kind, const char *wanted);

/* Reads one pattern, perhaps in quotes, adding its variables to the rule's. With `may_be_rest` it
 * may be one of those alone. */
bool reader_pattern(rule_reader *reader, side_reading *side, bool may_be_rest);

/* If the next token is a string, goes on inside it, until the second is called. */
typedef struct {
    const char *after; /* NULL if there was no string */
    token_dialect dialect;
} quotation;

quotation reader_open_quotes(rule_reader *reader);
bool reader_close_quotes(rule_reader *reader, quotation opened);

#define TOO_LARGE_OPENED "with its definitions written out, this has more than %d parts; split it"
