/* Keeps the names of adders the same in the array view and the circuit view. */
#pragma once

#include "views/array/diagram.h"
#include "views/circuit/cells.h"

/* An adder or a compressor that adds the same bits as one of an array takes its number; the others
 * get numbers that no adder of an array has. */
void cells_number_as_in(cell_map *map, const design *target, const diagram_set *set);
