/* Lays out the top of an e-graph in characters: classes in layers, each above its operands, and
 * between two layers a level of its own for each bundle of edges that has to go sideways. */
#pragma once

#include "views/common/state.h"

/* Where an operand's edge leaves its node, and the class that it leads to. */
typedef struct {
    int32_t column;
    uint32_t target; /* among the layout's classes */
} graph_port;

typedef ARRAY(graph_port) port_list;

typedef struct {
    class_id owner;
    uint32_t layer;
    uint32_t shown; /* how many of its nodes are drawn */
    uint32_t word;  /* the output that it is, or NO_ID */
} graph_class;

/* A class in its layer, or the edges to it as they pass an earlier one. */
typedef struct {
    uint32_t target;
    bool is_box;
    int32_t start, width, entry; /* its columns, and the one that edges come in at */
    ARRAY(int32_t) sources;      /* the columns that they come from, ascending */
    uint32_t level;
} graph_slot;

typedef struct {
    ARRAY(graph_slot) slots; /* from left to right */
    uint32_t levels;         /* above it */
} graph_layer;

typedef struct {
    const exploration *run;
    const egraph *graph;
    ARRAY(graph_class) classes;
    ARRAY(graph_layer) layers;
    uint32_t nodes;    /* that are drawn */
    int32_t leftmost;  /* columns count from wherever the first layer starts */
    int32_t rightmost; /* the column after the last */
} graph_layout;

/* From the selected output bit, or else from as many outputs as there is room for. */
graph_layout layout_create(const exploration *run, uint32_t selected_bit);
void layout_free(graph_layout *layout);

/* Draws the inside of a class's box at the pen. `ports` gets the edges that go down from it, in the
 * page's columns. */
void layout_draw_class(canvas *page, const graph_layout *layout, uint32_t index, port_list *ports);

/* The first and last columns of a slot's edges, on its level. */
static inline int32_t slot_first(const graph_slot *slot) {
    return slot->sources.count ? LESSER(slot->entry, slot->sources.items[0]) : slot->entry;
}

static inline int32_t slot_last(const graph_slot *slot) {
    return slot->sources.count ? GREATER(slot->entry, array_last(&slot->sources)) : slot->entry;
}
