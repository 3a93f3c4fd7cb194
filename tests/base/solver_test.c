#include "engine/base/solver.h"
#include "tests/support/testing.h"

enum { SATISFIABLE = 10 };

static void variables_need_no_declaring(void **state) {
    (void)state;
    static const int clauses[] = {1, 70, 0, -1, 0};
    CCaDiCaL *solver = solver_create();
    assert_int_equal(ccadical_get_option(solver, "factor"), 0);
    for (uint32_t index = 0; index < COUNT_OF(clauses); index++)
        ccadical_add(solver, clauses[index]);
    assert_int_equal(ccadical_solve(solver), SATISFIABLE);
    assert_true(ccadical_val(solver, 70) > 0);
    ccadical_release(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(variables_need_no_declaring)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
