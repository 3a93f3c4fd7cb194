#include "tests/support/program.h"

#include "tests/support/testing.h"

#include "engine/base/file.h"
#include "engine/base/process.h"

static char *scratch_folder;
static ARRAY(char *) scratch_paths;

const char *program_path(void) {
    const char *path = getenv("OPTIMULT");
    if (!path)
        fail_test("set OPTIMULT to the program's absolute path, as `make test` does");
    return path;
}

static json_t *parse_replies(const char *output) {
    json_t *replies = json_array();
    while (*output) {
        size_t length = strcspn(output, "\n");
        json_t *line = *output == '{' ? json_loadb(output, length, 0, NULL) : NULL;
        if (line)
            json_array_append_new(replies, line);
        output += length + (output[length] == '\n');
    }
    return replies;
}

outcome tool_run(const char *folder, const char *input, const char *const *arguments) {
    process_request request = {
        .arguments = arguments, .package = arguments[0], .folder = folder, .input = input};
    process_result result = {0};
    failure error;
    require_success(process_run(&request, &result, &error), error);
    outcome ran = {result.status, text_release(&result.output), text_release(&result.errors), NULL};
    ran.replies = parse_replies(ran.output);
    process_result_free(&result);
    return ran;
}

outcome program_run(const char *folder, const char *input, const char *const *arguments) {
    ARRAY(const char *) line = {0};
    array_push(&line, program_path());
    while (*arguments)
        array_push(&line, *arguments++);
    array_push(&line, NULL);
    outcome ran = tool_run(folder, input, line.items);
    array_free(&line);
    return ran;
}

void outcome_free(outcome *ran) {
    free(ran->output);
    free(ran->errors);
    json_decref(ran->replies);
    *ran = (outcome){0};
}

void expect_status(const outcome *ran, int status) {
    if (ran->status != status)
        fail_test("exit status %d, not %d:\n%s%s", ran->status, status, ran->errors, ran->output);
}

void expect_outcome(outcome ran, int status, const char *part) {
    expect_status(&ran, status);
    const char *printed = status ? ran.errors : ran.output;
    assert_contains(printed, part);
    outcome_free(&ran);
}

outcome commands_on(const char *design_name, const char *commands) {
    outcome ran =
        program_run(scratch_path(""), NULL, ARGUMENTS(design_name, "--json", "-c", commands));
    expect_status(&ran, 0);
    return ran;
}

json_t *outcome_reply(const outcome *ran, int index) {
    int count = (int)json_array_size(ran->replies);
    json_t *found = json_array_get(ran->replies, (size_t)(index < 0 ? count + index : index));
    if (!found)
        fail_test("no reply %d in:\n%s%s", index, ran->output, ran->errors);
    return found;
}

static const json_t *field_of_type(const json_t *object, const char *name, json_type type) {
    const json_t *field = json_object_get(object, name);
    if (!field || json_typeof(field) != type)
        fail_test("\"%s\" is missing or of the wrong type in %s", name, json_dumps(object, 0));
    return field;
}

json_int_t field_number(const json_t *object, const char *name) {
    return json_integer_value(field_of_type(object, name, JSON_INTEGER));
}

const char *field_string(const json_t *object, const char *name) {
    return json_string_value(field_of_type(object, name, JSON_STRING));
}

void expect_same_json(const json_t *left, const json_t *right) {
    if (!json_equal(left, right))
        fail_test("these differ:\n%s\n%s", json_dumps(left, JSON_ENCODE_ANY),
                  json_dumps(right, JSON_ENCODE_ANY));
}

static void remove_scratch(void) {
    EACH(index, scratch_paths)
        free(scratch_paths.items[index]);
    array_free(&scratch_paths);
    scratch_remove(scratch_folder);
}

const char *scratch_path(const char *name) {
    if (!scratch_folder) {
        failure error;
        require_success(scratch_folder = scratch_create(&error), error);
        atexit(remove_scratch);
    }
    text path = {0};
    text_format(&path, "%s/%s", scratch_folder, name);
    array_push(&scratch_paths, text_release(&path));
    return array_last(&scratch_paths);
}

const char *scratch_file(const char *name, const char *contents) {
    const char *path = scratch_path(name);
    failure error;
    require_success(file_write(path, contents, strlen(contents), &error), error);
    return path;
}

char *file_contents(const char *path) {
    text contents = {0};
    failure error;
    require_success(file_read_bytes(path, UINT32_MAX / 2, &contents, &error), error);
    return text_release(&contents);
}

void expect_same_files(const char *name, const char *other) {
    char *left = file_contents(scratch_path(name)), *right = file_contents(scratch_path(other));
    if (!*left || strcmp(left, right) != 0)
        fail_test("%s is empty, or differs from %s", name, other);
    free(left);
    free(right);
}

void expect_said(const char *design_name, const char *commands, const char *part) {
    expect_outcome(IN_SCRATCH(design_name, "-c", commands), 0, part);
}

void expect_turned_down(const char *design_name, const char *commands, const char *part) {
    expect_outcome(IN_SCRATCH(design_name, "-c", commands), 2, part);
}
