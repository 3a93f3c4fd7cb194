#include "engine/formats/verilog/cutting.h"

#include "engine/formats/verilog/elaboration.h"

const char *cutter_name(cutter *work, const char *stem, const char *suffix) {
    text name = {0};
    text_format(&name, "%s%s", stem, suffix);
    while (json_object_get(work->taken, text_string(&name)))
        text_add(&name, "_");
    json_t *kept = json_text(text_string(&name));
    json_put(work->taken, json_string_value(kept), kept);
    array_free(&name);
    return json_string_value(kept);
}

uint32_t cutter_add_port(cutter *work, const char *name, port_role role, bool is_output,
                         json_t *bits, const json_t *like) {
    static const char *const range[] = {"offset", "upto"};
    json_t *added = json_object();
    json_put(added, "direction", json_string(is_output ? "output" : "input"));
    json_put(added, "bits", bits);
    json_put(added, "role", json_integer(role));
    for (uint32_t i = 0; i < COUNT_OF(range); i++)
        json_put(added, range[i],
                 json_integer(json_integer_value(json_object_get(like, range[i]))));
    json_put(json_object_get(work->module, "ports"), name, added);
    uint32_t first = work->output_bits;
    work->output_bits += is_output ? (uint32_t)json_array_size(bits) : 0;
    return first;
}

static void note_nets(cutter *work, const json_t *bits) {
    for (size_t i = 0; i < json_array_size(bits); i++)
        work->last_net = GREATER(work->last_net, json_integer_value(json_array_get(bits, i)));
}

static void survey(cutter *work) {
    const char *name, *pin;
    json_t *item, *bits;
    json_object_foreach(json_object_get(work->module, "ports"), name, item) {
        json_put(work->taken, yosys_name(name), json_null());
        note_nets(work, json_object_get(item, "bits"));
    }
    json_object_foreach(json_object_get(work->module, "cells"), name, item) {
        json_object_foreach(json_object_get(item, "connections"), pin, bits) {
            note_nets(work, bits);
        }
    }
}

/* A module that Yosys has never seen has no directions for its pins. */
static bool is_black_box(const json_t *cell) {
    return *yosys_type(cell) != '$' && json_object_get(cell, "port_directions");
}

bool cut_at_storage(json_t *module, const project *sources, storage *kept, string_list *warnings,
                    failure *error) {
    cutter work = {module, sources, kept, error, json_object(), 1, 0};
    survey(&work);
    cut_registers(&work, warnings);
    bool is_cut = true;
    json_t *cells = json_object_get(module, "cells"), *stubs = json_object(), *cell;
    const char *name;
    void *later;
    json_object_foreach_safe(cells, later, name, cell) {
        bool is_memory = !strcmp(yosys_type(cell), "$mem_v2");
        if (!is_cut || (!is_memory && !is_black_box(cell)))
            continue;
        is_cut = is_memory ? cut_memory(&work, cell) : cut_black_box(&work, name, cell, stubs);
        json_object_del(cells, name);
    }
    print_stubs(&kept->stubs, stubs);
    json_decref(stubs);
    json_decref(work.taken);
    return is_cut;
}
