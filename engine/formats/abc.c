#include "engine/formats/abc.h"

#include "engine/base/file.h"
#include "engine/base/process.h"
#include "engine/formats/writers/aiger.h"

#include <math.h>

/* Of each of ABC's two streams; all must fit into a failure's message. */
enum { QUOTED_LINES = 4, QUOTED_BYTES = 180 };

static const char *const mappings[] = {
    "map",
    "dch; map",
    "&get -n; &nf; &put",
    "&get -n; &dch; &nf; &put",
};
static const char sizing[] = "topo; buffer -p -N 8; upsize; dnsize; stime";

static bool put_file(const char *folder, const char *name, const text *contents, failure *error) {
    text path = {0};
    text_format(&path, "%s/%s", folder, name);
    bool written = file_write(text_string(&path), contents->items, contents->count, error);
    array_free(&path);
    return written;
}

static bool put_job(const char *folder, const cell_library *library, const text *graphs,
                    uint32_t count, failure *error) {
    if (!library->source.count)
        return fail(error, FAILURE_INPUT,
                    "ABC cannot read a library whose files differ in their units; --map can");
    text script = {0}, boundary = {0}, name = {0};
    text_format(&boundary, "set_driving_cell %s\nset_load %g\n", library->driver, library->load);
    text_add(&script, "read_lib -w cells.lib\nread_constr boundary\n");
    bool written = true;
    for (uint32_t index = 0; written && index < count; index++) {
        name.count = 0;
        text_format(&name, "design%u.aig", index);
        written = put_file(folder, text_string(&name), &graphs[index], error);
        for (uint32_t way = 0; way < COUNT_OF(mappings); way++)
            text_format(&script, "read %s; strash; %s; %s\n", text_string(&name), mappings[way],
                        sizing);
    }
    written = written && put_file(folder, "cells.lib", &library->source, error) &&
              put_file(folder, "boundary", &boundary, error) &&
              put_file(folder, "script", &script, error);
    array_free(&script, &boundary, &name);
    return written;
}

/* Reads the number after the next `label`, and moves `*report` past it. */
static bool read_figure(const char **report, const char *label, double *figure) {
    const char *found = strstr(*report, label);
    if (!found)
        return false;
    char *end;
    *figure = strtod(found + strlen(label), &end);
    *report = end;
    return end != found + strlen(label);
}

static bool read_costs(const char *report, mapped_cost *costs, uint32_t count) {
    for (mapped_cost *best = costs; best < costs + count; best++) {
        *best = (mapped_cost){INFINITY, INFINITY};
        for (uint32_t way = 0; way < COUNT_OF(mappings); way++) {
            mapped_cost next;
            if (!read_figure(&report, "Area =", &next.area) ||
                !read_figure(&report, "Delay =", &next.picoseconds))
                return false;
            if (next.picoseconds < best->picoseconds ||
                (next.picoseconds == best->picoseconds && next.area < best->area))
                *best = next;
        }
    }
    return true;
}

/* Whether a line is one of those that ABC prints when all is well, or after any failure. */
static bool is_routine(const char *line) {
    static const char *const marks[] = {
        "ABC command line",    "Time =", "time =", "Delay =", " : Try =", "() skipped ",
        "cmd error: aborting",
    };
    for (uint32_t index = 0; index < COUNT_OF(marks); index++)
        if (strstr(line, marks[index]))
            return true;
    return !line[strspn(line, " \t")];
}

/* Appends the last few distinct complaints of a stream, a line each. The last alone is often just
 * the consequence of an earlier one. */
static void add_complaints(text *out, const text *stream) {
    char *lines = duplicate_string(text_string(stream)), *rest;
    ARRAY(const char *) complaints = {0};
    for (char *line = strtok_r(lines, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest))
        if (!is_routine(line) && (!complaints.count || strcmp(line, array_last(&complaints)) != 0))
            array_push(&complaints, line);
    EACH(index, complaints)
        if (index + QUOTED_LINES >= complaints.count)
            text_format(out, "%s%.*s", out->count ? "\n  " : ": ", QUOTED_BYTES,
                        complaints.items[index]);
    array_free(&complaints);
    free(lines);
}

static bool report_failure(const cell_library *library, const process_result *result,
                           failure *error) {
    text said = {0};
    add_complaints(&said, &result->output);
    add_complaints(&said, &result->errors);
    failure_set(
        error, FAILURE_INPUT,
        "%.200s (ABC, package yosys) could not map into %.80s and ended with status %d%s\n"
        "Check that each cell has related_pin and delay tables over slew and load; "
        "`dont_use : true` leaves a cell out. The variable ABC chooses another build of ABC.",
        result->program, library->name, result->status, text_string(&said));
    array_free(&said);
    return false;
}

bool cells_map_aiger(const cell_library *library, const text *graphs, uint32_t count,
                     mapped_cost *costs, cancel_flag cancel, failure *error) {
    char *folder = scratch_create(error);
    if (!folder)
        return false;
    /* -s keeps the user's abc.rc from changing what the commands mean. */
    process_request request = {.arguments =
                                   (const char *const[]){"yosys-abc", "-s", "-f", "script", NULL},
                               .other_names = (const char *const[]){"abc", "berkeley-abc", NULL},
                               .variable = "ABC",
                               .package = "yosys",
                               .folder = folder,
                               .cancel = cancel};
    process_result result = {0};
    bool mapped = put_job(folder, library, graphs, count, error) &&
                  process_run(&request, &result, error) &&
                  (read_costs(text_string(&result.output), costs, count) ||
                   report_failure(library, &result, error));
    process_result_free(&result);
    scratch_remove(folder);
    return mapped;
}

/* Yosys knows an input that is wired straight to an output by the output's name, and so lists it
 * after the others. ABC's results depend on that order too. */
static literal *inputs_as_yosys_orders_them(const netlist *circuit) {
    literal *map = allocate(netlist_first_driven(circuit), sizeof *map);
    bool *is_output = allocate(netlist_wire_count(circuit), sizeof *is_output);
    uint32_t last = circuit->input_count;
    for (uint32_t bit = circuit->outputs.count; bit-- > 0;) {
        literal output = circuit->outputs.items[bit];
        uint32_t wire = literal_wire(output);
        if (wire && !netlist_driver(circuit, wire) && !literal_inverted(output) &&
            !is_output[wire]) {
            is_output[wire] = true;
            map[wire] = literal_of(last--);
        }
    }
    for (uint32_t wire = circuit->input_count; wire > 0; wire--)
        if (!is_output[wire])
            map[wire] = literal_of(last--);
    free(is_output);
    return map;
}

text cells_graph_of(const netlist *circuit) {
    literal *map = inputs_as_yosys_orders_them(circuit);
    text graph = aiger_graph(circuit, map + 1, true);
    free(map);
    return graph;
}

bool cells_map(const cell_library *library, const netlist *circuits, uint32_t count,
               mapped_cost *costs, cancel_flag cancel, failure *error) {
    text *graphs = allocate(count, sizeof *graphs);
    for (uint32_t index = 0; index < count; index++)
        graphs[index] = cells_graph_of(&circuits[index]);
    bool mapped = cells_map_aiger(library, graphs, count, costs, cancel, error);
    for (uint32_t index = 0; index < count; index++)
        array_free(&graphs[index]);
    free(graphs);
    return mapped;
}
