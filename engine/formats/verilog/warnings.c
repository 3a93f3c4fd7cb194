#include "engine/formats/verilog/warnings.h"

#include "engine/formats/verilog/complaints.h"
#include "engine/formats/verilog/rewording.h"

enum { WARNING_LIMIT = 100, QUOTED_BYTES = 300 };

/* Yosys makes a wire of any unknown name. One that nothing drives is a slip of the builder. */
static bool check_names(const project *sources, const char *log, const char *drivers,
                        failure *error) {
    static const char opening[] = "Identifier `\\";
    text undriven = {0};
    bool declared = true;
    for (const char *name = log; declared && (name = strstr(name, opening));) {
        name += strlen(opening);
        int length = (int)strcspn(name, "'\n");
        undriven.count = 0;
        text_format(&undriven, "\\%.*s is used but has no driver", length, name);
        if (strstr(drivers, text_string(&undriven)))
            declared = place_refuse(sources, line_start(log, name), error,
                                    "'%.*s' is neither declared nor driven; check its spelling",
                                    length, name);
    }
    array_free(&undriven);
    return declared;
}

/* Yosys goes on with one of the drivers. */
static bool check_drivers(const project *sources, const char *drivers, failure *error) {
    const char *warning = strstr(drivers, "multiple conflicting drivers for ");
    if (!warning)
        return true;
    /* The user's names have a backslash in front; Yosys's own have a dollar sign. */
    const char *name = warning + strcspn(warning, "\\$\n");
    int length = *name == '\\' ? (int)strcspn(++name, " :\n") : 0;
    return place_refuse(sources, strstr(warning, STAGED_PREFIX), error,
                        "%s%.*s has more than one driver; assign each bit in one place",
                        length ? "" : "a signal", length, name);
}

bool warnings_refuse_faults(const project *sources, const char *log, const char *drivers,
                            failure *error) {
    return check_names(sources, log, drivers, error) && check_drivers(sources, drivers, error);
}

typedef struct {
    project *sources;
    json_t *hierarchy;
    string_list *out;
    text what;
} collector;

/* Adds `what`, and empties it. */
static void warn_at(collector *work, source_place place) {
    text line = {0};
    place_print(&line, place);
    text_add(&line, "warning: ");
    place_translate(&line, work->sources, text_string(&work->what), work->what.count);
    if (work->out->count < WARNING_LIMIT && !string_list_has(work->out, text_string(&line)))
        string_list_add(work->out, text_string(&line));
    array_free(&line);
    work->what.count = 0;
}

static void warn_of_open_ports(collector *work, const char *instance, const json_t *cell) {
    const json_t *type = json_object_get(work->hierarchy, yosys_type(cell));
    const char *name;
    json_t *declared;
    json_object_foreach(json_object_get(type, "ports"), name, declared) {
        const char *direction = json_string_value(json_object_get(declared, "direction"));
        if (!direction || strcmp(direction, "input") != 0 ||
            json_array_size(json_object_get(json_object_get(cell, "connections"), name)))
            continue;
        text_format(&work->what, "input port '%s' of instance '%s' is not connected",
                    yosys_name(name), yosys_name(instance));
        warn_at(work, place_locate(work->sources, yosys_attribute(cell, "src")));
    }
}

/* Finds the wire or cell that Yosys calls MODULE.NAME at the start of `path`, and sets `name`. */
static const json_t *find_member(const collector *work, const char *path, const char *kind,
                                 const char *ends, const char **name) {
    const char *module_name;
    json_t *module, *member;
    json_object_foreach(work->hierarchy, module_name, module) {
        size_t length = strlen(module_name);
        if (strncmp(path, module_name, length) != 0 || path[length] != '.')
            continue;
        const char *rest = yosys_name(path + length + 1);
        json_object_foreach(json_object_get(module, kind), *name, member) {
            if (!strncmp(rest, *name, strlen(*name)) && strchr(ends, rest[strlen(*name)]))
                return member;
        }
    }
    return NULL;
}

static bool starts_with(const char *string, const char *opening) {
    return !strncmp(string, opening, strlen(opening));
}

/* slang gives a flat design, whose wires may have no line: an instance's then stands for them. */
static void warn_of_undriven(collector *work, const char *path) {
    const char *name;
    const json_t *wire = find_member(work, path, "netnames", " ", &name);
    if (!wire)
        return; /* said again after flattening, by another name */
    source_place place = place_locate(work->sources, yosys_attribute(wire, "src"));
    text_add_bytes(&work->what, name, strcspn(name, "."));
    if (!place.line)
        place = place_in_top(work->sources, text_string(&work->what));
    work->what.count = 0;
    text_format(&work->what, "'%s', or a part of it, is used but has no driver", name);
    warn_at(work, place);
}

