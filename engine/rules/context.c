#include "engine/rules/context.h"

#include "engine/rules/rulebook.h"

bool context_runs_rule(const rule_context *now, const char *name) {
    EACH(i, now->enabled)
        if (!strcmp(rulebook_name(now->rules, now->enabled.items[i]), name))
            return true;
    return false;
}

bool in_every_ruleset(const options *settings) {
    (void)settings;
    return true;
}

bool in_paper_and_full(const options *settings) {
    return settings->ruleset == RULESET_PAPER || in_full_only(settings);
}

bool in_full_only(const options *settings) {
    return settings->ruleset == RULESET_FULL;
}
