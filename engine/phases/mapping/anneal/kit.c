#include "engine/phases/mapping/anneal/kit.h"

#include <math.h>

enum { TYPICAL_FANOUT = 2, HEAVY_FANOUT = 6 };

/* Over the arcs from the pins in a mask. */
static float mean_delay(const cell_library *library, const library_output *output, uint32_t pins,
                        float load) {
    float total = 0, count = 0, slew = library->stage_ps;
    for (uint32_t edge = 0; edge < EDGES; edge++)
        for (uint32_t i = 0; i < output->arc_counts[edge]; i++) {
            if (!(pins >> output->arcs[edge][i].pin & 1))
                continue;
            const timing_patch *patch =
                arc_patch(output, output->arcs[edge][i], axis_span(&output->loads, load),
                          axis_span(&library->slews, slew), library->slews.spans);
            quad lanes = patch->unloaded + load * patch->per_load;
            /* A slow edge costs the next cell about a quarter of its length. */
            total += lanes[LANE_DELAY] + slew * lanes[LANE_DELAY_PER_SLEW] +
                     (lanes[LANE_SLEW] + slew * lanes[LANE_SLEW_PER_SLEW]) / 4;
            count++;
        }
    return total / count;
}

static part part_of(const cell_library *library, const library_cell *cell, uint32_t index,
                    float wire_load) {
    const library_output *output = &cell->outputs[index];
    part made = {.cell = cell,
                 .timing = output,
                 .shape = output->shape,
                 .pin_count = cell->input_count,
                 .timed_pins = cell->input_count + output->follows_first,
                 .function = shape_function(output->shape),
                 .is_second = index,
                 .area = index ? 0 : cell->area,
                 .most_pin_slew = INFINITY};
    for (uint32_t pin = 0; !index && pin < cell->input_count; pin++) {
        for (uint32_t edge = 0; edge < EDGES; edge++) {
            made.loads[pin][edge] = cell->inputs[pin].capacitance[edge] + wire_load;
            made.mean_load += made.loads[pin][edge] / (float)(EDGES * cell->input_count);
        }
        made.most_pin_slew = fminf(made.most_pin_slew, cell->inputs[pin].most_slew);
    }
    float light = fmaxf(made.mean_load, 0.01F), heavy = HEAVY_FANOUT * light;
    made.resistance = (mean_delay(library, output, UINT32_MAX, heavy) -
                       mean_delay(library, output, UINT32_MAX, light)) /
                      (heavy - light);
    made.delay = mean_delay(library, output, UINT32_MAX, light) - made.resistance * light;
    return made;
}

static bool is_adder(const library_cell *cell) {
    uint32_t first = cell->outputs[0].shape, second = cell->outputs[1].shape;
    const char *carry = cell_shapes[shape_is_parity(first) ? second : first].info.name;
    return shape_is_parity(first) != shape_is_parity(second) &&
           (cell->input_count == 2 || strstr(carry, "maj"));
}

/* Singles by shape and size, and then the pairs. */
static int part_order(const void *left, const void *right) {
    const part *a = left, *b = right;
    if (a->cell->output_count != b->cell->output_count)
        return COMPARE(a->cell->output_count, b->cell->output_count);
    if (a->cell->output_count == 1 && a->shape != b->shape)
        return COMPARE(a->shape, b->shape);
    if (a->cell->output_count == 1 && a->mean_load != b->mean_load)
        return COMPARE(a->mean_load, b->mean_load);
    return COMPARE(a->timing, b->timing);
}

static void gather_parts(cell_kit *kit, float wire_load) {
    EACH(i, kit->library->cells) {
        const library_cell *cell = &kit->library->cells.items[i];
        if (cell->is_banned || cell->flip_flop || !cell->input_count ||
            (cell->output_count > 1 && !is_adder(cell)))
            continue;
        for (uint32_t index = 0; index < cell->output_count; index++)
            array_push(&kit->parts, part_of(kit->library, cell, index, wire_load));
    }
    array_sort(&kit->parts, part_order);
    EACH(i, kit->parts) {
        part *next = &kit->parts.items[i];
        family *kind = &kit->families[next->shape];
        if (next->cell->output_count > 1)
            next->twin = next->is_second ? next - 1 : next + 1;
        else if (!kind->size_count++)
            kind->sizes = next;
        if (next->twin && !next->is_second)
            array_push(&kit->pairs, next);
    }
}

