#include "engine/proof/linear.h"

#include "engine/proof/samples.h"
#include "engine/terms/simulate.h"

enum {
    LEAF_LIMIT = 14,
    MONOMIAL_LIMIT = 2048
};

linearity_test linearity_create(const netlist *circuit) {
    linearity_test test = {.view.circuit = circuit,
                           .samples = allocate(netlist_wire_count(circuit), sizeof(uint64_t))};
    samples_random(test.samples + 1, circuit->input_count, 1, 1);
    netlist_simulate(circuit, test.samples, 1);
    return test;
}

void linearity_free(linearity_test *test) {
    window_free(&test->view);
    free(test->samples);
}

/* Values of a netlist's wires, or of those in a window. */
typedef struct {
    const uint64_t *planes;
    uint32_t lanes, rows;
    const uint32_t *places; /* the plane of each wire; NULL if that is its number */
} valuation;

static bool is_set(const valuation *values, uint32_t wire, uint32_t row) {
    uint32_t plane = values->places ? values->places[wire] : wire;
    return sample_value(values->planes, values->lanes, literal_of(plane), row);
}

static coefficient evaluate(const multilinear *sum, const valuation *values, uint32_t row) {
    coefficient total = {0};
    EACH(index, sum->monomials) {
        monomial next;
        bool counts = multilinear_at(sum, index, &next);
        for (uint32_t at = 0; counts && at < next.wires.count; at++)
            counts = is_set(values, next.wires.items[at], row);
        if (counts)
            coefficient_add(total.limbs, next.limbs, 1, sum->limb_count);
    }
    return total;
}

/* Whether the polynomial has one value in all the rows where the wire is 1. */
static bool is_multiple(const multilinear *sum, uint32_t wire, const valuation *values,
                        coefficient *multiple) {
    bool seen = false;
    *multiple = (coefficient){0};
    for (uint32_t row = 0; row < values->rows; row++) {
        if (!is_set(values, wire, row))
            continue;
        coefficient value = evaluate(sum, values, row);
        if (seen && memcmp(&value, multiple, sizeof value) != 0)
            return false;
        *multiple = value;
        seen = true;
    }
    return true;
}

static bool holds_in_window(window *view, const multilinear *sum, uint32_t wire,
                            coefficient *multiple) {
    netlist part = window_extract(view);
    valuation values = {.rows = 1U << part.input_count, .places = view->places.items};
    uint64_t *tables = netlist_truth_tables(&part, &values.lanes);
    values.planes = tables;
    bool holds = is_multiple(sum, wire, &values, multiple);
    free(tables);
    netlist_free(&part);
    return holds;
}

/* The other wires of the polynomial, and `wire` last, since it is the least likely to matter. */
static id_list literals_in(const multilinear *sum, uint32_t wire) {
    id_list literals = {0};
    EACH(index, sum->monomials) {
        monomial next;
        if (multilinear_at(sum, index, &next))
            EACH(at, next.wires)
                if (next.wires.items[at] != wire)
                    array_push(&literals, literal_of(next.wires.items[at]));
    }
    array_push(&literals, literal_of(wire));
    return literals;
}

static bool proves_multiple(window *view, const multilinear *sum, uint32_t wire,
                            coefficient *multiple) {
    do {
        window_tighten(view);
        if (view->leaves.count > LEAF_LIMIT)
            return false;
        if (holds_in_window(view, sum, wire, multiple))
            return true;
    } while (window_refine(view));
    return false;
}

void linearity_simplify(linearity_test *test, multilinear *sum, uint32_t wire) {
    if (sum->monomials.count > MONOMIAL_LIMIT)
        return;
    id_list roots = literals_in(sum, wire);
    valuation sampled = {.planes = test->samples, .lanes = 1, .rows = LANE_SAMPLES};
    coefficient multiple;
    if (roots.count > 1 && is_multiple(sum, wire, &sampled, &multiple)) {
        window_start(&test->view, SPAN_OF(roots));
        if (proves_multiple(&test->view, sum, wire, &multiple)) {
            multilinear_free(sum);
            multilinear_add(sum, (monomial){SPAN(wire), multiple.limbs}, 1);
        }
    }
    array_free(&roots);
}
