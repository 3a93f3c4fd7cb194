#include "engine/logic/liberty/simple_cell.h"

#include <math.h>

enum {
    LONGEST_FUNCTION = 200,
    LONGEST_AXIS = 32,
    STAGE_FANOUT = 2,
    CHAIN_LENGTH = 4, /* after which the slew along a chain has settled */
    ALWAYS = 0xf,
};

typedef struct {
    const char *at, *end;
    liberty_text inputs[2];
    bool understood;
} function_reader;

static int peek(function_reader *reader) {
    while (reader->at < reader->end && *reader->at == ' ')
        reader->at++;
    return reader->at < reader->end ? (unsigned char)*reader->at : 0;
}

static bool take(function_reader *reader, const char *marks) {
    bool found = peek(reader) && strchr(marks, *reader->at);
    reader->at += found;
    return found;
}

static uint32_t read_pin_name(function_reader *reader) {
    liberty_text name = {reader->at, (uint32_t)strcspn(reader->at, " !'^&*|+()\";\r\n")};
    reader->at += name.length;
    bool is_first = liberty_equal(name, reader->inputs[0]);
    reader->understood &= name.length && (is_first || liberty_equal(name, reader->inputs[1]));
    return is_first ? 0xa : 0xc;
}

static uint32_t read_sum(function_reader *reader);

static uint32_t read_factor(function_reader *reader) {
    if (take(reader, "!"))
        return read_factor(reader) ^ ALWAYS;
    bool bracketed = take(reader, "(");
    uint32_t table = bracketed ? read_sum(reader) : read_pin_name(reader);
    reader->understood &= !bracketed || take(reader, ")");
    while (take(reader, "'"))
        table ^= ALWAYS;
    return table;
}

static uint32_t read_parity(function_reader *reader) {
    uint32_t table = read_factor(reader);
    while (take(reader, "^"))
        table ^= read_factor(reader);
    return table;
}

/* Factors that merely stand side by side are a product too. */
static uint32_t read_product(function_reader *reader) {
    uint32_t table = read_parity(reader);
    while (reader->understood && (take(reader, "&*") || !strchr("|+)", peek(reader))))
        table &= read_parity(reader);
    return table;
}

static uint32_t read_sum(function_reader *reader) {
    uint32_t table = read_product(reader);
    while (take(reader, "|+"))
        table |= read_product(reader);
    return table;
}

static double number_of(const liberty_statement *group, const char *name) {
    double number = 0;
    liberty_numbers(liberty_value(group, name), &number, 1);
    return number;
}

/* Where a value lies on one axis of a table: `fraction` of the way from point `low` to `high`. */
typedef struct {
    uint32_t length, low, high;
    double fraction;
} axis_place;

typedef struct {
    const liberty_statement *library;
    double slew, load;
} operating_point;

static axis_place place_on_axis(const operating_point *point, const liberty_statement *table,
                                const char *index, const char *variable) {
    const liberty_statement *layout = table;
    EACH_STATEMENT(candidate, point->library, "lu_table_template")
        if (liberty_equal(candidate->value, table->value))
            layout = candidate;
    double axis[LONGEST_AXIS];
    liberty_text own = liberty_value(table, index);
    uint32_t length =
        liberty_numbers(own.length ? own : liberty_value(layout, index), axis, LONGEST_AXIS);
    if (length < 2)
        return (axis_place){.length = 1};
    bool is_slew = liberty_is(liberty_value(layout, variable), "input_net_transition");
    double value = is_slew ? point->slew : point->load;
    uint32_t high = 1;
    while (high + 1 < length && axis[high] < value)
        high++;
    return (axis_place){length, high - 1, high,
                        (value - axis[high - 1]) / (axis[high] - axis[high - 1])};
}

static double between(const double *values, axis_place place) {
    return values[place.low] + place.fraction * (values[place.high] - values[place.low]);
}

/* Interpolates, or extrapolates beyond the table's edge. NAN if the table is not whole. */
static double look_up(const operating_point *point, const liberty_statement *table) {
    axis_place row = place_on_axis(point, table, "index_1", "variable_1");
    axis_place column = place_on_axis(point, table, "index_2", "variable_2");
    double values[LONGEST_AXIS * LONGEST_AXIS], by_row[LONGEST_AXIS] = {0};
    if (liberty_numbers(liberty_value(table, "values"), values, COUNT_OF(values)) !=
        row.length * column.length)
        return NAN;
    for (uint32_t index = 0; index < row.length; index++)
        by_row[index] = between(values + index * column.length, column);
    return between(by_row, row);
}

/* The mean of the rising and falling tables of every arc into a pin; NAN if it has none. */
static double mean_of_arcs(const operating_point *point, const liberty_statement *output,
                           const char *rising, const char *falling) {
    double total = 0;
    uint32_t count = 0;
    EACH_STATEMENT(arc, output, "timing")
        for (int edge = 0; edge < 2; edge++)
            EACH_STATEMENT(table, arc, edge ? falling : rising) {
                total += look_up(point, table);
                count++;
            }
    return count ? total / count : NAN;
}

static double stage_delay(const liberty_statement *library, const liberty_statement *output,
                          double capacitance) {
    operating_point point = {.library = library, .load = STAGE_FANOUT * capacitance};
    for (int stage = 0; stage < CHAIN_LENGTH; stage++)
        point.slew = mean_of_arcs(&point, output, "rise_transition", "fall_transition");
    return mean_of_arcs(&point, output, "cell_rise", "cell_fall");
}

static bool read_cell(const liberty_statement *library, const liberty_statement *group,
                      simple_cell *cell) {
    function_reader reader = {.inputs = {{"", 0}, {"", 0}}, .understood = true};
    const liberty_statement *output = NULL;
    uint32_t inputs = 0;
    double capacitance = 0;
    EACH_STATEMENT(pin, group, "pin") {
        liberty_text direction = liberty_value(pin, "direction");
        if (liberty_is(direction, "input") && inputs < 2) {
            reader.inputs[inputs++] = pin->value;
            capacitance += number_of(pin, "capacitance");
        } else if (liberty_is(direction, "output") && !output) {
            output = pin;
        } else {
            return false;
        }
    }
    if (!inputs || !output || liberty_value(output, "three_state").length)
        return false;
    liberty_text function = liberty_value(output, "function");
    if (function.length > LONGEST_FUNCTION)
        return false;
    reader.at = function.start;
    reader.end = function.start + function.length;
    *cell = (simple_cell){group->value, read_sum(&reader), number_of(group, "area"),
                          capacitance / inputs, stage_delay(library, output, capacitance / inputs)};
    return reader.understood && isfinite(cell->stage_delay) && cell->stage_delay > 0;
}

static bool may_use(const liberty_statement *cell) {
    EACH_STATEMENT(ban, cell, "dont_use")
        if (!liberty_is_false(ban->value))
            return false;
    return true;
}

cell_list simple_cells(const liberty_statement *library) {
    cell_list cells = {0};
    EACH_STATEMENT(group, library, "cell") {
        simple_cell cell;
        if (may_use(group) && read_cell(library, group, &cell))
            array_push(&cells, cell);
    }
    return cells;
}
