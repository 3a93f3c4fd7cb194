/* Saturation workloads: NAME.rules, NAME.expr, and the graph's size after each iteration in
 * NAME.expected.tsv. */
#pragma once

#include "engine/base/array.h"

#include <jansson.h>

#define WORKLOAD_FOLDER "tests/data/saturation"
/* Rule sets with repeated variables and constants. */
#define LAWS_FOLDER WORKLOAD_FOLDER "/laws"

typedef struct {
    uint32_t nodes, classes;
} graph_size;

typedef struct {
    char name[64], rules[512], terms[512];
    char script[32];            /* runs all its iterations and prints the history */
    ARRAY(graph_size) expected; /* from iteration 0 */
} workload;

typedef ARRAY(workload) workload_list;

/* Those of a folder, by name. */
workload_list workloads_in(const char *folder);
void workloads_free(workload_list *list);

/* Whether a `history` reply has exactly the expected sizes. */
bool workload_agrees(const workload *work, const json_t *history);
