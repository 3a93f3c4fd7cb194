/* One design being optimised: its rules, its options and its history. Keys, commands, scripts and
 * batch runs all drive this stepper. A call that fails leaves the exploration as it was. */
#pragma once

#include "engine/flow/moment.h"
#include "engine/formats/source.h"
#include "engine/rules/rulebook.h"

typedef struct {
    design *target;
    design_source source;
    options settings; /* for the next step; change them with `exploration_set` */
    delay_model model;
    rulebook rules; /* may be loaded into and switched between steps */
    ARRAY(configuration *) configurations;
    /* By iteration. After going back, later moments stay until a step turns out differently. */
    ARRAY(moment *) history;
    uint32_t present;
    memo memo;
    cancel_flag cancel;
    struct delivery *delivered; /* the last design that was checked */
} exploration;

/* Takes over `target`, which is on the heap, even on failure. The exploration is at iteration 0,
 * with the built-in rules unless it is plain. */
exploration *exploration_create(design *target, const options *settings, cancel_flag cancel,
                                failure *error);
void exploration_free(exploration *run);

/* For restoring a saved exploration: one with rules and options but no configurations, history or
 * model. The caller fills those in, and then gives the present moment its graph, made from `image`,
 * with its output words at `roots`. Adopting fails if these do not fit the design and the moment.
 */
exploration *exploration_blank(design *target, const options *settings, cancel_flag cancel);
bool exploration_adopt_graph(exploration *run, const egraph_image *image, id_span roots,
                             node_id first_new, failure *error);

bool exploration_set(exploration *run, const char *name, const char *value, failure *error);

static inline const moment *exploration_now(const exploration *run) {
    return run->history.items[run->present];
}

/* A moment that has its graph, under the options that it was made with. */
graph_view exploration_view(const exploration *run, const moment *at);
rule_context exploration_context(const exploration *run, const moment *at);

/* Explores a design, which it takes over, to the end; with no going back. NULL on failure. */
exploration *explore_aside(design *target, const options *settings, cancel_flag cancel,
                           failure *error);

/* What the next step will do under the present options and rules. Raising a limit or changing the
 * rules reopens a round that they had ended. */
next_action exploration_next_action(const exploration *run);

/* Whether a step would do nothing: the run is done, or stuck. */
bool exploration_is_over(const exploration *run);
/* Appends why a stuck run cannot reach gates, and what to try. */
void exploration_describe_stuck(text *out, const exploration *run);

/* Runs one iteration, unless the run is over. Fails if cancelled, out of memory or unsound. */
bool exploration_step(exploration *run, failure *error);
/* Steps until the run is over. */
bool exploration_finish(exploration *run, failure *error);
/* Runs one iteration of one rule alone on the present graph, whatever its switch or ban. Only a
 * dynamic rule, which reads its phase's cost model, is refused in another phase. */
bool exploration_apply(exploration *run, rule_id only, failure *error);

/* Travels to an iteration in the history. Options and rules stay as they are now. */
bool exploration_goto(exploration *run, uint32_t iteration, failure *error);

/* Gives a moment of the history its graph again, by replay if need be, without travelling. The
 * graph lasts until the next step, travel or recall. */
const moment *exploration_recall(exploration *run, uint32_t iteration, failure *error);

/* Exports a moment's graph with its provenance, replaying its round if that was not recorded. */
bool exploration_trace(exploration *run, uint32_t iteration, egraph_image *out, failure *error);

/* The next step, set up but not run. It must not be moved: `plan` points into it. */
typedef struct {
    const moment *start; /* what the rules will match against: a new graph after a restart */
    rule_context context;
    iteration_plan plan;
    ARRAY(rewrite) rewrites; /* the enabled rules of that phase, in order */
    ARRAY(rule_ban) bans;    /* by rule id, for every rule */
    round_limits limits;
    moment *owned;
} upcoming_step;

/* If the run is over, the step is one on the present graph. Free `next` either way. */
bool exploration_prepare(exploration *run, upcoming_step *next, failure *error);
void upcoming_step_free(upcoming_step *next);

/* Runs one iteration of some rules on a copy of a moment's graph, as a step would but outside the
 * history, and returns the result for `moment_free`. `node_limit` is 0 for the round's own. */
moment *exploration_try(exploration *run, const moment *from, id_span rule_ids, uint32_t node_limit,
                        failure *error);

/* A rule's tally in the present iteration, and summed up to it. */
rule_tally exploration_last_tally(const exploration *run, rule_id id);
rule_tally exploration_total_tally(const exploration *run, rule_id id);

/* How a design of this exploration is reported: in gates as the paper counts, whatever the model.
 */
typedef struct {
    id_list depths;          /* of each output bit */
    ARRAY(bool) is_estimate; /* the bit is still an unreduced sum */
    uint32_t depth;          /* the greatest */
} depth_profile;

depth_profile exploration_depths(const exploration *run, const solution *found);
void depth_profile_free(depth_profile *profile);

/* The present class of an output bit, or of the word that it is still part of. */
class_id exploration_output_class(const exploration *run, uint32_t bit);
