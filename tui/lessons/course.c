#include "tui/lessons/course.h"

#include "tui/lessons/answers.h"
#include "tui/lessons/catalogue.h"
#include "tui/lessons/figures.h"

#define SWAP(left, right)                                                                          \
    do {                                                                                           \
        __typeof__(left) held_ = (left);                                                           \
        (left) = (right);                                                                          \
        (right) = held_;                                                                           \
    } while (0)

static void swap_explorations(session *shell, session *own) {
    SWAP(shell->run, own->run);
    SWAP(shell->outer, own->outer);
    SWAP(shell->settings, own->settings);
    SWAP(shell->rule_files, own->rule_files);
    SWAP(shell->early, own->early);
    SWAP(shell->resumed, own->resumed);
    SWAP(shell->breakpoints, own->breakpoints);
    view_state_reset(&shell->views);
    shell->loads++;
}

static void course_free(course *taking) {
    lesson_free(&taking->taught);
    array_free(&taking->body, &taking->action, &taking->question, &taking->feedback);
    json_decref(taking->known_figures);
    task_clear(&taking->task);
    session_free(&taking->own);
    free(taking);
}

void course_end(session *shell) {
    if (!shell->course)
        return;
    swap_explorations(shell, &shell->course->own);
    course_free(shell->course);
    shell->course = NULL;
}

bool course_begin(session *shell, const char *name, script_runner *run_quietly, failure *error) {
    course *taking = allocate(1, sizeof *taking);
    taking->own = session_create(false, NULL);
    if (!catalogue_read(name, &taking->taught, error)) {
        course_free(taking);
        return false;
    }
    course_end(shell);
    session_note_input(shell, taking->taught.path);
    taking->run_quietly = run_quietly;
    taking->known_figures = json_object();
    swap_explorations(shell, &taking->own);
    shell->course = taking;
    return true;
}

bool course_run(session *shell, const passage *commands, failure *error) {
    char *script = passage_joined(commands, true);
    json_t *fields = shell->course->run_quietly(shell, shell->course->taught.path,
                                                passage_start(commands), script, error);
    bool has_run = fields != NULL;
    json_decref(fields);
    free(script);
    return has_run;
}

/* A page that has commands starts from nothing, so that it looks the same however it is reached. */
bool course_set_stage(session *shell, failure *error) {
    const passage *commands = course_passage(shell->course, PASSAGE_DO);
    if (!commands->count)
        return true;
    session last = session_create(course_passage(shell->course, PASSAGE_MODE)->count, NULL);
    swap_explorations(shell, &last);
    session_free(&last);
    return course_run(shell, commands, error);
}

bool course_turn_to(session *shell, uint32_t page, failure *error) {
    assert(page < shell->course->taught.pages.count);
    course *taking = shell->course;
    taking->page = page;
    taking->answered = false;
    taking->hints_given = 0;
    taking->body.count = taking->action.count = taking->question.count = taking->feedback.count = 0;
    task_clear(&taking->task);
    if (!course_set_stage(shell, error))
        return false;
    taking->at_opening = design_figures_of(shell->run);
    return passage_expand(&taking->body, shell, PASSAGE_BODY, AT_OPENING, error) &&
           passage_expand(&taking->action, shell, PASSAGE_TRY, AT_OPENING, error) &&
           passage_expand(&taking->question, shell, PASSAGE_ASK, AT_OPENING, error) &&
           task_open(shell, error);
}

/* An answer may have several forms, with " | " between them. */
static size_t first_form(const char *forms) {
    const char *bar = strstr(forms, " | ");
    return bar ? (size_t)(bar - forms) : strlen(forms);
}

static bool is_among(const char *answer, const char *forms) {
    size_t length = first_form(forms);
    text form = {0};
    text_add_bytes(&form, forms, length);
    bool agrees = answers_agree(answer, text_string(&form));
    array_free(&form);
    return agrees || (forms[length] && is_among(answer, forms + length + strlen(" | ")));
}

bool course_answer(session *shell, const char *answer, failure *error) {
    assert(shell->course);
    course *taking = shell->course;
    taking->feedback.count = 0;
    if (!taking->question.count) {
        text_add(&taking->feedback, taking->task.is_open
                                        ? "This page sets a task; 'lesson check' judges it."
                                        : "This page asks nothing; 'lesson next' turns it.");
        return true;
    }
    text right = {0};
    bool known = passage_expand(&right, shell, PASSAGE_ANSWER, AT_OPENING, error);
    taking->answered = known && answer && is_among(answer, text_string(&right));
    if (known && answer && !taking->answered) {
        text_format(&taking->feedback, "Not %.40s. Try again; 'lesson answer' alone gives it away.",
                    answer);
    } else if (known) {
        text_format(&taking->feedback, answer ? "Right: %.*s. " : "It is %.*s. ",
                    (int)first_form(text_string(&right)), text_string(&right));
        known = passage_expand(&taking->feedback, shell, PASSAGE_BECAUSE, AT_OPENING, error);
    }
    array_free(&right);
    return known;
}

bool course_hint(session *shell, failure *error) {
    course *taking = shell->course;
    const passage *hints = course_passage(taking, PASSAGE_HINT);
    taking->feedback.count = 0;
    taking->answered = false;
    if (!hints->count) {
        text_add(&taking->feedback, "This page has no hint.");
        return true;
    }
    uint32_t index = taking->hints_given++ % hints->count;
    text_format(&taking->feedback, "Hint %u of %u: ", index + 1, hints->count);
    taking->task.remark_stamp = task_stamp(shell);
    return figures_expand(&taking->feedback, shell, hints->items[index], AT_OPENING, error);
}
