/* Reads `define NAME(?a ?b): TERM`. */
#pragma once

#include "engine/rules/reader.h"

/* From the bracket after the name. The reader's rule becomes the one that opens the new operator,
 * which the rest of the text may then use. */
bool definition_read(rule_reader *reader, token name);
