/* A node as a saved exploration has it: "input 3", "& 4 7", "defined 12 4 7" for the operator of
 * rule 12, and in plain mode "integer :-5", "symbol :x" and "function 4 7 :append". */
#pragma once

#include "engine/services/saving/reader.h"

json_t *node_line(const rulebook *book, symbol label, id_span children);

/* Those that a list of nodes may have, beside the usual ones. */
typedef struct {
    bool cells, foreign;
} node_kinds;

/* Appends the node's operands, which must be among `earlier` others. */
symbol node_line_read(saved_reader *in, const json_t *value, uint32_t earlier, node_kinds allowed,
                      id_list *operands);
