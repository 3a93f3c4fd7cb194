/* Rounds: how one begins, what its graph is worth, and what follows when it ends. */
#pragma once

#include "engine/flow/stepper.h"

/* What a graph is initialised from. */
typedef struct {
    phase_id phase;
    const solution *seed;
    const void *phase_state; /* NULL for the one that the phase starts with */
} round_opening;

/* The phase that a design begins in, and its specification as that phase takes it. */
phase_id round_first_seed(exploration *run, const options *settings, solution *seed);

/* Whether a moment's phase runs together with the next under some options. */
bool round_is_joint(const exploration *run, const moment *at, const options *settings);

/* Gives a moment an empty graph, with an analysis unless it is plain. */
void round_create_graph(const exploration *run, moment *at);

/* Fills a zeroed moment with a newly initialised graph. `previous` is NULL for the first of all. */
void round_open(exploration *run, const moment *previous, uint32_t configuration_index,
                round_opening opening, moment *opened);

/* Fills a zeroed moment with a copy of another's graph, round and best design. */
void round_continue(const exploration *run, const moment *from, uint32_t configuration_index,
                    moment *next);

/* Settles a moment's new graph and extracts from it. */
void round_extract(const exploration *run, moment *at);
/* Extracts, and keeps the design if it is the best yet. */
void round_assess(exploration *run, moment *at);

/* Fills in a graph's `with_best`, for the views. */
void round_mark_best(const exploration *run, const moment *at);

/* Runs the phase's search, if it has one, for the rules that are about to run on a moment. */
bool round_search(exploration *run, const moment *at, id_span running, bool by_name,
                  void **findings, failure *error);

/* Gives a moment that cannot be replayed a graph of its seed and its last extraction. */
void round_stand_in(exploration *run, moment *at);

/* The limits of a moment's round under some options. */
round_limits round_limits_under(const exploration *run, const moment *at, const options *settings);

/* Sets a moment's `stop` and what follows from it, after an iteration with that outcome. */
void round_conclude(exploration *run, moment *at, iteration_outcome outcome);
