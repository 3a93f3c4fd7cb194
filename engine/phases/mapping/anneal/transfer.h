/* Between a board and the netlist that is kept. */
#pragma once

#include "engine/phases/mapping/anneal/board.h"

/* Fills an empty board. `terms` has the term of each wire. Returns the net of each wire, for
 * `free`; or NULL if the kit lacks a cell. */
net_id *board_import(board *work, const mapped_netlist *cells, const term_id *terms);

typedef ARRAY(net_origin) origin_list;

/* The netlist of a sorted board, measured. Unless `origins` is NULL it gets one for each wire, and
 * then one for each output. */
mapped_netlist *board_export(const board *work, origin_list *origins);
