#include "engine/formats/second_reading.h"

#include "engine/formats/project/places.h"
#include "engine/formats/simulation/cycles.h"
#include "engine/formats/verilog/complaints.h"
#include "engine/formats/writers/verilog.h"

/* A simulator's time goes with the samples times the size of what it runs, and gates that glitch
 * cost it far more than a `*`. The budgets are in batches of samples times terms or gates. */
enum {
    SOURCE_BUDGET = 1 << 15,
    FEWEST_BATCHES = 8,
    MOST_BATCHES = 256,
    WRITTEN_BUDGET = 1 << 12,
    LARGEST_WRITTEN = 20000, /* gates; above it, only the checker's own reader sees the file */
    WARNINGS_QUOTED = 3,
    CYCLE_BATCHES = 36, /* for a module with storage */
    CYCLE_BUDGET = 1 << 16,
    FEWEST_CYCLE_BATCHES = 3,
};

void second_reading_free(second_reading *second) {
    array_free(&second->obstacle);
    responses_free(&second->table);
    string_list_free(&second->warnings);
    second->tool = SIMULATOR_NONE;
}

static bool refuse_reading(const design_source *source, simulator tool, const port *output,
                           const char *difference, failure *error) {
    text message = {0};
    place_print(&message, place_in_top(source->sources, output ? output->name : NULL));
    text_format(
        &message,
        "Yosys %s and %s read module '%s' differently: %.900s. Nothing is written. Look there for "
        "mixed widths or signs, a short sensitivity list or a synthesis pragma, or set YOSYS to " SLANG_YOSYS
        ". If it is the simulator that errs, as Icarus Verilog 11 does with signed members of structs and signed "
        "expressions at wider ports, --set source-check=verilator or --set source-check=off overrides it",
        text_string(&source->yosys_version), simulator_titles[tool], source->sources->top,
        difference);
    for (uint32_t i = 0; i < LESSER(source->warnings.count, WARNINGS_QUOTED); i++)
        text_format(&message, "\n%s", source->warnings.items[i]);
    failure_set(error, FAILURE_CHECK, "%s", text_string(&message));
    array_free(&message);
    return false;
}

static bool design_agrees(const design_source *source, const second_reading *second,
                          const design *target, failure *error) {
    responses ours = responses_of_design(&second->table, target);
    disagreement found = responses_compare(&second->table, &ours, target);
    if (found.output) {
        text difference = {0};
        text_format(&difference, "for %.400s the source gives %.200s in %s, and %.200s as read",
                    text_string(&found.inputs), text_string(&found.expected),
                    simulator_titles[second->tool], text_string(&found.found));
        refuse_reading(source, second->tool, found.output, text_string(&difference), error);
        array_free(&difference);
    }
    disagreement_free(&found);
    responses_free(&ours);
    return !found.output;
}

/* An x matches anything, so an output that is always x has not been checked at all. */
static bool warn_of_undefined(second_reading *second, const project *sources,
                              const design *target) {
    bool any_is_defined = false;
    EACH(i, target->ports) {
        const port *output = &target->ports.items[i];
        if (!output->is_output || responses_define(&second->table, output)) {
            any_is_defined |= output->is_output;
            continue;
        }
        text warning = {0};
        place_print(&warning, place_in_top(sources, output->name));
        text_format(&warning, "warning: output '%s' is x or z on every input that was simulated",
                    output->name);
        array_push(&second->warnings, text_release(&warning));
    }
    return any_is_defined;
}

static uint32_t batches_for(const design *target) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    uint32_t batches = SOURCE_BUDGET / GREATER(cone.order.count, 1);
    term_cone_free(&cone);
    return GREATER(FEWEST_BATCHES, LESSER(batches, MOST_BATCHES));
}

static uint32_t known_bits(const responses *table) {
    uint32_t count = 0;
    for (size_t at = 0; at < (size_t)table->batches * table->output_count; at++)
        count += count_ones(table->known[at]);
    return count;
}

/* Registers that nothing resets would keep most outputs at x. They are left so where that can be
 * helped, since all zeros may be a state that the design never has. */
