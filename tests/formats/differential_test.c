/* Random modules go through the whole program, and Icarus Verilog compares what comes out with
 * what went in. OPTIMULT_MODULES sets how many, and OPTIMULT_SEED the first seed. */
#include "engine/base/hash.h"
#include "tests/formats/drop_in.h"

enum { QUICK_MODULES = 8, FULL_SEARCH_EVERY = 7, WIDEST_OPERAND = 9 };

typedef struct {
    uint64_t seed;
    text source;
    id_list widths; /* of v0, v1, ...: the inputs, then the wires */
} generator;

static uint32_t below(generator *make, uint32_t bound) {
    return random_below(&make->seed, bound);
}

static void add_constant(generator *make) {
    uint32_t width = 1 + below(make, WIDEST_OPERAND), all_ones = (1U << width) - 1;
    uint32_t power = 1U << below(make, width), any = below(make, all_ones + 1);
    const uint32_t values[] = {0, 1, power, all_ones, 1U << (width - 1), any, any};
    const char *sign = below(make, 2) ? "s" : "";
    text_format(&make->source, "%u'%sd%u", width, sign, values[below(make, COUNT_OF(values))]);
}

static void add_operand(generator *make) {
    /* The newest names are likelier, so that wires feed each other. */
    uint32_t first = below(make, make->widths.count), second = below(make, make->widths.count);
    uint32_t name = GREATER(first, second), high = below(make, make->widths.items[name]);
    switch (below(make, 12)) {
    case 0:
    case 1:
        add_constant(make);
        break;
    case 2:
        text_format(&make->source, "v%u[%u:%u]", name, high, below(make, high + 1));
        break;
    case 3:
        text_format(&make->source, "$signed({1'b0, v%u})", name);
        break;
    case 4:
        text_format(&make->source, "$signed({v%u, v%u[%u]})", first, name, high);
        break;
    default:
        text_format(&make->source, "v%u", name);
    }
}

/* In a form, E is a smaller expression, O an operand and D a digit. */
static void add_expression(generator *make, uint32_t depth) {
    static const char *const forms[] = {
        "O * O",  "O * O", "O * O",         "O * O + E",  "E - O * O", "E + E",          "E + E",
        "E - E",  "-E",    "E * O",         "E << D",     "E >>> D",   "E >> D",         "E ^ E",
        "~E & E", "E | O", "O < O ? E : E", "$signed(E)", "O >>> v0",  "O == O ? O : E",
    };
    if (!depth) {
        add_operand(make);
        return;
    }
    text_add(&make->source, "(");
    for (const char *at = forms[below(make, COUNT_OF(forms))]; *at; at++) {
        if (*at == 'E' || *at == 'O')
            add_expression(make, *at == 'E' ? depth - 1 : 0);
        else if (*at == 'D')
            text_format(&make->source, "%u", below(make, 5));
        else
            text_add_bytes(&make->source, at, 1);
    }
    text_add(&make->source, ")");
}

static uint32_t result_width(generator *make) {
    uint32_t both = make->widths.items[0] + make->widths.items[1];
    const uint32_t widths[] = {1, both - 1, both, both + 3};
    return widths[below(make, COUNT_OF(widths))];
}

static void declare(generator *make, const char *kind, uint32_t width) {
    text_format(&make->source, "%s %s[%u:0] ", kind, below(make, 3) ? "signed " : "", width - 1);
}

static char *random_module(uint64_t seed) {
    generator make = {.seed = seed};
    text_add(&make.source, "module generated(\n");
    for (uint32_t inputs = 2 + below(&make, 2); make.widths.count < inputs;) {
        array_push(&make.widths, 1 + below(&make, WIDEST_OPERAND));
        declare(&make, "  input", array_last(&make.widths));
        text_format(&make.source, "v%u,\n", make.widths.count - 1);
    }
    declare(&make, "  output", result_width(&make));
    text_add(&make.source, "plain,\n");
    declare(&make, "  output", result_width(&make));
    text_add(&make.source, "mixed);\n");
    for (uint32_t wires = below(&make, 3); wires > 0; wires--) {
        uint32_t width = result_width(&make);
        declare(&make, "  wire", width);
        text_format(&make.source, "v%u = ", make.widths.count);
        add_expression(&make, 1);
        text_add(&make.source, ";\n");
        array_push(&make.widths, width);
    }
    text_format(&make.source, "  assign plain = v0 * v%u;\n  assign mixed = ", below(&make, 4) > 0);
    add_expression(&make, 1 + below(&make, 2));
    text_add(&make.source, ";\nendmodule\n");
    array_free(&make.widths);
    return text_release(&make.source);
}

static void check_module(const char *source, uint64_t seed) {
    static const char *const settings[] = {"array=auto",  "array=booth", "array=auto",
                                           "array=booth", "array=and",   "ruleset=paper"};
    expect_drop_in(scratch_file("generated.v", source), settings[seed % COUNT_OF(settings)],
                   seed % FULL_SEARCH_EVERY ? SHORT_SEARCH : FULL_SEARCH);
}

static uint64_t number_from_environment(const char *name, uint64_t otherwise) {
    const char *value = getenv(name);
    return value ? strtoull(value, NULL, 10) : otherwise;
}

static void random_modules_behave_as_in_icarus(void **state) {
    uint64_t first = number_from_environment("OPTIMULT_SEED", 0);
    uint64_t count = number_from_environment("OPTIMULT_MODULES", QUICK_MODULES);
    for (uint64_t seed = first; seed < first + count; seed++) {
        char *source = random_module(seed);
        text described = {0};
        text_format(&described, "// OPTIMULT_SEED=%llu\n%s", (unsigned long long)seed, source);
        free(source);
        *state = text_release(&described);
        check_module(*state, seed);
        free(*state);
        *state = NULL;
    }
}

static int show_failed_module(void **state) {
    if (*state)
        print_error("%s", (const char *)*state);
    free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(random_modules_behave_as_in_icarus, show_failed_module),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
