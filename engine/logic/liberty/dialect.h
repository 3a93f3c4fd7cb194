/* Rewords the legal Liberty that ABC misreads, and keeps its meaning. */
#pragma once

#include "engine/logic/liberty/liberty.h"

/* The text to give ABC for `library`, which was parsed from `source`. */
text dialect_for_abc(const char *source, const liberty_statement *library);
