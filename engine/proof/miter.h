/* Decides whether two signals can differ: by truth table in a narrow window, or else by CaDiCaL. */
#ifndef ENGINE_PROOF_MITER_H
#define ENGINE_PROOF_MITER_H

#include "engine/base/failure.h"
#include "engine/proof/window.h"

enum {
    TABLE_LEAVES = 10
};

typedef enum {
    VERDICT_EQUAL,
    VERDICT_DIFFERENT,
    VERDICT_UNDECIDED, /* over budget, or cancelled */
} verdict;

/* Compares the window's two roots for every value of its leaves. Where they differ, `inputs`
 * (by input bit; it may be NULL) gets the values of those leaves that are inputs of the netlist. */
verdict miter_decide(window *view, int32_t conflict_limit, bool *inputs, cancel_flag cancel);

#endif
