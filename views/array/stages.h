/* Sorts the adders of a dot diagram into stages. */
#pragma once

#include "views/array/diagram.h"

/* Orders the adders, which come with each before those that feed it, and fills in the stages. The
 * iterations that placed them make the stages, unless the adders would fit into fewer. */
void diagram_stage(dot_diagram *diagram);

/* Numbers the adders of all the arrays, so that each keeps its number as others are placed. */
void diagrams_number(diagram_set *set, design *target);
