#include "tui/lessons/task.h"

#include "engine/services/comparison/attempt.h"
#include "tui/lessons/goal.h"

#include <ctype.h>

void task_clear(task_state *task) {
    array_free(&task->statement, &task->par, &task->score, &task->verdict);
    exploration_free(task->attempt);
    *task = (task_state){0};
}

uint64_t task_stamp(const session *shell) {
    return (uint64_t)shell->loads << 32 | (shell->run ? exploration_present(shell->run) : 0);
}

/* Puts back the options that the student may set. */
static bool undo_free_options(const course *taking, options *settings, failure *error) {
    const passage *lines = course_passage(taking, PASSAGE_MAY_SET);
    char *names = passage_joined(lines, false), *rest;
    bool is_known = true;
    for (char *name = strtok_r(names, " ,", &rest); is_known && name;
         name = strtok_r(NULL, " ,", &rest)) {
        const option_info *option = option_named(name, error);
        text value = {0};
        if (option)
            options_print(&value, &taking->task.settings, option);
        is_known = option && options_set(settings, name, text_string(&value), error);
        array_free(&value);
    }
    free(names);
    return is_known || fail(error, error->kind, "%s:%u: %s", taking->taught.path,
                            passage_start(lines), error->message);
}

static bool test_options(const session *shell, text *lack, failure *error) {
    const task_state *task = &shell->course->task;
    uint32_t present = exploration_present(shell->run);
    for (uint32_t after = task->opening; !lack->count && after <= present; after++) {
        options used = *(after < present ? options_at(shell->run, after + 1)
                                         : exploration_options(shell->run));
        if (!undo_free_options(shell->course, &used, error))
            return false;
        if (!options_agree(&used, &task->settings)) {
            text_add(lack, "The task is for the options ");
            options_describe(lack, &task->settings);
            text_add(lack, ". 'lesson again' starts afresh.");
        }
    }
    EACH(id, *exploration_rules(shell->run))
        if (!lack->count && exploration_rules(shell->run)->items[id]->unsound &&
            !task->settings.allow_unsound)
            text_add(lack, "An unsound rule was loaded. 'lesson again' starts afresh.");
    return true;
}

static bool starts_as_page(const session *shell) {
    const task_state *task = &shell->course->task;
    return shell->run && !shell->outer.run && exploration_present(shell->run) >= task->opening &&
           fingerprint_at(shell->run, task->opening) == task->fingerprint;
}

static void praise(task_state *task) {
    text_format(&task->verdict, task->score.count ? "Solved: %s." : "Solved.%.0s",
                text_string(&task->score));
    double score, par;
    if (!number_at(text_string(&task->score), false, &score) ||
        !number_at(text_string(&task->par), false, &par))
        return;
    if (score == par)
        text_add(&task->verdict, " That is par.");
    else
        text_format(&task->verdict, score < par ? " That beats par, %g!" : " Par is %g.", par);
}

/* Every goal is tested, so that a mistake in any shows as the page opens. */
static bool find_lack(session *shell, text *lack, failure *error) {
    const passage *goals = course_passage(shell->course, PASSAGE_GOAL);
    text further = {0};
    bool is_known = test_options(shell, lack, error);
    for (uint32_t i = 0; is_known && i < goals->count; i++)
        is_known = goal_test(shell, goals->items[i], lack->count ? &further : lack, error);
    array_free(&further);
    return is_known;
}

