/* Cuts an elaborated module at its storage, in Yosys's JSON. The cells of registers, memories and
 * black boxes go, and ports take their place, so that what is left reads as any combinational
 * module. */
#pragma once

#include "engine/base/json.h"
#include "engine/formats/project/project.h"
#include "engine/logic/terms/design.h"

/* Fills in `kept`, and gives each new port a "role". Appends a warning for each latch. */
bool cut_at_storage(json_t *module, const project *sources, storage *kept, string_list *warnings,
                    failure *error);

/* What the parts of that share. */
typedef struct {
    json_t *module;
    const project *sources;
    storage *kept;
    failure *error;
    json_t *taken;        /* the names in the written module */
    json_int_t last_net;  /* that is in use */
    uint32_t output_bits; /* of the ports so far */
} cutter;

/* `stem` and `suffix`, with underscores after them until no other signal has that name. It lasts as
 * long as the cutter. */
const char *cutter_name(cutter *work, const char *stem, const char *suffix);

/* Adds a port with the nets `bits`, which it takes over, and the range of the signal `like`, unless
 * that is NULL. Returns the first bit of an output. */
uint32_t cutter_add_port(cutter *work, const char *name, port_role role, bool is_output,
                         json_t *bits, const json_t *like);

void cut_registers(cutter *work, string_list *warnings);
bool cut_memory(cutter *work, const json_t *cell);
bool cut_black_box(cutter *work, const char *name, const json_t *cell, json_t *stubs);
void print_stubs(text *out, json_t *stubs);

static inline json_t *yosys_pin(const json_t *cell, const char *pin) {
    return json_object_get(json_object_get(cell, "connections"), pin);
}
