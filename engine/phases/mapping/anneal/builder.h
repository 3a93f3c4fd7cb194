/* Adds to an edit the cells that give a function. Forms and sizes are drawn at random, the likely
 * ones more often. */
#pragma once

#include "engine/phases/mapping/anneal/edit.h"
#include "engine/phases/mapping/anneal/region.h"

/* What a new gate has to drive, and for what share of the paths. */
typedef struct {
    float load, urgency;
} duty;

duty duty_of(const board *work, net_id id);
const part *choose_size(edit *change, uint32_t shape, const net_id *pins, duty asked);

/* A net with the inverse of another: one that is there, other than `avoided`, or a new inverter. */
net_id build_inverse(edit *change, net_id id, net_id avoided, duty asked);

typedef struct {
    net_id replaced; /* the old net that it is, or is the inverse of */
    bool is_new;     /* it goes on a net of its own, and `replaced` stays as it is */
    bool is_feeder;  /* and new: it drives one pin, and any net that has it already will do */
    uint32_t count;
    net_id signals[SHAPE_PINS];
    partial_truth function;
    const region *around; /* with `tables`, to share cells that are there; may be NULL */
    truth tables[SHAPE_PINS];
} request;

/* The request for a function of a region's signals. False if they do not determine it. */
bool request_in(const region *around, truth target, const support *from, request *out);

/* The request's function over its region's leaves, once it is built. */
static inline truth request_table(const request *wanted) {
    return truth_compose(wanted->function.ones, wanted->tables, wanted->count);
}

/* Returns the net that will have the function, and fills in its open rows. Voids the edit if no
 * form gives it. */
net_id build_function(edit *change, request *wanted);
