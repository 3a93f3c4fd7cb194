/* Faults planted in the reader, the writers and the prover never reach a file. The linker puts the
 * functions below in the way of the real ones: see flow.mk. */
#include "engine/flow/delivery.h"
#include "engine/formats/verilog/rtl.h"
#include "engine/services/saving/saving.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <unistd.h>

static struct {
    bool drops_inverters, extends_with_zeros, finds_no_proof;
    const char *replaced, *replacement; /* in the text of a file */
} planted;

typedef void printer(text *, const netlist *, const design *, netlist_format, const char *);
printer real_print __asm__("__real_netlist_print"), faulty_print __asm__("__wrap_netlist_print");

void faulty_print(text *out, const netlist *circuit, const design *target, netlist_format format,
                  const char *header) {
    netlist copy = *circuit;
    copy.pins = (id_list){0};
    array_append(&copy.pins, circuit->pins);
    for (uint32_t i = 0; planted.drops_inverters && i < copy.pins.count; i++)
        copy.pins.items[i] &= ~1U;
    real_print(out, &copy, target, format, header);
    array_free(&copy.pins);
    if (!planted.replaced)
        return;
    char *whole = text_release(out);
    const char *place = strstr(whole, planted.replaced);
    require(place);
    text_format(out, "%.*s%s%s", (int)(place - whole), whole, planted.replacement,
                place + strlen(planted.replaced));
    free(whole);
}

typedef bool reader(rtl_module *, const project *, json_t *, failure *);
reader real_read __asm__("__real_rtl_read"), faulty_read __asm__("__wrap_rtl_read");

bool faulty_read(rtl_module *flat, const project *sources, json_t *module, failure *error) {
    bool read = real_read(flat, sources, module, error);
    for (uint32_t i = 0; planted.extends_with_zeros && i < flat->cells.count; i++) {
        id_list *nets = &flat->cells.items[i].inputs[0];
        for (uint32_t bit = nets->count; bit > 1 && nets->items[bit - 1] == nets->items[bit - 2];)
            nets->items[--bit] = NET_ZERO;
    }
    return read;
}

typedef proof_kind prover(design *, const xag *, const proof_trail *, cancel_flag, failure *);
prover real_check __asm__("__real_proof_check"), faulty_check __asm__("__wrap_proof_check");

proof_kind faulty_check(design *target, const xag *circuit, const proof_trail *trail,
                        cancel_flag cancel, failure *error) {
    proof_kind proof = real_check(target, circuit, trail, cancel, error);
    return planted.finds_no_proof ? PROOF_SAMPLED : proof;
}

static exploration *finished(const char *name, failure *error) {
    options settings = options_default(false);
    settings.ruleset = RULESET_DADDA;
    design_request request = request_of(name, NULL);
    exploration *run = exploration_open(&request, &settings, NULL, error);
    request_free(&request);
    if (run)
        require_success(exploration_finish(run, error), *error);
    return run;
}

static void expect_refusal(exploration *run, const char *name, const char *part) {
    failure error;
    const char *path = scratch_path(name);
    unlink(path);
    assert_false(exploration_write(run, exploration_best(run), path, &error));
    assert_int_equal(error.kind, FAILURE_CHECK);
    assert_contains(error.message, part);
    assert_int_not_equal(access(path, F_OK), 0);
}

static void a_writer_that_drops_inverters_is_caught(void **state) {
    (void)state;
    static const char *const designs[] = {"smul4", "smul16"};
    static const char *const files[] = {"out.v", "out.blif", "out.aig", "out.aag"};
    for (uint32_t i = 0; i < COUNT_OF(designs); i++) {
        failure error;
        exploration *run = finished(designs[i], &error);
        require_success(run, error);
        for (uint32_t j = 0; j < COUNT_OF(files); j++) {
            require_success(
                exploration_write(run, exploration_best(run), scratch_path(files[j]), &error),
                error);
            planted.drops_inverters = true;
            expect_refusal(run, files[j], "the circuit is wrong: r[");
            planted.drops_inverters = false;
        }
        exploration_free(run);
    }
}

static void a_file_with_other_ports_or_bad_syntax_is_caught(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {"out.v", "signed [3:0] p", "[3:0] p", "a port is not as in the design"},
        {"out.v", "[3:0] q", "[0:3] q", "a port is not as in the design"},
        {"out.v", "module smul4", "module smul", "another name"},
        {"out.v", "    assign r[7]", "//  assign r[7]", "an output is not assigned"},
        {"out.v", "assign r[7]", "assign r[6]", "no output, or twice"},
        {"out.v", "wire n2 ", "wire n1 ", "defined twice"},
        {"out.v", "endmodule", "", "its syntax is wrong"},
        {"out.v", "endmodule", "endmodule module", "something follows"},
        {"out.v", "p[1] ", "p[2] ", "the circuit is wrong"},
        {"out.blif", "p[0] p[1]", "p[1] p[0]", "a port is not as in the design"},
        {"out.blif", "11 1", "11 0", "a cover is malformed"},
        {"out.blif", "11 1", "1- 1", "the circuit is wrong"},
        {"out.aag", "i0 p[0]", "i0 q[0]", "a port is not as in the design"},
        {"out.aag", " 8 0 8 ", " 8 1 8 ", "out of place"},
    };
    failure error;
    exploration *run = finished("smul4", &error);
    require_success(run, error);
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        planted.replaced = cases[i][1];
        planted.replacement = cases[i][2];
        expect_refusal(run, cases[i][0], cases[i][3]);
    }
    exploration_free(run);
}

