/* The command `lesson`. */
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"
#include "tui/commands/quiet.h"
#include "tui/lessons/catalogue.h"

enum { PAGE_WIDTH = 80 };

static bool list_lessons(reply *out) {
    string_list paths = {0};
    catalogue_paths(&paths);
    json_t *listed = json_array();
    reply_set(out, "lessons", listed);
    EACH(i, paths) {
        lesson taught;
        failure broken;
        const char *title =
            lesson_read(paths.items[i], &taught, &broken) ? taught.title : broken.message;
        char *name = catalogue_name_of(paths.items[i]);
        reply_say(out, "%2u  %-16s %s", i + 1, name, title);
        json_push(listed, json_pack("{so so so}", "name", json_text(name), "title",
                                    json_text(title), "file", json_text(paths.items[i])));
        free(name);
        lesson_free(&taught);
    }
    bool any = paths.count;
    if (any)
        reply_say(out, "'lesson 1' starts the first; 'lesson FILE' one of your own.");
    string_list_free(&paths);
    return any || fail(&out->error, FAILURE_INPUT,
                       "the lessons are not installed; 'lesson FILE' opens one from a file");
}

static void say_passage(reply *out, const char *field, const char *lead, const text *words) {
    reply_set(out, field, json_text(text_string(words)));
    if (!words->count || !lead)
        return;
    canvas page = {.width = PAGE_WIDTH, .height = CANVAS_UNBOUNDED, .unicode = true};
    canvas_add(&page, STYLE_PLAIN, lead);
    canvas_paragraph(&page, STYLE_PLAIN, text_string(words));
    canvas_print(&out->message, &page);
    canvas_free(&page);
}

/* The screen draws the lesson by itself. */
static const char *lead_for(const session *shell, const char *lead) {
    return shell->hooks.has_screen ? NULL : lead;
}

static void say_verdict(session *shell, reply *out) {
    const task_state *task = &shell->course->task;
    reply_set(out, "solved", json_boolean(task->standing == TASK_SOLVED));
    say_passage(out, "score", NULL, &task->score);
    say_passage(out, "par", NULL, &task->par);
    say_passage(out, "verdict", lead_for(shell, ""), &task->verdict);
}

static bool show_page(session *shell, reply *out) {
    const course *taking = shell->course;
    if (shell->run)
        show_view(shell, out);
    reply_set(out, "title", json_text(taking->taught.title));
    reply_set(out, "page", json_integer(taking->page + 1));
    reply_set(out, "pages", json_integer(taking->taught.pages.count));
    if (!shell->hooks.has_screen)
        reply_say(out, "\n%s, page %u of %u", taking->taught.title, taking->page + 1,
                  taking->taught.pages.count);
    say_passage(out, "body", lead_for(shell, ""), &taking->body);
    say_passage(out, "try", lead_for(shell, "Try: "), &taking->action);
    say_passage(out, "question", lead_for(shell, "Question: "), &taking->question);
    say_passage(out, "task", lead_for(shell, "Task: "), &taking->task.statement);
    say_passage(out, "par", lead_for(shell, "Par: "), &taking->task.par);
    return true;
}

static bool start_lesson(session *shell, const char *name, reply *out) {
    if (!course_begin(shell, name, run_quietly, &out->error))
        return false;
    free(shell->next_lesson);
    shell->next_lesson = NULL;
    if (course_turn_to(shell, 0, &out->error))
        return show_page(shell, out);
    course_end(shell);
    return false;
}

static bool end_lesson(session *shell, reply *out) {
    if (!shell->next_lesson)
        reply_say(out, "That ends '%s'; 'lesson' lists the others.", shell->course->taught.title);
    else
        reply_say(out, "That ends the lesson. %s starts the next one, '%s'.",
                  shell->hooks.has_screen ? "The key >" : "'lesson next'", shell->next_lesson);
    reply_set(out, "ended", json_true());
    reply_set(out, "next", shell->next_lesson ? json_text(shell->next_lesson) : json_null());
    course_end(shell);
    return true;
}

