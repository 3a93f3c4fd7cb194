/* Finds, for each bit of a circuit, the small sets of signals that it is a function of. */
#pragma once

#include "engine/flow/inspect.h"
#include "engine/logic/terms/cut.h"

/* Whether the root is the XOR of all the leaves, or its inverse. */
bool cut_is_parity(const cut *found);

/* The cuts of a cone of bits that an adder cell could have: of two or three leaves, of up to five
 * round a wide XOR, and of up to six inputs. They are in the order of their leaves. Leaves and
 * `root` are positions in the cone, and never inverters. */
cut_list cuts_find(const term_store *terms, const term_cone *cone);
