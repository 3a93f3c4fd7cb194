#include "engine/formats/verilog/elaboration.h"

#include "engine/base/json.h"
#include "engine/formats/verilog/slang_ports.h"
#include "engine/formats/verilog/warnings.h"
#include "engine/formats/verilog/yosys.h"

enum { JSON_MEBIBYTES = 96 };

#define ARITHMETIC "t:$add t:$sub t:$neg t:$mul %u %u %u"
#define YOSYS_CELLS "t:$* t:$paramod* %d"

/* For warnings: the undriven wires of each module, and where its wires and instances are. */
static const char hierarchy_script[] =
    "check; json -o hierarchy.json w:* w:$* %d c:* " YOSYS_CELLS " %d %u";

#define STORAGE "t:$*dff* t:$*dlatch* %u"

static const char lowering_script[] =
    /* Once wires are joined, nothing else tells which of its names a register was declared by. */
    "setattr -set " REGISTER_MARK " 1 " STORAGE " %co:+[Q] w:* %i; "
    /* Joined wires and double inversions would hide second drivers and loops. What no output
     * reads, such as the index that two loops share, may have any number of drivers. */
    "simplemap t:$not t:$logic_not t:$buf; insbuf; delete " YOSYS_CELLS " o:* c:* " YOSYS_CELLS
    " %d %u %ci* %d; tee -q -o drivers.log check; "
    "scc -set_attr optimult_loop 1 t:$_NOT_ t:$_BUF_ w:* %u %u; "
    "chtype -set " LOOP_CELL " a:optimult_loop; "
    /* Yosys 0.23 can crash as it simplifies a signed division. */
    "opt_clean; techmap -map division.v t:$div t:$mod %u r:A_SIGNED=1 %i; "
    /* Twin registers are often meant, and must not be merged. */
    "setattr -set keep 1 " STORAGE "; "
    /* The passes of `synth` that leave the arithmetic as it was written. */
    "opt_expr -undriven; opt -noff; opt_dff; techmap -map power.v t:$pow; "
    "wreduce " ARITHMETIC " %n; opt -noff -mux_undef -mux_bool; "
    "techmap -map division.v t:$div t:$mod; "
    /* A multiplexer that reads a sum stays whole, as it may become part of that sum. */
    "techmap " ARITHMETIC " " ARITHMETIC " %co2:+[A,B,Y] t:$mux %i %u %n; "
    /* A word that feeds its own other bits is no loop once it is gates. */
    "opt -fast -noff -mux_undef -mux_bool; scc -set_attr optimult_split 1; "
    "techmap " ARITHMETIC " t:$mux %u %n a:optimult_split %u; write_json design.json";

/* Yosys 0.23 writes each byte beyond ASCII as \uFFFFFFxx, which is not the byte in JSON. */
static void restore_bytes(text *json) {
    static const char escape[] = "\\uFFFFFF";
    char *to = json->items;
    for (const char *from = to, *end = from + json->count; from < end;) {
        if (*from == '\\' && end - from >= 10 && !strncmp(from, escape, strlen(escape))) {
            *to++ = (char)strtoul((char[]){from[8], from[9], '\0'}, NULL, 16);
            from += 10;
            continue;
        }
        if (*from == '\\' && from + 1 < end)
            *to++ = *from++;
        *to++ = *from++;
    }
    json->count = (uint32_t)(to - json->items);
}

static json_t *parse_modules(const project *sources, text *output, failure *error) {
    if (output->count > JSON_MEBIBYTES << 20) {
        place_refuse(sources, NULL, error,
                     "its netlist is over the limit of %d MiB (about 100,000 gates); read a "
                     "smaller module",
                     JSON_MEBIBYTES);
        return NULL;
    }
    text_add(output, "");
    restore_bytes(output);
    json_error_t problem;
    json_t *whole = json_loads(text_string(output), 0, &problem);
    json_t *modules = json_incref(json_object_get(whole, "modules"));
    if (!modules)
        place_refuse(sources, NULL, error,
                     "cannot read the netlist that yosys gave (%s); check that `yosys -V` works",
                     whole           ? "it has no modules"
                     : *problem.text ? problem.text
                                     : "out of memory");
    json_decref(whole);
    return modules;
}

