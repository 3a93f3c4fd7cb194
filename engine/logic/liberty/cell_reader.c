#include "engine/logic/liberty/cell_reader.h"

#include "engine/logic/liberty/function.h"

#include <ctype.h>
#include <math.h>

liberty_part liberty_part_of(const liberty_statement *root) {
    liberty_text time = liberty_value(root, "time_unit"),
                 load = liberty_value(root, "capacitive_load_unit");
    int time_prefix = time.length > 2 ? tolower((unsigned char)time.start[time.length - 2]) : 'n';
    bool is_femto = load.length > 2 && strchr("fF", load.start[load.length - 2]);
    double picoseconds = time_prefix == 'f'   ? 1e-3
                         : time_prefix == 'p' ? 1
                         : time_prefix == 'u' ? 1e6
                                              : 1e3;
    return (liberty_part){root, picoseconds * liberty_number(root, "time_unit", 1),
                          (is_femto ? 1 : 1000) * liberty_number(root, "capacitive_load_unit", 1)};
}

typedef struct {
    const liberty_statement *inputs[SHAPE_PINS], *outputs[LIBRARY_OUTPUTS];
    liberty_text names[SHAPE_PINS];
} pin_groups;

static bool is_gate_or_flip_flop(const liberty_statement *group) {
    static const char *const kinds[] = {"latch",      "statetable", "ff_bank",
                                        "latch_bank", "bus",        "bundle"};
    for (uint32_t i = 0; i < COUNT_OF(kinds); i++)
        if (liberty_next(group, NULL, kinds[i]))
            return false;
    return true;
}

/* Such cells need supplies or places of their own. */
static bool is_special(const liberty_statement *group) {
    static const char *const marks[] = {"is_level_shifter", "is_isolation_cell", "always_on",
                                        "pad_cell"};
    for (uint32_t i = 0; i < COUNT_OF(marks); i++) {
        liberty_text value = liberty_value(group, marks[i]);
        if (value.length && !liberty_is_false(value))
            return true;
    }
    return false;
}

static bool find_pins(const liberty_statement *group, pin_groups *found, library_cell *cell) {
    EACH_STATEMENT(pin, group, "pin") {
        liberty_text direction = liberty_value(pin, "direction");
        if (liberty_is(direction, "input") && cell->input_count < SHAPE_PINS) {
            found->names[cell->input_count] = pin->value;
            found->inputs[cell->input_count++] = pin;
        } else if (liberty_is(direction, "output") && cell->output_count < LIBRARY_OUTPUTS &&
                   !liberty_value(pin, "three_state").length) {
            found->outputs[cell->output_count++] = pin;
        } else if (!liberty_is(direction, "internal")) {
            return false;
        }
    }
    return cell->output_count;
}

/* Puts the inputs in the order of the first output's shape, which must suit the second too. */
static bool find_shapes(pin_groups *pins, library_cell *cell) {
    for (uint32_t index = 0; index < cell->output_count; index++) {
        small_truth function;
        uint8_t order[SHAPE_PINS];
        if (!liberty_function(liberty_value(pins->outputs[index], "function"), pins->names,
                              cell->input_count, &function))
            return false;
        uint32_t shape = cell->outputs[index].shape = shape_of(function, cell->input_count, order);
        if (shape == NO_SHAPE || (index && shape_function(shape) != function))
            return false;
        pin_groups before = *pins;
        for (uint32_t pin = 0; pin < cell->input_count; pin++) {
            pins->inputs[pin] = before.inputs[order[pin]];
            pins->names[pin] = before.names[order[pin]];
        }
    }
    return true;
}

static float limit_of(const liberty_part *part, const liberty_statement *pin, const char *name,
                      const char *default_name, double unit) {
    double limit = liberty_number(pin, name, liberty_number(part->root, default_name, 0));
    return limit > 0 ? (float)(limit * unit) : INFINITY;
}

static float slew_limit_of(const liberty_part *part, const liberty_statement *pin) {
    return limit_of(part, pin, "max_transition", "default_max_transition", part->picoseconds);
}

