/* What a module has beside its logic: registers, latches, memories and black boxes. A design is cut
 * at them, so that what they give are inputs of its terms and what they take are outputs. */
#pragma once

#include "engine/base/text.h"

/* In order of priority. The load and the set act at once; the reset waits for the clock. */
typedef enum {
    CONTROL_CLOCK,
    CONTROL_LOAD,
    CONTROL_SET,
    CONTROL_RESET,
    CONTROL_ENABLE,
    CONTROL_COUNT
} control_kind;

typedef struct {
    uint32_t bit; /* an output bit if it is computed, and else an input bit */
    bool is_used, is_computed;
    bool is_low; /* it acts at 0, or on a falling edge */
} control;

/* One bit of a register or, with no clock, of a latch. */
typedef struct {
    uint32_t state, next; /* an input bit and an output bit */
    control controls[CONTROL_COUNT];
    control load_data; /* unused if the load is of `load_value` */
    bool load_value, reset_value;
    bool reset_waits; /* for the enable */
    char initial;     /* '0', '1' or 'x' */
} stored_bit;

/* A zeroed one is that of a combinational module. */
typedef struct {
    ARRAY(stored_bit) bits; /* in the order of their states */
    text verbatim;          /* the Verilog of memories and black boxes, over ports of the design */
    /* For simulation alone: empty modules for the black boxes, and the clocks of the memories. */
    text stubs;
    id_list memory_clocks;
} storage;

static inline bool storage_is_empty(const storage *kept) {
    return !kept->bits.count && !kept->verbatim.count;
}

static inline bool controls_equal(control left, control right) {
    return left.is_used == right.is_used &&
           (!left.is_used || (left.bit == right.bit && left.is_computed == right.is_computed &&
                              left.is_low == right.is_low));
}

/* Whether two bits take their values at the same moments. */
bool stored_bits_act_alike(const stored_bit *left, const stored_bit *right);

storage storage_copy(const storage *original);
void storage_free(storage *kept);
