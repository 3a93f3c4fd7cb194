/* The terms that the screen uses, for `help WORD`. */
#pragma once

#include "engine/base/text.h"

typedef struct {
    /* In lower case, the chief one first and NULL last. `#` stands for a number. */
    const char *const *words;
    const char *meaning;
} glossary_entry;

uint32_t glossary_count(void);
const glossary_entry *glossary_at(uint32_t index);

/* Case, a plural ending, and a hyphen for a space do not count. NULL if there is none. */
const glossary_entry *glossary_find(const char *typed);
