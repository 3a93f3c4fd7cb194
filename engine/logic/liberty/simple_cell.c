#include "engine/logic/liberty/simple_cell.h"

#include "engine/logic/liberty/function.h"
#include "engine/logic/liberty/table.h"

#include <math.h>

enum {
    STAGE_FANOUT = 2,
    CHAIN_LENGTH = 4, /* after which the slew along a chain has settled */
    TWO_INPUT_ROWS = 0xf,
};

typedef struct {
    const liberty_statement *library;
    double slew, load;
} operating_point;

/* NAN if the table is not whole. */
static double look_up(const operating_point *point, const liberty_statement *group) {
    liberty_table table;
    return table_read(point->library, group, &table)
               ? table_look_up(&table, point->slew, point->load)
               : NAN;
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
    liberty_text names[2];
    const liberty_statement *output = NULL;
    uint32_t inputs = 0;
    double capacitance = 0;
    EACH_STATEMENT(pin, group, "pin") {
        liberty_text direction = liberty_value(pin, "direction");
        if (liberty_is(direction, "input") && inputs < 2) {
            names[inputs++] = pin->value;
            capacitance += liberty_number(pin, "capacitance", 0);
        } else if (liberty_is(direction, "output") && !output) {
            output = pin;
        } else {
            return false;
        }
    }
    if (!inputs || !output || liberty_value(output, "three_state").length)
        return false;
    small_truth function;
    if (!liberty_function(liberty_value(output, "function"), names, inputs, &function))
        return false;
    *cell = (simple_cell){group->value, function & TWO_INPUT_ROWS, liberty_number(group, "area", 0),
                          capacitance / inputs, stage_delay(library, output, capacitance / inputs)};
    return isfinite(cell->stage_delay) && cell->stage_delay > 0;
}

cell_list simple_cells(const liberty_statement *library) {
    cell_list cells = {0};
    EACH_STATEMENT(group, library, "cell") {
        simple_cell cell;
        if (liberty_may_use(group) && read_cell(library, group, &cell))
            array_push(&cells, cell);
    }
    return cells;
}
