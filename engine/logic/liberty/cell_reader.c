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

static bool is_plain_logic(const liberty_statement *group) {
    static const char *const kinds[] = {"ff",         "latch", "statetable", "ff_bank",
                                        "latch_bank", "bus",   "bundle"};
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
    return cell->output_count && (cell->output_count == 1 || cell->input_count < SHAPE_PINS);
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

static bool read_output(const liberty_part *part, const pin_groups *pins, const axis_points *slews,
                        library_cell *cell, uint32_t index) {
    library_output *out = &cell->outputs[index];
    const liberty_statement *pin = pins->outputs[index];
    out->name = liberty_string(pin->value);
    out->formula = liberty_string(liberty_value(pin, "function"));
    out->most_load =
        limit_of(part, pin, "max_capacitance", "default_max_capacitance", part->femtofarads);
    out->most_slew = slew_limit_of(part, pin);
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

bool library_cell_read(const liberty_part *part, const liberty_statement *group,
                       const axis_points *slews, library_cell *out) {
    *out = (library_cell){.area = (float)liberty_number(group, "area", 0),
                          .is_banned = !liberty_may_use(group) || is_special(group)};
    pin_groups pins = {0};
    if (!is_plain_logic(group) || !find_pins(group, &pins, out))
        return false;
    if (pins.outputs[1] && arcs_come_from(pins.outputs[0], pins.outputs[1]->value)) {
        const liberty_statement *follower = pins.outputs[0];
        pins.outputs[0] = pins.outputs[1];
        pins.outputs[1] = follower;
    }
    out->name = liberty_string(group->value);
    bool is_whole =
        find_shapes(&pins, out) && is_name(out->name) && isfinite(out->area) && out->area >= 0;
    for (uint32_t pin = 0; is_whole && pin < out->input_count; pin++)
        is_whole =
            read_input(part, pins.inputs[pin], &out->inputs[pin]) && is_name(out->inputs[pin].name);
    for (uint32_t index = 0; is_whole && index < out->output_count; index++)
        is_whole = read_output(part, &pins, slews, out, index) && is_name(out->outputs[index].name);
    if (!is_whole)
        library_cell_free(out);
    return is_whole;
}

void library_cell_free(library_cell *cell) {
    free(cell->name);
    for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
        free(cell->inputs[pin].name);
    for (uint32_t index = 0; index < LIBRARY_OUTPUTS; index++) {
        free(cell->outputs[index].name);
        free(cell->outputs[index].formula);
        free(cell->outputs[index].patches);
    }
}
