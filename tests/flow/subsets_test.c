/* Whatever rules and limits a user leaves it, a run gives a right circuit or says that it is stuck.
 */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "tests/support/exploring.h"

#include <stdio.h>

#define ONE_OF(seed, choices) ((choices)[random_below(seed, COUNT_OF(choices))])

static exploration *random_exploration(uint64_t *seed) {
    static const char *const designs[] = {"umul3", "umul2x5", "usqr4", "usqr5",
                                          "smul3", "ssqr4",   "mac3",  "umul5"};
    static const char *const rulesets[] = {"full",  "full",    "full", "paper",
                                           "paper", "wallace", "booth"};
    static const char *const extras[] = {"phases=2",       "phases=1",       "adder=ripple",
                                         "array=booth",    "delay-target=9", "area-limit=1",
                                         "divide-width=4", "arrival=p1=4"};
    const char *source = ONE_OF(seed, designs), *ruleset = ONE_OF(seed, rulesets),
               *extra = ONE_OF(seed, extras);
    uint32_t nodes = 30 + random_below(seed, 1500), iterations = 1 + random_below(seed, 12);
    char settings[200];
    snprintf(settings, sizeof settings,
             "ruleset=%s %s node-limit=%u iteration-limit=%u match-limit=%u", ruleset, extra, nodes,
             iterations, 1 + random_below(seed, 300));
    exploration *run = exploring_start(source, settings);
    uint32_t odds = 4 + random_below(seed, 30);
    EACH(id, run->rules)
        if (!random_below(seed, odds))
            run->rules.items[id]->user_switch =
                random_below(seed, 3) ? RULE_SWITCHED_OFF : RULE_SWITCHED_ON;
    return run;
}

static void random_rules_and_limits_never_give_a_wrong_circuit(void **state) {
    (void)state;
    const char *asked = getenv("OPTIMULT_TRIALS");
    uint64_t trials = asked ? strtoull(asked, NULL, 10) : 60, finished = 0;
    for (uint64_t trial = 0; trial < trials; trial++) {
        uint64_t seed = trial;
        failure error;
        exploration *run = random_exploration(&seed);
        while (!exploration_is_over(run)) {
            require(run->present < 3000);
            require_success(exploration_step(run, &error), error);
        }
        assert_null(egraph_check(exploration_now(run)->state->graph));
        const delivery *checked = exploration_verify(run, exploration_best(run), &error);
        require_success(checked, error);
        assert_int_equal(checked->has_circuit, exploration_next_action(run) == NEXT_DONE);
        finished += checked->has_circuit;
        exploration_free(run);
    }
    assert_in_range(finished, trials / 4, trials - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_rules_and_limits_never_give_a_wrong_circuit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
