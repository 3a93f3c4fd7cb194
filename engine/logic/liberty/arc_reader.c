#include "engine/logic/liberty/arc_reader.h"

#include <math.h>

enum { MOST_POINTS = AXIS_BOUNDS + 1 };

static const char *const delay_tables[EDGES] = {"cell_rise", "cell_fall"};
static const char *const slew_tables[EDGES] = {"rise_transition", "fall_transition"};

/* The rising points of a table's axis, thinned if there are too many; none if it is not there. */
static axis_points points_of(const liberty_table *table, bool of_slew, double unit) {
    axis_points found = {0};
    const table_axis *axis = &table->axes[table->axes[0].is_slew != of_slew];
    if (axis->is_slew != of_slew || axis->length < 2)
        return found;
    uint32_t wanted = LESSER(axis->length, MOST_POINTS);
    for (uint32_t i = 0; i < wanted; i++) {
        double point = unit * axis->points[i * (axis->length - 1) / (wanted - 1)];
        if (isfinite(point) && (!found.count || point > found.points[found.count - 1]))
            found.points[found.count++] = point;
    }
    return found;
}

/* The axis of the first delay table under a cell or a pin. */
static axis_points first_axis(const liberty_part *part, const liberty_statement *group,
                              bool of_slew) {
    liberty_table table;
    for (const liberty_statement *inner = group; inner <= group + group->inner_count; inner++) {
        if (!liberty_is(inner->name, delay_tables[RISE]) || !table_read(part->root, inner, &table))
            continue;
        axis_points found =
            points_of(&table, of_slew, of_slew ? part->picoseconds : part->femtofarads);
        if (found.count > 1)
            return found;
    }
    return (axis_points){{0, 1}, 2};
}

static bool same_points(const axis_points *left, const axis_points *right) {
    bool same = left->count == right->count;
    for (uint32_t i = 0; same && i < left->count; i++)
        same = fabs(left->points[i] - right->points[i]) <= left->points[i] / 100;
    return same;
}

axis_points common_slews(const liberty_part *part) {
    ARRAY(axis_points) seen = {0};
    EACH_STATEMENT(cell, part->root, "cell")
        array_push(&seen, first_axis(part, cell, true));
    axis_points best = {{0, 1}, 2};
    uint32_t most_votes = 0;
    EACH(i, seen) {
        uint32_t votes = 0;
        EACH(j, seen)
            votes += same_points(&seen.items[i], &seen.items[j]);
        /* An axis of two points may only be the stand-in for none. */
        votes = seen.items[i].count > 2 ? votes + 1 : seen.items[i].points[1] != 1;
        if (votes > most_votes) {
            most_votes = votes;
            best = seen.items[i];
        }
    }
    array_free(&seen);
    return best;
}

timing_axis axis_through(const axis_points *given) {
    assert(given->count >= 2);
    timing_axis axis = {.spans = given->count - 1};
    for (uint32_t i = 0; i < AXIS_BOUNDS; i++)
        axis.bounds[i] = i + 2 < given->count ? (float)given->points[i + 1] : INFINITY;
    return axis;
}

static bool type_begins(const liberty_statement *arc, const char *start) {
    liberty_text type = liberty_value(arc, "timing_type");
    return type.length >= strlen(start) && !strncmp(type.start, start, strlen(start));
}

static bool names_pin(const liberty_statement *arc, liberty_text source) {
    liberty_text names = liberty_value(arc, "related_pin");
    for (uint32_t start = 0, end = 0; start < names.length; start = ++end) {
        while (end < names.length && names.start[end] != ' ')
            end++;
        if (liberty_equal((liberty_text){names.start + start, end - start}, source))
            return true;
    }
    return false;
}

static bool is_related(const liberty_statement *arc, liberty_text source) {
    return (!liberty_value(arc, "timing_type").length || type_begins(arc, "combinational")) &&
           names_pin(arc, source);
}

bool arcs_come_from(const liberty_statement *output, liberty_text source) {
    EACH_STATEMENT(arc, output, "timing")
        if (is_related(arc, source))
            return true;
    return false;
}

