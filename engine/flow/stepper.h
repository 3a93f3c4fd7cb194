/* The inside of an exploration, for the flow and its services. Views and the TUI never see it. */
#pragma once

#include "engine/flow/exploration.h"

struct exploration {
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
    struct delivery *delivered;       /* the last design that was checked */
    struct pipeline_cache *pipelined; /* the last that was cut into stages */
};

/* For restoring a saved exploration: one with rules and options but no configurations, history or
 * model. The caller fills those in, and then gives the present moment its graph, made from `image`,
 * with its output words at `roots`. Adopting fails if these do not fit the design and the moment.
 */
exploration *exploration_blank(design *target, const options *settings, cancel_flag cancel);
bool exploration_adopt_graph(exploration *run, const egraph_image *image, id_span roots,
                             node_id first_new, failure *error);

/* Makes iteration 0, under the present options, the whole history. */
bool exploration_start_over(exploration *run, failure *error);

design_optimiser derive_aside;
/* Takes a context's design to the end of phase 1, aside and under its rules. NULL on failure. */
exploration *explore_adders(const rule_context *now, const options *settings,
                            const delay_model *model);

bool pipelining_is_possible(const design *target, const options *settings, failure *error);
struct pipeline_cache *pipeline_cache_create(void);
void pipeline_cache_free(struct pipeline_cache *cache);
/* Makes what `exploration_pipeline` gives, if the options ask for any, however long that takes. */
bool pipelining_complete(const exploration *run, const solution *found, failure *error);
/* The arrivals for timing those cells, if they are a pipeline's; or else NULL. */
const delay_list *pipelining_arrivals(const exploration *run, const mapped_netlist *cells);

/* What the pre-pass had optimised apart by that moment, which need not be in the history yet. */
id_span exploration_lemmas(const exploration *run, const moment *at);
rule_context exploration_context(const exploration *run, const moment *at);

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
    void *findings; /* of the phase's search, or NULL */
    moment *owned;
} upcoming_step;

/* If the run is over, the step is one on the present graph. Free `next` either way. */
bool exploration_prepare(exploration *run, upcoming_step *next, failure *error);
/* The same for applying one rule by name to the present graph. */
bool exploration_prepare_rule(exploration *run, rule_id only, upcoming_step *next, failure *error);

void upcoming_step_free(upcoming_step *next);

/* Runs one iteration of some rules on a copy of a moment's graph, as a step would but outside the
 * history, and returns the result for `moment_free`. `node_limit` is 0 for the round's own. */
moment *exploration_try(exploration *run, const moment *from, id_span rule_ids, uint32_t node_limit,
                        failure *error);

/* The same for some rewrites of one rule, applied by name to the present graph. */
moment *exploration_try_rewrites(exploration *run, rule_id only, rewrite_choice choice,
                                 failure *error);

/* The same for the whole step that follows a moment which is not the end of the run. */
moment *exploration_try_step(exploration *run, const moment *from, failure *error);
