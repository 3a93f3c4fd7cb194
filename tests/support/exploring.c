#include "tests/support/testing.h"

#include "engine/formats/source.h"
#include "tests/support/exploring.h"

exploration *exploring_start(const char *source, const char *settings) {
    failure error;
    options chosen = options_default(false);
    char *words = duplicate_string(settings), *rest;
    for (char *name = strtok_r(words, "=", &rest); name; name = strtok_r(NULL, "=", &rest))
        require_success(options_set(&chosen, name, strtok_r(NULL, " ", &rest), &error), error);
    free(words);
    design *target = design_load(source, NULL, NULL, &error);
    require_success(target, error);
    exploration *run = exploration_create(target, &chosen, NULL, &error);
    require_success(run, error);
    return run;
}

exploration *exploring_finish(const char *source, const char *settings) {
    failure error;
    exploration *run = exploring_start(source, settings);
    require_success(exploration_finish(run, &error), error);
    return run;
}

uint32_t exploring_proved_depth(exploration *run) {
    failure error;
    const delivery *checked = exploration_verify(run, exploration_best(run), &error);
    require_success(checked, error);
    require(checked->has_circuit && checked->proof >= PROOF_FORMAL);
    return netlist_depth(&checked->circuit);
}

rule_id exploring_rule(const exploration *run, const char *name) {
    failure error;
    const rule *entry = rulebook_find(&run->rules, name, &error);
    require_success(entry, error);
    return entry->action.id;
}
