/* The command that measures the best design in a cell library. */
#include "engine/flow/delivery.h"
#include "engine/services/comparison/synthesis.h"
#include "tui/commands/handlers.h"

static cell_library *chosen_library(session *shell, failure *error) {
    const char *path = session_options(shell)->liberty;
    if (!*path)
        path = cell_library_fallback();
    if (!path) {
        failure_set(error, FAILURE_INPUT,
                    "synth needs a cell library: 'set liberty FILE', or install the package "
                    "qflow-tech-osu018");
        return NULL;
    }
    session_note_input(shell, path);
    return cell_library_read(path, error);
}

static void say_cost(reply *out, const char *label, const char *field, mapped_cost cost) {
    reply_say(out, "%-10s %11.1f %12.1f", label, cost.picoseconds, cost.area);
    reply_set(out, field, json_pack("{sf sf}", "delay_ps", cost.picoseconds, "area", cost.area));
}

static void say_comparison(reply *out, const cell_comparison *costs, bool has_circuit) {
    reply_say(out, "%-10s %11s %12s", "", "delay (ps)", "area");
    if (has_circuit)
        say_cost(out, "optimult", "optimult", costs->circuit);
    say_cost(out, "Yosys *", "yosys", costs->yosys);
    if (!has_circuit)
        reply_say(out, "the best design still has arithmetic in it; 'run' finishes it");
    else if (costs->yosys.picoseconds > 0 && costs->yosys.area > 0)
        reply_say(out, "%-10s %+10.1f%% %+11.1f%%", "change",
                  100 * (costs->circuit.picoseconds / costs->yosys.picoseconds - 1),
                  100 * (costs->circuit.area / costs->yosys.area - 1));
}

bool run_synth(session *shell, const arguments *given, reply *out) {
    (void)given;
    cell_library *library = chosen_library(shell, &out->error);
    if (!library)
        return false;
    exploration *run = shell->run;
    word_list bits = {0};
    bool has_circuit =
        words_split(&exploration_design(run)->terms, &exploration_best(run)->words, &bits) &&
        bits.count;
    netlist circuit = has_circuit
                          ? netlist_build(exploration_design(run), &bits, exploration_model(run))
                          : (netlist){0};
    cell_comparison costs;
    bool measured =
        cells_compare(library, exploration_design(run), exploration_source(run)->sources,
                      has_circuit ? &circuit : NULL, &costs, shell->cancel, &out->error);
    if (measured) {
        reply_say(out, "%s in %s, with inputs driven by %s and %g fF on each output",
                  exploration_design(run)->name, library->name, library->driver, library->load);
        reply_set(out, "library", json_text(library->name));
        reply_set(out, "driver", json_text(library->driver));
        reply_set(out, "load_ff", json_real(library->load));
        say_comparison(out, &costs, has_circuit);
    }
    netlist_free(&circuit);
    array_free(&bits);
    cell_library_free(library);
    return measured;
}