/* Keeps a port if its connection needs rewording, and returns whether it does. */
static bool note_wide_port(collector *work, const char *instance, const json_t *cell,
                           const char *port, size_t length) {
    source_place place = place_locate(work->sources, yosys_attribute(cell, "src"));
    wide_port wide = {.file = (uint32_t)(place.file - work->sources->files.items),
                      .line = place.line};
    const char *name;
    json_t *declared;
    json_object_foreach(
        json_object_get(json_object_get(work->hierarchy, yosys_type(cell)), "ports"), name,
        declared) {
        if (is_spelt(name, port, length))
            break;
        wide.position++;
    }
    if (!name)
        return false;
    wide.width = (uint32_t)json_array_size(json_object_get(declared, "bits"));
    wide.instance = (char *)(strrchr(instance, '.') ? strrchr(instance, '.') + 1 : instance);
    wide.port = (char *)name;
    if (!wide_port_takes_expression(work->sources, &wide))
        return false;
    wide.instance = duplicate_string(wide.instance);
    wide.port = duplicate_string(wide.port);
    array_push(&work->sources->wide_ports, wide);
    return true;
}

/* `path` is "MODULE.INSTANCE.PORT from 8 bits to 4 bits". */
static void warn_of_resizing(collector *work, const char *path) {
    const char *name, *sizes = path + strcspn(path, " \n"), *port = sizes;
    const json_t *cell = find_member(work, path, "cells", ".", &name);
    if (!cell)
        return;
    while (port[-1] != '.')
        port--;
    text_format(&work->what, "the connection of port '%.*s' of instance '%s' is resized%.*s",
                (int)(sizes - port), port, name, (int)strcspn(sizes, ".\n"), sizes);
    char *rest;
    unsigned long given = strtoul(sizes + strcspn(sizes, "0123456789\n"), &rest, 10);
    if (given < strtoul(rest + strcspn(rest, "0123456789\n"), NULL, 10) &&
        note_wide_port(work, name, cell, port, (size_t)(sizes - port)))
        text_add(&work->what,
                 ". The standard works the expression out at the port's width, and "
                 "Icarus Verilog 11 at its own; a wire of the port's width settles it");
    warn_at(work, place_locate(work->sources, yosys_attribute(cell, "src")));
}

/* Yosys gives no line with these. */
static bool place_warning(collector *work, const char *what) {
    static const char undriven[] = "Wire ", resized[] = "Resizing cell port ";
    if (starts_with(what, undriven))
        warn_of_undriven(work, what + strlen(undriven));
    else if (starts_with(what, resized))
        warn_of_resizing(work, what + strlen(resized));
    else
        return false;
    return true;
}

/* These say how Yosys works, or what is refused with a message of its own if it matters. */
static bool is_noise(const char *what) {
    static const char *const openings[] = {
        "Replacing memory",    "Encountered `translate_off'", "multiple conflicting drivers",
        "found logic loop",    "Drivers conflicting",         "Selection \"",
        "Feature '",           "Driver-driver conflict",      "System task `$display'",
        "System task `$write'"};
    for (uint32_t i = 0; i < COUNT_OF(openings); i++)
        if (starts_with(what, openings[i]))
            return true;
    return false;
}

static void pass_on(collector *work, const char *line, const char *what) {
    size_t length = LESSER(strcspn(what, "\n"), QUOTED_BYTES);
    length -= length && what[length - 1] == '.';
    if (is_noise(what) || place_warning(work, what))
        return;
    for (const char *at = what; at < what + length; at++)
        if (*at != '\\' || !strchr("` '", at[-1]))
            text_add_bytes(&work->what, *at == '`' ? "'" : at, 1);
    char *whole = duplicate(line, (size_t)(what + length - line) + 1, 1);
    whole[what + length - line] = '\0';
    warn_at(work, place_locate(work->sources, strstr(whole, STAGED_PREFIX)));
    free(whole);
}

void warnings_collect(project *sources, const char *log, json_t *hierarchy, string_list *out) {
    static const char mark[] = "arning: ";
    collector work = {sources, hierarchy, out, {0}};
    for (const char *at = log; (at = strstr(at, mark));) {
        at += strlen(mark);
        pass_on(&work, line_start(log, at), at);
    }
    const char *module_name, *instance;
    json_t *module, *cell;
    json_object_foreach(hierarchy, module_name, module) {
        json_object_foreach(json_object_get(module, "cells"), instance, cell) {
            warn_of_open_ports(&work, instance, cell);
        }
    }
    array_free(&work.what);
}
