/* Decides whether two signals can differ: by truth table in a narrow window, or else by CaDiCaL. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/window.h"

typedef enum {
    VERDICT_EQUAL,
    VERDICT_DIFFERENT,
    VERDICT_UNDECIDED,
    VERDICT_TOO_HARD, /* undecided because the solver gave up, or was cancelled */
} verdict;

typedef struct {
    uint32_t doublings; /* of a window that needs the solver */
    int32_t conflicts;  /* for each call of the solver */
} effort;

/* Compares the window's two roots. A difference at its cut may be one that no input brings about,
 * so the window grows until there is none, or it reaches the inputs. Then `inputs` (by input bit;
 * it may be NULL) gets values that show the difference. */
verdict miter_settle(window *view, effort allowed, bool *inputs, cancel_flag cancel);
