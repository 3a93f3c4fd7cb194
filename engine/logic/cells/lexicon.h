/* The operators and leaves that users bring: symbols, functions, integers and definitions. Equal
 * ones get one label in the whole process, and keep it, so a term means the same in every store. No
 * result may depend on the labels' order. */
#pragma once

#include "engine/egraph/pattern.h"
#include "engine/logic/cells/operators.h"

typedef struct lexicon_entry lexicon_entry;
struct lexicon_entry {
    operator_info info;
    symbol label;
    int64_t value; /* of an integer */
    pattern
        body; /* of a definition: over all its operands as variables, with no definition in it */
    uint32_t gates;  /* two-input gates in that */
    bool is_foreign; /* it has no value as a circuit */
    const lexicon_entry *next_alike;
};

/* These give OP_COUNT once the lexicon is full. A function takes any number of operands. */
symbol lexicon_symbol(const char *name, size_t length);
symbol lexicon_function(const char *name, size_t length);
symbol lexicon_define(const char *name, size_t length, uint32_t arity, const pattern *body);
/* An OP_CONSTANT, where that holds the value. */
symbol lexicon_number(int64_t value);

#define LEXICON_FULL "too many different names and numbers have been used; start the program again"

bool lexicon_has_symbol(const char *name, size_t length);

static inline bool is_in_lexicon(symbol label) {
    return symbol_operator(label) >= OP_DEFINED_BIT;
}

const lexicon_entry *lexicon_entry_of(symbol label);

static inline const pattern *defined_body(symbol label) {
    assert(is_defined(label));
    return &lexicon_entry_of(label)->body;
}

static inline bool is_foreign(symbol label) {
    return is_in_lexicon(label) && lexicon_entry_of(label)->is_foreign;
}

static inline bool is_number(symbol label) {
    return symbol_operator(label) == OP_CONSTANT || symbol_operator(label) == OP_INTEGER;
}

static inline int64_t number_value(symbol label) {
    assert(is_number(label));
    return symbol_operator(label) == OP_CONSTANT ? symbol_payload(label)
                                                 : lexicon_entry_of(label)->value;
}

/* Reads all of some bytes as a decimal or 0x number, perhaps negative. One that does not fit 64
 * bits gives the nearest that does. */
bool number_read(const char *digits, size_t length, int64_t *value);

/* Fills an empty pattern with another, its definitions written out and equal parts shared.
 * `sources` gets the part of `shape` that each came from. False if they are more than a pattern may
 * have. */
bool pattern_open(pattern *out, const pattern *shape, uint32_t sources[PATTERN_PART_LIMIT]);
