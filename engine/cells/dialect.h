/* Rewords the legal Liberty that ABC misreads, and keeps its meaning. */
#ifndef ENGINE_CELLS_DIALECT_H
#define ENGINE_CELLS_DIALECT_H

#include "engine/cells/liberty.h"

/* The text to give ABC for `library`, which was parsed from `source`. */
text dialect_for_abc(const char *source, const liberty_statement *library);

#endif
