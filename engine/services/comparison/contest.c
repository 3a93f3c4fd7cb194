#include "engine/services/comparison/contest.h"

#include "engine/flow/delivery.h"
#include "engine/flow/stepper.h"

static void contest_free(void *table) {
    contest *held = table;
    EACH(i, held->entries)
        depth_profile_free(&held->entries.items[i].profile);
    array_free(&held->entries, &held->own_design);
    free(held);
}

static void enter(contest *held, const exploration *run) {
    failure ignored;
    const solution *best = exploration_best(run);
    array_push(&held->entries,
               (contestant){
                   .ruleset = option_named("ruleset", &ignored)->words[run->settings.ruleset],
                   .adder = option_named("adder", &ignored)->words[run->settings.adder],
                   .finished = exploration_next_action(run) == NEXT_DONE,
                   .tree = tree_census_of(run),
                   .gates = best->gates,
                   .profile = exploration_depths(run, best),
               });
}

static bool enter_copy(contest *held, const exploration *run, const options *settings,
                       failure *error) {
    exploration *copy = explore_aside(design_copy(run->target), settings, run->cancel, error);
    if (!copy)
        return false;
    enter(held, copy);
    exploration_free(copy);
    return true;
}

static bool is_optimiser(const options *settings) {
    return !settings->plain && in_paper_and_full(settings) && settings->adder == ADDER_AUTO;
}

static const word_list *own_design(const exploration *run) {
    static const word_list none = {0};
    bool has_one = is_optimiser(&run->settings) && exploration_next_action(run) == NEXT_DONE;
    return has_one ? &exploration_best(run)->words : &none;
}

static bool enter_all(contest *held, const exploration *run, failure *error) {
    options settings = options_default(false);
    memcpy(settings.arrival, run->settings.arrival, sizeof settings.arrival);
    if (held->own_design.count)
        enter(held, run);
    else if (!enter_copy(held, run, is_optimiser(&run->settings) ? &run->settings : &settings,
                         error))
        return false;
    for (settings.ruleset = RULESET_RIPPLE_ARRAY; settings.ruleset < RULESET_COUNT;
         settings.ruleset++)
        for (settings.adder = ADDER_RIPPLE; settings.adder < ADDER_COUNT; settings.adder++)
            if (!enter_copy(held, run, &settings, error))
                return false;
    return true;
}

const contest *contest_result(const exploration *run) {
    const contest *held = memo_find(&run->memo, (memo_key){"contest", 0});
    const word_list *own = own_design(run);
    bool holds = held && options_agree(&held->settings, &run->settings) &&
                 (!own->count || words_equal(own, &held->own_design));
    return holds ? held : NULL;
}

const contest *contest_hold(exploration *run, failure *error) {
    if (contest_result(run))
        return contest_result(run);
    contest *held = allocate(1, sizeof *held);
    held->settings = run->settings;
    const word_list *own = own_design(run);
    array_append(&held->own_design, *own);
    if (!enter_all(held, run, error)) {
        contest_free(held);
        return NULL;
    }
    return memo_keep(&run->memo, (memo_key){"contest", 0}, held, contest_free);
}
