/* Random modules go through the whole program, and Icarus Verilog compares what comes out with
 * what went in. OPTIMULT_MODULES sets how many, and OPTIMULT_SEED the first seed. */
#include "tests/formats/drop_in.h"
#include "tests/support/random_verilog.h"

enum { QUICK_MODULES = 16, FULL_SEARCH_EVERY = 23 };

/* Yosys misreads some legal modules and crashes on a few, and the paper's rules cannot finish every
 * array. To say so is right; to write a circuit is not. */
static bool is_fair_refusal(const outcome *ran) {
    if (ran->status == 1)
        return strstr(ran->errors, "differently");
    return ran->status == 2 && (strstr(ran->errors, "Yosys crashed") ||
                                strstr(ran->errors, "cannot reach gates: phase 1"));
}

static bool is_written(const char *source, uint64_t seed) {
    static const char *const settings[] = {"array=auto",  "array=booth", "array=auto",
                                           "array=booth", "array=and",   "ruleset=paper",
                                           "apart=on"};
    const char *path = scratch_file("generated.sv", source);
    outcome ran = run_drop_in(path, settings[seed % COUNT_OF(settings)],
                              seed % FULL_SEARCH_EVERY ? SHORT_SEARCH : FULL_SEARCH);
    if (is_fair_refusal(&ran)) {
        print_message("%s%s", source, ran.errors);
        assert_int_not_equal(access(drop_in_path(), F_OK), 0);
        outcome_free(&ran);
        return false;
    }
    expect_replaced(path, ran);
    return true;
}

static uint64_t number_from_environment(const char *name, uint64_t otherwise) {
    const char *value = getenv(name);
    return value ? strtoull(value, NULL, 10) : otherwise;
}

static void random_modules_behave_as_in_icarus(void **state) {
    uint64_t first = number_from_environment("OPTIMULT_SEED", 0);
    uint64_t count = number_from_environment("OPTIMULT_MODULES", QUICK_MODULES);
    uint64_t written = 0;
    for (uint64_t seed = first; seed < first + count; seed++) {
        char *source = random_module(seed);
        text described = {0};
        text_format(&described, "// OPTIMULT_SEED=%llu\n%s", (unsigned long long)seed, source);
        free(source);
        *state = text_release(&described);
        written += is_written(*state, seed);
        free(*state);
        *state = NULL;
    }
    print_message("%llu of %llu written\n", (unsigned long long)written, (unsigned long long)count);
    assert_true(4 * written >= 3 * count);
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
