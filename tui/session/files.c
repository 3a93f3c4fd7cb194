/* The files that a session reads, may write, and comes with. */
#include "tui/session/session.h"

#include "engine/base/file.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static bool has_type(const char *path, mode_t type) {
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & S_IFMT) == type;
}

void session_note_input(session *shell, const char *path) {
    if (has_type(path, S_IFREG) && !string_list_has(&shell->inputs, path))
        string_list_add(&shell->inputs, path);
}

static bool is_input(const session *shell, const char *path) {
    EACH(index, shell->inputs)
        if (file_is_same(path, shell->inputs.items[index]))
            return true;
    return shell->resumed && file_is_same(path, shell->resumed);
}

/* Returns 0 or an errno value. A file is replaced by renaming, which takes its folder too. */
static int write_obstacle(const char *path) {
    if (has_type(path, S_IFDIR))
        return EISDIR;
    bool exists = access(path, W_OK) == 0;
    if (!exists && errno != ENOENT)
        return errno;
    if (exists && !has_type(path, S_IFREG))
        return 0;
    text folder = {0};
    text_format(&folder, "%.*s.", (int)(file_base_name(path) - path), path);
    int code = access(text_string(&folder), W_OK | X_OK) == 0 ? 0 : errno;
    array_free(&folder);
    return code;
}

bool session_check_output(const session *shell, const char *path, failure *error) {
    if (!*path)
        return fail(error, FAILURE_INPUT, "the file's name is empty; give one");
    if (is_input(shell, path))
        return fail(error, FAILURE_INPUT,
                    "%s: that would overwrite an input; choose another name for the output", path);
    int code = write_obstacle(path);
    return !code || fail(error, FAILURE_INPUT, "%s: cannot write it: %s; choose another path", path,
                         strerror(code));
}

bool session_write(const session *shell, const char *path, const text *contents, failure *error) {
    return session_check_output(shell, path, error) &&
           file_write(path, contents->items, contents->count, error);
}

char *samples_folder(void) {
    static const char *const places[] = {"../share/optimult/samples", "../samples",
                                         "../../samples"};
    char *program = realpath("/proc/self/exe", NULL), *found = NULL;
    for (uint32_t index = 0; program && !found && index < COUNT_OF(places); index++) {
        text path = {0};
        text_format(&path, "%.*s%s/designs", (int)(file_base_name(program) - program), program,
                    places[index]);
        if (has_type(text_string(&path), S_IFDIR)) {
            text_add(&path, "/..");
            found = realpath(text_string(&path), NULL);
        }
        array_free(&path);
    }
    free(program);
    return found;
}
