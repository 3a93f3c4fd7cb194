/* The modules in tests/data/rtl, from source to result. The benchmark does the same with the full
 * search, for more modules, and measures them. */
#include "tests/formats/drop_in.h"

#include <glob.h>

static void check_modules(const char *setting) {
    glob_t found;
    require(!glob("tests/data/rtl/*.v", 0, NULL, &found));
    for (size_t i = 0; i < found.gl_pathc; i++)
        expect_drop_in(found.gl_pathv[i], setting, SHORT_SEARCH);
    globfree(&found);
}

static void each_module_is_replaced(void **state) {
    (void)state;
    check_modules("array=auto");
    expect_drop_in("tests/data/shapes/odd_ports.v", "array=auto", SHORT_SEARCH);
    expect_drop_in("tests/data/shapes/shift_and_add.v", "array=auto", SHORT_SEARCH);
}

static void each_module_is_replaced_with_booth(void **state) {
    (void)state;
    check_modules("ruleset=booth");
    expect_drop_in("tests/data/shapes/squared_distance.v", "ruleset=booth", SHORT_SEARCH);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_module_is_replaced),
        cmocka_unit_test(each_module_is_replaced_with_booth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
