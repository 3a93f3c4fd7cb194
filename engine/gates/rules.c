/* The rules of phase 2. */
#include "engine/rules/builtin.h"

static const char cell_source[] = {
#include "engine/gates/cells.rules.inc"
};

static const char boolean_source[] = {
#include "engine/gates/boolean.rules.inc"
};

static const rule_text texts[] = {
    {"cells.rules", cell_source, in_every_ruleset},
    {"boolean.rules", boolean_source, in_paper_and_full},
};

const rule_group gate_rules = {.texts = texts, .text_count = COUNT_OF(texts)};