static void expect_all_caught(exploration *run, const char *const (*cases)[3], uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        planted.replaced = cases[i][0];
        planted.replacement = cases[i][1];
        expect_refusal(run, "out.v", cases[i][2]);
    }
    exploration_free(run);
}

static void a_register_that_is_written_wrongly_is_caught(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"(negedge clk)", "(posedge clk)", "register"},
        {"if (!rst_n)", "if (rst_n)", "register"},
        {" or negedge rst_n", "", "does not read back"},
        {"10'b0000000101", "10'b0000000100", "register"},
        {"if (enable) acc", "if (load) acc", "register"},
        {"count = 4'b1010", "count = 4'b0101", "register"},
        {"initial count = 4'b1010;", "", "register"},
        {"initial late = 0", "initial count = 0", "register"},
        {"late <= late_next", "late <= both_next", "register"},
        {"count_next[0] = ~", "count_next[0] = ", "the circuit is wrong"},
    };
    failure error;
    exploration *run = finished("tests/data/registers/every_kind.v", &error);
    require_success(run, error);
    expect_all_caught(run, cases, COUNT_OF(cases));
}

static void a_pipeline_that_skips_a_rank_is_caught(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"r[0] = rank2[0]", "r[0] = rank1[0]", "comes in another cycle"},
        {"r[0] = rank2[0]", "r[0] = ~rank2[0]", "an output has changed"},
        {"r[0] = rank2[0]", "r[0] = rank2[1]", "an output has changed"},
        {"(posedge clk)", "(negedge clk)", "register"},
    };
    failure error;
    exploration *run = finished("umul4", &error);
    require_success(run, error);
    require_success(exploration_set(run, "latency", "2", &error), error);
    expect_all_caught(run, cases, COUNT_OF(cases));
}

/* The checker's own reader knows no keywords. */
static void a_netlist_that_icarus_cannot_run_is_caught(void **state) {
    (void)state;
    failure error;
    exploration *run = finished("samples/designs/umul3.v", &error);
    require_success(run, error);
    planted.replaced = "    assign r[0]";
    planted.replacement = "    wire always = n1 & n1;\n    assign r[0]";
    expect_refusal(run, "out.v", "Icarus Verilog cannot run the netlist");
    exploration_free(run);
}

static void a_wrong_sign_extension_in_the_import_is_caught(void **state) {
    (void)state;
    static const char *const files[] = {"samples/designs/smul8.v", "samples/designs/smul16.v"};
    planted.extends_with_zeros = true;
    for (uint32_t i = 0; i < COUNT_OF(files); i++) {
        failure error;
        assert_null(finished(files[i], &error));
        assert_int_equal(error.kind, FAILURE_CHECK);
        assert_contains(error.message, "differently: for p=-");
    }
}

static void require_proof_refuses_a_sampled_circuit(void **state) {
    (void)state;
    failure error;
    exploration *run = finished("umul13", &error);
    require_success(run, error);
    planted.finds_no_proof = true;
    const char *path = scratch_path("out.v");
    require_success(exploration_write(run, exploration_best(run), path, &error), error);
    require_success(exploration_set(run, "require-proof", "on", &error), error);
    expect_refusal(run, "out.v", "require-proof is on");
    exploration_free(run);
    planted.finds_no_proof = false;
    expect_outcome(
        OPTIMULT("umul13", "--set", "require-proof=on", "--set", "ruleset=dadda", "-o", path), 0,
        "");
}

static int remove_faults(void **state) {
    (void)state;
    memset(&planted, 0, sizeof planted);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_writer_that_drops_inverters_is_caught, remove_faults),
        cmocka_unit_test_teardown(a_file_with_other_ports_or_bad_syntax_is_caught, remove_faults),
        cmocka_unit_test_teardown(a_register_that_is_written_wrongly_is_caught, remove_faults),
        cmocka_unit_test_teardown(a_pipeline_that_skips_a_rank_is_caught, remove_faults),
        cmocka_unit_test_teardown(a_netlist_that_icarus_cannot_run_is_caught, remove_faults),
        cmocka_unit_test_teardown(a_wrong_sign_extension_in_the_import_is_caught, remove_faults),
        cmocka_unit_test_teardown(require_proof_refuses_a_sampled_circuit, remove_faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