static bool read_input(const liberty_part *part, const liberty_statement *pin, library_input *out) {
    double either =
        liberty_number(pin, "capacitance", liberty_number(part->root, "default_input_pin_cap", 0));
    *out = (library_input){
        liberty_string(pin->value),
        {(float)(liberty_number(pin, "rise_capacitance", either) * part->femtofarads),
         (float)(liberty_number(pin, "fall_capacitance", either) * part->femtofarads)},
        slew_limit_of(part, pin)};
    return out->capacitance[RISE] >= 0 && out->capacitance[FALL] >= 0 &&
           isfinite(out->capacitance[RISE] + out->capacitance[FALL]);
}

static void describe_output(const liberty_part *part, const liberty_statement *pin,
                            library_output *out) {
    assert(pin);
    out->name = liberty_string(pin->value);
    out->formula = liberty_string(liberty_value(pin, "function"));
    out->most_load =
        limit_of(part, pin, "max_capacitance", "default_max_capacitance", part->femtofarads);
    out->most_slew = slew_limit_of(part, pin);
}

static bool read_output(const liberty_part *part, const pin_groups *pins, const axis_points *slews,
                        library_cell *cell, uint32_t index) {
    library_output *out = &cell->outputs[index];
    const liberty_statement *pin = pins->outputs[index];
    describe_output(part, pin, out);
    liberty_text sources[SHAPE_PINS];
    memcpy(sources, pins->names, sizeof sources);
    if (index)
        sources[cell->input_count] = pins->outputs[0]->value;
    return !cell->input_count ||
           arcs_read(part, pin, sources, cell->input_count + index, slews, out);
}

/* Verilog has to spell it, if need be as an escaped name. */
static bool is_name(const char *name) {
    const char *at = name;
    while (*at > ' ' && *at <= '~' && !strchr(",\"", *at))
        at++;
    return at > name && !*at;
}

static bool read_gate(const liberty_part *part, pin_groups *pins, const axis_points *slews,
                      library_cell *out) {
    if (out->output_count > 1 && out->input_count == SHAPE_PINS)
        return false;
    if (pins->outputs[1] && arcs_come_from(pins->outputs[0], pins->outputs[1]->value)) {
        const liberty_statement *follower = pins->outputs[0];
        pins->outputs[0] = pins->outputs[1];
        pins->outputs[1] = follower;
    }
    bool is_whole = find_shapes(pins, out);
    for (uint32_t pin = 0; is_whole && pin < out->input_count; pin++)
        is_whole = read_input(part, pins->inputs[pin], &out->inputs[pin]) &&
                   is_name(out->inputs[pin].name);
    for (uint32_t index = 0; is_whole && index < out->output_count; index++)
        is_whole = read_output(part, pins, slews, out, index) && is_name(out->outputs[index].name);
    return is_whole;
}

/* Which of the names a formula is, or is the inverse of; `count` if it is anything else. */
static uint32_t sole_name(liberty_text formula, const liberty_text *names, uint32_t count,
                          bool *is_inverted) {
    small_truth function;
    if (!liberty_function(formula, names, count, &function))
        return count;
    *is_inverted = function & 1;
    uint32_t found = 0;
    while (found < count &&
           function != (small_truth)truth_invert_if(truth_variable(found), *is_inverted))
        found++;
    return found;
}

/* `ff (IQ, IQN)`, with or without quotes. */
static bool read_variables(liberty_text list, liberty_text *names) {
    static const char gaps[] = "\", \t\r\n";
    uint32_t end = 0;
    for (uint32_t i = 0; i < 2; i++) {
        uint32_t start = end;
        while (start < list.length && strchr(gaps, list.start[start]))
            start++;
        for (end = start; end < list.length && !strchr(gaps, list.start[end]);)
            end++;
        names[i] = (liberty_text){list.start + start, end - start};
    }
    return names[1].length && !liberty_equal(names[0], names[1]);
}

