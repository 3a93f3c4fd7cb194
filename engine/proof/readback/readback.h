/* Reads a netlist file back, so that the verdict is about the bytes that the user gets. These
 * readers share nothing with the writers, and take no more than the writers are meant to give. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/liberty/library.h"
#include "engine/proof/xag.h"

/* Fills a zeroed netlist, which is freed either way, from the contents of a file.
 * Fails with FAILURE_CHECK unless it is well formed and has exactly the design's ports. Verilog may
 * hold cells of `library`, unless that is NULL. */
bool readback_parse(netlist_format format, const text *contents, const design *target,
                    const cell_library *library, xag *out, failure *error);

/* Fails with FAILURE_CHECK unless `copy` is proved equal to `checked`, a netlist that has passed
 * `proof_check`; with the inputs that show it, where they can be found. */
bool readback_check(const design *target, const xag *checked, const xag *copy, cancel_flag cancel,
                    failure *error);
