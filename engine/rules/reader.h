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
    bool is_query; /* of `find` or `break`, which may name library cells */
} rule_reader;

/* One side of a rule, and where each of its parts begins in the text. */
typedef struct {
    pattern *shape;
    const char *places[PATTERN_PART_LIMIT];
    uint32_t begun; /* parts, counting those whose bracket is still open */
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

/* The number of a variable that the rule has already, or NO_ID. */
uint32_t reader_variable(const rule_reader *reader, token name);

/* Reads one pattern, adding its variables to the rule's. */
bool reader_pattern(rule_reader *reader, side_reading *side);
