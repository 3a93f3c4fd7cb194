/* Runs each script of samples/debugging as its header says. Its `#>` lines must be printed, in
 * order. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#include <glob.h>

#define FOLDER "samples/debugging"

static void expect_lines(const char *script, const char *printed, const char *name) {
    const char *rest = printed;
    uint32_t count = 0;
    for (const char *line = script; (line = strstr(line, "\n#> ")); count++) {
        line += strlen("\n#> ");
        text wanted = {0};
        text_add_bytes(&wanted, line, strcspn(line, "\n"));
        rest = strstr(rest, text_string(&wanted));
        if (!rest)
            fail_test("%s does not go on to \"%s\":\n%s", name, text_string(&wanted), printed);
        rest += wanted.count;
        array_free(&wanted);
    }
    assert_true(count >= 2);
}

static void run_script(const char *path) {
    char *script = file_contents(path);
    const char *name = path + strlen(FOLDER "/");
    bool plain = strstr(script, "optimult --plain -f");
    assert_contains(script, name);
    outcome ran =
        program_run(FOLDER, NULL, plain ? ARGUMENTS("--plain", "-f", name) : ARGUMENTS("-f", name));
    text printed = {0};
    text_format(&printed, "%s%sexit status %d", ran.output, ran.errors, ran.status);
    expect_lines(script, text_string(&printed), name);
    if (!strstr(script, "#> exit status"))
        expect_status(&ran, 0);
    array_free(&printed);
    outcome_free(&ran);
    free(script);
}

static void each_script_prints_what_it_says(void **state) {
    (void)state;
    glob_t scripts;
    assert_int_equal(glob(FOLDER "/*.script", 0, NULL, &scripts), 0);
    for (size_t i = 0; i < scripts.gl_pathc; i++)
        run_script(scripts.gl_pathv[i]);
    globfree(&scripts);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_script_prints_what_it_says)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
