/* Starts and finishes explorations for a test, failing it on any error. */
#pragma once

#include "engine/flow/delivery.h"
#include "engine/flow/stepper.h"

/* `settings` is "name=value name=value", or "". */
exploration *exploring_start(const char *source, const char *settings);
exploration *exploring_finish(const char *source, const char *settings);

/* Checks the best design, which must have come down to gates, and returns its depth. */
uint32_t exploring_proved_depth(exploration *run);
rule_id exploring_rule(const exploration *run, const char *name);
