/* What the program designs above the exhaustive limit is proved, whatever its shape. */
#include "tests/support/program.h"
#include "tests/support/testing.h"

static void expect_formal(const char *source, const char *option) {
    outcome ran = OPTIMULT(source, "--set", option, "--json", "-o", scratch_path("proved.v"));
    expect_status(&ran, 0);
    assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "formal");
    outcome_free(&ran);
}

static void the_full_method_is_proved(void **state) {
    (void)state;
    expect_formal("smul16x9", "array=booth");
    expect_formal("mac7", "ruleset=paper");
}

static void a_divided_product_is_proved(void **state) {
    (void)state;
    expect_formal("umul17x8", "divide-width=6");
}

static void words_inside_words_are_proved(void **state) {
    (void)state;
    expect_formal(scratch_file("nested.v",
                               "module nested(input signed [8:0] x, y, k, input [7:0] c, input s,\n"
                               "              output [8:0] high, narrow, output signed [17:0] m,\n"
                               "              output signed [18:0] scaled);\n"
                               "  wire signed [9:0] difference = x - y;\n"
                               "  wire signed [18:0] product = difference * k;\n"
                               "  wire [5:0] cut = x * c;\n"
                               "  assign high = product[18:10];\n"
                               "  assign narrow = cut + c;\n"
                               "  assign m = (s ? x : ~y) * k;\n"
                               "  assign scaled = x * -10'sd341 + y * y;\n"
                               "endmodule\n"),
                  "ruleset=dadda");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_full_method_is_proved),
        cmocka_unit_test(a_divided_product_is_proved),
        cmocka_unit_test(words_inside_words_are_proved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
