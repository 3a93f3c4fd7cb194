/* The critical path of one output bit, gate by gate. */
#ifndef VIEWS_CIRCUIT_PATH_H
#define VIEWS_CIRCUIT_PATH_H

#include "views/circuit/equations.h"

/* Draws a section, or nothing while the bit is part of a sum. */
void draw_critical_path(canvas *page, const equation_set *set, uint32_t bit);

#endif
