#include "tests/fuzz/targets.h"

#include "engine/base/encoding.h"
#include "engine/flow/stepper.h"
#include "engine/formats/source.h"
#include "engine/services/saving/saving.h"
#include "tests/fuzz/sandbox.h"
#include "tui/commands/command.h"
#include "tui/lessons/course.h"

#include <sys/time.h>

enum { PATIENCE_MICROSECONDS = 200000 };

/* A line may ask for hours of honest work, so it is interrupted as by Ctrl-C. */
static volatile sig_atomic_t out_of_time;

static void on_timer(int number) {
    (void)number;
    out_of_time = 1;
}

static void set_timer(suseconds_t microseconds) {
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_timer, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
    out_of_time = 0;
}

static void check_reply(session *shell, const reply *answer, void *context) {
    (void)shell, (void)context;
    assert(!answer->error.kind || *answer->error.message);
    text line = {0};
    json_append(&line, answer->fields);
    array_free(&line);
}

/* Runs each line, whether or not the one before failed. */
static void run_lines(session *shell, const char *script) {
    char *lines = duplicate_string(script), *rest;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        string_list completions = {0};
        commands_complete(shell, line, &completions);
        string_list_free(&completions);
        set_timer(PATIENCE_MICROSECONDS);
        commands_run(shell, "fuzz", line);
    }
    free(lines);
}

static void try_rules(session *shell, const char *start, const char *source) {
    run_lines(shell, start);
    exploration *run = shell->run;
    failure error;
    if (!run ||
        !rulebook_load(&run->rules, "fuzz", source, true, run->target, &run->settings, &error))
        return;
    command_call(shell, "why", array_last(&run->rules)->name);
    command_call(shell, "matches", array_last(&run->rules)->name);
    command_call(shell, "apply", array_last(&run->rules)->name);
    run_lines(shell, "step 2\nrules\nview overview\nextract\nexplain r[0]\nexplain 5");
    set_timer(PATIENCE_MICROSECONDS);
    /* What loaded once has to load again. */
    if (!command_call(shell, "save", "kept.json") &&
        command_call(shell, "load", "kept.json") == FAILURE_INPUT && !out_of_time)
        abort();
}

static void fuzz_rules(session *shell, const char *source) {
    try_rules(shell,
              shell->settings.plain
                  ? "set node-limit 100; load (f (+ 2 3) (* x -1) (& true (f x y)))"
                  : "set node-limit 100; set ruleset paper; load usqr2",
              source);
}

static void fuzz_terms(session *shell, const char *source) {
    failure error;
    design *target = design_from_terms_in(
        "fuzz.expr", source, (term_dialect){.is_plain = shell->settings.plain}, &error);
    run_lines(shell, "set node-limit 100");
    if (target)
        shell->run = exploration_create(target, &shell->settings, shell->cancel, &error);
    if (shell->run)
        run_lines(shell,
                  "enable fold-constants\nstep 2\nview array\nverify\nextract\ndot graph.dot");
}

static void fuzz_commands(session *shell, const char *script) {
    run_lines(shell, shell->settings.plain
                         ? "set node-limit 100; load (f (+ 2 3) x); swap: (+ ?a ?b) => (+ ?b ?a)"
                         : "set node-limit 100; set ruleset paper; load usqr3");
    run_lines(shell, script);
}

static void fuzz_saved(session *shell, const char *bytes, size_t count) {
    failure error = {0};
    shell->run = exploration_restore("fuzz.json", bytes, count, shell->cancel, &error);
    assert(shell->run || error.kind);
    if (shell->run)
        run_lines(shell, "status\nhistory\nfront\nview overview\nview circuit\nview rules\n"
                         "class r[2]\nexplain (& p0 p0) p0\ndot graph.dot\nsave again.json\nstep\n"
                         "back 2\nstep 2\nwrite out.v");
}

static void run_in_mode(const char *name, const char *bytes, size_t count, bool is_plain) {
    sandbox_enter();
    set_timer(PATIENCE_MICROSECONDS);
    session shell = session_create(is_plain, &out_of_time);
    shell.hooks.replied = check_reply;
    text source = {0};
    if (strcmp(name, "saved") == 0)
        fuzz_saved(&shell, bytes, count);
    else if (!decode_text(bytes, count, &source))
        assert(!source.count);
    else if (strcmp(name, "rules") == 0)
        fuzz_rules(&shell, text_string(&source));
    else if (strcmp(name, "terms") == 0)
        fuzz_terms(&shell, text_string(&source));
    else if (strcmp(name, "commands") == 0)
        fuzz_commands(&shell, text_string(&source));
    else
        abort();
    array_free(&source);
    course_end(&shell);
    session_free(&shell);
    set_timer(0);
    sandbox_leave();
}

void fuzz_run(const char *name, const char *bytes, size_t count) {
    run_in_mode(name, bytes, count, false);
    if (strcmp(name, "saved") != 0)
        run_in_mode(name, bytes, count, true);
}