static void start_from_zero(second_reading *second, simulator tool, const project *sources,
                            const design *target, const design *outside, cancel_flag cancel) {
    responses *table = &second->table, again = responses_copy(table);
    text deposits = {0};
    failure ignored;
    cycles_print_deposits(&deposits, target, false);
    second->starts_from_zero = deposits.count &&
                               2 * known_bits(table) < 64 * table->batches * table->output_count &&
                               simulate_project(tool, sources, outside, text_string(&deposits),
                                                &again, cancel, &ignored) &&
                               known_bits(&again) / 2 > known_bits(table);
    responses_free(second->starts_from_zero ? table : &again);
    if (second->starts_from_zero)
        *table = again;
    array_free(&deposits);
}

static bool simulate_whole(second_reading *second, simulator tool, const project *sources,
                           const design *target, cancel_flag cancel, failure *error) {
    design *outside = design_interface(target);
    bool ran = simulate_project(tool, sources, outside, "", &second->table, cancel, error);
    if (ran)
        start_from_zero(second, tool, sources, target, outside, cancel);
    design_free(outside);
    return ran;
}

/* Takes the simulator's word if it has one, and else adds to the obstacle. False only on a fault.
 */
static bool consult(second_reading *second, simulator tool, const design_source *source,
                    const design *target, cancel_flag cancel, failure *error) {
    if (simulate_whole(second, tool, source->sources, target, cancel, error)) {
        string_list_free(&second->warnings);
        design *outside = design_interface(target);
        bool is_defined = warn_of_undefined(second, source->sources, outside);
        design_free(outside);
        if (is_defined) {
            second->tool = tool;
            second->obstacle.count = 0;
            return true;
        }
        failure_set(error, FAILURE_INPUT, "every output is x");
    }
    if (error->kind == FAILURE_CHECK)
        return refuse_reading(source, tool, NULL, error->message, error);
    text_format(&second->obstacle, "%s%s: %s",
                second->obstacle.count ? "; " : "no simulator could read it. ",
                simulator_titles[tool], error->message);
    return error->kind != FAILURE_INTERRUPTED;
}

/* Verilator gets no vote once Icarus has spoken, for it shares some of Yosys's faults. It does
 * settle a sum that feeds its own other bits, which in Icarus stays x; but where Yosys has warned,
 * an x is the design's own. */
static bool simulate_source(second_reading *second, const design_source *source,
                            const design *target, source_check_choice choice, cancel_flag cancel,
                            failure *error) {
    design *outside = design_interface(target);
    second->table = storage_is_empty(&target->kept) ? responses_create(target, batches_for(target))
                                                    : cycles_create(target, outside, CYCLE_BATCHES);
    design_free(outside);
    simulator first = choice == SOURCE_CHECK_VERILATOR ? SIMULATOR_VERILATOR : SIMULATOR_ICARUS;
    if (!consult(second, first, source, target, cancel, error))
        return false;
    if (second->tool)
        return true;
    if (choice != SOURCE_CHECK_AUTO)
        return place_refuse(source->sources, NULL, error,
                            "%s cannot simulate it (%s); try source-check=auto",
                            simulator_titles[first], error->message);
    return (second->warnings.count && source->warnings.count) ||
           consult(second, SIMULATOR_VERILATOR, source, target, cancel, error);
}

bool second_reading_make(design_source *source, const design *target, source_check_choice choice,
                         cancel_flag cancel, failure *error) {
    if (!source->sources)
        return true;
    second_reading second = {0};
    if (choice == SOURCE_CHECK_OFF) {
        text_add(&second.obstacle, "source-check=off");
    } else if (!simulate_source(&second, source, target, choice, cancel, error) ||
               (second.tool && storage_is_empty(&target->kept) &&
                !design_agrees(source, &second, target, error))) {
        second_reading_free(&second);
        return false;
    }
    second_reading_free(&source->second);
    source->second = second;
    return true;
}

static bool circuit_agrees(const responses *expected, responses *found, const design *target,
                           simulator tool, failure *error) {
    disagreement first = responses_compare(expected, found, target);
    if (first.output)
        failure_set(error, FAILURE_CHECK,
                    "the circuit is wrong: for %.900s it gives %.300s where the source gives "
                    "%.300s in %s. This is a fault in optimult, so please report it; --set "
                    "source-check=off overrides this check",
                    text_string(&first.inputs), text_string(&first.found),
                    text_string(&first.expected), simulator_titles[tool]);
    disagreement_free(&first);
    responses_free(found);
    return !first.output;
}

