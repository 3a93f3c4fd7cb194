/* Puts a design together again from its parts. */
#pragma once

#include "engine/phases/parts/timetable.h"

/* A term of the specification, and what has taken its place. */
typedef struct {
    term_id original, made;
} replacement;

typedef ARRAY(replacement) replacement_list;

typedef struct {
    word_list words;          /* the design */
    replacement_list sums;    /* of the parts that are `fresh` */
    replacement_list control; /* of the control logic's outputs */
} assembly;

/* With the timetable's control logic, and the result of each part that has one. `fresh` is by part,
 * or NULL if it is the control logic that is new. False if that makes a loop through a part. Free
 * `out` either way. */
bool assemble(assembly *out, const timetable *table, const bool *fresh, const word_list *outputs,
              term_store *terms);
void assembly_free(assembly *gone);
