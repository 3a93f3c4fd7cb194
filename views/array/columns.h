/* Reads a term as bits in columns by weight. */
#pragma once

#include "engine/flow/inspect.h"

/* Column i holds ids of weight 2^i. */
typedef ARRAY(id_list) column_list;

/* Makes `width` columns of terms whose weighted sum is `term` modulo 2^width. A `*` gives the AND
 * array that it stands for; a word that cannot be read through gives its bits, as `pick` terms. */
column_list columns_of_term(term_store *terms, term_id term, uint32_t width);
void columns_free(column_list *columns);

/* The number of ids in the tallest column, and in all. */
uint32_t columns_height(const column_list *columns);
uint32_t columns_total(const column_list *columns);

/* Appends the words inside a design whose bits `pick` reads, each after those that it reads. */
void find_inner_words(const term_store *terms, const word_list *words, word_list *out);

/* Whether a `*` is left under the term. */
bool term_has_product(const term_store *terms, term_id term);
