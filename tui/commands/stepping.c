/* The commands that move the run: `step`, `run`, `apply`, `back` and `goto`. */
#include "tui/commands/stepping.h"
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"
#include "tui/commands/pictures.h"
#include "tui/commands/status.h"

typedef enum { UNTIL_END, UNTIL_ROUND_ENDS, UNTIL_PHASE_ENDS } extent;

static bool has_arrived(const exploration *run, extent until) {
    next_action next = exploration_next_action(run);
    return (until == UNTIL_ROUND_ENDS && next != NEXT_ITERATE) ||
           (until == UNTIL_PHASE_ENDS && next == NEXT_PHASE);
}

/* The input gets a snapshot too. */
bool before_iterations(session *shell, reply *out) {
    breakpoints_arm(&shell->breakpoints, shell->run);
    return exploration_present(shell->run) || snapshot_write(shell, &out->error);
}

bool after_iteration(session *shell, reply *out) {
    if (shell->hooks.progress)
        shell->hooks.progress(shell, shell->hooks.context);
    return snapshot_write(shell, &out->error);
}

static bool say_breakpoint(session *shell, reply *out) {
    text reason = {0};
    if (shell->breakpoints.count)
        view_teach_names(shell->run, &shell->views, false);
    bool hit = breakpoints_hit(&shell->breakpoints, shell->run, &reason);
    if (hit) {
        reply_say(out, "%s", text_string(&reason));
        reply_set(out, "breakpoint", json_text(text_string(&reason)));
    }
    array_free(&reason);
    return hit;
}

/* The screen shows all this by itself. */
static void say_position(session *shell, reply *out, bool with_step) {
    reply_status_fields(out, shell->run);
    if (shell->hooks.has_screen)
        return;
    status_line(&out->message, shell->run);
    text_add(&out->message, "\n");
    if (with_step) {
        view_describe_step(&out->message, shell->run);
        text_add(&out->message, "\n");
    }
}

static void say_ending(const exploration *run, reply *out) {
    next_action next = exploration_next_action(run);
    if (next == NEXT_STUCK) {
        exploration_describe_stuck(&out->message, run);
        text_add(&out->message, "\n");
    } else if (next == NEXT_DONE) {
        reply_say(out, exploration_is_plain(run)
                           ? "the run is done"
                           : "the run is done; 'write FILE' checks and writes it");
    }
}

static bool advance(session *shell, uint32_t most, extent until, reply *out) {
    exploration *run = shell->run;
    uint32_t steps = 0;
    if (!before_iterations(shell, out))
        return false;
    for (bool stop = false; !stop && steps < most && !exploration_is_over(run); steps++) {
        if (cancelled(shell->cancel))
            return fail(&out->error, FAILURE_INTERRUPTED, "interrupted at iteration %u",
                        exploration_present(run));
        if (!exploration_step(run, &out->error) || !after_iteration(shell, out))
            return false;
        stop = say_breakpoint(shell, out) || has_arrived(run, until);
    }
    say_position(shell, out, steps == 1);
    reply_set(out, "steps", json_integer(steps));
    if (!steps || !shell->hooks.has_screen || exploration_next_action(run) == NEXT_STUCK)
        say_ending(run, out);
    return true;
}

static bool read_count(const arguments *given, uint32_t *count, failure *error) {
    *count = 1;
    return !given->words.count || argument_number(given->words.items[0], "a number of iterations",
                                                  0, INT32_MAX, count, error);
}

bool run_step(session *shell, const arguments *given, reply *out) {
    uint32_t count;
    return read_count(given, &count, &out->error) && advance(shell, count, UNTIL_END, out);
}

bool run_run(session *shell, const arguments *given, reply *out) {
    if (!given->words.count)
        return advance(shell, UINT32_MAX, UNTIL_END, out);
    const char *typed = given->words.items[0];
    if (strcmp(typed, "round") == 0)
        return advance(shell, UINT32_MAX, UNTIL_ROUND_ENDS, out);
    if (strcmp(typed, "phase") == 0)
        return advance(shell, UINT32_MAX, UNTIL_PHASE_ENDS, out);
    return fail(
        &out->error, FAILURE_INPUT,
        "cannot run to the end of '%.60s'; type 'run', 'run round', 'run phase' or 'step N'",
        typed);
}

void say_iteration(session *shell, reply *out) {
    say_breakpoint(shell, out);
    say_position(shell, out, true);
}

static bool read_choice(exploration *run, const string_list *words, rewrite_choice *choice,
                        failure *error) {
    *choice = EVERY_REWRITE;
    if (words->count == 1)
        return true;
    if (strcmp(words->items[1], "match") != 0 && words->count == 2)
        return argument_class(run, words->items[1], &choice->owner, error);
    if (strcmp(words->items[1], "match") != 0 || words->count == 2)
        return fail(error, FAILURE_INPUT,
                    "type 'apply RULE', 'apply RULE match N' or 'apply RULE CLASS'");
    return argument_number(words->items[2], "a match's number", 1, INT32_MAX, &choice->number,
                           error);
}

bool run_apply(session *shell, const arguments *given, reply *out) {
    const rule *chosen =
        rulebook_find(exploration_rules(shell->run), given->words.items[0], &out->error);
    rewrite_choice choice;
    if (given->words.count == 2)
        view_teach_names(shell->run, &shell->views, true);
    if (!chosen || !read_choice(shell->run, &given->words, &choice, &out->error) ||
        !before_iterations(shell, out) ||
        !exploration_apply(shell->run, chosen->action.id, choice, &out->error) ||
        !after_iteration(shell, out))
        return false;
    say_iteration(shell, out);
    rule_tally tally = exploration_last_tally(shell->run, chosen->action.id);
    reply_set(out, "rule", json_text(chosen->name));
    reply_set(out, "fired", json_integer((json_int_t)tally.fired));
    return true;
}

static bool travel(session *shell, uint32_t iteration, reply *out) {
    if (!exploration_goto(shell->run, iteration, &out->error))
        return false;
    say_position(shell, out, false);
    return true;
}

bool run_back(session *shell, const arguments *given, reply *out) {
    uint32_t count, present = exploration_present(shell->run);
    if (!read_count(given, &count, &out->error))
        return false;
    if (count && !present)
        reply_say(out, "this is iteration 0, the input: there is nothing earlier");
    return travel(shell, present - LESSER(count, present), out);
}

bool run_goto(session *shell, const arguments *given, reply *out) {
    uint32_t iteration;
    return argument_number(given->words.items[0], "an iteration of the history", 0,
                           exploration_length(shell->run) - 1, &iteration, &out->error) &&
           travel(shell, iteration, out);
}
