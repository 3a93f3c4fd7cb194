/* The checker catches planted faults, in the netlist alone and in its trail as well. */
#include "engine/proof/samples.h"
#include "tests/proof/triggers.h"
#include "tests/support/multipliers.h"
#include "tests/support/testing.h"

#include <inttypes.h>

static proof_kind check(specimen *built, failure *error) {
    return proof_check(built->target, &built->circuit, &built->trail, NULL, error);
}

/* Evaluates an unsigned multiplier of up to 32 bits gate by gate, without the engine. */
static uint64_t product_by(const xag *circuit, uint64_t p, uint64_t q) {
    uint32_t width = circuit->input_count / 2;
    literal *values = allocate(xag_wire_count(circuit), sizeof *values);
    for (uint32_t bit = 0; bit < circuit->input_count; bit++)
        values[1 + bit] = (p | q << width) >> bit & 1;
    EACH(index, circuit->gates) {
        gate next = gate_mapped(values, circuit->gates.items[index]);
        values[xag_first_gate(circuit) + index] = next.kind == OP_AND  ? next.left & next.right
                                                  : next.kind == OP_OR ? next.left | next.right
                                                                       : next.left ^ next.right;
    }
    uint64_t product = 0;
    EACH(bit, circuit->outputs)
        product |= (uint64_t)literal_mapped(values, circuit->outputs.items[bit]) << bit;
    free(values);
    return product;
}

static void expect_true_counterexample(const specimen *built, const failure *error) {
    assert_int_equal(error->kind, FAILURE_CHECK);
    const char *p_text = strstr(error->message, "p="), *q_text = strstr(error->message, "q=");
    if (!p_text || !q_text)
        fail_test("no inputs in: %s", error->message);
    uint64_t p = strtoumax(p_text + 2, NULL, 10), q = strtoumax(q_text + 2, NULL, 10);
    assert_int_not_equal(product_by(&built->circuit, p, q), p * q);
}

/* The gates and cells of the last step. */
static id_list gates_of(const specimen *built) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &built->target->terms, &built->steps[1]);
    id_list gates = {0};
    EACH(position, cone.order)
        if (term_children(&built->target->terms, cone.order.items[position]).count >= 2)
            array_push(&gates, cone.order.items[position]);
    term_cone_free(&cone);
    return gates;
}

/* A wire in the gate's place, or another kind of gate. */
static term_id damaged(term_store *terms, term_id sound, uint32_t choice) {
    id_span operands = term_children(terms, sound);
    term_id left = operands.items[0], right = operands.items[1];
    if (choice % 3 < 2)
        return choice % 3 ? right : left;
    return term_make(terms, term_symbol(terms, sound) == OP_OR ? OP_XOR : OP_OR, SPAN(left, right));
}

/* A fault that is not caught must be proved harmless. */
static bool is_caught(specimen *built) {
    failure error = {0};
    proof_kind proof = check(built, &error);
    if (proof == PROOF_NONE) {
        expect_true_counterexample(built, &error);
        return true;
    }
    assert_int_equal(proof, PROOF_FORMAL);
    return false;
}

static uint32_t faults_caught(uint32_t width, uint32_t stride, bool in_trail) {
    uint32_t caught = 0;
    for (uint32_t at = in_trail, end = stride; at < end; at += stride) {
        specimen built;
        specimen_build(&built, width, PRODUCTS_AND, TREE_COMPRESSORS, FINAL_SKLANSKY);
        id_list gates = gates_of(&built);
        end = gates.count;
        require(at < end);
        term_id sound = gates.items[at];
        specimen_plant(&built, sound, damaged(&built.target->terms, sound, at / stride), in_trail);
        caught += is_caught(&built);
        array_free(&gates);
        specimen_free(&built);
    }
    return caught;
}

static void single_gate_faults_are_caught(void **state) {
    (void)state;
    for (int in_trail = 0; in_trail < 2; in_trail++) {
        assert_true(faults_caught(JUST_TOO_WIDE, 23, in_trail) > 30);
        assert_true(faults_caught(32, 151, in_trail) > 30);
    }
}

/* Inverts `victim` on one pair of operands, which the checker must then name. Frees the specimen.
 */
static void expect_operands_found(specimen *built, term_id victim, uint64_t p, uint64_t q,
                                  bool in_trail) {
    term_store *terms = &built->target->terms;
    id_list inputs = {0};
    for (uint32_t bit = 0; bit < built->target->input_count; bit++)
        array_push(&inputs, term_input(terms, bit));
    term_id trigger = term_matching(terms, SPAN_OF(inputs), p | q << inputs.count / 2);
    specimen_flip(built, victim, trigger, in_trail);

    failure error = {0};
    assert_int_equal(check(built, &error), PROOF_NONE);
    expect_true_counterexample(built, &error);
    text expected = {0};
    text_format(&expected, "p=%" PRIu64 " q=%" PRIu64, p, q);
    assert_contains(error.message, text_string(&expected));
    array_free(&expected);
    array_free(&inputs);
    specimen_free(built);
}

static void expect_trigger_found(uint32_t width, bool in_tree, bool in_trail) {
    specimen built;
    specimen_build(&built, width, PRODUCTS_AND, TREE_CELLS, FINAL_SKLANSKY);
    term_store *terms = &built.target->terms;
    term_id victim =
        in_tree ? term_make(terms, OP_AND, SPAN(term_input(terms, 7), term_input(terms, width + 9)))
                : built.steps[1].items[width + 5].term;
    expect_operands_found(&built, victim, 0x9e3779b9U >> (32 - width), 0x7f4a7c15U >> (32 - width),
                          in_trail);
}

