/* The phases, in order. */
#pragma once

#include "engine/rules/rulebook.h"

uint32_t phase_count(void);
const phase *phase_at(phase_id id);

/* Phases 1 and 2 as one. It goes by phase 1's number, and has the rules of both. */
extern const phase joint_phase;

/* The first phase from `first` on that the design goes through, or `phase_count()`. */
phase_id phase_wanted_from(phase_id first, memo *known, const design *target,
                           const options *settings);

/* A rulebook for these phases: with their rules, unless it is for plain mode. */
rulebook phases_rulebook(bool plain);

/* A copy on the heap of a phase's state; for NULL, the state that the phase starts with. */
void *phase_state_copy(phase_id id, const void *state);