bool task_judge(session *shell, failure *error) {
    task_state *task = &shell->course->task;
    assert(task->is_open);
    if (task->remark_stamp != task_stamp(shell))
        shell->course->feedback.count = 0;
    task->score.count = task->verdict.count = 0;
    task->standing = TASK_ELSEWHERE;
    if (!starts_as_page(shell)) {
        text_add(&task->verdict, "This is not where the task starts; 'lesson again' goes there.");
        return true;
    }
    task->standing = TASK_UNSOLVED;
    task->has_begun = exploration_present(shell->run) > task->opening;
    text lack = {0};
    bool is_known = find_lack(shell, &lack, error) &&
                    passage_expand(&task->score, shell, PASSAGE_SCORE, AT_PRESENT, error);
    double score;
    if (is_known && !lack.count && task->score.count &&
        !number_at(text_string(&task->score), false, &score))
        is_known = fail(error, FAILURE_INPUT, "%s:%u: a score begins with a number, not '%.40s'",
                        shell->course->taught.path,
                        passage_start(course_passage(shell->course, PASSAGE_SCORE)),
                        text_string(&task->score));
    if (is_known && lack.count) {
        text_format(&task->verdict, "Not yet. %s", text_string(&lack));
    } else if (is_known) {
        task->standing = TASK_SOLVED;
        praise(task);
    }
    array_free(&lack);
    return is_known;
}

/* Par is given as a score, or as the commands with which the optimiser reaches it. */
static bool find_par(session *shell, failure *error) {
    const passage *par = course_passage(shell->course, PASSAGE_PAR);
    text *score = &shell->course->task.par;
    if (!par->count || !isalpha((unsigned char)*par->items[0].words))
        return passage_expand(score, shell, PASSAGE_PAR, AT_OPENING, error);
    return course_run(shell, par, error) &&
           passage_expand(score, shell, PASSAGE_SCORE, AT_PRESENT, error) &&
           course_set_stage(shell, error);
}

bool task_open(session *shell, failure *error) {
    task_state *task = &shell->course->task;
    const passage *statement = course_passage(shell->course, PASSAGE_TASK);
    if (!statement->count)
        return true;
    if (!shell->run)
        return fail(error, FAILURE_INPUT, "%s:%u: a task needs a design; add 'do: load umul4'",
                    shell->course->taught.path, passage_start(statement));
    task->opening = exploration_present(shell->run);
    task->fingerprint = fingerprint_at(shell->run, task->opening);
    task->settings = *exploration_options(shell->run);
    task->is_open = passage_expand(&task->statement, shell, PASSAGE_TASK, AT_OPENING, error) &&
                    find_par(shell, error);
    task->is_open = task->is_open && task_judge(shell, error);
    return task->is_open;
}

static void return_attempt(session *shell) {
    task_state *task = &shell->course->task;
    exploration_free(shell->run);
    shell->run = task->attempt;
    task->attempt = NULL;
    task->steps_played = 0;
    view_state_reset(&shell->views);
    shell->loads++;
}

/* From the page's start each time, as the student may have moved since the last step. */
static bool play_steps(session *shell, uint32_t count, failure *error) {
    course *taking = shell->course;
    passage played = *course_passage(taking, PASSAGE_SOLVE);
    text_format(&taking->feedback, "Solution, step %u of %u: ", count, played.count);
    played.count = count;
    lesson_line last = array_last(&played);
    const char *comment = strstr(last.words, " # ");
    text_add_bytes(&taking->feedback, last.words,
                   comment ? (size_t)(comment - last.words) : strlen(last.words));
    text_add(&taking->feedback, ". ");
    last.words += comment ? (size_t)(comment - last.words) + strlen(" # ") : strlen(last.words);
    return course_set_stage(shell, error) && course_run(shell, &played, error) &&
           figures_expand(&taking->feedback, shell, last, AT_PRESENT, error);
}

bool task_play(session *shell, failure *error) {
    course *taking = shell->course;
    task_state *task = &taking->task;
    uint32_t steps = course_passage(taking, PASSAGE_SOLVE)->count;
    if (!task->is_open || !steps)
        return fail(error, FAILURE_INPUT, "this page has no solution to play");
    if (shell->outer.run)
        session_leave(shell);
    if (!task->steps_played) {
        task->attempt = shell->run;
        shell->run = NULL;
    }
    taking->feedback.count = 0;
    bool goes_on = task->steps_played++ < steps,
         has_played = !goes_on || play_steps(shell, task->steps_played, error);
    if (!goes_on || !has_played) {
        return_attempt(shell);
        taking->feedback.count = 0;
        text_add(&taking->feedback, "This is your own attempt again.");
    }
    task->remark_stamp = task_stamp(shell);
    return has_played && task_judge(shell, error);
}
