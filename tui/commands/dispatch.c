/* Runs commands: checks each against its row, guards its memory and passes on its reply. */
#include "tui/commands/handlers.h"

#include "engine/base/file.h"
#include "tui/commands/script.h"
#include "views/view.h"

#include <unistd.h>

enum { SCRIPT_DEPTH_LIMIT = 16 };

typedef struct {
    session *shell;
    const statement *typed;
    reply *out;
} invocation;

static bool check_call(const session *shell, const command *row, const statement *typed,
                       failure *error) {
    if (typed->open_quote)
        return fail(error, FAILURE_INPUT, "a quote is never closed; end it with %c",
                    typed->open_quote);
    uint32_t count = typed->words.count;
    if (count < row->least || (row->most != ANY_COUNT && count > row->most))
        return fail(error, FAILURE_INPUT, "too %s arguments; type '%s%s%s'%s",
                    count < row->least ? "few" : "many", row->name, *row->usage ? " " : "",
                    row->usage,
                    count && row->takes == TAKES_FILE ? ", and quote a name with spaces" : "");
    if (row->flags & NEEDS_DESIGN && !shell->run)
        return fail(error, FAILURE_INPUT,
                    "'%s' needs a design; load one first, as in 'load umul4' or 'load FILE.v'",
                    row->name);
    if ((row->flags & NEEDS_CIRCUIT) == NEEDS_CIRCUIT &&
        !exploration_check_circuit(shell->run, row->name, error))
        return false;
    if (typed->is_bare_term && shell->run && !exploration_is_plain(shell->run) &&
        exploration_length(shell->run) > 1)
        return fail(
            error, FAILURE_INPUT,
            "'load TERM' leaves this exploration for that term, and 'class TERM' looks for it here");
    return !cancelled(shell->cancel) || fail(error, FAILURE_INTERRUPTED, "interrupted");
}

static void invoke(void *context) {
    const invocation *call = context;
    reply *out = call->out;
    const command *row = command_named(call->typed->name, &out->error);
    if (!row)
        return;
    out->command = row->name;
    arguments given = {text_string(&call->typed->rest), call->typed->words};
    /* A handler that succeeds may have tried something that failed. */
    if (!check_call(call->shell, row, call->typed, &out->error))
        return;
    if (row->flags & MAY_USE_NAMES && call->shell->run)
        view_teach_names(call->shell->run, &call->shell->views, given.words.count);
    if (row->run(call->shell, &given, out))
        out->error.kind = FAILURE_NONE;
}

static failure_kind execute(session *shell, const char *file, const statement *typed) {
    reply answer = {.command = "", .fields = json_object()};
    uint32_t depth = shell->script_depth;
    if (!memory_guard(invoke, &(invocation){shell, typed, &answer}))
        failure_set(&answer.error, FAILURE_INPUT,
                    "out of memory; the exploration is as it was: 'save' it, or lower node-limit");
    shell->script_depth = depth;
    if (answer.error.kind && file) {
        failure bare = answer.error;
        failure_set(&answer.error, bare.kind, "%s:%u: %s", file, typed->line, bare.message);
    }
    if (shell->hooks.replied && !answer.relayed)
        shell->hooks.replied(shell, &answer, shell->hooks.context);
    array_free(&answer.message);
    json_decref(answer.fields);
    return answer.error.kind;
}

/* On the screen, Ctrl-C stops only the command that it was pressed in. */
static void forget_interrupt(session *shell) {
    if (shell->hooks.has_screen && shell->cancel && !shell->script_depth)
        *shell->cancel = 0;
}

failure_kind commands_run_from(session *shell, const char *file, uint32_t line,
                               const char *script) {
    forget_interrupt(shell);
    script_reader reader = {script, line};
    failure_kind outcome = FAILURE_NONE;
    while (*reader.at && !outcome && !shell->quitting) {
        statement typed = script_next(&reader);
        if (typed.name)
            outcome = execute(shell, file, &typed);
        statement_free(&typed);
    }
    forget_interrupt(shell);
    return outcome;
}

failure_kind commands_run(session *shell, const char *file, const char *script) {
    return commands_run_from(shell, file, 1, script);
}

failure_kind command_call(session *shell, const char *name, const char *argument) {
    statement typed = {.name = duplicate_string(name)};
    if (argument) {
        string_list_add(&typed.words, argument);
        text_add(&typed.rest, argument);
    }
    failure_kind outcome = execute(shell, NULL, &typed);
    statement_free(&typed);
    return outcome;
}

failure_kind commands_run_startup(session *shell) {
    const char *base = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    text path = {0};
    if (base && *base == '/')
        text_format(&path, "%s/optimult/startup", base);
    else if (home)
        text_format(&path, "%s/.config/optimult/startup", home);
    failure_kind outcome = access(text_string(&path), F_OK) == 0
                               ? command_call(shell, "source", text_string(&path))
                               : FAILURE_NONE;
    array_free(&path);
    failure unused; /* these options were accepted before */
    session_override(shell, &unused);
    return outcome;
}

bool run_source(session *shell, const arguments *given, reply *out) {
    const char *path = given->words.items[0];
    if (shell->script_depth >= SCRIPT_DEPTH_LIMIT)
        return fail(&out->error, FAILURE_INPUT,
                    "scripts are nested more than %d deep; see whether %s runs itself",
                    SCRIPT_DEPTH_LIMIT, path);
    text script = {0};
    if (file_read_text(path, SOURCE_BYTE_LIMIT, &script, &out->error)) {
        session_note_input(shell, path);
        reply_set(out, "file", json_text(path));
        shell->script_depth++;
        out->error.kind = commands_run(shell, path, text_string(&script));
        shell->script_depth--;
        out->relayed = out->error.kind != FAILURE_NONE;
    }
    array_free(&script);
    return out->error.kind == FAILURE_NONE;
}

bool run_quit(session *shell, const arguments *given, reply *out) {
    (void)given, (void)out;
    shell->quitting = true;
    return true;
}