static bool has_table(const design_source *source) {
    return source->second.tool && source->second.table.batches;
}

/* Our gates may be x where the source is not, which says nothing. */
static bool cycles_agree(design_source *source, const design *outside, responses *ours,
                         failure *error) {
    responses expected = responses_copy(&source->second.table);
    expected.batches = ours->batches;
    for (size_t at = 0; at < (size_t)ours->batches * ours->output_count; at++)
        expected.known[at] &= ours->known[at];
    disagreement found = responses_compare(&expected, ours, outside);
    if (found.output) {
        text difference = {0};
        text_format(
            &difference,
            "at change %u of its inputs, to %.400s, the source gives %.200s in %s, and the circuit %.200s",
            found.sample, text_string(&found.inputs), text_string(&found.expected),
            simulator_titles[source->second.tool], text_string(&found.found));
        refuse_reading(source, source->second.tool, found.output, text_string(&difference), error);
        array_free(&difference);
    } else if (!known_bits(&expected)) {
        source->second.tool = SIMULATOR_NONE;
        text_add(&source->second.obstacle, "the circuit's outputs stay x in simulation");
    }
    disagreement_free(&found);
    responses_free(&expected);
    return !found.output;
}

static bool check_cycles(design_source *source, const design *target, const netlist *circuit,
                         cancel_flag cancel, failure *error) {
    design *outside = design_interface(target);
    responses ours = responses_copy(&source->second.table);
    ours.batches = LESSER(
        ours.batches, GREATER(CYCLE_BUDGET / (circuit->drivers.count + 1), FEWEST_CYCLE_BATCHES));
    text module = {0}, deposits = {0};
    verilog_print_netlist(&module, circuit, target, REGISTERS_WITH_CHOICES);
    text_add(&module, text_string(&target->kept.stubs));
    if (source->second.starts_from_zero)
        cycles_print_deposits(&deposits, target, true);
    bool agrees = simulate_written(text_string(&module), outside, text_string(&deposits), &ours,
                                   cancel, error);
    if (agrees) {
        agrees = cycles_agree(source, outside, &ours, error);
    } else if (error->kind == FAILURE_INPUT) {
        source->second.tool = SIMULATOR_NONE;
        text_format(&source->second.obstacle, "Icarus Verilog cannot run the circuit: %s",
                    error->message);
        agrees = true;
    }
    array_free(&module, &deposits);
    responses_free(&ours);
    design_free(outside);
    return agrees;
}

bool second_reading_check_netlist(design_source *source, const design *target,
                                  const netlist *circuit, cancel_flag cancel, failure *error) {
    assert(circuit->input_count == target->input_count);
    if (!has_table(source))
        return true;
    if (!storage_is_empty(&target->kept))
        return check_cycles(source, target, circuit, cancel, error);
    responses ours = responses_of_netlist(&source->second.table, circuit);
    return circuit_agrees(&source->second.table, &ours, target, source->second.tool, error);
}

bool second_reading_check_verilog(const design_source *source, const design *target,
                                  const char *module, uint32_t gates, cancel_flag cancel,
                                  failure *error) {
    if (!has_table(source) || source->second.tool != SIMULATOR_ICARUS || gates > LARGEST_WRITTEN ||
        !storage_is_empty(&target->kept))
        return true;
    uint32_t batches = GREATER(WRITTEN_BUDGET / (gates + 1), 1);
    responses expected = responses_thinned(&source->second.table, batches);
    responses found = responses_copy(&expected);
    bool agrees = simulate_written(module, target, "", &found, cancel, error);
    if (!agrees && error->kind != FAILURE_INTERRUPTED)
        failure_set(error, FAILURE_CHECK,
                    "Icarus Verilog cannot run the netlist (%s); --set source-check=off overrides "
                    "this check",
                    error->message);
    agrees = agrees && circuit_agrees(&expected, &found, target, SIMULATOR_ICARUS, error);
    responses_free(&expected);
    responses_free(&found);
    return agrees;
}

void second_reading_describe(text *out, const second_reading *second) {
    text_add(out, simulator_names[second->tool]);
    if (second->obstacle.count)
        text_format(out, " (%s)", text_string(&second->obstacle));
}
