/* Counts the stages and adders of an exploration's compressor tree. */
#pragma once

#include "engine/flow/inspect.h"

typedef struct {
    uint32_t stages;
    uint32_t full_adders, half_adders; /* the final adder's are not among them */
} tree_census;

/* Of the tree as far as phase 1 has built it. A classic architecture's stages are those that its
 * rule placed; otherwise they are the adders on the longest chain. */
tree_census tree_census_of(const exploration *run);

/* What a lesson can say of a design; `bits` and `height` are those of its array as it stands. */
typedef struct {
    uint32_t depth, gates, bits, height;
    uint32_t
        reach; /* the depth that phase 1 can end on with the adders placed by hand; else `depth` */
    tree_census tree;
    bool is_known; /* not without an exploration, or in plain mode */
} design_figures;

design_figures design_figures_of(const exploration *run);
