#include "engine/services/comparison/synthesis.h"

#include "engine/base/file.h"
#include "engine/formats/verilog/verilog.h"
#include "engine/formats/writers/behaviour.h"

/* AIGER has no x. */
static bool synthesise(const project *sources, text *graph, cancel_flag cancel, failure *error) {
    return verilog_run_yosys(
        sources,
        "synth -flatten -noabc; setundef -zero -undriven; aigmap; opt_clean; write_aiger star.aig",
        "star.aig", graph, cancel, error);
}

static bool synthesise_specification(const design *target, text *graph, cancel_flag cancel,
                                     failure *error) {
    char *folder = scratch_create(error);
    if (!folder)
        return false;
    text path = {0}, module = {0};
    text_format(&path, "%s/specification.v", folder);
    behaviour_print(&module, target);
    design_request request = request_of(text_string(&path), NULL);
    project *printed = file_write(text_string(&path), module.items, module.count, error)
                           ? project_gather(&request, error)
                           : NULL;
    text version = {0};
    bool made = printed && verilog_choose_top(printed, &version, cancel, error) &&
                synthesise(printed, graph, cancel, error);
    array_free(&version);
    project_free(printed);
    request_free(&request);
    array_free(&path, &module);
    scratch_remove(folder);
    return made;
}

bool cells_compare(const cell_library *library, const design *target, const project *sources,
                   const netlist *circuit, cell_comparison *out, cancel_flag cancel,
                   failure *error) {
    text graphs[2] = {0};
    mapped_cost costs[2] = {0};
    if (circuit)
        graphs[1] = cells_graph_of(circuit);
    bool measured = (sources ? synthesise(sources, &graphs[0], cancel, error)
                             : synthesise_specification(target, &graphs[0], cancel, error)) &&
                    cells_map_aiger(library, graphs, circuit ? 2 : 1, costs, cancel, error);
    *out = (cell_comparison){.yosys = costs[0], .circuit = costs[1]};
    array_free(&graphs[0], &graphs[1]);
    return measured;
}
