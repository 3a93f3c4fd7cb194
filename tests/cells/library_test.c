/* Liberty files are read however a vendor writes them, and bad ones are refused with a reason. */
#include "engine/logic/liberty/library.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <zlib.h>

/* Its delay is `effort` times the load, on a table whose first axis is the load. */
static void add_cell(text *out, const char *name, const char *function, int area, int capacitance,
                     int effort) {
    text_format(out, "cell (\"%s\") { area : %d\n", name, area);
    for (const char *pin = "AB"; *pin; pin++)
        if (strchr(function, *pin))
            text_format(out, " pin(%c){direction:input; capacitance : %d /* each */ ;}\n", *pin,
                        capacitance);
    text_format(out, " pin (Z) { direction : \"output\"; function : \"%s\"; timing () {\n",
                function);
    const char *const tables[] = {"cell_rise", "cell_fall", "rise_transition", "fall_transition"};
    for (uint32_t index = 0; index < COUNT_OF(tables); index++)
        text_format(out, "  %s (by_load) { values ( \\\n \"0, 0\", \\\r\n \"%d, %d\" ); }\n",
                    tables[index], effort, effort);
    text_add(out, "}}}\n");
}

static text named_library(const char *name, const char *inverter, const char *xor_function,
                          int xor_effort) {
    text out = {0};
    text_format(&out,
                "\xef\xbb\xbf/* a { vendor */ // and ( its notice\n"
                "library (\"%s\") { capacitive_load_unit (10, ff);\n"
                " input_voltage (io) { vil : VDD / 3; }\n"
                " lu_table_template (by_load) { variable_1 : total_output_net_capacitance;\n"
                "  variable_2 : input_net_transition; index_1 (\"0, 1\"); index_2 (\"0, 9\"); }\n",
                name);
    add_cell(&out, "weak", "A'", 1, 1, 8);
    add_cell(&out, inverter, "!(A)", 4, 8, 1);
    add_cell(&out, "double", "!A", 2, 2, 4);
    add_cell(&out, "buffer", "A", 2, 1, 8);
    add_cell(&out, "nand", "(A B)'", 2, 1, 8);
    add_cell(&out, "slow_nand", "!A | !B", 2, 1, 30);
    add_cell(&out, "nor", "!A&!B", 2, 1, 12);
    add_cell(&out, "xor", xor_function, 2, 1, xor_effort);
    text_add(&out, "}\n");
    return out;
}

static text library_with(const char *xor_function, int xor_effort) {
    return named_library("tiny", "strong", xor_function, xor_effort);
}

static cell_library *read_library(const char *path) {
    failure error;
    cell_library *library = cell_library_read(path, "", &error);
    require_success(library, error);
    return library;
}

static delay xor_delay_of(const char *xor_function, int xor_effort) {
    text source = library_with(xor_function, xor_effort);
    cell_library *library = read_library(scratch_file("tiny.lib", text_string(&source)));
    delay found = library->xor_delay;
    cell_library_free(library);
    array_free(&source);
    return found;
}

static void an_xor_is_timed_against_the_fastest_nand_and_nor(void **state) {
    (void)state;
    assert_int_equal(xor_delay_of("A^B", 23), 230);
    assert_int_equal(xor_delay_of("(A*B) + (!A B')", 21), 210);
    assert_int_equal(xor_delay_of("A^B", 5), 200);
    assert_int_equal(xor_delay_of("A^B", 90), 250);
    assert_int_equal(xor_delay_of("A & !B", 21), 250);
    assert_int_equal(xor_delay_of("((A ^ ) B", 21), 250);
}

static const char *gzipped(const char *name, const text *contents) {
    gzFile file = gzopen(scratch_path(name), "wb");
    require(file && gzputs(file, text_string(contents)) > 0);
    gzclose(file);
    return scratch_path(name);
}

static void an_unknown_library_is_driven_by_its_double_inverter(void **state) {
    (void)state;
    text source = library_with("A^B", 23);
    cell_library *library = read_library(gzipped("tiny.lib.gz", &source));
    assert_string_equal(library->name, "tiny");
    assert_string_equal(library->driver, "double");
    assert_true(library->load == 20);
    cell_library_free(library);
    array_free(&source);
}

static void a_known_boundary_is_for_its_own_library_only(void **state) {
    (void)state;
    static const struct {
        const char *library, *inverter, *driver;
        double load;
    } cases[] = {
        {"osu018_stdcells", "INVX2", "INVX2", 30},
        {"osu035_stdcells", "INVX2", "INVX2", 30},
        {"osu05_stdcells", "INVX2", "INVX2", 30},
        {"NangateOpenCellLibrary", "INV_X2", "INV_X2", 3},
        {"NangateOpenCellLibrary_slow", "INV_X2", "INV_X2", 3},
        {"merged", "INVx2_ASAP7_75t_R", "INVx2_ASAP7_75t_R", 1},
        {"sky130_fd_sc_hd__ss_100C_1v60", "sky130_fd_sc_hd__inv_2", "sky130_fd_sc_hd__inv_2", 5},
        {"tiny", "INVX2", "double", 20},
        {"tiny", "INV_X2", "double", 20},
        {"osu018_stdcells", "INV_X2", "double", 20},
    };
    for (uint32_t index = 0; index < COUNT_OF(cases); index++) {
        text source = named_library(cases[index].library, cases[index].inverter, "A^B", 23);
        cell_library *library = read_library(scratch_file("known.lib", text_string(&source)));
        assert_string_equal(library->driver, cases[index].driver);
        assert_true(library->load == cases[index].load);
        cell_library_free(library);
        array_free(&source);
    }
}

static void expect_refusal(const char *path, const char *reason) {
    failure error = {0};
    assert_null(cell_library_read(path, "", &error));
    assert_int_equal(error.kind, FAILURE_INPUT);
    assert_contains(error.message, path);
    assert_contains(error.message, reason);
}

static void bad_libraries_are_refused(void **state) {
    (void)state;
    expect_refusal(scratch_path("absent.lib"), "No such file");
    expect_refusal(scratch_path("."), "not a file");
    static const char *const cases[][2] = {
        {"", "not a Liberty file"},
        {"module m; endmodule", "not a Liberty file"},
        {"library (a) {\n cell (b) {\n", "bad.lib:2:"},
        {"library (a) {\n\n area = 3;\n}", "bad.lib:3:"},
        {"library (a) { comment : \"open; }", "never ends"},
        {"library (a { }", "has no `)`"},
        {"library (a) { cell (b) { pin (A) { direction : input; } } }", "no usable inverter"},
    };
    for (uint32_t index = 0; index < COUNT_OF(cases); index++)
        expect_refusal(scratch_file("bad.lib", cases[index][0]), cases[index][1]);
    expect_refusal(scratch_file("bad.lib.gz", "\x1f\x8b\x08 cut short"), "damaged or cut short");
}

static void a_library_cut_anywhere_is_refused(void **state) {
    (void)state;
    text source = library_with("A^B", 23);
    for (source.count -= 2; source.count > 7; source.count -= 7)
        expect_refusal(scratch_file("cut.lib", text_string(&source)), "");
    array_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_xor_is_timed_against_the_fastest_nand_and_nor),
        cmocka_unit_test(an_unknown_library_is_driven_by_its_double_inverter),
        cmocka_unit_test(a_known_boundary_is_for_its_own_library_only),
        cmocka_unit_test(bad_libraries_are_refused),
        cmocka_unit_test(a_library_cut_anywhere_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