static void find_symmetries(family *kind, uint32_t shape) {
    kind->function = shape_function(shape);
    uint8_t order[SHAPE_PINS];
    for (uint32_t index = 0; pin_order(shape_pins(shape), index, order); index++) {
        truth pins[SHAPE_PINS];
        for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
            pins[pin] = truth_variable(order[pin]);
        if ((small_truth)shape_evaluate(shape, pins) == kind->function)
            memcpy(kind->symmetries[kind->symmetry_count++], order, sizeof order);
    }
}

/* The smallest cell of two inputs. */
static const part *unit_part(const cell_kit *kit) {
    const part *unit = NULL;
    EACH(i, kit->parts) {
        const part *next = &kit->parts.items[i];
        if (next->pin_count == 2 && !next->twin && !shape_is_parity(next->shape) &&
            (!unit || next->area < unit->area))
            unit = next;
    }
    return unit;
}

static void price_family(family *kind, const part *unit) {
    float load = TYPICAL_FANOUT * unit->mean_load, stage = unit->delay + unit->resistance * load;
    kind->area = kind->delay = INFINITY;
    for (uint32_t i = 0; i < kind->size_count; i++) {
        const part *size = &kind->sizes[i];
        float time = size->delay + size->resistance * load +
                     unit->resistance * (size->mean_load - unit->mean_load);
        float area = unit->area > 0 ? size->area / unit->area : 1;
        time = stage > 0 ? fmaxf(0.25F, time / stage) : 1;
        if (area + time < kind->area + kind->delay) {
            kind->area = area;
            kind->delay = time;
        }
    }
}

cell_kit *kit_create(const cell_library *library, float wire_load, bool is_for_area,
                     failure *error) {
    cell_kit *kit = allocate(1, sizeof *kit);
    kit->library = library;
    kit->is_for_area = is_for_area;
    gather_parts(kit, wire_load);
    const part *unit = unit_part(kit);
    if (!unit || !kit->families[SHAPE_INVERTER].size_count) {
        failure_set(
            error, FAILURE_INPUT,
            "cannot map into %s: it has no %s with delay and transition tables that dont-use leaves",
            library->name, unit ? "inverter" : "two-input NAND, NOR, AND or OR");
        kit_free(kit);
        return NULL;
    }
    for (uint32_t shape = 0; shape < SHAPE_COUNT; shape++) {
        find_symmetries(&kit->families[shape], shape);
        family *kind = &kit->families[shape];
        price_family(kind, unit);
        for (uint32_t pin = 0; kind->size_count && pin < shape_pins(shape); pin++)
            kind->pin_delays[pin] = mean_delay(library, kind->sizes->timing, 1U << pin,
                                               TYPICAL_FANOUT * unit->mean_load);
    }
    kit_find_forms(kit);
    return kit;
}

void kit_free(cell_kit *kit) {
    if (!kit)
        return;
    array_free(&kit->parts, &kit->pairs, &kit->forms);
    free(kit);
}

const part *kit_part(const cell_kit *kit, const library_cell *cell, uint32_t output) {
    EACH(i, kit->parts)
        if (kit->parts.items[i].timing == &cell->outputs[output])
            return &kit->parts.items[i];
    return NULL;
}

static float least_area(const cell_kit *kit, truth function) {
    float least = INFINITY;
    for (uint32_t i = kit->first_form[(small_truth)function];
         i < kit->first_form[(small_truth)function + 1]; i++) {
        float area = 0;
        for (uint32_t index = 0; index < kit->forms.items[i].count; index++)
            area += kit->families[kit->forms.items[i].gates[index].shape].area;
        least = fminf(least, area);
    }
    return least;
}

bool kit_has_small_adder(const cell_kit *kit) {
    truth parity = truth_variable(0) ^ truth_variable(1);
    float in_gates =
        (2 * fminf(least_area(kit, parity), least_area(kit, ~parity)) + 1) * unit_part(kit)->area;
    EACH(i, kit->pairs)
        if (kit->pairs.items[i]->pin_count == 3 && kit->pairs.items[i]->area < in_gates)
            return true;
    return false;
}
