#include "engine/proof/linear.h"

#include "engine/logic/terms/simulate.h"
#include "engine/proof/miter.h"
#include "engine/proof/samples.h"
#include "engine/proof/tally.h"

enum {
    SAMPLE_LANES = 16,
    LEAF_LIMIT = 10,
    MONOMIAL_LIMIT = 512,
    COMPRESSOR_DEPTH = 5,
    MISS_LIMIT = 64, /* vain calls of the solver */
};

static const effort solver_effort = {.doublings = 3, .conflicts = 1000};

struct linearity_test {
    linearity_kind kind;
    xag_builder scratch;     /* the circuit, and after it the gates of questions to the solver */
    ARRAY(bool) is_original; /* by wire */
    uint64_t *samples;
    window view, below;
    uint32_t misses;
    cancel_flag cancel;
};

linearity_test *linearity_create(const xag *circuit, linearity_kind kind, cancel_flag cancel) {
    linearity_test *test = allocate(1, sizeof *test);
    test->scratch = builder_from(circuit);
    assert(test->scratch.circuit.gates.count == circuit->gates.count);
    while (test->is_original.count < xag_wire_count(circuit))
        array_push(&test->is_original, true);
    test->samples = allocate((size_t)xag_wire_count(circuit) * SAMPLE_LANES, sizeof(uint64_t));
    samples_random(test->samples + SAMPLE_LANES, circuit->input_count, SAMPLE_LANES, 1);
    xag_simulate(circuit, test->samples, SAMPLE_LANES);
    test->view.circuit = test->below.circuit = &test->scratch.circuit;
    test->kind = kind;
    test->cancel = cancel;
    return test;
}

void linearity_free(linearity_test *test) {
    builder_free(&test->scratch);
    array_free(&test->is_original);
    free(test->samples);
    window_free(&test->view);
    window_free(&test->below);
    free(test);
}

/* Is `factor` constant wherever `condition` is 1? */
typedef struct {
    multilinear factor;
    literal condition;
    coefficient constant; /* the answer, or the guess so far */
} question;

/* Values of a netlist's wires, or of those in a window. */
typedef struct {
    const uint64_t *planes;
    uint32_t lanes, rows;
    const uint32_t *places; /* the plane of each wire; NULL if that is its number */
} valuation;

static bool is_set(const valuation *values, literal signal, uint32_t row) {
    if (values->places)
        signal = literal_of(values->places[literal_wire(signal)]) ^ (signal & 1);
    return sample_value(values->planes, values->lanes, signal, row);
}

static coefficient evaluate(const multilinear *sum, const valuation *values, uint32_t row) {
    coefficient total = {0};
    EACH(index, sum->monomials) {
        monomial next;
        bool counts = multilinear_at(sum, index, &next);
        for (uint32_t at = 0; counts && at < next.wires.count; at++)
            counts = is_set(values, literal_of(next.wires.items[at]), row);
        if (counts)
            coefficient_add(total.limbs, next.limbs, 1, sum->limb_count);
    }
    return total;
}

static bool holds_on(question *asked, const valuation *values) {
    bool seen = false;
    asked->constant = (coefficient){0};
    for (uint32_t row = 0; row < values->rows; row++) {
        if (!is_set(values, asked->condition, row))
            continue;
        coefficient value = evaluate(&asked->factor, values, row);
        if (seen && memcmp(&value, &asked->constant, sizeof value) != 0)
            return false;
        asked->constant = value;
        seen = true;
    }
    return true;
}

static bool holds_in_window(question *asked, window *view) {
    xag part = window_extract(view);
    valuation values = {.rows = 1U << part.input_count, .places = view->places.items};
    uint64_t *tables = xag_truth_tables(&part, &values.lanes);
    values.planes = tables;
    bool holds = holds_on(asked, &values);
    free(tables);
    xag_free(&part);
    return holds;
}

