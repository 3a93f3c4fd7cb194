#include "tui/batch.h"

#include "engine/base/encoding.h"
#include "engine/base/file.h"
#include "tui/commands/script.h"
#include "tui/commands/status.h"
#include "views/common/glyphs.h"

#include <errno.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { REPORT_SECONDS = 2, REAL_DIGITS = 6 };

/* Text from a user's file must not be able to control the terminal. */
static void print_safely(FILE *stream, const char *string) {
    text safe = {0};
    while (*string) {
        if (*string == '\n' || *string == '\t')
            text_add_bytes(&safe, string++, 1);
        else
            glyph_print(&safe, glyph_read(&string));
    }
    fputs(text_string(&safe), stream);
    array_free(&safe);
}

static void print_json(const reply *answer) {
    json_t *line = json_pack("{ss sb}", "command", answer->command, "ok", !answer->error.kind);
    json_object_update(line, answer->fields);
    if (answer->error.kind) {
        json_put(line, "error", json_text(answer->error.message));
        json_put(line, "exit_status", json_integer(answer->error.kind));
    }
    json_dumpf(line, stdout, JSON_ENSURE_ASCII | JSON_REAL_PRECISION(REAL_DIGITS));
    putchar('\n');
    json_decref(line);
}

static void print_reply(const batch_printer *printer, const reply *answer) {
    if (!answer->error.kind && printer->only && strcmp(printer->only, answer->command) != 0)
        return;
    if (printer->json)
        print_json(answer);
    else
        print_safely(printer->aside ? stderr : stdout, text_string(&answer->message));
    fflush(stdout);
    if (answer->error.kind) {
        print_safely(stderr, answer->error.message);
        fputc('\n', stderr);
    }
}

static void on_reply(session *shell, const reply *answer, void *context) {
    (void)shell;
    batch_printer *printer = context;
    printer->next_report = 0;
    print_reply(printer, answer);
}

static void on_progress(session *shell, void *context) {
    batch_printer *printer = context;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
    if (now < printer->next_report)
        return;
    if (printer->next_report > 0) {
        text line = {0};
        status_line(&line, shell->run);
        fprintf(stderr, "%s\n", text_string(&line));
        array_free(&line);
    }
    printer->next_report = now + REPORT_SECONDS;
}

session_hooks batch_hooks(batch_printer *printer) {
    return (session_hooks){.progress = on_progress, .replied = on_reply, .context = printer};
}

failure_kind batch_fail(const batch_printer *printer, const failure *error) {
    print_reply(printer, &(reply){.command = "", .error = *error});
    return error->kind;
}

void batch_warn(const session *shell) {
    text warnings = {0};
    if (shell->run)
        design_source_warnings(&warnings, exploration_source(shell->run));
    print_safely(stderr, text_string(&warnings));
    array_free(&warnings);
}

enum { RULE_LINES = 100 }; /* that one command may take */

/* Reads a line; or everything, once a zero byte shows that a character is wider than a byte. */
static bool read_input(text *lines, cancel_flag cancel, failure *error) {
    text raw = {0};
    bool wide = false;
    for (int letter = 0; (wide || letter != '\n') && raw.count <= SOURCE_BYTE_LIMIT;) {
        if (cancelled(cancel) || (letter = getchar()) == EOF)
            break;
        wide |= !letter;
        array_push(&raw, (char)letter);
    }
    bool read = true;
    if (cancelled(cancel))
        read = fail(error, FAILURE_INTERRUPTED, "interrupted");
    else if (ferror(stdin))
        read = fail(error, FAILURE_INPUT, "cannot read standard input: %s", strerror(errno));
    else if (raw.count > SOURCE_BYTE_LIMIT ||
             (raw.count && !decode_text(raw.items, raw.count, lines)))
        read = fail(error, FAILURE_INPUT,
                    "standard input is not a script; give it commands, or use -o");
    array_free(&raw);
    return read;
}

static bool read_commands(text *lines, cancel_flag cancel, failure *error) {
    bool read = read_input(lines, cancel, error);
    for (uint32_t count = 1;
         read && count < RULE_LINES && !feof(stdin) && script_is_open(text_string(lines));
         count++) {
        text more = {0};
        read = read_input(&more, cancel, error);
        text_add(lines, text_string(&more));
        array_free(&more);
    }
    return read;
}

failure_kind batch_run_input(session *shell, const batch_printer *printer) {
    session_note_input(shell, "/dev/stdin");
    if (isatty(STDIN_FILENO))
        fputs("reading commands from the terminal; 'help' lists them and 'quit' ends\n", stderr);
    failure_kind outcome = FAILURE_NONE;
    for (uint32_t line = 1; !outcome && !shell->quitting && !feof(stdin);) {
        text lines = {0};
        failure error;
        outcome = read_commands(&lines, shell->cancel, &error)
                      ? commands_run_from(shell, "<stdin>", line, text_string(&lines))
                      : batch_fail(printer, &error);
        EACH(index, lines)
            line += lines.items[index] == '\n';
        array_free(&lines);
    }
    return outcome;
}

failure_kind batch_run_script(session *shell, const batch_printer *printer, const char *path) {
    if (strcmp(path, "-") == 0)
        return batch_run_input(shell, printer);
    text script = {0};
    failure error;
    failure_kind outcome = file_read_text(path, SOURCE_BYTE_LIMIT, &script, &error)
                               ? commands_run(shell, path, text_string(&script))
                               : batch_fail(printer, &error);
    array_free(&script);
    return outcome;
}

failure_kind batch_deliver(session *shell, batch_printer *printer, const char *path) {
    failure error;
    if (!shell->run) {
        failure_set(&error, FAILURE_INPUT, "-o needs a design, as in 'optimult umul8 -o out.v'");
        return batch_fail(printer, &error);
    }
    printer->only = printer->json ? "status" : "write";
    printer->aside = true;
    breakpoints_free(&shell->breakpoints);
    failure_kind outcome = command_call(shell, "run", NULL);
    if (!outcome)
        outcome = command_call(shell, "write", path);
    if (!outcome && !printer->json && exploration_is_apart(shell->run)) {
        printer->only = "parts";
        outcome = command_call(shell, "parts", NULL);
    }
    if (!outcome && exploration_source(shell->run)->is_verilog &&
        !exploration_options(shell->run)->map)
        fputs("note: depth in gates is not delay; --map optimises for a library's real cells\n",
              stderr);
    return outcome ? outcome : command_call(shell, "status", NULL);
}
