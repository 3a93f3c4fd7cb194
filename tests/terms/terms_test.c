/* Terms: their text, their values and their ranges. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "engine/formats/source.h"
#include "engine/logic/terms/simulate.h"
#include "engine/logic/terms/syntax.h"

enum { INPUTS = 7, LANES = 2 };

static design *named(const char *name) {
    failure error;
    design *target = design_load(name, NULL, NULL, &error);
    require_success(target, error);
    return target;
}

static term_id random_term(term_store *terms, uint64_t *seed, uint32_t depth, bool is_bit) {
    if (!depth)
        return random_below(seed, 5) ? term_input(terms, random_below(seed, INPUTS))
                                     : term_constant(terms, random_below(seed, is_bit ? 2 : 9));
    symbol label = OP_NOT + random_below(seed, OP_COUNT - OP_NOT);
    label = is_bit && is_arithmetic(label) ? OP_PICK : label;
    const operator_info *info = operator_of(label);
    uint32_t count = info->arity == ANY_ARITY ? random_below(seed, 4) : (uint32_t)info->arity,
             operands[3];
    for (uint32_t i = 0; i < count; i++)
        operands[i] = info->amount_at == (int)i
                          ? term_constant(terms, random_below(seed, 5))
                          : random_term(terms, seed, depth - 1, info->on_bits);
    return term_make(terms, label, (id_span){operands, count});
}

/* The operators' meaning, in plain integers. */
static uint64_t value_of(const term_store *terms, term_id term, uint32_t inputs) {
    symbol label = term_symbol(terms, term);
    id_span children = term_children(terms, term);
    uint64_t x[3] = {0}, sum = 0, row = 0;
    EACH(i, children) {
        x[i] = value_of(terms, children.items[i], inputs);
        sum += x[i];
        row = 2 * row + x[i];
    }
    uint64_t low_bits = (1ULL << x[0] % 64) - 1;
    const uint64_t values[OP_COUNT] = {
        [OP_CONSTANT] = symbol_payload(label),
        [OP_INPUT] = inputs >> symbol_payload(label) & 1,
        [OP_NOT] = 1 - x[0],
        [OP_AND] = x[0] & x[1],
        [OP_OR] = x[0] | x[1],
        [OP_XOR] = x[0] ^ x[1],
        [OP_HA_SUM] = sum % 2,
        [OP_HA_CARRY] = sum / 2,
        [OP_FA_SUM] = sum % 2,
        [OP_FA_CARRY] = sum / 2,
        [OP_ADD] = sum,
        [OP_MULTIPLY] = x[0] * x[1],
        [OP_SHIFT] = x[0] << x[1] % 64,
        [OP_ROW] = row,
        [OP_SUM] = sum,
        [OP_TRUNC] = x[1] & low_bits,
        [OP_NEGATE] = -x[1] & low_bits,
        [OP_PICK] = x[1] >> x[0] % 64 & 1,
    };
    return values[symbol_operator(label)];
}

static void expect_values(const term_store *terms, term_id term) {
    uint64_t inputs[INPUTS * LANES];
    samples_count_up(inputs, INPUTS, LANES, 0);
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    value_range *ranges = term_cone_ranges(&cone, terms), range = ranges[cone.order.count - 1];
    simulation run = simulation_create(terms, &cone, LANES);
    simulation_run(&run, inputs);
    for (uint32_t sample = 0; sample < 1U << INPUTS; sample++) {
        text printed = {0};
        sliced_print(&printed, simulation_value(&run, term), LANES, sample, false);
        uint64_t wanted = value_of(terms, term, sample);
        assert_int_equal(strtoull(text_string(&printed), NULL, 10), wanted);
        assert_in_range(wanted, (uint64_t)range.low, (uint64_t)range.high);
        array_free(&printed);
    }
    simulation_free(&run);
    free(ranges);
    term_cone_free(&cone);
}

static void random_terms_evaluate_and_print_back(void **state) {
    (void)state;
    design *target = named("umul3x4");
    for (uint64_t trial = 0; trial < 600; trial++) {
        uint64_t seed = trial;
        term_id term = random_term(&target->terms, &seed, 1 + (uint32_t)trial % 3, false);
        expect_values(&target->terms, term);
        text printed = {0};
        term_print(&printed, &target->terms, target, term, UINT32_MAX);
        failure error;
        size_t offset = 0;
        assert_int_equal(
            term_parse(&target->terms, target, "t", text_string(&printed), &offset, &error), term);
        array_free(&printed);
    }
    design_free(target);
}

static void wide_ranges_have_exact_widths(void **state) {
    (void)state;
    value_range bits[200];
    for (uint32_t width = 2; width <= COUNT_OF(bits); width++) {
        bits[width - 1] = bits[0] = (value_range){0, 1};
        value_range row = range_of(OP_ROW, bits, width), amount = {width, width};
        assert_int_equal(range_width(row), width);
        assert_int_equal(range_width(range_of(OP_MULTIPLY, (value_range[]){row, row}, 2)),
                         2 * width);
        assert_int_equal(range_width(range_of(OP_ADD, (value_range[]){row, bits[0]}, 2)),
                         width + 1);
        assert_int_equal(range_width(range_of(OP_SHIFT, (value_range[]){bits[0], amount}, 2)),
                         width + 1);
        assert_int_equal(range_width(range_of(OP_NEGATE, (value_range[]){amount, bits[0]}, 2)),
                         width);
    }
}

static void bad_terms_are_refused_at_their_place(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"(& p0\n  (+ p1 q0))", "t:2:3: '&' takes only bits"},
        {"(& p0)", "t:1:1: '&' takes 2 operands, not 1"},
        {"(nand p0 p1)", "t:1:2: unknown operator 'nand'"},
        {"(| p0 (~ p1)", "t:1:1: this bracket is never closed"},
        {")", "t:1:1: this bracket closes nothing"},
        {"(~ p3)", "t:1:4: 'p3' is not an input bit"},
        {"(<< p0 p1)", "t:1:8: '<<' needs a number"},
        {"(<< (<< p0 900) 900)", "t:1:1: this term can be wider"},
        {"99999999999999999999999", "t:1:1: a number must be below"},
        {"  # nothing", "expected a term"},
    };
    design *target = named("umul3");
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        failure error;
        size_t offset = 0;
        assert_int_equal(term_parse(&target->terms, target, "t", cases[i][0], &offset, &error),
                         NO_TERM);
        assert_contains(error.message, cases[i][1]);
    }
    design_free(target);
}

static void a_long_term_is_printed_from_the_top(void **state) {
    (void)state;
    design *target = named("umul8");
    text printed = {0};
    term_print(&printed, &target->terms, target, target->outputs.items[0].term, 40);
    assert_string_equal(text_string(&printed), "(trunc 16 (* (row ...) (row ...)))");
    array_free(&printed);
    design_free(target);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_terms_evaluate_and_print_back),
        cmocka_unit_test(wide_ranges_have_exact_widths),
        cmocka_unit_test(bad_terms_are_refused_at_their_place),
        cmocka_unit_test(a_long_term_is_printed_from_the_top),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