static bool table_proves(question *asked, window *view) {
    id_list roots = {0};
    EACH(index, asked->factor.monomials) {
        monomial next;
        if (multilinear_at(&asked->factor, index, &next))
            EACH(at, next.wires)
                array_push(&roots, literal_of(next.wires.items[at]));
    }
    array_push(&roots, asked->condition);
    window_start(view, SPAN_OF(roots));
    array_free(&roots);
    do {
        window_tighten(view);
        if (view->leaves.count > LEAF_LIMIT)
            return false;
        if (holds_in_window(asked, view))
            return true;
    } while (window_refine(view));
    return false;
}

/* Writes the coefficient in signed digits, since a small negative one is nearly all ones. */
static void add_monomial(tally *total, xag_builder *builder, monomial addend, bool negative) {
    literal all = LITERAL_TRUE;
    EACH(index, addend.wires)
        all = builder_gate(builder, OP_AND, all, literal_of(addend.wires.items[index]));
    bool carry = false;
    EACH(column, *total) {
        bool is_odd = coefficient_bit(addend.limbs, column) != carry;
        if (is_odd) {
            carry = column + 1 < total->count && coefficient_bit(addend.limbs, column + 1);
            tally_add(total, all, column, negative != carry);
        }
    }
}

/* A signal that is 1 where the guess is wrong. */
static literal build_mismatch(xag_builder *builder, const question *asked) {
    tally difference = tally_create(asked->factor.limb_count * LIMB_BITS);
    add_monomial(&difference, builder, (monomial){EMPTY_SPAN, asked->constant.limbs}, true);
    EACH(index, asked->factor.monomials) {
        monomial next;
        if (multilinear_at(&asked->factor, index, &next))
            add_monomial(&difference, builder, next, false);
    }
    id_list bits = tally_reduce(&difference, builder);
    literal any = LITERAL_FALSE;
    EACH(bit, bits)
        any = builder_gate(builder, OP_OR, any, bits.items[bit]);
    array_free(&bits);
    tally_free(&difference);
    return builder_gate(builder, OP_AND, any, asked->condition);
}

static bool solver_proves(linearity_test *test, const question *asked) {
    literal mismatch = build_mismatch(&test->scratch, asked);
    array_resize(&test->is_original, xag_wire_count(&test->scratch.circuit));
    window_start(&test->view, SPAN(mismatch, LITERAL_FALSE));
    window_descend(&test->view, test->is_original.items, UINT32_MAX);
    bool proved = miter_settle(&test->view, solver_effort, NULL, test->cancel) == VERDICT_EQUAL;
    test->misses += !proved;
    return proved;
}

/* A compressor's input is not made from what multiplies it, as its inner wires are. */
static bool is_made_from_window(linearity_test *test, uint32_t wire) {
    window_start(&test->below, SPAN(literal_of(wire)));
    for (int level = 0; level < COMPRESSOR_DEPTH; level++)
        window_widen(&test->below, test->below.leaves.count);
    return windows_overlap(&test->below, &test->view);
}

/* Each way of proof is tried only after enough samples to be worth its cost. */
static bool proves_constant(linearity_test *test, question *asked, uint32_t wire) {
    valuation sampled = {.planes = test->samples, .lanes = SAMPLE_LANES, .rows = LANE_SAMPLES};
    if (!holds_on(asked, &sampled))
        return false;
    bool proved = table_proves(asked, &test->view);
    if (test->kind == LINEAR_CAUTIOUS)
        return proved && !is_made_from_window(test, wire);
    sampled.rows *= SAMPLE_LANES;
    return proved ||
           (test->misses < MISS_LIMIT && holds_on(asked, &sampled) && solver_proves(test, asked));
}

static bool is_constant(const multilinear *sum) {
    monomial next;
    EACH(index, sum->monomials)
        if (multilinear_at(sum, index, &next) && next.wires.count)
            return false;
    return true;
}

void linearity_simplify(linearity_test *test, multilinear *factor, uint32_t wire) {
    assert(wire);
    if (is_constant(factor) || factor->monomials.count > MONOMIAL_LIMIT)
        return;
    question asked = {.factor = *factor,
                      .condition = test->kind == LINEAR_CAUTIOUS ? LITERAL_TRUE : literal_of(wire)};
    if (proves_constant(test, &asked, wire)) {
        multilinear_free(factor);
        multilinear_add(factor, (monomial){EMPTY_SPAN, asked.constant.limbs}, 1);
    }
}
