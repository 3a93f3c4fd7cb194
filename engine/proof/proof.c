#include "engine/proof/proof.h"

#include "engine/proof/trial.h"

enum {
    SAMPLE_COUNT = 1 << 17
};

proof_kind proof_check(const design *target, const netlist *circuit, const proof_trail *trail,
                       cancel_flag cancel, failure *error) {
    (void)trail;
    if (target->input_count <= EXHAUSTIVE_PROOF_INPUTS)
        return trial_every_input(target, circuit, cancel, error) ? PROOF_EXHAUSTIVE : PROOF_NONE;
    return trial_samples(target, circuit, SAMPLE_COUNT, cancel, error) ? PROOF_SAMPLED : PROOF_NONE;
}

const char *proof_name(proof_kind kind) {
    static const char *const names[] = {"none", "sampled", "formal", "exhaustive"};
    return names[kind];
}
