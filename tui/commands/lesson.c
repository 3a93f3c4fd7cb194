/* The command `lesson`. */
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"
#include "tui/lessons/course.h"

enum { PAGE_WIDTH = 80 };

static void keep_reply(session *shell, const reply *answer, void *context) {
    (void)shell;
    reply *kept = context;
    if (answer->relayed)
        return;
    json_decref(kept->fields);
    kept->fields = json_incref(answer->fields);
    kept->error = answer->error;
}

static json_t *run_quietly(session *shell, const char *file, uint32_t line, const char *script,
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

static bool list_lessons(reply *out) {
    string_list paths = {0};
    course_paths(&paths);
    json_t *listed = json_array();
    reply_set(out, "lessons", listed);
    EACH(i, paths) {
        lesson taught;
        failure broken;
        const char *title =
            lesson_read(paths.items[i], &taught, &broken) ? taught.title : broken.message;
        char *name = course_name_of(paths.items[i]);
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

/* The screen draws the page by itself. */
static bool show_page(session *shell, reply *out) {
    const course *taking = shell->course;
    bool prints = !shell->hooks.has_screen;
    if (shell->run)
        show_view(shell, out);
    reply_set(out, "title", json_text(taking->taught.title));
    reply_set(out, "page", json_integer(taking->page + 1));
    reply_set(out, "pages", json_integer(taking->taught.pages.count));
    if (prints)
        reply_say(out, "\n%s, page %u of %u", taking->taught.title, taking->page + 1,
                  taking->taught.pages.count);
    say_passage(out, "body", prints ? "" : NULL, &taking->body);
    say_passage(out, "try", prints ? "Try: " : NULL, &taking->action);
    say_passage(out, "question", prints ? "Question: " : NULL, &taking->question);
    return true;
}

static bool end_lesson(session *shell, reply *out) {
    reply_say(out, "That ends '%s'; 'lesson' lists the others.", shell->course->taught.title);
    reply_set(out, "ended", json_true());
    course_end(shell);
    return true;
}

static bool next_page(session *shell, reply *out) {
    if (shell->course->page + 1 == shell->course->taught.pages.count)
        return end_lesson(shell, out);
    return course_turn_to(shell, shell->course->page + 1, &out->error) && show_page(shell, out);
}

static bool previous_page(session *shell, reply *out) {
    uint32_t page = shell->course->page;
    return course_turn_to(shell, page ? page - 1 : 0, &out->error) && show_page(shell, out);
}

static bool check_answer(session *shell, const char *answer, reply *out) {
    if (!course_answer(shell, answer, &out->error))
        return false;
    reply_set(out, "right", json_boolean(shell->course->answered));
    say_passage(out, "feedback", shell->hooks.has_screen ? NULL : "", &shell->course->feedback);
    return true;
}

bool run_lesson(session *shell, const arguments *given, reply *out) {
    if (!given->words.count)
        return list_lessons(out);
    if (shell->course && shell->course->is_staging)
        return fail(&out->error, FAILURE_INPUT, "a lesson cannot run 'lesson'; remove it");
    const char *first = given->words.items[0];
    const char *second = given->words.count > 1 ? given->words.items[1] : NULL;
    bool answers = !strcmp(first, "answer");
    bool (*move)(session *, reply *) = !strcmp(first, "next")   ? next_page
                                       : !strcmp(first, "back") ? previous_page
                                       : !strcmp(first, "quit") ? end_lesson
                                                                : NULL;
    if (second && !answers)
        return fail(&out->error, FAILURE_INPUT, "only 'lesson answer' takes a second word");
    if (!move && !answers)
        return course_start(shell, first, run_quietly, &out->error) && show_page(shell, out);
    if (!shell->course)
        return fail(&out->error, FAILURE_INPUT, "no lesson is open; 'lesson' lists them");
    text answer = {0};
    for (uint32_t i = 1; i < given->words.count; i++)
        text_format(&answer, "%s%s", i > 1 ? " " : "", given->words.items[i]);
    bool done =
        move ? move(shell, out) : check_answer(shell, second ? text_string(&answer) : NULL, out);
    array_free(&answer);
    return done;
}
