/* What library cells compute. A shape is one function of up to four pins, whatever the cell's size
 * or library, and an operator of the term language in phase 3. */
#pragma once

#include "engine/logic/cells/truth.h"

enum { SHAPE_PINS = 4, SHAPE_STACK = 4, SHAPE_ORDERS = 24 };

/* A truth table over four variables. */
typedef uint16_t small_truth;
enum { SMALL_ONE = 0xffff };

typedef struct {
    operator_info info;
    const char *formula; /* in postfix, over the pins `a` to `d` */
} cell_shape;

/* The shapes that some code names. The first four are no operators: terms have `0`, `1` and `~`,
 * and leave buffers out. */
typedef enum { SHAPE_LOW, SHAPE_HIGH, SHAPE_BUFFER, SHAPE_INVERTER, SHAPE_FIRST_OPERATOR } shape_id;

enum { SHAPE_COUNT = 60, NO_SHAPE = SHAPE_COUNT };
extern const cell_shape cell_shapes[SHAPE_COUNT];

static inline uint32_t shape_pins(uint32_t shape) {
    return (uint32_t)cell_shapes[shape].info.arity;
}

static inline symbol shape_symbol(uint32_t shape) {
    assert(shape >= SHAPE_FIRST_OPERATOR && shape < SHAPE_COUNT);
    return symbol_make(OP_SHAPE, shape);
}

/* The shape whose name is these `length` bytes, or NO_SHAPE. */
uint32_t shape_named(const char *name, size_t length);

truth shape_evaluate(uint32_t shape, const truth *pins);
small_truth shape_function(uint32_t shape);

/* The two-input gates of its formula, and when the last of them settles. */
uint32_t shape_gates(uint32_t shape);
int32_t shape_delay(uint32_t shape, const int32_t *pins, int32_t gate_delay, int32_t xor_delay);

/* Fills in the `index`th order of `count` pins. False once there are no more. */
bool pin_order(uint32_t count, uint32_t index, uint8_t order[SHAPE_PINS]);

/* The shape that gives a function of `count` variables when its pin i reads variable `order[i]`;
 * NO_SHAPE if none does. */
uint32_t shape_of(small_truth function, uint32_t count, uint8_t order[SHAPE_PINS]);

/* The function of `count` operands whose table is `function`, without a branch on it. */
static inline truth truth_compose(small_truth function, const truth *operands, uint32_t count) {
    truth rows[1 << (SHAPE_PINS - 1)] = {truth_invert_if(0, function & 1)};
    for (uint32_t row = 0; row < 1U << count >> 1; row++) {
        uint32_t pair = (uint32_t)function >> 2 * row;
        rows[row] = (truth_invert_if(0, pair & 1) & ~operands[0]) |
                    (truth_invert_if(0, pair & 2) & operands[0]);
    }
    for (uint32_t pin = 1; pin < count; pin++)
        for (size_t row = 0; row < 1U << count >> (pin + 1); row++)
            rows[row] = rows[2 * row] ^ ((rows[2 * row] ^ rows[2 * row + 1]) & operands[pin]);
    return rows[0];
}
