/* The built program reaches exactly the sizes that another engine does on each workload. */
#include "tests/support/program.h"
#include "tests/support/testing.h"
#include "tests/support/workload.h"

static void check_folder(const char *folder, const char *setting) {
    workload_list list = workloads_in(folder);
    assert_true(list.count >= 2);
    EACH(i, list) {
        const workload *work = &list.items[i];
        outcome ran = OPTIMULT("--plain", "--set", setting, "--rules", work->rules, work->terms,
                               "-c", work->script, "--json");
        expect_status(&ran, 0);
        if (!workload_agrees(work, outcome_reply(&ran, -1)))
            fail_test("%s has other sizes than expected:\n%s", work->name, ran.output);
        outcome_free(&ran);
    }
    workloads_free(&list);
}

static void the_workloads_have_their_exact_sizes(void **state) {
    (void)state;
    check_folder(WORKLOAD_FOLDER, "threads=1");
}

static void so_do_rules_with_repeated_variables_and_constants(void **state) {
    (void)state;
    check_folder(LAWS_FOLDER, "threads=2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_workloads_have_their_exact_sizes),
        cmocka_unit_test(so_do_rules_with_repeated_variables_and_constants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
