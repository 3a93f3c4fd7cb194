#include "engine/phases/parts/derive.h"

#include "engine/base/hash.h"

static void release_derivation(void *found) {
    derivation_free(found);
}

static uint64_t mix_times(uint64_t hash, const delay_list *times) {
    EACH(i, *times)
        hash = hash_mix(hash, (uint32_t)times->items[i]);
    return hash_mix(hash, times->count);
}

static uint64_t question_of(const rule_context *now, uint64_t identity, const surroundings *outside,
                            const options *settings) {
    uint64_t hash = mix_times(hash_mix(identity, 2U + outside->feeds_logic), &outside->arrivals);
    hash = mix_times(mix_times(hash, &outside->tails), &outside->deadlines);
    text described = {0};
    options_describe(&described, settings);
    EACH(i, described)
        hash = hash_mix(hash, (unsigned char)described.items[i]);
    EACH(i, now->enabled)
        hash = hash_mix(hash, now->enabled.items[i]);
    array_free(&described);
    return hash;
}

const derivation *derive_once(const rule_context *now, uint64_t identity, design *target,
                              const options *settings) {
    memo_key key = {"derivation",
                    question_of(now, hash_mix(1, identity), &target->outside, settings)};
    derivation *found = memo_find(now->memo, key);
    if (found) {
        design_free(target);
        return found;
    }
    found = now->optimise(now, target, settings);
    return found ? memo_keep(now->memo, key, found, release_derivation) : NULL;
}

const derivation *derivation_in(const rule_context *now, lemma claim) {
    const term_store *terms = &now->view.target->terms;
    memo_key key = {"lemma", (uint64_t)claim.body << 32 | term_children(terms, claim.leaves).count};
    derivation *found = memo_find(now->memo, key);
    if (found)
        return found;
    found = lemma_unpack(terms, claim);
    return found ? memo_keep(now->memo, key, found, release_derivation) : NULL;
}

delay_list derivation_times(const derivation *found, const delay_list *arrivals, uint32_t *gates) {
    const term_store *terms = &found->shape->terms;
    const word_list *bits = derivation_result(found);
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, bits);
    delay *delays = term_cone_delays(&cone, terms, &(delay_model){GATE_DELAY, *arrivals, false});
    delay_list times = {0};
    EACH(i, *bits)
        array_push(&times, delays[term_cone_position(&cone, bits->items[i].term)]);
    *gates = term_cone_gates(&cone, terms);
    free(delays);
    term_cone_free(&cone);
    return times;
}
