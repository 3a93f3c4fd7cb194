/* Area recovery: extraction that counts a shared gate once, under required times. */
#pragma once

#include "engine/phases/gates/network.h"

/* The design that the graph was initialised with: each class's oldest choice, or its choice in
 * `fastest` where that would bring back a cell. */
selection selection_of_seed(const selection *fastest);

/* A small design that meets a deadline for each root, which `fastest` must meet. If `seed` meets
 * them too, the result has no more gates than it. Both need their `uses`. */
selection recover_area(const selection *seed, const selection *fastest, const delay *deadlines,
                       cancel_flag cancel);

/* The seed with each of its classes in the newest form that makes no cycle, however slow. */
selection selection_of_newest(const selection *seed, const delay *deadlines, cancel_flag cancel);
