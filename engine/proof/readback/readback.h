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

/* What a flip-flop in a file is said to be. It is a hint: a wrong one fails the proof. */
typedef struct {
    uint32_t stored; /* one of the design's stored bits */
    bool stores_inverse;
} flip_flop_claim;

typedef ARRAY(flip_flop_claim) claim_list;

/* Both of the above, for Verilog that begins with a flip-flop of `library` for each claim. By their
 * Liberty functions, each must be proved to take what its bit would, at the same moments. */
bool readback_flip_flops(const text *contents, const design *target, const cell_library *library,
                         claim_list claims, const xag *checked, cancel_flag cancel, failure *error);

/* Fails with FAILURE_CHECK unless two circuits are proved equal, with no specification to try. */
bool readback_same(const xag *checked, const xag *copy, cancel_flag cancel, failure *error);
