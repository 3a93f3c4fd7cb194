/* An exploration as files for other programs: pictures, and the e-graph as JSON. */
#pragma once

#include "engine/flow/inspect.h"
#include "views/common/state.h"
#include "views/export/excerpt.h"

/* How many nodes a picture shows, and how many it might have. */
typedef struct {
    uint32_t drawn, total;
} coverage;

/* Appends the present e-graph as DOT: a dashed cluster per class, with the best design and the last
 * step's additions coloured, and stubs for what is left out. */
coverage export_egraph_dot(text *out, const exploration *run, excerpt_bounds bounds);

/* Appends the best design as DOT, with its critical path coloured: the cone of one output bit, or
 * of all if `bit` is NO_ID. It draws the `most` terms nearest to the outputs. */
coverage export_circuit_dot(text *out, const exploration *run, uint32_t bit, uint32_t most);
/* What that does for a design in library cells. */
coverage export_cells_dot(text *out, const exploration *run, uint32_t bit, uint32_t most);

/* Appends the dot diagram as SVG. Fails if the design has no array. */
bool export_array_svg(text *out, exploration *run, view_state *state, failure *error);

/* Appends the present e-graph in the format of egraph-serialize. */
void export_egraph_json(text *out, const exploration *run);

/* Replaces DOT text by Graphviz's picture of it, if `path` ends in .svg, .png or .pdf. */
bool export_render(text *graph, const char *path, cancel_flag cancel, failure *error);
