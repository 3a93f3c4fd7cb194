/* Has Yosys parse and elaborate staged Verilog. */
#ifndef ENGINE_FORMATS_VERILOG_YOSYS_H
#define ENGINE_FORMATS_VERILOG_YOSYS_H

#include "engine/formats/verilog/staging.h"

#include <jansson.h>

/* The type of each cell in a loop of nothing but wires and inverters. */
#define LOOP_CELL "optimult_loop"

typedef struct {
    const staging *stage;
    cancel_flag cancel;
    bool plain_verilog; /* the source uses a SystemVerilog keyword as a name */
} yosys_job;

/* Each of these returns an object of modules by name, as `write_json` gives it, or NULL. */

/* Every module, with its ports and instances. */
json_t *yosys_list_modules(yosys_job *job, failure *error);

/* The module `top` alone: flat, and with gates for all logic but $add, $sub, $neg, $mul and the
 * $mux cells that read them. */
json_t *yosys_elaborate(const yosys_job *job, const char *top, failure *error);

/* Runs other commands on the module `top`, for as long as they take. */
bool yosys_run(const yosys_job *job, const char *top, const char *commands, failure *error);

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

#endif
