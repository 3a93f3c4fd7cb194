#include "engine/flow/sources.h"

#include "engine/proof/proof.h"

static bool rebuild(const search_sources *self, const options *settings, delay xor_delay,
                    earlier_design *out) {
    exploration *run = self->context;
    delay_model model = *self->model;
    model.xor_delay = xor_delay;
    exploration *aside = explore_adders(run, settings, &model);
    if (!aside)
        return false;
    const moment *end = exploration_now(aside);
    term_store *terms = &aside->target->terms;
    word_list bits = end->next_seed.words;
    id_list roots = {0};
    EACH(i, bits)
        array_push(&roots, bits.items[i].term);
    array_append(&roots, end->witnesses);
    /* As one term, so that what they share is copied once. */
    term_id whole =
        term_transplant(self->terms, terms, term_make(terms, OP_ROW, SPAN_OF(roots)), NULL);
    id_span copies = term_children(self->terms, whole);
    EACH(i, copies)
        if (i < bits.count)
            array_push(&out->bits, (word){copies.items[i], 1});
        else
            array_push(&out->witnesses, copies.items[i]);
    array_free(&roots);
    exploration_free(aside);
    return true;
}

static void add_design(search_sources *sources, const word_list *bits, id_span witnesses) {
    EACH(i, sources->designs)
        if (words_equal(&sources->designs.items[i].bits, bits))
            return;
    earlier_design found = {0};
    array_append(&found.bits, *bits);
    array_append(&found.witnesses, witnesses);
    array_push(&sources->designs, found);
}

static bool is_polished(const moment *at) {
    const phase_policy *policy = phase_at(at->phase)->policy;
    return at->stop != STOP_NONE && !at->latest.unfinished && policy->promise &&
           policy->promise(at->phase_state) == PROMISE_POLISHED;
}

search_sources sources_before(exploration *run, const moment *at) {
    const configuration *under = run->configurations.items[at->configuration_index];
    search_sources sources = {
        .terms = &run->target->terms, .model = &under->model, .rebuild = rebuild, .context = run};
    for (uint32_t iteration = 0; iteration <= at->iteration && iteration < run->history.count;
         iteration++) {
        const moment *past = run->history.items[iteration];
        if (phase_at(past->phase)->level == ON_WORDS && past->next == NEXT_PHASE &&
            !sources.has_adders) {
            add_design(&sources, &past->next_seed.words, SPAN_OF(past->witnesses));
            sources.has_adders = true;
        }
        /* These come with no hints for the checker. */
        bool is_small = under->settings.area_limit == OPTION_NONE ||
                        (uint64_t)past->latest.gates * 100 <=
                            (uint64_t)past->entry_gates * (uint64_t)under->settings.area_limit;
        if (past->phase < at->phase && is_polished(past) && is_small &&
            run->target->input_count <= EXHAUSTIVE_PROOF_INPUTS)
            add_design(&sources, &past->latest.words, EMPTY_SPAN);
    }
    return sources;
}

void sources_free(search_sources *sources) {
    EACH(i, sources->designs)
        earlier_design_free(&sources->designs.items[i]);
    array_free(&sources->designs);
}
