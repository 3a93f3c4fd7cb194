#include "engine/proof/proof.h"

#include "engine/proof/hunt.h"
#include "engine/proof/lemmas.h"
#include "engine/proof/samples.h"
#include "engine/proof/sweep.h"
#include "engine/proof/trial.h"

/* The batches that make the signatures are tried first, so a netlist that passes is right wherever
 * its signature differs from another's. The rest are tried only when no proof is found. */
enum { ALL_BATCHES = 1024 };

typedef struct {
    design *target;
    const xag *circuit;
    ARRAY(word_list) steps; /* the bits of each step that has no arithmetic left */
    cancel_flag cancel;
    failure *error;
    bool is_wrong;
    bool last_step_is_proved; /* and so has been compared with the circuit */
    verdict last_verdict;
} inquiry;

static void gather_steps(inquiry *check, term_store *terms, const proof_trail *trail) {
    EACH(index, trail->steps) {
        word_list bits = {0};
        if (words_split(terms, trail->steps.items[index], &bits) &&
            bits.count == check->circuit->outputs.count)
            array_push(&check->steps, bits);
        else
            array_free(&bits);
    }
}

static xag step_xag(const inquiry *check, uint32_t step) {
    return xag_build(check->target, &check->steps.items[step], &UNIT_DELAYS);
}

/* Inputs on which any two of the netlists differ are worth trying on the real one. */
static verdict compare(inquiry *check, const xag *known, const xag *fresh) {
    bool *inputs = allocate(check->target->input_count, sizeof *inputs);
    verdict found = check->last_verdict = sweep_compare(known, fresh, inputs, check->cancel);
    if (found == VERDICT_DIFFERENT &&
        !trial_one_input(check->target, check->circuit, inputs, check->error))
        check->is_wrong = true;
    free(inputs);
    return found;
}

/* The last of the steps that have the most in common with the witnesses. Those before it may have
 * other trees altogether. */
static uint32_t first_step(const inquiry *check, id_span witnesses) {
    const term_store *terms = &check->target->terms;
    term_cone arrays = {0};
    EACH(index, witnesses)
        term_cone_add(&arrays, terms, witnesses.items[index]);
    uint32_t first = 0, most_shared = 1;
    EACH(step, check->steps) {
        term_cone cone = {0};
        term_cone_add_words(&cone, terms, &check->steps.items[step]);
        uint32_t shared = 0;
        EACH(position, cone.order)
            shared += term_cone_position(&arrays, cone.order.items[position]) != NO_TERM;
        if (shared >= most_shared) {
            first = step;
            most_shared = shared;
        }
        term_cone_free(&cone);
    }
    term_cone_free(&arrays);
    return first;
}

/* Replaces `proved` by each step in turn that is proved equal to it, and passes over a wrong one.
 * False if the chain breaks. */
static bool follow_steps(inquiry *check, uint32_t first, xag *proved) {
    verdict found = VERDICT_EQUAL;
    for (uint32_t step = first;
         step < check->steps.count && found != VERDICT_UNDECIDED && !check->is_wrong; step++) {
        xag next = step_xag(check, step);
        found = cancelled(check->cancel) ? VERDICT_UNDECIDED : compare(check, proved, &next);
        xag_free(found == VERDICT_EQUAL ? proved : &next);
        if (found == VERDICT_EQUAL)
            *proved = next;
    }
    check->last_step_is_proved = found == VERDICT_EQUAL;
    return found != VERDICT_UNDECIDED && !check->is_wrong;
}

static bool proves_formally(inquiry *check, const proof_trail *trail) {
    reference proved = {0};
    proved_lemmas parts;
    check->is_wrong =
        !lemmas_prove(&parts, check->target, SPAN_OF(trail->lemmas), check->cancel, check->error);
    bool is_proved =
        !check->is_wrong &&
        reference_build(&proved, check->target, SPAN_OF(trail->witnesses), &parts.parts,
                        check->cancel) &&
        follow_steps(check, first_step(check, SPAN_OF(proved.witnesses)), &proved.circuit) &&
        compare(check, &proved.circuit, check->circuit) == VERDICT_EQUAL;
    reference_free(&proved);
    proved_lemmas_free(&parts);
    return is_proved;
}

/* A netlist is only a copy of its last step. If that cannot be shown, something has gone wrong. */
static bool accords_with_trail(inquiry *check) {
    if (!check->steps.count)
        return true;
    if (!check->last_step_is_proved) {
        xag last = step_xag(check, check->steps.count - 1);
        compare(check, &last, check->circuit);
        xag_free(&last);
    }
    if (check->last_verdict == VERDICT_UNDECIDED)
        return fail(check->error, FAILURE_CHECK,
                    "the circuit departs from the design that it was built from, and is neither "
                    "proved nor disproved; do not use it");
    return !check->is_wrong;
}

static proof_kind inquire(inquiry *check, const proof_trail *trail) {
    const design *target = check->target;
    if (!trial_samples(target, check->circuit, 0, SIGNATURE_BATCHES, check->cancel, check->error))
        return PROOF_NONE;
    if (proves_formally(check, trail))
        return PROOF_FORMAL;
    bool survives = !check->is_wrong &&
                    hunt_rare_wires(target, check->circuit, check->cancel, check->error) &&
                    trial_samples(target, check->circuit, SIGNATURE_BATCHES, ALL_BATCHES,
                                  check->cancel, check->error) &&
                    accords_with_trail(check);
    return survives ? PROOF_SAMPLED : PROOF_NONE;
}

proof_kind proof_check(design *target, const xag *circuit, const proof_trail *trail,
                       cancel_flag cancel, failure *error) {
    assert(circuit->input_count == target->input_count);
    assert(circuit->outputs.count == target->output_count);
    if (target->input_count <= EXHAUSTIVE_PROOF_INPUTS)
        return trial_every_input(target, circuit, cancel, error) ? PROOF_EXHAUSTIVE : PROOF_NONE;
    inquiry check = {.target = target, .circuit = circuit, .cancel = cancel, .error = error};
    gather_steps(&check, &target->terms, trail);
    proof_kind proof = inquire(&check, trail);
    EACH(step, check.steps)
        array_free(&check.steps.items[step]);
    array_free(&check.steps);
    if (!cancelled(cancel))
        return proof;
    failure_set(error, FAILURE_INTERRUPTED, "the check was interrupted");
    return PROOF_NONE;
}

const char *proof_name(proof_kind kind) {
    static const char *const names[] = {"none", "sampled", "formal", "exhaustive"};
    return names[kind];
}
