/* The command `mark`, with which a teacher judges saved explorations against a lesson's tasks. */
#include "tui/commands/handlers.h"
#include "tui/commands/quiet.h"

#include "engine/services/saving/saving.h"

/* One student's work, and the best that any task has made of it. */
typedef struct {
    const char *name;
    exploration *run; /* NULL if it cannot be read */
    task_standing standing;
    uint32_t page;
    text verdict, score, par;
} submission;

typedef ARRAY(submission) submission_list;

static submission read_submission(const session *shell, const char *path) {
    submission work = {.name = path};
    failure why;
    design_request request = {0};
    string_list_add(&request.files, path);
    options unused = options_default(false);
    if (is_saved_exploration(path))
        work.run = exploration_open(&request, &unused, shell->cancel, &why);
    else
        failure_set(&why, FAILURE_INPUT, "it is no saved exploration; 'save FILE.json' makes one");
    if (!work.run)
        text_format(&work.verdict, "Not read: %s", why.message);
    request_free(&request);
    return work;
}

static void replace_text(text *out, const text *source) {
    out->count = 0;
    text_add(out, text_string(source));
}

static bool judge(session *shell, submission *work, failure *error) {
    const task_state *task = &shell->course->task;
    exploration *staged = shell->run;
    shell->run = work->run;
    view_state_reset(&shell->views);
    bool is_judged = task_judge(shell, error);
    work->run = shell->run;
    shell->run = staged;
    view_state_reset(&shell->views);
    if (is_judged && task->standing > work->standing) {
        work->standing = task->standing;
        work->page = shell->course->page + 1;
        replace_text(&work->verdict, &task->verdict);
        replace_text(&work->score, &task->score);
        replace_text(&work->par, &task->par);
    }
    return is_judged;
}

/* `only` is a page's number, or 0 for all. */
static bool judge_all(session *shell, uint32_t only, submission_list *all, failure *error) {
    const lesson *taught = &shell->course->taught;
    bool has_task = false;
    EACH(page, taught->pages) {
        if ((only && only != page + 1) || !taught->pages.items[page].passages[PASSAGE_TASK].count)
            continue;
        has_task = true;
        if (!course_turn_to(shell, page, error))
            return false;
        EACH(i, *all)
            if (all->items[i].run && !judge(shell, &all->items[i], error))
                return false;
    }
    return has_task || fail(error, FAILURE_INPUT, "%s sets no task%s; a page does with 'task:'",
                            taught->path, only ? " on that page" : "");
}

static json_t *number_field(const text *score) {
    char *end;
    json_int_t value = strtoll(text_string(score), &end, 10);
    return end == text_string(score) ? json_null() : json_integer(value);
}

static bool report(const submission_list *all, reply *out) {
    json_t *marks = json_array();
    reply_set(out, "marks", marks);
    uint32_t unread = 0, unsolved = 0;
    EACH(i, *all) {
        const submission *work = &all->items[i];
        const char *verdict = work->verdict.count ? text_string(&work->verdict)
                                                  : "It does not start as the task does.";
        text_format(&out->message, work->page ? "%s: page %u: " : "%s: ", work->name, work->page);
        reply_say(out, "%s", verdict);
        json_push(marks,
                  json_pack("{so so sb so so so}", "file", json_text(work->name), "page",
                            work->page ? json_integer(work->page) : json_null(), "solved",
                            work->standing == TASK_SOLVED, "score", number_field(&work->score),
                            "par", number_field(&work->par), "verdict", json_text(verdict)));
        unread += !work->run;
        unsolved += work->standing != TASK_SOLVED;
    }
    return !unsolved || fail(&out->error, unread ? FAILURE_INPUT : FAILURE_CHECK, "%u of %u solved",
                             all->count - unsolved, all->count);
}

bool run_mark(session *shell, const arguments *given, reply *out) {
    const string_list *words = &given->words;
    if (!check_not_staging(shell, "mark", &out->error))
        return false;
    if (shell->course)
        return fail(&out->error, FAILURE_INPUT,
                    "a lesson is open: 'lesson check' judges its task, and 'lesson quit' ends it");
    bool has_page = words->count > 1 && !strcmp(words->items[1], "page");
    uint32_t only = 0, first_file = has_page ? 3 : 1;
    if (has_page && !argument_number(words->count > 2 ? words->items[2] : "", "a page", 1,
                                     UINT16_MAX, &only, &out->error))
        return false;
    bool marks_loaded = first_file == words->count;
    if (marks_loaded && !shell->run)
        return fail(&out->error, FAILURE_INPUT,
                    "name the saved explorations, as in 'mark task.lesson ann.json ben.json'");
    submission_list all = {0};
    if (marks_loaded)
        array_push(&all, (submission){.name = shell->resumed ? shell->resumed : "this exploration",
                                      .run = shell->run});
    for (uint32_t i = first_file; i < words->count; i++)
        array_push(&all, read_submission(shell, words->items[i]));
    bool is_judged = course_begin(shell, words->items[0], run_quietly, &out->error) &&
                     judge_all(shell, only, &all, &out->error);
    if (marks_loaded && shell->course)
        shell->course->own.run = all.items[0].run;
    course_end(shell);
    bool are_solved = is_judged && report(&all, out);
    EACH(i, all) {
        if (!marks_loaded)
            exploration_free(all.items[i].run);
        array_free(&all.items[i].verdict, &all.items[i].score, &all.items[i].par);
    }
    array_free(&all);
    return are_solved;
}
