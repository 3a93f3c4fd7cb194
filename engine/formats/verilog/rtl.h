/* An elaborated combinational module: gates, and arithmetic on words, joined by numbered nets. */
#pragma once

#include "engine/formats/verilog/elaboration.h"

/* An x, a z and a net that nothing drives all read as 0. */
enum { NET_ZERO, NET_ONE };

typedef enum {
    RTL_NOT,
    RTL_AND,
    RTL_OR,
    RTL_XOR,
    RTL_XNOR,
    RTL_MUX, /* the third input selects the second */
    RTL_ADD,
    RTL_SUBTRACT,
    RTL_MULTIPLY,
    RTL_QUOTIENT, /* this and the next: signed, by a constant other than 0, rounding toward 0 */
    RTL_REMAINDER,
} rtl_kind;

/* Each input is extended or cut to the width of the output; an absent one is all zeros. */
typedef struct {
    rtl_kind kind;
    id_list inputs[3], output; /* nets, least significant first */
    const char *source;        /* its `src` attribute, which the JSON owns */
} rtl_cell;

typedef struct {
    /* Only what the outputs need, each after its inputs and no wider than is read of it. */
    ARRAY(rtl_cell) cells;
    id_list inputs, outputs; /* the nets of the port bits, in the design's order */
    uint32_t net_count;
} rtl_module;

/* Fills a zeroed module, or refuses a loop or a missing submodule. Free it either way. */
bool rtl_read(rtl_module *flat, const project *sources, json_t *module, failure *error);
void rtl_free(rtl_module *flat);
void rtl_cell_free(rtl_cell *cell);

static inline bool rtl_is_arithmetic(const rtl_cell *cell) {
    return cell->kind >= RTL_ADD;
}

static inline bool rtl_is_division(const rtl_cell *cell) {
    return cell->kind >= RTL_QUOTIENT;
}
