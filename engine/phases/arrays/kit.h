/* The compressors that a plan may use: those of the enabled rules, built in or the user's. */
#pragma once

#include "engine/rules/rulebook.h"

typedef struct {
    const cell_type *type;
    rule_id source; /* that describes it */
    uint32_t turn;  /* which of the kit's `placers` places it */
} kit_part;

typedef struct {
    ARRAY(kit_part) parts;
    id_list placers; /* rules, in the order in which they take turns: those with adders last */
    bool has_half_adder, has_full_adder;
    uint64_t key; /* tells it from the exploration's other kits */
} compressor_kit;

/* It is kept in the context's memo. `left_out` is a compressor to do without, or NO_ID. */
const compressor_kit *kit_of(const rule_context *now, rule_id left_out);

/* NULL if the kit does not have that cell. */
const kit_part *kit_part_of(const compressor_kit *kit, const cell_type *type);

/* Whether a wide cell has nothing in it but half and full adders. */
bool cell_is_only_adders(const cell_type *type);
