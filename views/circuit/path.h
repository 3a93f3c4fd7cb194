/* The critical path of one output bit, gate by gate. */
#pragma once

#include "views/circuit/equations.h"

/* Draws a section, or nothing while the bit is part of a sum. */
void draw_critical_path(canvas *page, const equation_set *set, uint32_t bit,
                        const pipeline *staged);
