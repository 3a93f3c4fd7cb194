/* What operators come to on numbers. */
#pragma once

#include "engine/logic/cells/lexicon.h"

/* The leaf that an operator gives on leaves that are numbers, or are the symbols `true` and
 * `false`. Of foreign functions it knows `-`, and `/` where nothing is left over. OP_COUNT if there
 * is none, as when 64 bits overflow. */
symbol fold_operator(symbol label, const symbol *operands, uint32_t count);

/* A number, `true` or `false`. */
bool is_literal(symbol label);
