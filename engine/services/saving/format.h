/* What the writer and the reader of saved explorations agree on. These words are in users' files:
 * add to them, but never change one. */
#pragma once

#include "engine/base/json.h"
#include "engine/flow/exploration.h"

#define SAVED_FORMAT_NAME "optimult-exploration"

enum {
    SPECIAL_ORIGIN_COUNT = RULE_UNRECORDED - RULE_INPUT + 1,
    RULE_SWITCH_COUNT = RULE_SWITCHED_OFF + 1,
    MICROSECONDS = 1000000,
};

extern const char *const saved_actions[NEXT_COUNT];
extern const char *const saved_roles[PORT_ROLE_COUNT];
extern const char *const saved_switches[RULE_SWITCH_COUNT];
extern const char *const saved_origins[SPECIAL_ORIGIN_COUNT]; /* from RULE_INPUT up */

/* The counts of a rule's tally, by name. */
typedef struct {
    const char *name;
    size_t offset;
} tally_field;

enum { TALLY_FIELD_COUNT = sizeof(rule_tally) / sizeof(uint64_t) };

extern const tally_field saved_tally_fields[TALLY_FIELD_COUNT];

/* Whether the option is kept. One that makes a step write files is not, so that opening someone
 * else's exploration cannot do that. */
bool option_is_saved(const option_info *option);

/* A checksum of the value, whatever the spacing and the order of keys that it was written with. */
uint32_t saved_checksum(const json_t *value);
