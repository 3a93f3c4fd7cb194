#include "engine/flow/sources.h"

#include "engine/proof/proof.h"

/* The design that an exploration aside has ended phase 1 on, or a rival in the same graph. */
static bool read_adders(const exploration *aside, uint32_t rival, earlier_design *out) {
    const moment *end = exploration_now(aside);
    if (!rival) {
        array_append(&out->bits, end->next_seed.words);
        array_append(&out->witnesses, end->witnesses);
        return true;
    }
    const phase_policy *policy = phase_at(end->phase)->policy;
    term_store *terms = &aside->target->terms;
    graph_view view = exploration_view(aside, end);
    extraction other = {0};
    array_append(&other.picks, view.chosen->picks);
    bool exists = policy->pick_rival(&view, rival, other.picks.items);
    view.chosen = &other;
    id_list roots = {0};
    word_list words = {0};
    graph_terms(view.graph, &other, view.roots, terms, &roots);
    EACH(i, roots)
        array_push(&words, (word){roots.items[i], view.widths.items[i]});
    exists = exists && words_split(terms, &words, &out->bits);
    if (exists)
        policy->witnesses(&view, terms, &out->witnesses);
    array_free(&roots, &words, &other.picks);
    return exists;
}

static void copy_design(term_store *into, const term_store *from, const earlier_design *original,
                        earlier_design *out) {
    term_copier copier = {.into = into, .from = from};
    copier_copy_words(&copier, &original->bits, &out->bits);
    EACH(i, original->witnesses)
        array_push(&out->witnesses, copier_copy(&copier, original->witnesses.items[i]));
    copier_free(&copier);
}

static bool rebuild(const search_sources *self, const options *settings, delay xor_delay,
                    uint32_t rival, earlier_design *out) {
    delay_model model = *self->model;
    model.xor_delay = xor_delay;
    options whole = *settings;
    whole.apart = APART_OFF;
    /* Another tree would not have the adders that the user placed. */
    exploration *aside =
        self->rules->pins->count ? NULL : explore_adders(self->rules, &whole, &model);
    earlier_design found = {0};
    bool exists = aside && read_adders(aside, rival, &found);
    if (exists)
        copy_design(self->terms, &aside->target->terms, &found, out);
    earlier_design_free(&found);
    exploration_free(aside);
    return exists;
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

search_sources sources_before(exploration *run, const moment *at, const rule_context *rules) {
    const configuration *under = run->configurations.items[at->configuration_index];
    search_sources sources = {
        .terms = &run->target->terms, .model = &under->model, .rebuild = rebuild, .rules = rules};
    for (uint32_t iteration = 0; iteration <= at->iteration && iteration < run->history.count;
         iteration++) {
        const moment *past = run->history.items[iteration];
        if (phase_at(past->phase)->level == ON_WORDS && past->next == NEXT_PHASE &&
            !past->is_joint && !sources.has_adders) {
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
