/* Describes what keeps a rule from its matches, and sets the commands that lift it. */
#pragma once

#include "engine/services/debugger/inquiry.h"

void obstacle_describe_switch(const inquiry *ask);
void obstacle_describe_phase(const inquiry *ask);
/* A ban that is running, and one that the next step will impose. */
void obstacle_describe_ban(const inquiry *ask);
void obstacle_describe_coming_ban(const inquiry *ask, uint64_t allowance);
/* The limit on nodes or memory; `cause` completes "but ...". */
void obstacle_describe_full(const inquiry *ask, stop_reason limit, const char *cause);
void obstacle_describe_focus(const inquiry *ask);
void obstacle_describe_over(const inquiry *ask);