/* Each input must have one job of its own, which leaves out cells with scan or an enable. */
static bool read_flip_flop_inputs(const liberty_part *part, const liberty_statement *group,
                                  const pin_groups *pins, library_cell *out, liberty_text *clock) {
    static const char *const jobs[FLIP_FLOP_PINS] = {"clocked_on", "next_state", "clear", "preset"};
    library_flip_flop *stores = out->flip_flop;
    uint32_t count = out->input_count, used = 0;
    out->input_count = FLIP_FLOP_PINS;
    for (flip_flop_pin job = 0; job < FLIP_FLOP_PINS; job++) {
        liberty_text formula = liberty_value(group, jobs[job]);
        if (!formula.length && job >= PIN_CLEAR)
            continue;
        uint32_t pin = sole_name(formula, pins->names, count, &stores->is_low[job]);
        if (pin == count || used >> pin & 1)
            return false;
        used |= 1U << pin;
        stores->formulas[job] = liberty_string(formula);
        if (job == PIN_CLOCK)
            *clock = pins->names[pin];
        if (!read_input(part, pins->inputs[pin], &out->inputs[job]) ||
            !is_name(out->inputs[job].name) ||
            (job != PIN_CLOCK &&
             !setups_read(part, pins->inputs[pin], *clock, stores->setups[job])))
            return false;
    }
    return used == (1U << count) - 1 && stores->setups[PIN_DATA][RISE].count &&
           stores->setups[PIN_DATA][FALL].count;
}

static void output_free(library_output *output) {
    free(output->name);
    free(output->formula);
    free(output->patches);
    *output = (library_output){0};
}

/* Only one output is ever connected, so one that is not timed from the clock is just left out. */
static bool read_flip_flop(const liberty_part *part, const liberty_statement *group,
                           const pin_groups *pins, const axis_points *slews, library_cell *out) {
    liberty_text variables[2], clock = {0};
    out->flip_flop = allocate(1, sizeof *out->flip_flop);
    if (!read_variables(group->value, variables) || liberty_next(group, NULL, "clocked_on_also") ||
        !read_flip_flop_inputs(part, group, pins, out, &clock))
        return false;
    for (uint32_t i = 0; i < 2; i++)
        out->flip_flop->variables[i] = liberty_string(variables[i]);
    out->output_count = 0;
    for (uint32_t index = 0; index < LIBRARY_OUTPUTS && pins->outputs[index]; index++) {
        const liberty_statement *pin = pins->outputs[index];
        library_output *output = &out->outputs[out->output_count];
        bool is_inverted = false;
        uint32_t variable = sole_name(liberty_value(pin, "function"), variables, 2, &is_inverted);
        describe_output(part, pin, output);
        output->shape = variable == is_inverted ? SHAPE_BUFFER : SHAPE_INVERTER;
        if (variable < 2 && is_name(output->name) && launch_read(part, pin, clock, slews, output))
            out->output_count++;
        else
            output_free(output);
    }
    return out->output_count;
}

bool library_cell_read(const liberty_part *part, const liberty_statement *group,
                       const axis_points *slews, library_cell *out) {
    *out = (library_cell){.area = (float)liberty_number(group, "area", 0),
                          .is_banned = !liberty_may_use(group) || is_special(group)};
    pin_groups pins = {0};
    const liberty_statement *stores = liberty_next(group, NULL, "ff");
    if (!is_gate_or_flip_flop(group) || !find_pins(group, &pins, out) ||
        (stores && liberty_next(group, stores, "ff")))
        return false;
    out->name = liberty_string(group->value);
    bool is_whole = is_name(out->name) && isfinite(out->area) && out->area >= 0 &&
                    (stores ? read_flip_flop(part, stores, &pins, slews, out)
                            : read_gate(part, &pins, slews, out));
    if (!is_whole)
        library_cell_free(out);
    return is_whole;
}

void library_cell_free(library_cell *cell) {
    free(cell->name);
    for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
        free(cell->inputs[pin].name);
    for (uint32_t index = 0; index < LIBRARY_OUTPUTS; index++)
        output_free(&cell->outputs[index]);
    if (!cell->flip_flop)
        return;
    for (flip_flop_pin pin = 0; pin < FLIP_FLOP_PINS; pin++)
        free(cell->flip_flop->formulas[pin]);
    free(cell->flip_flop->variables[0]);
    free(cell->flip_flop->variables[1]);
    free(cell->flip_flop);
}
