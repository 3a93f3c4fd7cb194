#include "engine/logic/liberty/table.h"

static void read_axis(const liberty_statement *layout, const liberty_statement *group,
                      const char *index, const char *variable, table_axis *axis) {
    liberty_text own = liberty_value(group, index);
    axis->length = liberty_numbers(own.length ? own : liberty_value(layout, index), axis->points,
                                   LONGEST_AXIS);
    axis->length = GREATER(axis->length, 1);
    liberty_text meaning = liberty_value(layout, variable);
    axis->is_slew = liberty_is(meaning, "input_net_transition") ||
                    liberty_is(meaning, "constrained_pin_transition");
}

bool table_read(const liberty_statement *library, const liberty_statement *group,
                liberty_table *out) {
    const liberty_statement *layout = group;
    EACH_STATEMENT(candidate, library, "lu_table_template")
        if (liberty_equal(candidate->value, group->value))
            layout = candidate;
    read_axis(layout, group, "index_1", "variable_1", &out->axes[0]);
    read_axis(layout, group, "index_2", "variable_2", &out->axes[1]);
    return liberty_numbers(liberty_value(group, "values"), out->values, COUNT_OF(out->values)) ==
           out->axes[0].length * out->axes[1].length;
}

/* Where a value lies on an axis: `fraction` of the way from point `low` to `high`. */
typedef struct {
    uint32_t low, high;
    double fraction;
} axis_place;

static axis_place place_on(const table_axis *axis, double slew, double load) {
    if (axis->length < 2)
        return (axis_place){0};
    double value = axis->is_slew ? slew : load;
    uint32_t high = 1;
    while (high + 1 < axis->length && axis->points[high] < value)
        high++;
    double low_point = axis->points[high - 1];
    return (axis_place){high - 1, high, (value - low_point) / (axis->points[high] - low_point)};
}

static double between(double low, double high, axis_place place) {
    return low + place.fraction * (high - low);
}

double table_look_up(const liberty_table *table, double slew, double load) {
    axis_place row = place_on(&table->axes[0], slew, load),
               column = place_on(&table->axes[1], slew, load);
    const double *low = table->values + (size_t)row.low * table->axes[1].length;
    const double *high = table->values + (size_t)row.high * table->axes[1].length;
    return between(between(low[column.low], low[column.high], column),
                   between(high[column.low], high[column.high], column), row);
}
