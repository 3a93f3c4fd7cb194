/* Sorts the adders of a dot diagram into stages. */
#pragma once

#include "views/array/diagram.h"

/* Numbers the adders, which come with each before those that feed it, and fills in the stages.
 * `placed` gives, for each, the iteration that placed it; those make the stages, unless the adders
 * would fit into fewer. */
void diagram_stage(dot_diagram *diagram, const uint32_t *placed);