static bool turn_to(session *shell, uint32_t page, reply *out) {
    return course_turn_to(shell, page, &out->error) && show_page(shell, out);
}

static bool next_page(session *shell, reply *out) {
    if (shell->course->page + 1 < shell->course->taught.pages.count)
        return turn_to(shell, shell->course->page + 1, out);
    shell->next_lesson = catalogue_after(shell->course->taught.path);
    return end_lesson(shell, out);
}

static bool previous_page(session *shell, reply *out) {
    return turn_to(shell, GREATER(shell->course->page, 1) - 1, out);
}

static bool same_page(session *shell, reply *out) {
    return turn_to(shell, shell->course->page, out);
}

static bool say_feedback(session *shell, reply *out) {
    say_passage(out, "feedback", lead_for(shell, ""), &shell->course->feedback);
    return true;
}

static bool give_hint(session *shell, reply *out) {
    return course_hint(shell, &out->error) && say_feedback(shell, out);
}

static bool check_task(session *shell, reply *out) {
    if (!shell->course->task.is_open)
        return fail(&out->error, FAILURE_INPUT, "this page sets no task");
    shell->course->feedback.count = 0;
    if (!task_judge(shell, &out->error))
        return false;
    say_verdict(shell, out);
    return true;
}

static bool play_solution(session *shell, reply *out) {
    if (!task_play(shell, &out->error))
        return false;
    if (shell->run)
        show_view(shell, out);
    reply_set(out, "step", json_integer(shell->course->task.steps_played));
    reply_set(out, "steps", json_integer(course_passage(shell->course, PASSAGE_SOLVE)->count));
    say_feedback(shell, out);
    say_verdict(shell, out);
    return true;
}

static bool check_answer(session *shell, const string_list *words, reply *out) {
    text answer = {0};
    string_list_join(&answer, words, 1);
    bool is_judged =
        course_answer(shell, words->count > 1 ? text_string(&answer) : NULL, &out->error);
    array_free(&answer);
    reply_set(out, "right", json_boolean(shell->course->answered));
    return is_judged && say_feedback(shell, out);
}

static bool go_to_page(session *shell, const string_list *words, reply *out) {
    uint32_t page;
    return argument_number(words->count == 2 ? words->items[1] : "", "a page", 1,
                           shell->course->taught.pages.count, &page, &out->error) &&
           turn_to(shell, page - 1, out);
}

static const struct {
    const char *name;
    bool (*alone)(session *shell, reply *out);
    bool (*with_words)(session *shell, const string_list *words, reply *out);
} verbs[] = {
    {"again", same_page, NULL},  {"answer", NULL, check_answer}, {"back", previous_page, NULL},
    {"check", check_task, NULL}, {"hint", give_hint, NULL},      {"next", next_page, NULL},
    {"page", NULL, go_to_page},  {"quit", end_lesson, NULL},     {"solution", play_solution, NULL},
};

void lesson_verbs(string_list *out) {
    for (uint32_t i = 0; i < COUNT_OF(verbs); i++)
        string_list_add(out, verbs[i].name);
}

bool run_lesson(session *shell, const arguments *given, reply *out) {
    const string_list *words = &given->words;
    if (!words->count)
        return list_lessons(out);
    if (!check_not_staging(shell, "lesson", &out->error))
        return false;
    uint32_t verb = 0;
    while (verb < COUNT_OF(verbs) && strcmp(verbs[verb].name, words->items[0]) != 0)
        verb++;
    if (words->count > 1 && (verb == COUNT_OF(verbs) || verbs[verb].alone))
        return fail(&out->error, FAILURE_INPUT,
                    "only 'lesson answer' and 'lesson page' take a second word");
    if (verb == COUNT_OF(verbs))
        return start_lesson(shell, words->items[0], out);
    if (!shell->course && shell->next_lesson && verbs[verb].alone == next_page)
        return start_lesson(shell, shell->next_lesson, out);
    if (!shell->course)
        return fail(&out->error, FAILURE_INPUT, "no lesson is open; 'lesson' lists them");
    return verbs[verb].alone ? verbs[verb].alone(shell, out)
                             : verbs[verb].with_words(shell, words, out);
}
