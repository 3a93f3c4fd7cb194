#include "engine/flow/phases.h"

#include "engine/phases/arrays/site.h"
#include "engine/phases/classic/adders.h"
#include "engine/phases/divide/divide.h"
#include "engine/phases/gates/searches.h"
#include "engine/phases/joint/joint.h"
#include "engine/phases/mapping/mapping.h"
#include "engine/phases/products/searches.h"

static const phase phases[] = {
    {"pre-pass", "blocks", ON_PRODUCTS, false, &divide_policy, {&divide_rules}},
    {"phase 1",
     "adders",
     ON_WORDS,
     true,
     &arrays_policy,
     {&product_rules, &array_rules, &classic_rules}},
    {"phase 2", "gates", ON_BITS, true, &gates_policy, {&gate_rules}},
    {"phase 3", "cells", ON_CELLS, false, &mapping_policy, {&mapping_rules}},
};

const phase joint_phase = {"phase 1+2", "together", ON_WORDS, .policy = &joint_policy};

uint32_t phase_count(void) {
    return COUNT_OF(phases);
}

const phase *phase_at(phase_id id) {
    assert(id < COUNT_OF(phases));
    return &phases[id];
}

phase_id phase_wanted_from(phase_id first, memo *known, const design *target,
                           const options *settings) {
    while (first < COUNT_OF(phases) && phases[first].policy->is_wanted &&
           (settings->plain || !phases[first].policy->is_wanted(known, target, settings)))
        first++;
    return first;
}

rulebook phases_rulebook(bool plain) {
    return rulebook_create(phases, COUNT_OF(phases), !plain);
}

void *phase_state_copy(phase_id id, const void *state) {
    size_t size = phase_at(id)->policy->state_size;
    return state ? duplicate(state, 1, size) : allocate(1, size);
}
