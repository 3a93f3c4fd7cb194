/* Shorthands for the terms that every reader of designs builds. */
#pragma once

#include "engine/logic/terms/term.h"

/* The row of `bits`, which are given least significant first. */
term_id make_row(term_store *terms, id_span bits);

/* (trunc amount operand), (neg amount operand) or (pick amount operand). */
term_id make_with_amount(term_store *terms, symbol label, uint32_t amount, term_id operand);
