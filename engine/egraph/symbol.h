/* What labels a node. The e-graph gives symbols no meaning beyond being equal or not. */
#pragma once

#include <stdint.h>

/* An operator in the low bits and, for a leaf, a payload above them. */
typedef uint32_t symbol;

enum {
    OPERATOR_BITS = 5,
    OPERATOR_LIMIT = 1 << OPERATOR_BITS,
    PAYLOAD_LIMIT = 1 << 20,
};

static inline symbol symbol_make(uint32_t kind, uint32_t payload) {
    return kind | payload << OPERATOR_BITS;
}

static inline uint32_t symbol_operator(symbol label) {
    return label & (OPERATOR_LIMIT - 1);
}

static inline uint32_t symbol_payload(symbol label) {
    return label >> OPERATOR_BITS;
}