/* Whether an arc can turn an edge of the pin into the same edge of the output, or into the other.
 */
static bool passes(const liberty_statement *arc, uint32_t shape, uint32_t pin, bool inverts) {
    liberty_text sense = liberty_value(arc, "timing_sense");
    if (sense.length || pin >= shape_pins(shape))
        return !liberty_is(sense, inverts ? "positive_unate" : "negative_unate");
    small_truth function = shape_function(shape);
    return (small_truth)(truth_cofactor(function, pin, !inverts) &
                         ~truth_cofactor(function, pin, inverts));
}

typedef struct {
    const liberty_part *part;
    const axis_points *slews;
    axis_points loads;
    double corners[MOST_POINTS][MOST_POINTS][2]; /* by load, slew and lane */
    bool is_known, is_broken;
} arc_grid;

static void take_worst(arc_grid *grid, const liberty_statement *arc, uint32_t edge) {
    const liberty_statement *groups[] = {liberty_next(arc, NULL, delay_tables[edge]),
                                         liberty_next(arc, NULL, slew_tables[edge])};
    if (!groups[LANE_DELAY])
        return;
    liberty_table table;
    double time = grid->part->picoseconds;
    for (uint32_t lane = 0; lane < COUNT_OF(groups); lane++) {
        grid->is_broken |= !groups[lane] || !table_read(grid->part->root, groups[lane], &table);
        for (uint32_t load = 0; !grid->is_broken && load < grid->loads.count; load++)
            for (uint32_t slew = 0; slew < grid->slews->count; slew++) {
                double value =
                    time * table_look_up(&table, grid->slews->points[slew] / time,
                                         grid->loads.points[load] / grid->part->femtofarads);
                double *corner = &grid->corners[load][slew][lane];
                *corner = grid->is_known ? fmax(*corner, value) : value;
                grid->is_broken |= !isfinite((float)value);
            }
    }
    grid->is_known = true;
}

static timing_patch patch_at(const arc_grid *grid, uint32_t load, uint32_t slew) {
    const double *loads = &grid->loads.points[load], *slews = &grid->slews->points[slew];
    timing_patch patch = {0};
    for (uint32_t lane = LANE_DELAY; lane <= LANE_SLEW; lane++) {
        double slope[2], base[2];
        for (uint32_t side = 0; side < 2; side++) {
            const double(*row)[2] = &grid->corners[load + side][slew];
            slope[side] = (row[1][lane] - row[0][lane]) / (slews[1] - slews[0]);
            base[side] = row[0][lane] - slope[side] * slews[0];
        }
        double base_gain = (base[1] - base[0]) / (loads[1] - loads[0]);
        double slope_gain = (slope[1] - slope[0]) / (loads[1] - loads[0]);
        patch.per_load[lane] = (float)base_gain;
        patch.unloaded[lane] = (float)(base[0] - base_gain * loads[0]);
        patch.per_load[lane + LANE_DELAY_PER_SLEW] = (float)slope_gain;
        patch.unloaded[lane + LANE_DELAY_PER_SLEW] = (float)(slope[0] - slope_gain * loads[0]);
    }
    return patch;
}

typedef ARRAY(timing_patch) patch_list;

static void add_arc(library_output *out, patch_list *patches, const arc_grid *grid, uint32_t pin,
                    uint32_t from, uint32_t to) {
    out->arcs[to][out->arc_counts[to]++] =
        (timing_arc){(uint8_t)pin, (uint8_t)from, (uint16_t)patches->count};
    for (uint32_t load = 0; load + 1 < grid->loads.count; load++)
        for (uint32_t slew = 0; slew + 1 < grid->slews->count; slew++)
            array_push(patches, patch_at(grid, load, slew));
}

