/* Phase 3: from gates to the cells of a library. */
#pragma once

#include "engine/rules/phase.h"

extern const rule_group mapping_rules;
extern const phase_policy mapping_policy;
