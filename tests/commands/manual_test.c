/* The manual, the man page and the completion say what the program does. */
#include "tests/support/testing.h"

#include "engine/logic/liberty/library.h"
#include "tests/support/program.h"

#include <glob.h>
#include <unistd.h>

static char *generated(const char *kind) {
    outcome ran = OPTIMULT("--generate", kind);
    expect_status(&ran, 0);
    char *page = duplicate_string(ran.output);
    outcome_free(&ran);
    return page;
}

static void the_reference_is_what_the_tables_give(void **state) {
    (void)state;
    char *manual = file_contents("tui/README.md"), *reference = generated("markdown");
    const char *start = strstr(manual, "### Command line\n");
    assert_contains(reference, "| `step [N]` |");
    if (!start || strcmp(start, reference) != 0)
        fail_test("the reference in tui/README.md is out of date; run `make manual`");
    free(manual);
    free(reference);
}

/* Returns what the line printed. */
static char *run_example(const char *line) {
    text script = {0};
    text_format(&script, "optimult() { \"$OPTIMULT\" \"$@\"; }; %s", line);
    outcome ran = tool_run(scratch_path(""), NULL, ARGUMENTS("sh", "-c", text_string(&script)));
    expect_status(&ran, 0);
    char *output = duplicate_string(ran.output);
    outcome_free(&ran);
    array_free(&script);
    return output;
}

/* In a console block "$ " begins a command, and any other line is part of what it prints. */
static uint32_t run_examples_of(const char *path) {
    char *manual = file_contents(path), *rest, *output = duplicate_string("");
    uint32_t examples = 0;
    bool inside = false;
    for (char *line = strtok_r(manual, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (strncmp(line, "```", 3) == 0) {
            inside = strcmp(line, "```console") == 0;
        } else if (inside && strncmp(line, "$ ", 2) == 0) {
            free(output);
            output = run_example(line + 2);
            examples++;
        } else if (inside) {
            assert_contains(output, line);
        }
    }
    free(output);
    free(manual);
    return examples;
}

static void link_into_scratch(const char *target, const char *name) {
    char *absolute = realpath(target, NULL);
    require(absolute && !symlink(absolute, scratch_path(name)));
    free(absolute);
}

static void the_examples_run_and_print_what_is_shown(void **state) {
    (void)state;
    link_into_scratch("samples", "samples");
    link_into_scratch(cell_library_fallback(), "cells.lib");
    glob_t pages;
    require(!glob("{,{engine,views,tui,samples}/{,*/,*/*/}}README.md", GLOB_BRACE, NULL, &pages));
    uint32_t examples = 0;
    for (size_t index = 0; index < pages.gl_pathc; index++)
        examples += run_examples_of(pages.gl_pathv[index]);
    globfree(&pages);
    assert_true(examples >= 20);
}

static void expect_names(const char *page, const char *before, const char *after) {
    outcome listed = commands_on("usqr2", "help; set");
    const json_t *rows = json_object_get(outcome_reply(&listed, 0), "commands");
    json_t *names = json_object_get(outcome_reply(&listed, 1), "options"), *value;
    for (size_t index = 0; index < json_array_size(rows); index++)
        json_object_set_new(names, field_string(json_array_get(rows, index), "name"), json_null());
    const char *name;
    json_object_foreach(names, name, value) {
        text entry = {0};
        text_format(&entry, "%s%s%s", before, name, after);
        assert_contains(page, text_string(&entry));
        array_free(&entry);
    }
    outcome_free(&listed);
}

static void the_man_page_formats_cleanly_and_lists_everything(void **state) {
    (void)state;
    char *page = generated("man");
    outcome ran = tool_run(NULL, page, ARGUMENTS("groff", "-man", "-ww", "-Tascii", "-P-cbou"));
    expect_status(&ran, 0);
    assert_string_equal(ran.errors, "");
    expect_names(ran.output, "\n       ", "");
    outcome_free(&ran);
    free(page);
}

static void expect_completion(const char *words, const char *expected) {
    text script = {0};
    text_format(&script,
                ". ./completion; COMP_WORDS=(optimult %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                "_optimult; echo \"${COMPREPLY[*]}\"",
                words);
    outcome ran = tool_run(scratch_path(""), NULL, ARGUMENTS("bash", "-c", text_string(&script)));
    assert_string_equal(ran.errors, "");
    assert_string_equal(ran.output, expected);
    outcome_free(&ran);
    array_free(&script);
}

static void bash_completes_flags_options_commands_and_files(void **state) {
    (void)state;
    char *script = generated("bash");
    expect_names(script, "[", "]=");
    scratch_file("completion", script);
    scratch_file("zebra.sv", "");
    scratch_file("zebra.txt", "");
    expect_completion("--pl", "--plain\n");
    expect_completion("--set rules", "ruleset=\n");
    expect_completion("--set ruleset = pa", "paper\n");
    expect_completion("--set provenance =", "off on\n");
    expect_completion("-c veri", "verify\n");
    expect_completion("--json zeb", "zebra.sv\n");
    expect_completion("--rules zebra.t", "zebra.txt\n");
    free(script);
}

static void help_describes_commands_and_options(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("-c", "help step"), 0, "step [N]  (key s)");
    expect_outcome(OPTIMULT("-c", "help threads"), 0, "1 to 64");
    expect_outcome(OPTIMULT("-c", "help histroy"), 2, "did you mean 'history'?");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_is_what_the_tables_give),
        cmocka_unit_test(the_examples_run_and_print_what_is_shown),
        cmocka_unit_test(the_man_page_formats_cleanly_and_lists_everything),
        cmocka_unit_test(bash_completes_flags_options_commands_and_files),
        cmocka_unit_test(help_describes_commands_and_options),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
