#include "engine/services/comparison/synthesis.h"

#include "engine/base/file.h"
#include "engine/flow/stepper.h"
#include "engine/formats/verilog/verilog.h"
#include "engine/formats/writers/behaviour.h"
#include "engine/rules/libraries.h"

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
    *out = (cell_comparison){costs[1],      costs[0],        circuit,
                             library->name, library->driver, library->load};
    array_free(&graphs[0], &graphs[1]);
    return measured;
}

bool exploration_synthesise(const exploration *run, cell_comparison *out, failure *error) {
    const options *settings = &run->settings;
    if (!storage_is_empty(&run->target->kept))
        return fail(
            error, FAILURE_INPUT,
            "'synth' measures only combinational modules; 'set map on' gives this one's logic in cells");
    const cell_library *usual = library_of((memo *)&run->memo, settings, error);
    timing_setup setup;
    if (!usual || (*settings->driver &&
                   !timing_setup_of((memo *)&run->memo, settings, &run->model, &setup, error)))
        return false;
    cell_library library = *usual;
    library.driver = *settings->driver ? setup.driver->name : usual->driver;
    library.load =
        settings->output_load == OPTION_AUTO ? usual->load : settings->output_load / 100.0;
    const solution *best = exploration_best(run);
    bool is_mapped = best->cells && best->cells->lineage.conditions == mapping_conditions(settings);
    word_list bits = {0};
    bool is_for_abc =
        !is_mapped && words_split(&run->target->terms, &best->words, &bits) && bits.count;
    netlist circuit = is_for_abc ? netlist_build(run->target, &bits, &run->model) : (netlist){0};
    bool measured = cells_compare(&library, run->target, run->source.sources,
                                  is_for_abc ? &circuit : NULL, out, run->cancel, error);
    if (is_mapped) {
        out->circuit = (mapped_cost){.picoseconds = best->cells->figures.delay_ps,
                                     .area = best->cells->figures.area};
        out->has_circuit = true;
    }
    netlist_free(&circuit);
    array_free(&bits);
    return measured;
}
