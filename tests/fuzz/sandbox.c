#include "tests/fuzz/sandbox.h"

#include "engine/base/file.h"
#include "engine/base/process.h"

#include <unistd.h>

/* With --wrap=NAME, calls of NAME go to __wrap_NAME, and __real_NAME is the original. */
#define WRAP(name)                                                                                 \
    __typeof__(name) real_##name __asm__("__real_" #name), guarded_##name __asm__("__wrap_" #name)

WRAP(file_read_bytes);
WRAP(file_read_text);
WRAP(file_write);
WRAP(scratch_create);
WRAP(process_run);

static char *folder, *former_folder;

void sandbox_enter(void) {
    failure error;
    former_folder = getcwd(NULL, 0);
    folder = real_scratch_create(&error);
    if (!former_folder || !folder || chdir(folder) != 0)
        abort();
}

void sandbox_leave(void) {
    if (chdir(former_folder) != 0)
        abort();
    free(former_folder);
    scratch_remove(folder);
    folder = NULL;
}

static bool may_use(const char *path, failure *error) {
    return !folder || !strchr(path, '/') ||
           fail(error, FAILURE_INPUT, "%s is outside the sandbox", path);
}

bool guarded_file_read_bytes(const char *path, size_t byte_limit, text *out, failure *error) {
    return may_use(path, error) && real_file_read_bytes(path, byte_limit, out, error);
}

bool guarded_file_read_text(const char *path, size_t byte_limit, text *out, failure *error) {
    return may_use(path, error) && real_file_read_text(path, byte_limit, out, error);
}

bool guarded_file_write(const char *path, const char *bytes, size_t count, failure *error) {
    return may_use(path, error) && real_file_write(path, bytes, count, error);
}

char *guarded_scratch_create(failure *error) {
    return may_use("/tmp", error) ? real_scratch_create(error) : NULL;
}

bool guarded_process_run(const process_request *request, process_result *result, failure *error) {
    if (!folder)
        return real_process_run(request, result, error);
    *result = (process_result){0};
    return fail(error, FAILURE_INPUT, "%s is outside the sandbox", request->arguments[0]);
}
