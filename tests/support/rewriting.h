/* Explorations made from text, for the tests of rules and of the debugger. Each function fails the
 * test if the engine refuses. */
#pragma once

#include "engine/flow/stepper.h"

/* `source` is a design's name or, if it has a bracket, the text of a term file. */
exploration *rewriting_begin(const char *source, const char *rules, bool plain);
void rewriting_load(exploration *run, const char *rules);
void rewriting_set(exploration *run, const char *name, const char *value);
void rewriting_step(exploration *run, uint32_t count);
rule *rewriting_rule(const exploration *run, const char *name);

/* Random terms under a random choice of sound rules and of limits; half of them are plain. */
exploration *rewriting_begin_random(uint64_t *seed);
/* The same in another language: with symbols, bare variables, several patterns and mistakes. */
exploration *rewriting_begin_foreign(uint64_t *seed);
