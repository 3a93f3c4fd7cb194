/* Reads the command line, prepares a session, and hands it to the screen or runs it in batch. */
#include "engine/optimult.h"
#include "engine/services/saving/saving.h"
#include "tui/batch.h"
#include "tui/command_line.h"
#include "tui/lessons/course.h"
#include "tui/manual.h"
#include "tui/screen/screen.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    command_line asked;
    batch_printer printer;
    session shell;
    failure_kind outcome;
} program;

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static void catch_signals(void) {
    /* Without SA_RESTART, so that Ctrl-C also ends a wait for input. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    /* A file that grows too large is then an error to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

/* C++'s std::set_new_handler. Without a handler, CaDiCaL's running out of memory would abort. */
typedef void (*new_handler)(void);
new_handler set_new_handler(new_handler handler) __asm__("_ZSt15set_new_handlerPFvvE");

static bool set_options(session *shell, const command_line *asked, failure *error) {
    text parts = {0};
    EACH(index, asked->uses) {
        flag_use use = asked->uses.items[index];
        if (use.id == FLAG_LIBERTY)
            text_format(&parts, "%s%s", parts.count ? "," : "liberty=", use.value);
        if (use.id == FLAG_SET)
            string_list_add(&shell->overrides, use.value);
        else if (use.id == FLAG_LIBERTY && use.value == asked->last[FLAG_LIBERTY])
            string_list_add(&shell->overrides, text_string(&parts));
    }
    array_free(&parts);
    if (asked->last[FLAG_MAP])
        string_list_add(&shell->overrides, "map=on");
    return session_override(shell, error);
}

static bool read_files(session *shell, const command_line *asked, failure *error) {
    EACH(index, asked->uses) {
        flag_use use = asked->uses.items[index];
        if (use.id == FLAG_SCRIPT)
            session_note_input(shell, use.value);
        if (use.id == FLAG_RULES && !session_load_rules(shell, use.value, error))
            return false;
    }
    return true;
}

/* Files and flags count in the order in which they are given. */
static bool gather_request(design_request *request, const command_line *asked, failure *error) {
    EACH(index, asked->uses) {
        flag_use use = asked->uses.items[index];
        if (use.id == FLAG_COUNT)
            string_list_add(&request->files, use.value);
        else if (use.id >= FLAG_INCLUDE && use.id <= FLAG_FILE_LIST &&
                 !request_add_flag(request, flag_of(use.id)->letter, use.value, error))
            return false;
    }
    if (asked->last[FLAG_TOP])
        request_set_top(request, asked->last[FLAG_TOP]);
    return true;
}

static bool load_design(session *shell, const command_line *asked, failure *error) {
    design_request request = {0};
    bool loaded = gather_request(&request, asked, error);
    request_merge(&shell->flags, &request);
    string_list_free(&shell->flags.files);
    text notes = {0};
    /* A term may use the operators that rule files define; a saved exploration brings its own. */
    bool is_saved = request.files.count && is_saved_exploration(request.files.items[0]);
    loaded = loaded && (is_saved || read_files(shell, asked, error));
    if (loaded && (request.files.count || request.file_lists.count))
        loaded = session_load(shell, &request, &notes, error) &&
                 (!is_saved || (session_override(shell, error) && read_files(shell, asked, error)));
    array_free(&notes);
    request_free(&request);
    return loaded;
}

static bool prepare(session *shell, const command_line *asked, failure *error) {
    const char *output = asked->last[FLAG_OUTPUT];
    return set_options(shell, asked, error) && load_design(shell, asked, error) &&
           (!output || session_check_output(shell, output, error));
}

static failure_kind run_batch(program *this) {
    failure_kind outcome = FAILURE_NONE;
    for (uint32_t index = 0; !outcome && index < this->asked.uses.count; index++) {
        flag_use use = this->asked.uses.items[index];
        if (use.id == FLAG_COMMANDS)
            outcome = commands_run(&this->shell, NULL, use.value);
        else if (use.id == FLAG_SCRIPT)
            outcome = batch_run_script(&this->shell, &this->printer, use.value);
    }
    const char *output = this->asked.last[FLAG_OUTPUT];
    return outcome || !output ? outcome : batch_deliver(&this->shell, &this->printer, output);
}

static failure_kind run_session(program *this) {
    const char *const *given = this->asked.last;
    failure error;
    if (!prepare(&this->shell, &this->asked, &error))
        return batch_fail(&this->printer, &error);
    bool has_work = given[FLAG_OUTPUT] || given[FLAG_COMMANDS] || given[FLAG_SCRIPT];
    if (!has_work && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && !given[FLAG_JSON])
        return screen_run(&this->shell, &error) ? FAILURE_NONE : batch_fail(&this->printer, &error);
    batch_warn(&this->shell);
    return has_work ? run_batch(this) : batch_run_input(&this->shell, &this->printer);
}

static failure_kind print_documentation(const program *this) {
    const char *const *given = this->asked.last;
    text page = {0};
    failure error;
    if (given[FLAG_HELP])
        manual_usage(&page);
    else if (given[FLAG_VERSION])
        text_add(&page, "optimult " OPTIMULT_VERSION "\n");
    else if (!manual_generate(&page, given[FLAG_GENERATE], &error))
        return batch_fail(&this->printer, &error);
    fputs(text_string(&page), stdout);
    array_free(&page);
    return FAILURE_NONE;
}

static void run_program(void *context) {
    program *this = context;
    const char *const *given = this->asked.last;
    if (given[FLAG_HELP] || given[FLAG_VERSION] || given[FLAG_GENERATE]) {
        this->outcome = print_documentation(this);
        return;
    }
    this->shell = session_create(given[FLAG_PLAIN] != NULL, &interrupted);
    this->shell.hooks = batch_hooks(&this->printer);
    this->outcome = run_session(this);
    course_end(&this->shell);
    session_free(&this->shell);
}

int main(int count, char **words) {
    setlocale(LC_CTYPE, "");
    catch_signals();
    set_new_handler(memory_exhausted);
    program this = {0};
    failure error;
    bool understood = command_line_read(count, words, &this.asked, &error);
    this.printer.json = this.asked.last[FLAG_JSON] != NULL;
    if (!understood) {
        this.outcome = batch_fail(&this.printer, &error);
        fputs("'optimult --help' lists the options\n", stderr);
    } else if (!memory_guard(run_program, &this)) {
        fputs("out of memory; try a smaller design, or a lower node-limit\n", stderr);
        this.outcome = FAILURE_INPUT;
    }
    array_free(&this.asked.uses);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !this.outcome) {
        fprintf(stderr, "cannot write to standard output: %s\n", strerror(errno));
        return FAILURE_INPUT;
    }
    return (int)this.outcome;
}
