/* Finds which outputs are the bits of one number, and in what order, from the adders that make
 * them. The ports cannot say: a netlist may have one for each bit, in any order. */
#pragma once

#include "engine/phases/divide/adders.h"

/* Each is the classes of some outputs, the least significant first. */
typedef ARRAY(id_list) output_word_list;

output_word_list output_words_find(const egraph *graph, id_span roots, const adder_list *adders);
void output_words_free(output_word_list *words);
