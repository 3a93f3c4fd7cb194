/* Finds the registers of a circuit that may be moved through its logic, and why the others may not.
 */
#pragma once

#include "engine/base/strings.h"
#include "engine/logic/netlist/netlist.h"
#include "engine/logic/pipeline/lags.h"

/* Starts zeroed. Its lists are the caller's to free. */
typedef struct {
    id_list next_of; /* by input bit: the output bit that a loose register takes, or UINT32_MAX */
    control clock;   /* of them all */
    string_list reasons; /* one for each register that stays */
} loose_registers;

void loose_registers_find(loose_registers *out, const design *target, const netlist *circuit);

static inline bool input_is_loose(const loose_registers *found, uint32_t bit) {
    return bit < found->next_of.count && found->next_of.items[bit] != UINT32_MAX;
}

typedef struct {
    literal items[MOST_TAPS];
    uint32_t count;
} signals_read;

/* What a wire's gate or loose register reads. A cell's second output reads just the first, so that
 * the two stay together. */
signals_read wire_reads(const netlist *circuit, const loose_registers *found, uint32_t wire);

/* The circuit's wires, each after those that it reads through gates and loose registers. Those that
 * are in a loop, or after one, are left out. */
id_list wires_in_order(const netlist *circuit, const loose_registers *found);
