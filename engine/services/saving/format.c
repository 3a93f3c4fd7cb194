#include "engine/services/saving/format.h"

#include <zlib.h>

const char *const saved_actions[NEXT_COUNT] = {
    [NEXT_ITERATE] = "iterate", [NEXT_RESTART] = "restart", [NEXT_PHASE] = "next-phase",
    [NEXT_DONE] = "done",       [NEXT_STUCK] = "stuck",
};

const char *const saved_roles[PORT_ROLE_COUNT] = {"own", "output register", "register", "wire"};
const char *const saved_switches[RULE_SWITCH_COUNT] = {
    [RULE_AS_OPTIONS_SAY] = "default", [RULE_SWITCHED_ON] = "on", [RULE_SWITCHED_OFF] = "off"};

const char *const saved_origins[SPECIAL_ORIGIN_COUNT] = {"input", "congruence", "unrecorded"};

const tally_field saved_tally_fields[TALLY_FIELD_COUNT] = {
    {"matches", offsetof(rule_tally, matches)}, {"rejected", offsetof(rule_tally, rejected)},
    {"no_ops", offsetof(rule_tally, no_ops)},   {"fired", offsetof(rule_tally, fired)},
    {"added", offsetof(rule_tally, added)},     {"merges", offsetof(rule_tally, merges)},
    {"bans", offsetof(rule_tally, bans)},
};

bool option_is_saved(const option_info *option) {
    return option->offset != offsetof(options, dot_snapshots);
}

static int add_to_checksum(const char *bytes, size_t count, void *context) {
    uLong *sum = context;
    *sum = crc32_z(*sum, (const Bytef *)bytes, count);
    return 0;
}

uint32_t saved_checksum(const json_t *value) {
    uLong sum = 0;
    if (json_dump_callback(value, add_to_checksum, &sum, JSON_COMPACT | JSON_SORT_KEYS) != 0)
        memory_exhausted();
    return (uint32_t)sum;
}
