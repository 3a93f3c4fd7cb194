/* The commands that check and deliver circuits: `verify`, `front` and `write`. */
#include "engine/flow/delivery.h"
#include "tui/commands/handlers.h"
#include "tui/commands/status.h"

static void say_second_reading(reply *out, const design_source *source) {
    const second_reading *second = &source->second;
    reply_set(out, "source_check", json_string(simulator_names[second->tool]));
    if (second->tool)
        text_format(&out->message, "; the source %s in %s",
                    source->sources ? "agrees" : "agreed, when it was read,",
                    simulator_titles[second->tool]);
    else if (source->is_verilog)
        text_format(&out->message, " as Yosys reads it, but NOT CHECKED AGAINST THE SOURCE: %s",
                    text_string(&second->obstacle));
    text_add(&out->message, "\n");
}

static void say_delivery(reply *out, const exploration *run) {
    static const char *const proofs[] = {
        [PROOF_NONE] = "not checked",
        [PROOF_SAMPLED] = "right on samples but NOT PROVED (sampled)",
        [PROOF_FORMAL] = "proved right (formal)",
        [PROOF_EXHAUSTIVE] = "right on every input (exhaustive)",
    };
    const delivery *checked = exploration_delivered(run);
    reply_set(out, "proof", json_string(proof_name(checked->proof)));
    const solution found = {.words = checked->words, .cells = checked->cells};
    const mapped_netlist *cells = exploration_cells(run, &found);
    if (checked->has_circuit) {
        const pipeline *staged = exploration_pipeline(run, &found);
        uint32_t depth = staged ? staged->depth : netlist_depth(&checked->circuit),
                 gates = checked->circuit.drivers.count;
        if (cells)
            describe_cells(&out->message, cells);
        else
            text_format(&out->message, "depth %u, %u gate%s", depth, gates, plural(gates));
        text_add(&out->message, ", ");
        put_cells(out->fields, cells);
        reply_set(out, "depth", json_integer(depth));
        reply_set(out, "gates", json_integer(gates));
    } else {
        text_add(&out->message, "not yet down to gates, ");
    }
    text_add(&out->message, proofs[checked->proof]);
    say_second_reading(out, exploration_source(run));
    put_registers(out->fields, run, &found);
    say_registers(out, run, &found);
    say_shortfalls(out, run, cells);
}

bool run_verify(session *shell, const arguments *given, reply *out) {
    (void)given;
    exploration *run = shell->run;
    if (!exploration_verify(run, exploration_best(run), &out->error))
        return false;
    text_format(&out->message, "%s: ", exploration_design(run)->name);
    say_delivery(out, run);
    return true;
}

bool run_front(session *shell, const arguments *given, reply *out) {
    (void)given;
    front_list front = {0};
    exploration_front(shell->run, &front);
    json_t *points = json_array();
    reply_set(out, "points", points);
    reply_say(out, exploration_best(shell->run)->cells
                       ? "point  delay (ps)        area   cells  iteration"
                   : front.count ? "point  depth   gates  iteration"
                                 : "no design has reached gates yet; 'run' finds some");
    EACH(index, front) {
        const front_point *point = &front.items[index];
        const mapped_netlist *cells = point->found->cells;
        const solution *best = exploration_best(shell->run);
        bool is_best = words_equal(&point->found->words, &best->words) &&
                       (!cells || cells->figures.delay_ps == best->cells->figures.delay_ps);
        if (cells)
            text_format(&out->message, "%5u %11.1f %11.2f %7u", index + 1, cells->figures.delay_ps,
                        cells->figures.area, cells->figures.cells);
        else
            text_format(&out->message, "%5u %6u %7u", index + 1, point->depth, point->gates);
        reply_say(out, " %10u%s", point->iteration, is_best ? "  the best design" : "");
        json_t *entry =
            json_pack("{si si si si sb}", "point", index + 1, "depth", point->depth, "gates",
                      point->gates, "iteration", point->iteration, "best", is_best);
        put_cells(entry, cells);
        json_push(points, entry);
    }
    array_free(&front);
    return true;
}

static const solution *front_design(const exploration *run, const char *typed, failure *error) {
    front_list front = {0};
    exploration_front(run, &front);
    const solution *found = NULL;
    uint32_t point;
    if (!front.count)
        failure_set(error, FAILURE_INPUT, "no design has reached gates yet; 'run' first");
    else if (argument_number(typed, "a point of 'front'", 1, front.count, &point, error))
        found = front.items[point - 1].found;
    array_free(&front);
    return found;
}

/* Writes the design that the run will end with, and stays at the present iteration. */
static bool write_ahead(exploration *run, const char *path, reply *out) {
    uint32_t present = exploration_present(run);
    bool written = exploration_finish(run, &out->error) &&
                   exploration_write(run, exploration_best(run), path, &out->error);
    if (written)
        reply_say(out, "the design is not yet down to %s, so this is the one that 'run' ends with",
                  exploration_options(run)->map ? "cells" : "gates");
    failure ignored;
    return exploration_goto(run, present, written ? &out->error : &ignored) && written;
}

bool run_write(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    const char *path = given->words.items[0];
    const solution *found = given->words.count > 1
                                ? front_design(run, given->words.items[1], &out->error)
                                : exploration_best(run);
    if (!found || !session_check_output(shell, path, &out->error))
        return false;
    bool is_early = given->words.count == 1 && !exploration_is_plain(run) &&
                    (!exploration_has_gates(run, found) ||
                     (exploration_options(run)->map && !found->cells && !exploration_is_over(run)));
    if (!(is_early ? write_ahead(run, path, out)
                   : exploration_write(run, found, path, &out->error)))
        return false;
    reply_set(out, "file", json_text(path));
    text_format(&out->message, "wrote %s: ", path);
    say_delivery(out, run);
    return true;
}
