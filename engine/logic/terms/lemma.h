/* A lemma says which gates a word of a specification was given, and how they were reached. It is
 * packed into one term of the design's store, so that it is kept and saved like any other hint. */
#pragma once

#include "engine/logic/terms/design.h"

/* A small design, and the way from its specification to gates. All terms are in its store. */
typedef struct {
    design *shape;
    ARRAY(word_list) steps; /* each has a word for each output bit; the last is the result */
    id_list witnesses;      /* for the checker */
} derivation;

static inline const word_list *derivation_result(const derivation *found) {
    return &array_last(&found->steps);
}

/* Of one on the heap, or NULL. */
void derivation_free(derivation *gone);

/* The word is the derivation's shape, with the leaves for its inputs. For the control logic, which
 * gives many bits, it is a constant. */
typedef struct {
    term_id word;
    term_id leaves; /* a `sum` of bits */
    term_id body;   /* the derivation; equal ones are one term */
} lemma;

term_id lemma_pack(term_store *terms, term_id whole, id_span leaves, const derivation *found);

/* These two take any term, as from a damaged file, and give false or NULL if it is no lemma. They
 * do not say that it holds. */
bool lemma_read(const term_store *terms, term_id packed, lemma *out);
derivation *lemma_unpack(const term_store *terms, lemma claim);

/* A copier from a derivation's store that puts `leaves` in the place of its inputs. */
term_copier derivation_copier(const derivation *found, term_store *into, id_span leaves);
