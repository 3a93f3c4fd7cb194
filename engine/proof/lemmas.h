/* Proves the circuits that were made for words of a design on their own, each distinct one once, so
 * that the reference may have them in the place of those words. */
#pragma once

#include "engine/proof/reference.h"

typedef struct {
    ARRAY(xag *) circuits;
    proved_part_list parts;
} proved_lemmas;

/* Passes over a lemma that is malformed or finds no proof. Fails if its circuit is wrong. Free
 * `out` either way. */
bool lemmas_prove(proved_lemmas *out, design *target, id_span lemmas, cancel_flag cancel,
                  failure *error);
void proved_lemmas_free(proved_lemmas *gone);
