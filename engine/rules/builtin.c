#include "engine/rules/builtin.h"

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
