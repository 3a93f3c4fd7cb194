#include "engine/formats/verilog/constructs.h"

#include <fnmatch.h>

typedef struct {
    const char *types; /* a pattern for fnmatch */
    const char *construct, *advice;
} refusal;

/* The first is for any loop. */
static const refusal refusals[] = {
    {LOOP_CELL, "part of a loop of logic",
     "break the loop or, if it is a latch, assign on every path"},
    {"$_FF_", "a register with no clock", "give it one"},
    {"$_SR_*", "a latch that is only set and reset", "give it data and an enable"},
    {"$_TBUF_", "a tri-state driver", "gates cannot replace it, so drive a value in place of z"},
    {"$pow", "a power with a variable or negative exponent", "write it with shifts or products"},
};

static bool refuse(const project *sources, const char *source, const refusal *reason,
                   failure *error) {
    return place_refuse(sources, source, error, "this is %s; %s", reason->construct,
                        reason->advice);
}

/* The object of those types that comes first in the source, or NULL. */
static const json_t *find_first(const project *sources, json_t *objects, const char *types) {
    const char *name;
    json_t *object, *first = NULL;
    uint32_t first_line = UINT32_MAX;
    json_object_foreach(objects, name, object) {
        if (fnmatch(types, yosys_type(object), 0))
            continue;
        /* An unknown line, 0, wraps round to come last. */
        uint32_t line = place_locate(sources, yosys_attribute(object, "src")).line - 1;
        if (!first || line < first_line) {
            first = object;
            first_line = line;
        }
    }
    return first;
}

/* Yosys has no line for some cells, such as those of always_comb; their outputs' wires have. */
static const char *source_of(const project *sources, json_t *module, const json_t *cell) {
    const json_t *pins = json_object_get(cell, "connections"), *stored = json_object_get(pins, "Q");
    const json_t *net = json_array_get(stored ? stored : json_object_get(pins, "Y"), 0);
    const char *name, *source = yosys_attribute(cell, "src");
    json_t *signal;
    json_object_foreach(json_object_get(module, "netnames"), name, signal) {
        const json_t *bits = json_object_get(signal, "bits");
        for (size_t i = 0; i < json_array_size(bits) && !place_locate(sources, source).line; i++)
            if (json_equal(json_array_get(bits, i), net))
                source = yosys_attribute(signal, "src");
    }
    return source;
}

bool constructs_check(const project *sources, json_t *module, failure *error) {
    for (const refusal *reason = refusals; reason < refusals + COUNT_OF(refusals); reason++) {
        const json_t *found = find_first(sources, json_object_get(module, "cells"), reason->types);
        if (found)
            return refuse(sources, source_of(sources, module, found), reason, error);
    }
    return true;
}

bool constructs_refuse_loop(const project *sources, const char *source, failure *error) {
    return refuse(sources, source, &refusals[0], error);
}
