#include "tui/commands/quiet.h"

#include "tui/commands/command.h"

static void keep_reply(session *shell, const reply *answer, void *context) {
    (void)shell;
    reply *kept = context;
    if (answer->relayed)
        return;
    json_decref(kept->fields);
    kept->fields = json_incref(answer->fields);
    kept->error = answer->error;
}

json_t *run_quietly(session *shell, const char *file, uint32_t line, const char *script,
                    failure *error) {
    reply last = {.fields = json_object()};
    session_hooks hooks = shell->hooks;
    shell->hooks = (session_hooks){.replied = keep_reply, .context = &last, .has_screen = true};
    shell->course->is_staging = true;
    failure_kind outcome = commands_run_from(shell, file, line, script);
    shell->course->is_staging = false;
    shell->hooks = hooks;
    if (outcome == FAILURE_NONE)
        return last.fields;
    *error = last.error;
    json_decref(last.fields);
    return NULL;
}

bool check_not_staging(const session *shell, const char *what, failure *error) {
    return !shell->course || !shell->course->is_staging ||
           fail(error, FAILURE_INPUT, "a lesson cannot run '%s'; remove it", what);
}
