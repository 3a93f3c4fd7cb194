#include "engine/formats/verilog/ports.h"

static bool ends_with_direction(const char *source, const char *end) {
    static const char *const directions[] = {"input", "output"};
    for (uint32_t i = 0; i < COUNT_OF(directions); i++) {
        size_t length = strlen(directions[i]);
        if ((size_t)(end - source) >= length && !strncmp(end - length, directions[i], length))
            return true;
    }
    return false;
}

/* Yosys does not tell [0:0] from no range, so look back from the name to its direction. */
static bool is_declared_with_range(source_place place) {
    const char *source = text_string(&place.file->contents), *at = source;
    for (uint32_t line = 1; line < place.line && strchr(at, '\n'); line++)
        at = strchr(at, '\n') + 1;
    at += LESSER(strcspn(at, "\n"), place.column ? place.column - 1 : 0);
    for (; at > source && at[-1] != ';' && !ends_with_direction(source, at); at--)
        if (at[-1] == ']')
            return true;
    return false;
}

static json_int_t number_in(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

static bool declare_port(design *target, const project *sources, const char *name,
                         const json_t *declared, const char *source, failure *error) {
    const char *direction = json_string_value(json_object_get(declared, "direction"));
    if (!direction || !strcmp(direction, "inout"))
        return place_refuse(sources, source, error,
                            "'%s' is an inout port; split it into an input and an output", name);
    bool is_output = !strcmp(direction, "output"), ascending = number_in(declared, "upto");
    size_t width = json_array_size(json_object_get(declared, "bits"));
    if (!width || width + (is_output ? target->output_count : target->input_count) > PORT_BIT_LIMIT)
        return place_refuse(sources, source, error,
                            "with '%s' the %ss are beyond the limit of %d bits; narrow them", name,
                            direction, PORT_BIT_LIMIT);
    int32_t low = (int32_t)number_in(declared, "offset");
    int32_t high = (int32_t)(low + (json_int_t)width - 1);
    design_add_port(target,
                    (port){.name = (char *)name,
                           .role = (port_role)number_in(declared, "role"),
                           .is_output = is_output,
                           .is_signed = number_in(declared, "signed"),
                           .is_vector = low || high || number_in(declared, "vector") ||
                                        (number_in(declared, "role") <= PORT_OUTPUT_REGISTER &&
                                         is_declared_with_range(place_locate(sources, source))),
                           .msb = ascending ? low : high,
                           .lsb = ascending ? high : low});
    return true;
}

bool ports_declare(design *target, const project *sources, json_t *module, failure *error) {
    const char *key;
    json_t *declared;
    json_object_foreach(json_object_get(module, "ports"), key, declared) {
        const json_t *wire = json_object_get(json_object_get(module, "netnames"), key);
        if (!declare_port(target, sources, yosys_name(key), declared, yosys_attribute(wire, "src"),
                          error))
            return false;
    }
    const char *source = yosys_attribute(module, "src");
    if (!target->output_count)
        return place_refuse(sources, source, error,
                            "module '%s' has no output; choose one that has with --top",
                            target->name);
    return true;
}
