/* Turns an exploration's designs into checked netlists and files. */
#pragma once

#include "engine/flow/inspect.h"
#include "engine/proof/proof.h"

typedef struct delivery {
    word_list words;  /* the design that it was made from */
    bool has_circuit; /* false while arithmetic or adder cells are left in it */
    netlist circuit;
    mapped_netlist *cells; /* if the design is in a library's cells, which `circuit` has opened */
    proof_kind proof;
} delivery;

void delivery_free(delivery *checked);

/* The hints for its proof. The caller frees the three lists. */
proof_trail exploration_trail(const exploration *run, const solution *found);

/* Checks a design against the specification, as a netlist if it has come down to gates and else as
 * terms; and a netlist against the simulated source. Fails if it is wrong, or is a netlist
 * without the proof that the options require. The result lasts until the next call. */
const delivery *exploration_verify(exploration *run, const solution *found, failure *error);

/* The last design that was checked, or NULL. */
const delivery *exploration_delivered(const exploration *run);
/* How the best design has been checked; PROOF_NONE if it has not been. */
proof_kind exploration_proof(const exploration *run);

/* Whether no arithmetic and no adder cell is left in a design. */
bool exploration_has_gates(const exploration *run, const solution *found);

/* Checks the design, prints it as BLIF (.blif), AIGER (.aig, .aag) or Verilog, checks what that
 * reads back as, and then writes it whole. Refuses one that has not come down to gates. */
bool exploration_write(exploration *run, const solution *found, const char *path, failure *error);
