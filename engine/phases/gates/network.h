/* The gates of an e-graph as flat tables, and selections of one gate for each class. */
#pragma once

#include "engine/rules/context.h"

/* A leaf, an inverter or a two-input gate. */
typedef struct {
    node_id node;
    symbol label;
    uint32_t arity;
    class_id operands[2];
    delay latency; /* from its operands; for a leaf, from time 0 */
} choice;

/* The choices that can be built from gates alone, class by class, the oldest first. */
typedef struct {
    ARRAY(choice) choices;
    uint32_t *first; /* by class, and one more: where its choices begin */
    uint32_t id_limit;
    id_list roots;
    const surroundings *outside;
} network;

/* One choice for each class that has any, with no cycle. Its design is what the roots reach. */
typedef struct {
    const network *net;
    id_list order;   /* the classes, each after its operands */
    uint32_t *taken; /* by class: an index into the choices, or NO_ID */
    delay *arrival;
    delay *required; /* NEVER outside the design */
    uint32_t *uses;  /* by gates of the design and by roots */
    uint32_t gates;
} selection;

/* `fastest` tells which classes have a form with no cell or arithmetic under it. */
network network_create(const graph_view *now, const pick *fastest);
void network_free(network *net);

/* A selection with nothing taken. Fill in `taken`, then call `selection_sort`. */
selection selection_create(const network *net);
void selection_free(selection *chosen);
size_t selection_bytes(const selection *chosen);

/* Sets `order` and `arrival` from `taken`. */
void selection_sort(selection *chosen);
/* Sets `required`, `uses` and `gates`, given a deadline for each root. */
void selection_require(selection *chosen, const delay *deadlines);
/* When the last root settles, with what follows it. */
delay selection_delay(const selection *chosen);

/* Sorts by each class's key, which is not negative. Equals keep their order. */
void classes_sort(id_list *classes, const delay *keys);

static inline const choice *selected(const selection *chosen, class_id owner) {
    return &chosen->net->choices.items[chosen->taken[owner]];
}

static inline delay choice_arrival(const choice *option, const delay *arrival) {
    delay latest = 0;
    for (uint32_t i = 0; i < option->arity; i++)
        latest = GREATER(latest, arrival[option->operands[i]]);
    return latest + option->latency;
}

/* Inverters are free. */
static inline uint32_t choice_gates(const choice *option) {
    return option->arity == 2;
}
