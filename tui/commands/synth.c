/* The command that measures the best design in a cell library. */
#include "engine/rules/libraries.h"
#include "engine/services/comparison/synthesis.h"
#include "tui/commands/handlers.h"

static void say_cost(reply *out, const char *label, const char *field, mapped_cost cost) {
    reply_say(out, "%-10s %11.1f %12.1f", label, cost.picoseconds, cost.area);
    reply_set(out, field, json_pack("{sf sf}", "delay_ps", cost.picoseconds, "area", cost.area));
}

static void say_comparison(reply *out, const cell_comparison *costs) {
    reply_say(out, "%-10s %11s %12s", "", "delay (ps)", "area");
    if (costs->has_circuit)
        say_cost(out, "optimult", "optimult", costs->circuit);
    say_cost(out, "Yosys *", "yosys", costs->yosys);
    if (!costs->has_circuit)
        reply_say(out, "the best design still has arithmetic in it; 'run' finishes it");
    else if (costs->yosys.picoseconds > 0 && costs->yosys.area > 0)
        reply_say(out, "%-10s %+10.1f%% %+11.1f%%", "change",
                  100 * (costs->circuit.picoseconds / costs->yosys.picoseconds - 1),
                  100 * (costs->circuit.area / costs->yosys.area - 1));
}

bool run_synth(session *shell, const arguments *given, reply *out) {
    (void)given;
    const exploration *run = shell->run;
    if (library_paths(exploration_options(run)))
        session_note_input(shell, library_paths(exploration_options(run)));
    cell_comparison costs;
    if (!exploration_synthesise(run, &costs, &out->error))
        return false;
    reply_say(out, "%s in %s, with inputs driven by %s and %g fF on each output",
              exploration_design(run)->name, costs.library, costs.driver, costs.load);
    reply_set(out, "library", json_text(costs.library));
    reply_set(out, "driver", json_text(costs.driver));
    reply_set(out, "load_ff", json_real(costs.load));
    say_comparison(out, &costs);
    if (exploration_best(run)->cells)
        reply_say(
            out,
            "optimult's row is its own netlist of cells, by its own timer; ABC maps and times the other, without wires");
    return true;
}
