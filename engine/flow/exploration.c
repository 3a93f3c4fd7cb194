#include "engine/flow/exploration.h"

#include "engine/flow/configuration.h"
#include "engine/flow/delivery.h"
#include "engine/flow/step.h"
#include "engine/formats/second_reading.h"
#include "engine/rules/wording.h"

static term_id class_term(void *context, uint32_t number) {
    const exploration *run = context;
    if (run->present >= run->history.count || !exploration_now(run)->state)
        return NO_TERM;
    graph_view now = exploration_shown(run);
    if (number >= egraph_id_limit(now.graph))
        return NO_TERM;
    node_id node = class_representative(now.graph, now.chosen, egraph_find(now.graph, number));
    return node_term(&now, node, &run->target->terms);
}

exploration *exploration_blank(design *target, const options *settings, cancel_flag cancel) {
    exploration *run = allocate(1, sizeof *run);
    run->target = target;
    run->settings = *settings;
    run->model = UNIT_DELAYS;
    run->cancel = cancel;
    run->pipelined = pipeline_cache_create();
    run->rules = phases_rulebook(settings->plain);
    target->names.is_plain = settings->plain;
    target->names.class_term = class_term;
    target->names.context = run;
    return run;
}

bool exploration_start_over(exploration *run, failure *error) {
    array_reserve(&run->history, 1);
    moment *first = step_first(run, configuration_intern(run), error);
    if (!first)
        return false;
    history_cut(run, 0);
    array_push(&run->history, first);
    return true;
}

exploration *exploration_create(design *target, const options *settings, cancel_flag cancel,
                                failure *error) {
    exploration *run = exploration_blank(target, settings, cancel);
    if (pipelining_is_possible(target, settings, error) && model_update(run, NULL, error) &&
        exploration_start_over(run, error))
        return run;
    exploration_free(run);
    return NULL;
}

void exploration_free(exploration *run) {
    if (!run)
        return;
    history_cut(run, 0);
    array_free(&run->history);
    EACH(i, run->configurations)
        configuration_free(run->configurations.items[i]);
    array_free(&run->configurations);
    memo_free(&run->memo);
    delivery_free(run->delivered);
    pipeline_cache_free(run->pipelined);
    rulebook_free(&run->rules);
    array_free(&run->model.arrivals);
    design_source_free(&run->source);
    design_free(run->target);
    free(run);
}

bool exploration_set(exploration *run, const char *name, const char *value, failure *error) {
    options before = run->settings;
    delay_model old_model = model_copy(&run->model);
    bool accepted = options_set(&run->settings, name, value, error) &&
                    pipelining_is_possible(run->target, &run->settings, error) &&
                    model_update(run, &before, error);
    if (accepted && before.source_check != run->settings.source_check)
        accepted = second_reading_make(&run->source, run->target, run->settings.source_check,
                                       run->cancel, error);
    /* Before any step, options also decide the first phase and how the graph is made. */
    if (accepted && !run->present &&
        (!options_agree(&before, &run->settings) || before.provenance != run->settings.provenance))
        accepted = exploration_start_over(run, error);
    if (accepted) {
        array_free(&old_model.arrivals);
        return true;
    }
    run->settings = before;
    array_free(&run->model.arrivals);
    run->model = old_model;
    return false;
}

bool exploration_load_rules(exploration *run, const char *name, const char *source, bool is_file,
                            failure *error) {
    return rulebook_load(&run->rules, name, source, is_file, run->target, &run->settings, error);
}

bool exploration_adopt_graph(exploration *run, const egraph_image *image, id_span roots,
                             node_id first_new, failure *error) {
    assert(!exploration_now(run)->state);
    moment *now = run->history.items[run->present];
    round_create_graph(run, now);
    graph_state *state = now->state;
    bool fits = roots.count == state->widths.count && first_new <= image->nodes.count &&
                egraph_import(state->graph, image);
    EACH(i, roots)
        fits = fits && roots.items[i] < image->nodes.count &&
               graph_find_term(state->graph, &run->target->terms, now->seed.words.items[i].term) ==
                   egraph_find(state->graph, roots.items[i]);
    if (!fits)
        return fail(error, FAILURE_INPUT, "its e-graph does not fit its design");
    array_append(&state->roots, roots);
    state->first_new = first_new;
    round_extract(run, now);
    round_mark_best(run, now);
    return !cancelled(run->cancel) || fail(error, FAILURE_INTERRUPTED, "interrupted");
}
