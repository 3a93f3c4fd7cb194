/* Rounds: how one begins, what its graph is worth, and what follows when it ends. */
#ifndef ENGINE_FLOW_ROUND_H
#define ENGINE_FLOW_ROUND_H

#include "engine/flow/exploration.h"

/* What a graph is initialised from. */
typedef struct {
    phase_id phase;
    const solution *seed;
    phase_notes notes;
} round_opening;

const phase_policy *policy_of(phase_id phase);

/* The phase that a design begins in, and its specification as that phase takes it. */
phase_id round_first_seed(exploration *run, const options *settings, solution *seed);

/* Gives a moment an empty graph, with an analysis unless it is plain. */
void round_create_graph(const exploration *run, moment *at);

/* Fills a zeroed moment with a newly initialised graph. `previous` is NULL for the first of all. */
void round_open(exploration *run, const moment *previous, uint32_t regime_index,
                round_opening opening, moment *opened);

/* Fills a zeroed moment with a copy of another's graph, round and best design. */
void round_continue(const moment *from, uint32_t regime_index, moment *next);

/* Settles a moment's new graph and extracts from it. */
void round_extract(const exploration *run, moment *at);
/* Extracts, and keeps the design if it is the best yet. */
void round_assess(exploration *run, moment *at);

/* The limits of a moment's round under some options. */
round_limits round_limits_under(const exploration *run, const moment *at, const options *settings);

/* Sets a moment's `stop` and what follows from it, after an iteration with that outcome. */
void round_conclude(exploration *run, moment *at, iteration_outcome outcome);

#endif
