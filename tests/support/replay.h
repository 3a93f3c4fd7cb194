/* Checks an explanation link by link on its terms alone, with no e-graph and a matcher of its own.
 */
#pragma once

#include "engine/services/debugger/explain.h"

/* Returns the first fault, or NULL. A pattern rule's link must be an instance of the rule. The
 * terms of every link, a dynamic rule's too, must agree on sample inputs. No claim may rest on
 * itself. */
const char *replay_fault(const explanation *story, const exploration *run);

/* Whether a term of the story is, but for the order of commutative operands, one of the design. */
bool replay_same_term(const explanation *story, term_id told, const exploration *run,
                      term_id designed);
