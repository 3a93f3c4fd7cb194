/* Counts, filters and sorts the classes of the present graph, once for each moment. */
#pragma once

#include "views/common/state.h"

enum { SIZE_BANDS = 32 };

/* Band 0 holds the classes of 1 node, band 1 of 2, band 2 of 3 to 4, band 3 of 5 to 8, and so on.
 */
typedef struct {
    uint32_t classes[SIZE_BANDS];
    uint32_t band_count;
    uint32_t largest; /* the nodes in one class */
} class_census;

/* The classes that the state's filter admits, in its order. */
typedef struct {
    id_list owners;
    id_list uses; /* by class, the nodes that have it as a child; only when sorted by that */
} class_listing;

/* Both belong to the state's cache. */
const class_census *census_of(const exploration *run, view_state *state);
const class_listing *listing_of(const exploration *run, view_state *state);

const char *class_order_name(class_order order);

/* The best node of a class, or NULL if the graph has no picks or the class no usable node. */
const pick *pick_of(const graph_state *present, class_id owner);

/* Sorts the list of classes by `size`, `id`, `delay` or `parents`; NULL takes the next of them. */
bool view_sort_classes(view_state *state, const char *key, failure *error);
/* Lists only the classes that have a node with an operator (`fa-s`), that `find` matched (`found`),
 * that the last step added to (`new`) or that the best design uses (`best`). "" lists all. */
bool view_filter_classes(view_state *state, const exploration *run, const char *filter,
                         failure *error);
