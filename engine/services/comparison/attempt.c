#include "engine/services/comparison/attempt.h"

#include "engine/base/hash.h"
#include "engine/flow/stepper.h"

static bool has_built_in_firing(const exploration *run, const moment *at) {
    EACH(id, at->tallies)
        if (at->tallies.items[id].fired && !run->rules.items[id]->file)
            return true;
    return false;
}

move_census moves_since(const exploration *run, uint32_t iteration) {
    move_census census = {0};
    while (iteration++ < run->present) {
        const moment *at = run->history.items[iteration];
        census.moves++;
        census.placed += at->act.kind == ACT_PLACE;
        census.rewrites += at->act.kind == ACT_APPLY && at->act.choice.number;
        census.built_in += has_built_in_firing(run, at);
    }
    return census;
}

const options *options_at(const exploration *run, uint32_t iteration) {
    return &run->configurations.items[exploration_moment(run, iteration)->configuration_index]
                ->settings;
}

/* By structure, as two stores number their terms, and so sort operands, differently. */
static uint64_t mix_words(uint64_t hash, const term_store *terms, const word_list *words) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, words);
    uint64_t *hashes = allocate(cone.order.count, sizeof *hashes);
    EACH(at, cone.order) {
        symbol label = term_symbol(terms, cone.order.items[at]);
        id_span operands = term_children(terms, cone.order.items[at]);
        bool commutes = operators_commutative() >> symbol_operator(label) & 1;
        uint64_t below = 0;
        EACH(i, operands)
            below += hash_mix(hashes[term_cone_position(&cone, operands.items[i])],
                              commutes ? 0 : i + 1);
        hashes[at] = hash_mix(hash_mix(1, label), below);
    }
    EACH(i, *words)
        hash = hash_mix(hash, hashes[term_cone_position(&cone, words->items[i].term)]);
    free(hashes);
    term_cone_free(&cone);
    return hash;
}

uint64_t fingerprint_at(const exploration *run, uint32_t iteration) {
    const term_store *terms = &run->target->terms;
    return mix_words(mix_words(1 + run->settings.plain, terms, &run->target->outputs), terms,
                     &exploration_moment(run, iteration)->best.words);
}
