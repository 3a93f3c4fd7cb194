/* Explorations that serve another one: of its parts, or of its own design under other options. */
#include "engine/flow/configuration.h"
#include "engine/flow/delivery.h"

exploration *explore_aside(design *target, const options *settings, cancel_flag cancel,
                           failure *error) {
    options lean = *settings;
    lean.undo_memory = lean.provenance = lean.map = lean.latency = lean.retime = 0;
    exploration *run = exploration_create(target, &lean, cancel, error);
    if (run && exploration_finish(run, error))
        return run;
    exploration_free(run);
    return NULL;
}

static exploration *begin_aside(const rule_context *now, design *target, const options *settings,
                                bool with_inputs) {
    options lean = *settings;
    lean.undo_memory = lean.provenance = 0;
    exploration *aside = allocate(1, sizeof *aside);
    *aside = (exploration){.target = target,
                           .pipelined = pipeline_cache_create(),
                           .settings = lean,
                           .model = UNIT_DELAYS,
                           .rules = rulebook_borrow(now, with_inputs),
                           .cancel = now->view.cancel};
    return aside;
}

static derivation *derivation_of(exploration *run) {
    derivation *found = allocate(1, sizeof *found);
    found->shape = design_copy(run->target);
    term_copier copier = {.into = &found->shape->terms, .from = &run->target->terms};
    proof_trail trail = exploration_trail(run, exploration_best(run));
    EACH(i, trail.steps) {
        word_list bits = {0}, copies = {0};
        if (words_split(&run->target->terms, trail.steps.items[i], &bits)) {
            copier_copy_words(&copier, &bits, &copies);
            array_push(&found->steps, copies);
        }
        array_free(&bits);
    }
    EACH(i, trail.witnesses)
        array_push(&found->witnesses, copier_copy(&copier, trail.witnesses.items[i]));
    array_free(&trail.steps, &trail.witnesses, &trail.lemmas);
    copier_free(&copier);
    return found;
}

derivation *derive_aside(const rule_context *now, design *target, const options *settings) {
    failure ignored;
    exploration *aside = begin_aside(now, target, settings, false);
    bool is_done = model_update(aside, NULL, &ignored) && exploration_start_over(aside, &ignored) &&
                   exploration_finish(aside, &ignored) &&
                   exploration_next_action(aside) == NEXT_DONE;
    derivation *found = is_done ? derivation_of(aside) : NULL;
    exploration_free(aside);
    return found;
}

exploration *explore_adders(const rule_context *now, const options *settings,
                            const delay_model *model) {
    failure ignored;
    exploration *aside = begin_aside(now, design_copy(now->view.target), settings, true);
    aside->model = model_copy(model);
    aside->settings.phases = 2;
    bool goes_on = exploration_start_over(aside, &ignored);
    while (goes_on && !moment_is_on_bits(exploration_now(aside)) && !exploration_is_over(aside)) {
        const moment *last = exploration_now(aside);
        if (phase_at(last->phase)->level == ON_WORDS && last->next == NEXT_PHASE)
            return aside;
        goes_on = exploration_step(aside, &ignored);
    }
    exploration_free(aside);
    return NULL;
}