static json_t *read_modules(const yosys_job *job, const char *name, failure *error) {
    text contents = {0};
    staging_read(&job->stage, name, &contents, error);
    json_t *modules = parse_modules(job->sources, &contents, error);
    array_free(&contents);
    return modules;
}

static bool heed_warnings(const yosys_job *job, project *sources, string_list *warnings,
                          failure *error) {
    text drivers = {0};
    json_t *hierarchy = read_modules(job, "hierarchy.json", error);
    bool sound = hierarchy && staging_read(&job->stage, "drivers.log", &drivers, error) &&
                 warnings_refuse_faults(job->sources, text_string(&job->warnings),
                                        text_string(&drivers), error);
    if (sound)
        warnings_collect(sources, text_string(&job->warnings), hierarchy, warnings);
    json_decref(hierarchy);
    array_free(&drivers);
    return sound;
}

/* Beside the top module, only black boxes are left. */
static json_t *top_of(const project *sources, json_t *modules, failure *error) {
    const char *name;
    json_t *module;
    json_object_foreach(modules, name, module) {
        if (!yosys_attribute(module, "blackbox"))
            return json_incref(module);
    }
    place_refuse(sources, NULL, error,
                 "module '%s' is empty or a black box; give a file that has its logic",
                 sources->top);
    return NULL;
}

/* Yosys makes a module of its own for a black box with parameters, as $paramod...\NAME\... */
static void restore_black_boxes(json_t *top, const json_t *modules) {
    const char *name;
    json_t *cell;
    json_object_foreach(json_object_get(top, "cells"), name, cell) {
        const char *type = yosys_type(cell), *own = strchr(type, '\\');
        json_t *values =
            json_object_get(json_object_get(modules, type), "parameter_default_values");
        if (strncmp(type, "$paramod", strlen("$paramod")) != 0 || !own || !values)
            continue;
        json_put(cell, "parameters", json_incref(values));
        json_put(cell, "type", json_stringn_nocheck(own + 1, strcspn(own + 1, "\\")));
    }
}

/* A cell of a submodule has the places of its instances too, in no fixed order. Its name has its
 * own. */
static void restore_own_places(json_t *top) {
    const char *name;
    json_t *cell;
    json_object_foreach(json_object_get(top, "cells"), name, cell) {
        const char *own = strstr(name, "$" STAGED_PREFIX), *places = yosys_attribute(cell, "src");
        if (!own || !places || !strchr(places, '|'))
            continue;
        text wanted = {0};
        text_format(&wanted, "%.*s.", (int)strcspn(own + 1, "$"), own + 1);
        const char *found = strstr(places, text_string(&wanted));
        if (found && !strstr(text_string(&wanted), ":0."))
            json_put(json_object_get(cell, "attributes"), "src",
                     json_stringn_nocheck(found, strcspn(found, "|")));
        array_free(&wanted);
    }
}

static bool restore_ports(const yosys_job *job, json_t *module, failure *error) {
    if (!job->syntax_tree.items)
        return true;
    const char *start = strchr(text_string(&job->syntax_tree), '{');
    json_t *tree = start ? json_loads(start, JSON_DISABLE_EOF_CHECK, NULL) : NULL;
    bool restored = slang_restore_ports(module, tree);
    json_decref(tree);
    return restored ||
           place_refuse(
               job->sources, NULL, error,
               "read_slang does not give the ports of '%s' as they are declared; make each a plain signal, not an interface",
               job->sources->top);
}

json_t *elaborate(project *sources, string_list *warnings, cancel_flag cancel, failure *error) {
    yosys_job job = {.sources = sources, .cancel = cancel};
    bool ran = yosys_run(&job, hierarchy_script, lowering_script, error) &&
               heed_warnings(&job, sources, warnings, error);
    /* Only now are the widths known that these need. */
    if (ran && sources->wide_ports.count)
        ran = yosys_run(&job, "", lowering_script, error);
    json_t *modules = ran ? read_modules(&job, "design.json", error) : NULL;
    json_t *top = modules ? top_of(sources, modules, error) : NULL;
    restore_black_boxes(top, modules);
    restore_own_places(top);
    if (top && !restore_ports(&job, top, error)) {
        json_decref(top);
        top = NULL;
    }
    json_decref(modules);
    yosys_job_free(&job);
    return top;
}
