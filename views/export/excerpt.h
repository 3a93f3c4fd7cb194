/* Chooses the part of an e-graph that a picture has room for. */
#pragma once

#include "engine/flow/inspect.h"

#define UNLIMITED UINT32_MAX

typedef struct {
    class_id apex;  /* the top of the cone, or NO_ID for the whole graph */
    uint32_t depth; /* how many edges below the top a class may be, or UNLIMITED */
    uint32_t nodes; /* the most nodes, or UNLIMITED */
} excerpt_bounds;

typedef struct {
    id_list classes;      /* that have a node in the excerpt, from the top down */
    id_list stubs;        /* classes that have none, though a node in it or an output reads them */
    ARRAY(bool) has_node; /* by node */
    uint32_t node_count;
} excerpt;

/* When not everything fits, the best design comes first, then what the last step added, and the
 * classes share what room is left evenly. */
excerpt excerpt_choose(const graph_state *state, excerpt_bounds bounds);
void excerpt_free(excerpt *part);
