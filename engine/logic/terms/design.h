/* What is to be built: a module's ports, and its function as terms. */
#pragma once

#include "engine/base/text.h"
#include "engine/logic/terms/delay.h"
#include "engine/logic/terms/storage.h"
#include "engine/logic/terms/vocabulary.h"

/* What the readers take. */
enum {
    OPERAND_WIDTH_LIMIT = 192, /* the widest factor of a product, in bits */
    WORD_WIDTH_LIMIT = 480,    /* the widest result of arithmetic in Verilog */
    ARRAY_BIT_LIMIT = 1 << 17, /* the most partial-product bits in one sum there */
    PORT_BIT_LIMIT = 1 << 14,  /* the most input bits, and the most output bits */
};

/* Where a design is cut at its storage, it has ports that the module does not. */
typedef enum {
    PORT_OWN,
    PORT_OUTPUT_REGISTER, /* an output of the module, and an input of its logic */
    PORT_REGISTER,
    PORT_WIRE, /* to a register, or to or from a memory or a black box */
    PORT_ROLE_COUNT,
} port_role;

typedef struct {
    char *name;
    port_role role;
    bool is_output, is_signed;
    bool is_vector; /* declared with a range, [msb:lsb] */
    int32_t msb, lsb;
    uint32_t width;
    uint32_t first_bit; /* where its least significant bit is among all inputs, or all outputs */
} port;

/* Where the source has a word of the specification. */
typedef struct {
    term_id word;
    char *place; /* "file:line" */
} word_origin;

/* What lies round a design that is a part of a larger one. */
typedef struct {
    bool is_part;
    bool feeds_logic;    /* so that each output bit is wanted early, and not just the latest */
    delay_list arrivals; /* by input bit, where the option `arrival` says nothing; may be empty */
    /* By output bit, for control logic alone: the longest way that follows, and the latest that it
     * may settle. */
    delay_list tails, deadlines;
} surroundings;

static inline delay output_tail(const surroundings *outside, uint32_t bit) {
    return outside->tails.count ? outside->tails.items[bit] : 0;
}

typedef struct {
    char *name;
    ARRAY(port) ports;                  /* in order of declaration */
    uint32_t input_count, output_count; /* in bits */
    /* The specification: all output bits. Arithmetic that makes a word sits under a `trunc` of the
     * word's width, with signed operands extended to that width, and its bits are read by `pick`.
     */
    word_list outputs;
    term_store terms; /* holds the specification, and every design that is derived from it */
    vocabulary names;
    /* Its outputs are terms of some other language, each as a word of one bit. Only plain mode has
     * it. */
    bool is_foreign;
    storage kept;
    ARRAY(word_origin) origins;
    surroundings outside;
} design;

/* Appends a port, with a copy of its name, and sets its `width` and `first_bit`. */
void design_add_port(design *target, port declared);
/* The same for a port [width-1:0], unless the width is 0. */
void design_add_vector(design *target, const char *name, bool is_output, uint32_t width);
/* The ports and the specification, on the heap, without what was derived from them. */
design *design_copy(const design *original);
void design_free(design *target);

/* The module as it is seen from outside: its name and its own ports. On the heap. */
design *design_interface(const design *target);

/* NULL if there is none. */
const port *design_port_named(const design *target, const char *name);
/* Whether a port has the name, or a memory or a black box may have. */
bool design_uses_name(const design *target, const char *name);

/* The port that holds an input or output bit. */
const port *design_port_of(const design *target, bool is_output, uint32_t bit);
/* The index that Verilog gives to that bit of its port. */
int32_t port_index(const port *owner, uint32_t bit);

/* Appends an input bit's name as terms spell it: `p2`, or `x1[2]` where that would be unclear. */
void design_input_name(text *out, const design *target, uint32_t bit);
/* Appends an output bit's name: `r[4]`. */
void design_output_name(text *out, const design *target, uint32_t bit);
/* The bit that these `length` bytes name, as `p2` or as `p[2]`; -1 if there is none. */
int32_t design_find_bit(const design *target, bool is_output, const char *name, size_t length);

/* Appends one sample as "p=13 q=11". `planes` has one plane of `lanes` lanes per input bit. */
void design_print_inputs(text *out, const design *target, const uint64_t *planes, uint32_t lanes,
                         uint32_t sample);
