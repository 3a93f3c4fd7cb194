/* Delay models: what gates and adder cells cost in time. */
#pragma once

#include "engine/logic/cells/cell.h"
#include "engine/logic/terms/term.h"

/* In hundredths of an AND gate. */
typedef int32_t delay;
enum { GATE_DELAY = 100, NEVER = INT32_MAX / 4 };

typedef ARRAY(delay) delay_list;

/* AND and OR cost GATE_DELAY and an inverter nothing. The paper's model counts XOR the same; a
 * model taken from a cell library does not. */
typedef struct {
    delay xor_delay;
    delay_list arrivals; /* by input bit; empty when all arrive at 0 */
    bool keeps_adders;   /* as operators, for phase 3 to find */
} delay_model;

#define UNIT_DELAYS ((delay_model){.xor_delay = GATE_DELAY})

/* Whether it is a cell library's. */
static inline bool xor_is_slower(const delay_model *model) {
    return model->xor_delay > GATE_DELAY;
}

static inline delay pin_time(const delay_model *model, pin_delay way) {
    return way.xors * model->xor_delay + way.gates * GATE_DELAY;
}

/* When a leaf, gate or adder operator settles, given when its operands do, in any order. */
delay delay_of(const delay_model *model, symbol label, const delay *operands);

/* Of a pattern with no rest, given when its variables do. */
delay pattern_delay(const delay_model *model, const pattern *shape, const delay *variables);

/* When an output of a cell's expansion settles, given when each pin does. */
delay expansion_delay(const delay_model *model, const cell_type *type, uint32_t output,
                      const delay *pins);

/* When each term of a cone settles; arithmetic passes on its latest operand. The caller frees it.
 */
delay *term_cone_delays(const term_cone *cone, const term_store *terms, const delay_model *model);

/* The two-input gates in a cone, counting 1 for each half of a half adder and 5 for a whole full
 * adder. */
uint32_t term_cone_gates(const term_cone *cone, const term_store *terms);
