#include "tui/lessons/course.h"

#include "engine/base/file.h"
#include "tui/lessons/answers.h"
#include "tui/lessons/figures.h"

#include <dirent.h>

static const char extension[] = ".lesson";

static int by_name(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

void course_paths(string_list *out) {
    char *samples = samples_folder();
    text folder = {0};
    text_format(&folder, "%s/lessons/", samples ? samples : "");
    DIR *listing = samples ? opendir(text_string(&folder)) : NULL;
    uint32_t stem = folder.count;
    for (struct dirent *entry; listing && (entry = readdir(listing));) {
        folder.count = stem;
        text_add(&folder, entry->d_name);
        if (file_has_extension(entry->d_name, extension))
            string_list_add(out, text_string(&folder));
    }
    if (listing)
        closedir(listing);
    array_sort(out, by_name);
    array_free(&folder);
    free(samples);
}

char *course_name_of(const char *path) {
    const char *base = file_base_name(path);
    char *name = duplicate_string(base + strspn(base, "0123456789-"));
    name[strcspn(name, ".")] = '\0';
    return name;
}

void course_names(string_list *out) {
    string_list paths = {0};
    course_paths(&paths);
    EACH(i, paths)
        array_push(out, course_name_of(paths.items[i]));
    string_list_free(&paths);
}

static bool read_named(const char *name, lesson *out, failure *error) {
    if (strpbrk(name, "./"))
        return lesson_read(name, out, error);
    string_list paths = {0}, names = {0};
    course_paths(&paths);
    course_names(&names);
    suggestion meant = {.typed = name};
    char *end;
    unsigned long chosen = strtoul(name, &end, 10) - 1;
    if (*end)
        chosen = paths.count;
    EACH(i, names) {
        suggestion_consider(&meant, names.items[i]);
        if (!strcmp(names.items[i], name))
            chosen = i;
    }
    bool read = chosen < paths.count && lesson_read(paths.items[chosen], out, error);
    if (chosen >= paths.count && meant.nearest)
        failure_set(error, FAILURE_INPUT, "there is no lesson '%s'; did you mean '%s'?", name,
                    meant.nearest);
    else if (chosen >= paths.count)
        failure_set(error, FAILURE_INPUT, "there is no lesson '%.60s'; 'lesson' lists them", name);
    string_list_free(&paths);
    string_list_free(&names);
    return read;
}

#define SWAP(left, right)                                                                          \
    do {                                                                                           \
        __typeof__(left) held_ = (left);                                                           \
        (left) = (right);                                                                          \
        (right) = held_;                                                                           \
    } while (0)

static void swap_explorations(session *shell, course *taking) {
    SWAP(shell->run, taking->own_run);
    SWAP(shell->outer, taking->own_outer);
    SWAP(shell->settings, taking->own_settings);
    SWAP(shell->rule_files, taking->own_rule_files);
    SWAP(shell->breakpoints, taking->own_breakpoints);
    view_state_reset(&shell->views);
    shell->loads++;
}

static void course_free(course *taking) {
    lesson_free(&taking->taught);
    array_free(&taking->body, &taking->action, &taking->question, &taking->feedback);
    exploration_free(taking->own_run);
    outer_design_free(&taking->own_outer);
    string_list_free(&taking->own_rule_files);
    breakpoints_free(&taking->own_breakpoints);
    free(taking);
}

void course_end(session *shell) {
    if (!shell->course)
        return;
    swap_explorations(shell, shell->course);
    course_free(shell->course);
    shell->course = NULL;
}

bool course_start(session *shell, const char *name, script_runner *run_quietly, failure *error) {
    course *taking = allocate(1, sizeof *taking);
    if (!read_named(name, &taking->taught, error)) {
        course_free(taking);
        return false;
    }
    course_end(shell);
    session_note_input(shell, taking->taught.path);
    taking->run_quietly = run_quietly;
    taking->own_settings = options_default(false);
    swap_explorations(shell, taking);
    shell->course = taking;
    if (course_turn_to(shell, 0, error))
        return true;
    course_end(shell);
    return false;
}

/* A page that has commands starts from nothing, so that it looks the same however it is reached. */
static bool set_stage(session *shell, const passage *commands, failure *error) {
    if (!commands->line)
        return true;
    view_state_reset(&shell->views);
    exploration_free(shell->run);
    shell->run = NULL;
    shell->settings = options_default(false);
    string_list_free(&shell->rule_files);
    json_t *fields = shell->course->run_quietly(shell, shell->course->taught.path, commands->line,
                                                text_string(&commands->words), error);
    bool staged = fields != NULL;
    json_decref(fields);
    return staged;
}

static bool fill_in(session *shell, passage_kind kind, text *out, failure *error) {
    const course *taking = shell->course;
    const passage *part = &taking->taught.pages.items[taking->page].passages[kind];
    return figures_expand(out, shell, text_string(&part->words), error) ||
           fail(error, error->kind, "%s:%u: %s", taking->taught.path, part->line, error->message);
}

bool course_turn_to(session *shell, uint32_t page, failure *error) {
    assert(page < shell->course->taught.pages.count);
    course *taking = shell->course;
    taking->page = page;
    taking->answered = false;
    taking->body.count = taking->action.count = taking->question.count = taking->feedback.count = 0;
    if (!set_stage(shell, &taking->taught.pages.items[page].passages[PASSAGE_DO], error))
        return false;
    taking->at_opening = design_figures_of(shell->run);
    return fill_in(shell, PASSAGE_BODY, &taking->body, error) &&
           fill_in(shell, PASSAGE_TRY, &taking->action, error) &&
           fill_in(shell, PASSAGE_ASK, &taking->question, error);
}

bool course_answer(session *shell, const char *answer, failure *error) {
    assert(shell->course);
    course *taking = shell->course;
    taking->feedback.count = 0;
    if (!taking->question.count) {
        text_add(&taking->feedback, "This page asks nothing; 'lesson next' turns it.");
        return true;
    }
    text right = {0};
    bool known = fill_in(shell, PASSAGE_ANSWER, &right, error);
    taking->answered = known && answer && answers_agree(answer, text_string(&right));
    if (known && answer && !taking->answered) {
        text_format(&taking->feedback, "Not %.40s. Try again; 'lesson answer' alone gives it away.",
                    answer);
    } else if (known) {
        text_format(&taking->feedback, answer ? "Right: %s. " : "It is %s. ", text_string(&right));
        known = fill_in(shell, PASSAGE_BECAUSE, &taking->feedback, error);
    }
    array_free(&right);
    return known;
}
