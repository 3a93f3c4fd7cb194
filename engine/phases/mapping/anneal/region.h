/* The signals around a gate, as functions of at most six leaves. What holds there holds in the
 * whole design. */
#pragma once

#include "engine/phases/mapping/anneal/board.h"

enum { REGION_SIGNALS = 40, DRAFT_SIGNALS = 2 };

/* Signals come after their pins: the leaves, the root's cone, and then others that read those. None
 * depends on the root. */
typedef struct {
    net_id root; /* NO_ID while there is no region */
    truth target;
    uint32_t count, cone_count;
    uint8_t root_pins[SHAPE_PINS];
    net_id nets[REGION_SIGNALS + DRAFT_SIGNALS]; /* a move may keep its new nets after `count` */
    truth tables[REGION_SIGNALS + DRAFT_SIGNALS];
    uint8_t pin_counts[REGION_SIGNALS]; /* 0 for a leaf */
    uint8_t pins[REGION_SIGNALS][SHAPE_PINS];
} region;

/* Unless `doomed` is NO_ID, the cut goes below that pin of the root, and no signal outside the cone
 * reads it. */
void region_open(region *around, board *work, net_id root, net_id doomed);

/* Some of a region's signals. */
typedef struct {
    uint32_t count;
    uint8_t signals[2 * SHAPE_PINS];
} support;

/* A function of four signals, and the rows that can occur. */
typedef struct {
    small_truth ones, cares;
} partial_truth;

/* False if the signals do not determine the target where it `cares`. */
bool region_project(const region *around, truth target, truth cares, const support *from,
                    partial_truth *out);

/* Adds one signal at random, not among the `barred`, with which the support determines the root.
 * False if there is none. */
bool region_complete(const region *around, support *from, uint64_t barred, dice *random);

/* Replaces a support's signal by its pins. False if it is a leaf. */
bool support_expand(const region *around, support *from, uint32_t index);
void support_add(support *to, uint32_t signal);
