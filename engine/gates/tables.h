/* What the rules have worked out about functions. It saves time and never changes a result. */
#ifndef ENGINE_GATES_TABLES_H
#define ENGINE_GATES_TABLES_H

#include "engine/gates/forms.h"
#include "engine/gates/shallow.h"

/* The table for the scene's delay model. */
form_table *forms_of(const scene *now);
shallow_table *shallows_of(const scene *now);

/* The block stored under a key, or NULL. */
const void *tables_recall(const scene *now, uint64_t key);
/* Stores a copy of a block, unless the work that made it was cancelled. */
void tables_store(const scene *now, uint64_t key, const void *block, size_t size);

#endif
