/* Each entry of the cell table agrees with itself, so that a new one needs no test of its own. */
#include "engine/flow/phases.h"
#include "engine/logic/cells/cell.h"
#include "tests/support/testing.h"

/* Those of the table, and those that the built-in rules describe. */
static rulebook book;
static ARRAY(const cell_type *) compound_cells;

#define EACH_COMPOUND_CELL(type)                                                                   \
    EACH(cell_index, compound_cells)                                                               \
        for (const cell_type *(type) = compound_cells.items[cell_index]; type; (type) = NULL)

/* A signal that no gate drives is -1. */
static void evaluate(const cell_type *type, uint32_t pins, int signals[CELL_SIGNALS]) {
    for (uint32_t i = 0; i < CELL_SIGNALS; i++)
        signals[i] = i < type->input_count ? (int)(pins >> i & 1) : -1;
    EACH_GATE(next, type) {
        uint32_t ones = 0;
        assert_int_equal(strlen((const char *)next->operands),
                         operator_cell(next->operation)->input_count);
        for (const uint8_t *operand = next->operands; *operand; operand++) {
            assert_in_range(signals[signal_index(*operand)], 0, 1);
            ones += (uint32_t)signals[signal_index(*operand)];
        }
        assert_true(signals[signal_index(next->signal)] == -1);
        signals[signal_index(next->signal)] = operator_value(next->operation, ones);
    }
}

static void outputs_are_worth_what_the_inputs_are(void **state) {
    (void)state;
    EACH_COMPOUND_CELL(type) {
        for (uint32_t pins = 0; pins < 1U << type->input_count; pins++) {
            int signals[CELL_SIGNALS], worth = 0;
            evaluate(type, pins, signals);
            for (uint32_t i = 0; i < type->output_count; i++) {
                const cell_output *output = &type->outputs[i];
                int value = signals[signal_index(output->signal)];
                assert_in_range(value, 0, 1);
                if (output->operation)
                    assert_int_equal(value, output->function >> pins & 1);
                worth += value << output->column;
            }
            for (uint32_t i = 0; i < type->input_count; i++)
                worth -= signals[i] << type->input_columns[i];
            assert_int_equal(worth, 0);
        }
    }
}

static void an_area_is_that_of_the_expansion(void **state) {
    (void)state;
    EACH_COMPOUND_CELL(type) {
        uint32_t gates = 0, shares = 0;
        EACH_GATE(next, type)
            gates += operator_area(next->operation);
        for (uint32_t i = 0; i < type->output_count; i++)
            shares += type->outputs[i].area;
        assert_int_equal(gates, type->area);
        assert_int_equal(shares, type->outputs[0].operation ? type->area : 0);
    }
}

static void an_output_that_goes_sideways_ignores_the_last_pin(void **state) {
    (void)state;
    EACH_COMPOUND_CELL(type) {
        uint32_t last = 1U << (type->input_count - 1);
        for (uint32_t pins = 0; pins < last; pins++) {
            int low[CELL_SIGNALS], high[CELL_SIGNALS];
            evaluate(type, pins, low);
            evaluate(type, pins | last, high);
            for (uint32_t i = 0; i < type->output_count; i++) {
                uint32_t signal = signal_index(type->outputs[i].signal);
                assert_true(!type->outputs[i].goes_sideways || low[signal] == high[signal]);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outputs_are_worth_what_the_inputs_are),
        cmocka_unit_test(an_area_is_that_of_the_expansion),
        cmocka_unit_test(an_output_that_goes_sideways_ignores_the_last_pin),
    };
    book = phases_rulebook(false);
    for (uint32_t id = CELL_HALF_ADDER; id < cell_type_count; id++)
        array_push(&compound_cells, &cell_types[id]);
    EACH(id, book)
        if (book.items[id]->cell)
            array_push(&compound_cells, book.items[id]->cell);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    array_free(&compound_cells);
    rulebook_free(&book);
    return failed;
}
