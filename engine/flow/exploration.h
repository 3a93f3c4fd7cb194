/* One design being optimised: its rules, its options and its history. Keys, commands, scripts and
 * batch runs all drive this stepper. A call that fails leaves the exploration as it was. */
#pragma once

#include "engine/flow/inspect.h"

/* Takes over `target`, which is on the heap, even on failure. The exploration is at iteration 0,
 * with the built-in rules unless it is plain. */
exploration *exploration_create(design *target, const options *settings, cancel_flag cancel,
                                failure *error);
void exploration_free(exploration *run);

bool exploration_set(exploration *run, const char *name, const char *value, failure *error);

/* As `rulebook_load`, for this design and these options. */
bool exploration_load_rules(exploration *run, const char *name, const char *source, bool is_file,
                            failure *error);

/* Explores a design, which it takes over, to the end; with no going back. NULL on failure. */
exploration *explore_aside(design *target, const options *settings, cancel_flag cancel,
                           failure *error);

/* A new exploration of one of `exploration_parts`, with the times and options that it has in the
 * whole, and the built-in rules. NULL on failure. */
exploration *exploration_of_part(const exploration *whole, uint32_t index, failure *error);

/* Runs one iteration, unless the run is over. Fails if cancelled, out of memory or unsound. */
bool exploration_step(exploration *run, failure *error);
/* Steps until the run is over. */
bool exploration_finish(exploration *run, failure *error);
/* Runs one iteration of one rule alone on the present graph, whatever its switch or ban. Only a
 * dynamic rule, which reads its phase's cost model, is refused in another phase. Fails if `choice`
 * names rewrites that are not there. */
bool exploration_apply(exploration *run, rule_id only, rewrite_choice choice, failure *error);

/* Puts a compressor on some bits of an array, which are terms, in an iteration of its own, and pins
 * it. `column` is NO_ID for the lowest that has them. */
bool exploration_place(exploration *run, rule_id compressor, id_span bits, uint32_t column,
                       failure *error);

/* Takes the last `count` pins out, in an iteration of phase 1 in which no rule runs. */
bool exploration_unpin(exploration *run, uint32_t count, failure *error);

/* Travels to an iteration in the history. Options and rules stay as they are now. */
bool exploration_goto(exploration *run, uint32_t iteration, failure *error);

/* Gives a moment of the history its graph again, by replay if need be, without travelling. The
 * graph lasts until the next step, travel or recall. */
const moment *exploration_recall(exploration *run, uint32_t iteration, failure *error);
