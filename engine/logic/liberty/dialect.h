/* Rewords the legal Liberty that ABC misreads, and keeps its meaning. */
#pragma once

#include "engine/logic/liberty/liberty.h"

/* Adds `library`, which was parsed from `source`, to the text for ABC, which starts empty. Cells
 * that match `bans` get `dont_use`. */
void dialect_for_abc(text *whole, const char *source, const liberty_statement *library,
                     const string_list *bans);
