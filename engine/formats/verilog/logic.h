/* Makes gates as terms, leaving out those that a constant or a repeated operand decides. */
#pragma once

#include "engine/formats/verilog/rtl.h"
#include "engine/logic/terms/term.h"

/* One bit of a cell that is not arithmetic, from that bit of each of its inputs. */
term_id logic_cell(term_store *terms, rtl_kind kind, term_id a, term_id b, term_id select);
term_id logic_not(term_store *terms, term_id bit);
term_id logic_gate(term_store *terms, symbol label, term_id left, term_id right);

/* Whether the bit is at most one gate away from the inputs. */
bool logic_is_early(const term_store *terms, term_id bit);