static void a_trigger_on_one_input_is_caught(void **state) {
    (void)state;
    expect_trigger_found(EXHAUSTIVE_PROOF_INPUTS / 2, false, false);
    expect_trigger_found(32, false, false);
    expect_trigger_found(32, false, true);
}

/* The witness is then wrong too, on an input that no sample has. */
static void a_trigger_inside_the_tree_is_caught(void **state) {
    (void)state;
    expect_trigger_found(14, true, false);
    expect_trigger_found(14, true, true);
}

/* Switching the trigger is not enough to show it, so only the sweep's counterexample does. */
static void a_trigger_behind_a_multiplexer_is_caught(void **state) {
    (void)state;
    enum { WIDTH = 20 };
    specimen built;
    specimen_build(&built, WIDTH, PRODUCTS_AND, TREE_CELLS, FINAL_SKLANSKY);
    term_store *terms = &built.target->terms;
    id_list inputs = {0};
    for (uint32_t bit = 0; bit < 2 * WIDTH; bit++)
        array_push(&inputs, term_input(terms, bit));
    term_id selector = array_pop(&inputs), sound = built.steps[1].items[0].term;
    term_id trigger = term_matching(terms, SPAN_OF(inputs), UNSAMPLED_PATTERN);
    term_id if_set =
        term_make(terms, OP_AND, SPAN(selector, term_make(terms, OP_XOR, SPAN(sound, trigger))));
    term_id if_clear =
        term_make(terms, OP_AND, SPAN(term_make(terms, OP_NOT, SPAN(selector)), sound));
    specimen_plant(&built, sound, term_make(terms, OP_OR, SPAN(if_set, if_clear)), false);
    assert_true(is_caught(&built));
    array_free(&inputs);
    specimen_free(&built);
}

/* Each bit of both operands is `level`, and the fault is in the lowest or the highest output. */
static void expect_corner_found(bool level) {
    const uint32_t widths[] = {2, 3, 7, JUST_TOO_WIDE - 1, JUST_TOO_WIDE, 32};
    for (uint32_t index = 0; index < COUNT_OF(widths); index++)
        for (uint32_t variant = 0; variant < 4; variant++) {
            uint32_t width = widths[index], output = variant & 1 ? 2 * width - 1 : 0;
            bool in_trail = variant & 2;
            if (in_trail && width < JUST_TOO_WIDE)
                continue;
            uint64_t operand = level ? (UINT64_C(1) << width) - 1 : 0;
            specimen built;
            specimen_build(&built, width, PRODUCTS_AND, TREE_CELLS, FINAL_SKLANSKY);
            expect_operands_found(&built, built.steps[1].items[output].term, operand, operand,
                                  in_trail);
        }
}

static void a_trigger_on_all_zeros_is_caught(void **state) {
    (void)state;
    expect_corner_found(false);
}

static void a_trigger_on_all_ones_is_caught(void **state) {
    (void)state;
    expect_corner_found(true);
}

/* The lowest output is inverted where the result is `product`. The witness stays right. */
static void build_with_product_trigger(specimen *built, uint64_t product, bool in_trail) {
    specimen_build(built, FACTOR_WIDTH, PRODUCTS_AND, TREE_CELLS, FINAL_SKLANSKY);
    id_list outputs = {0};
    EACH(bit, built->steps[1])
        array_push(&outputs, built->steps[1].items[bit].term);
    term_id witness = built->trail.witnesses.items[0];
    term_id trigger = term_matching(&built->target->terms, SPAN_OF(outputs), product);
    specimen_flip(built, built->steps[1].items[0].term, trigger, in_trail);
    built->trail.witnesses.items[0] = witness;
    array_free(&outputs);
}

/* To find the inputs, the checker would have to factor the product of two primes. */
static void a_netlist_that_leaves_its_trail_does_not_pass(void **state) {
    (void)state;
    specimen built;
    build_with_product_trigger(&built, PRODUCT_OF_PRIMES, false);
    failure error = {0};
    assert_int_equal(check(&built, &error), PROOF_NONE);
    assert_int_equal(error.kind, FAILURE_CHECK);
    assert_contains(error.message, "neither proved nor disproved");
    specimen_free(&built);
}

/* The steps have the fault too, and the solver cannot factor its way to it. */
static void an_undecided_step_leaves_the_netlist_to_the_samples(void **state) {
    (void)state;
    enum { WIDTH = FACTOR_WIDTH, LAST_BATCH = 1023 };
    uint64_t planes[2 * WIDTH * BATCH_LANES], operands = 0;
    samples_batch(planes, 2 * WIDTH, LAST_BATCH);
    for (uint32_t bit = 0; bit < 2 * WIDTH; bit++)
        operands |= (planes[bit * BATCH_LANES] & 1) << bit;
    specimen built;
    build_with_product_trigger(&built, operands % (1 << WIDTH) * (operands >> WIDTH), true);
    assert_true(is_caught(&built));
    specimen_free(&built);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_gate_faults_are_caught),
        cmocka_unit_test(a_trigger_on_one_input_is_caught),
        cmocka_unit_test(a_trigger_inside_the_tree_is_caught),
        cmocka_unit_test(a_trigger_behind_a_multiplexer_is_caught),
        cmocka_unit_test(a_trigger_on_all_zeros_is_caught),
        cmocka_unit_test(a_trigger_on_all_ones_is_caught),
        cmocka_unit_test(a_netlist_that_leaves_its_trail_does_not_pass),
        cmocka_unit_test(an_undecided_step_leaves_the_netlist_to_the_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
