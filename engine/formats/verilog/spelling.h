/* Writes a quadratic as terms. */
#pragma once

#include "engine/formats/verilog/quadratic.h"

/* Appends its low `width` bits and returns true, if it is 0, a constant or one shifted number. */
bool quadratic_as_bits(const quadratic *sum, term_store *terms, uint32_t width, id_list *bits);

/* The term (trunc width ...) with its value modulo 2^width. */
term_id quadratic_as_word(const quadratic *sum, term_store *terms, uint32_t width);
