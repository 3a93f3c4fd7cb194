/* The pre-pass: splits wide products into small ones and reuses one optimised block per shape,
 * lifts adders that are written as gates back to sums, or optimises the sums of a large design
 * apart. */
#pragma once

#include "engine/rules/phase.h"

extern const phase_policy divide_policy;
extern const rule_group divide_rules;

typedef enum { JOB_NONE, JOB_DIVIDE, JOB_LIFT, JOB_APART } prepass_job;

/* The one thing that the pre-pass does to a design. */
prepass_job prepass_job_of(memo *known, const design *target, const options *settings);

static inline bool prepass_does(const rule_context *now, prepass_job job) {
    return prepass_job_of(now->memo, now->view.target, now->settings) == job;
}

/* Whether a design has a product that the pre-pass would divide. */
bool divide_is_wanted(const design *target, const options *settings);
/* Whether its outputs have a number that adders in its gates make, which the pre-pass would lift.
 */
bool lift_is_wanted(const design *target, const options *settings);

void search_half_adders(const rule_context *now, proposals *offers);
void search_full_adders(const rule_context *now, proposals *offers);
void search_sums(const rule_context *now, proposals *offers);