bool arcs_read(const liberty_part *part, const liberty_statement *output,
               const liberty_text *sources, uint32_t count, const axis_points *slews,
               library_output *out) {
    arc_grid grid = {.part = part, .slews = slews, .loads = first_axis(part, output, false)};
    patch_list patches = {0};
    out->loads = axis_through(&grid.loads);
    uint32_t timed[EDGES] = {0};
    for (uint32_t way = 0; way < count * EDGES * EDGES; way++) {
        uint32_t pin = way / (EDGES * EDGES), from = way / EDGES % EDGES, to = way % EDGES;
        grid.is_known = false;
        EACH_STATEMENT(arc, output, "timing")
            if (is_related(arc, sources[pin]) && passes(arc, out->shape, pin, from != to))
                take_worst(&grid, arc, to);
        if (!grid.is_known || grid.is_broken)
            continue;
        timed[to] |= 1U << pin;
        add_arc(out, &patches, &grid, pin, from, to);
    }
    out->patches = patches.items;
    uint32_t inputs = (1U << shape_pins(out->shape)) - 1;
    out->follows_first = (timed[RISE] | timed[FALL]) > inputs;
    return !grid.is_broken && (timed[RISE] & timed[FALL] & inputs) == inputs;
}

bool launch_read(const liberty_part *part, const liberty_statement *output, liberty_text clock,
                 const axis_points *slews, library_output *out) {
    /* Only a slew of 0 is ever looked up, so the first point is put there. */
    axis_points from_zero = *slews;
    from_zero.points[0] = 0;
    arc_grid grid = {.part = part, .slews = &from_zero, .loads = first_axis(part, output, false)};
    patch_list patches = {0};
    out->loads = axis_through(&grid.loads);
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        grid.is_known = false;
        EACH_STATEMENT(arc, output, "timing")
            if ((type_begins(arc, "rising_edge") || type_begins(arc, "falling_edge")) &&
                names_pin(arc, clock))
                take_worst(&grid, arc, edge);
        if (grid.is_known && !grid.is_broken)
            add_arc(out, &patches, &grid, PIN_CLOCK, RISE, edge);
    }
    out->patches = patches.items;
    return out->arc_counts[RISE] && out->arc_counts[FALL];
}

/* The first table gives the curve its points. */
static bool raise_curve(const liberty_part *part, const liberty_statement *group,
                        setup_curve *curve) {
    liberty_table table;
    if (!table_read(part->root, group, &table))
        return false;
    axis_points slews = points_of(&table, true, part->picoseconds);
    if (slews.count < 2)
        slews = (axis_points){{0, 1}, 2};
    for (; curve->count < slews.count && (!curve->count || isinf(curve->times[0]));
         curve->count++) {
        curve->slews[curve->count] = (float)slews.points[curve->count];
        curve->times[curve->count] = -INFINITY;
    }
    for (uint32_t i = 0; i < curve->count; i++) {
        float time = (float)(part->picoseconds *
                             table_look_up(&table, curve->slews[i] / part->picoseconds, 0));
        if (!isfinite(time) || (i && !(curve->slews[i] > curve->slews[i - 1])))
            return false;
        curve->times[i] = fmaxf(curve->times[i], time);
    }
    return true;
}

bool setups_read(const liberty_part *part, const liberty_statement *input, liberty_text clock,
                 setup_curve *curves) {
    static const char *const tables[EDGES] = {"rise_constraint", "fall_constraint"};
    EACH_STATEMENT(arc, input, "timing") {
        if (!(type_begins(arc, "setup_") || type_begins(arc, "recovery_")) ||
            !names_pin(arc, clock))
            continue;
        for (uint32_t edge = 0; edge < EDGES; edge++) {
            const liberty_statement *group = liberty_next(arc, NULL, tables[edge]);
            if (group && !raise_curve(part, group, &curves[edge]))
                return false;
        }
    }
    return true;
}

float setup_time(const setup_curve *curve, float slew) {
    if (!curve->count)
        return -INFINITY;
    uint32_t high = 1;
    while (high + 1 < curve->count && curve->slews[high] < slew)
        high++;
    const float *slews = &curve->slews[high - 1], *times = &curve->times[high - 1];
    return times[0] + (times[1] - times[0]) * (slew - slews[0]) / (slews[1] - slews[0]);
}
