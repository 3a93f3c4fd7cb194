/* Reads a design from a name, a Verilog file or a term file. */
#ifndef ENGINE_FORMATS_SOURCE_H
#define ENGINE_FORMATS_SOURCE_H

#include "engine/base/failure.h"
#include "engine/terms/design.h"

enum {
    OPERAND_WIDTH_LIMIT = 192, /* the widest factor of a product, in bits */
    WORD_WIDTH_LIMIT = 480,    /* the widest result of arithmetic in Verilog */
    ARRAY_BIT_LIMIT = 1 << 17, /* the most partial-product bits in one sum there */
    PORT_BIT_LIMIT = 1 << 14,  /* the most input bits, and the most output bits */
};

/* `source` is a name such as `umul8`, or a path that ends in .v, .sv or .expr. `top` names the
 * Verilog module, or is NULL. The design is on the heap, for `design_free`; NULL on failure. */
design *design_load(const char *source, const char *top, cancel_flag cancel, failure *error);

/* The design that the contents of a term file describe. `file` is for its name and for messages. */
design *design_from_terms(const char *file, const char *source, failure *error);

#endif
