/* Takes a user's rule from one rulebook to another, by way of its text. */
#pragma once

#include "engine/flow/exploration.h"

/* The section that a rule was written under, beside those of phases. */
typedef enum { FORM_USUAL, FORM_COMPRESSOR, FORM_UNCHECKED } rule_form;

rule_form rule_form_of(const rule *entry);

/* Loads a rule with the name, definition, summary, phases and place of `original`, checking it
 * again, and returns it. NULL if it makes no sense for this design. */
rule *rule_copy(exploration *run, const rule *original, rule_form form, failure *error);
