/* What is fuzzed. Each target gives some bytes to one reader, and uses whatever that accepts. A
 * fault shows as a crash, a sanitizer's report or a broken promise, which aborts. */
#pragma once

#include <stddef.h>

/* Runs the target called `rules`, `terms`, `commands` or `saved`. */
void fuzz_run(const char *name, const char *bytes, size_t count);
