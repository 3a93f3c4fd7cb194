/* Where a run stands, for the replies of commands that move it. */
#pragma once

#include "tui/commands/command.h"

/* Sets the JSON fields of `status`. */
void reply_status_fields(reply *out, const exploration *run);

/* Appends "iteration 7, phase 1, round 2: 912 nodes in 300 classes, depth 9". */
void status_line(text *out, const exploration *run);

/* For a design in library cells. The first and the last take NULL too, and then do nothing. */
void put_cells(json_t *fields, const mapped_netlist *cells);
void describe_cells(text *out, const mapped_netlist *cells);
/* Says if it misses `time-target` or the library's limits. */
void say_shortfalls(reply *out, const exploration *run, const mapped_netlist *cells);

/* The count of register bits and, where they are placed or moved, the depth of a stage and what
 * holds the others. */
void put_registers(json_t *fields, const exploration *run, const solution *found);
void say_registers(reply *out, const exploration *run, const solution *found);
