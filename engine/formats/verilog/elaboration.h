/* The top module as Yosys's JSON: flat, with words for its arithmetic and gates for the rest. */
#pragma once

#include "engine/formats/project/places.h"

#include <jansson.h>

/* The type of each cell in a loop of nothing but wires and inverters. */
#define LOOP_CELL "optimult_loop"

/* An attribute of each signal that an always block makes a register or a latch. */
#define REGISTER_MARK "optimult_register"

/* The module as `write_json` gives it, or NULL. Its cells are gates and one-bit registers but for
 * memories, black boxes, $add, $sub, $neg, $mul, divisions by constants and the $mux cells that
 * read arithmetic. Appends Yosys's warnings. */
json_t *elaborate(project *sources, string_list *warnings, cancel_flag cancel, failure *error);

/* A name as the user wrote it, without the backslash that Yosys leaves on some. */
static inline const char *yosys_name(const char *name) {
    return name + (*name == '\\');
}

/* A cell's type; empty for anything else. */
static inline const char *yosys_type(const json_t *cell) {
    const char *type = json_string_value(json_object_get(cell, "type"));
    return type ? type : "";
}

/* A string attribute of a module, cell or wire; NULL if it has none. */
static inline const char *yosys_attribute(const json_t *object, const char *name) {
    return json_string_value(json_object_get(json_object_get(object, "attributes"), name));
}
