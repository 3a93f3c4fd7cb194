/* The test bench that both simulators run, and the reading of what it prints. */
#pragma once

#include "engine/formats/project/staging.h"
#include "engine/formats/simulation/responses.h"

#define BENCH_MODULE "optimult_bench"
#define BENCH_PROBE "probe" /* the argument that ends a run after its first few samples */
#define BENCH_FILE "optimult_bench.v"

/* Writes BENCH_FILE and its inputs. `instance` is the module's name and any parameters, and
 * `opening` statements to run once the first inputs have settled. */
bool bench_stage(const staging *stage, const design *target, const char *instance,
                 const char *opening, const responses *table, failure *error);

/* Fills in the outputs. Fails with FAILURE_CHECK if the simulator gave a port another width. */
bool bench_read(const char *printed, const design *target, responses *table, failure *error);
