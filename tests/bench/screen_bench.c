/* How quickly the explorer answers: a key on a large graph, a step on the paper's designs, and
 * Ctrl-C in a long step. All times are processor times on one thread. */
#include "tests/support/testing.h"

#include "engine/base/file.h"
#include "engine/flow/stepper.h"
#include "engine/formats/source.h"
#include "tests/support/workload.h"
#include "views/common/pager.h"
#include "views/view.h"

#include <stdio.h>
#include <sys/time.h>
#include <time.h>

enum { MILLION = 1000000 };

static volatile sig_atomic_t interrupted;
static volatile clock_t interrupted_at;

static double milliseconds_since(clock_t start) {
    return 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void report(const char *title, const char *what, double milliseconds) {
    printf("%-34s %-34s %7.1f\n", title, what, milliseconds);
}

typedef struct {
    const char *title, *source;
    const char *rules; /* a file for plain mode, or NULL */
    const char *const settings[5][2];
} trial;

static exploration *start(const trial *work) {
    failure error;
    options settings = options_default(work->rules != NULL);
    settings.threads = 1;
    for (uint32_t index = 0; index < COUNT_OF(work->settings) && work->settings[index][0]; index++)
        require_success(
            options_set(&settings, work->settings[index][0], work->settings[index][1], &error),
            error);
    design *target = design_load(work->source, NULL, NULL, &error);
    require_success(target, error);
    exploration *run = exploration_create(target, &settings, &interrupted, &error);
    require_success(run, error);
    text source = {0};
    require_success(!work->rules ||
                        (file_read_text(work->rules, SOURCE_BYTE_LIMIT, &source, &error) &&
                         rulebook_load(&run->rules, work->rules, text_string(&source), true,
                                       run->target, &run->settings, &error)),
                    error);
    array_free(&source);
    return run;
}

typedef struct {
    exploration *run;
    view_state views;
    pager place;
} explored;

static void draw_shown(canvas *page, void *context) {
    explored *open = context;
    view_draw(open->views.shown, page, open->run, &open->views);
}

/* All that the screen does for a key, short of painting. */
static double time_key(explored *open, motion how) {
    page_source source = {draw_shown, open, 200, 55, true};
    canvas status = {.width = 200, .height = 1, .unicode = true};
    clock_t begun = clock();
    pager_move(&open->place, &source, how);
    view_select(&open->views, open->run, open->place.cursor.target);
    view_draw_status(&status, open->run, &open->views);
    canvas window = pager_draw(&open->place, &source, "");
    canvas_free(&window);
    canvas_free(&status);
    return milliseconds_since(begun);
}

typedef struct {
    double milliseconds;
    const char *name;
} record;

static void note(record *slowest, double milliseconds, const char *name) {
    if (milliseconds >= slowest->milliseconds)
        *slowest = (record){milliseconds, name};
}

static void time_page(explored *open, const char *name, record *first, record *later) {
    static const motion keys[] = {MOVE_DOWN,   MOVE_RIGHT, MOVE_PAGE_DOWN,
                                  MOVE_BOTTOM, MOVE_UP,    MOVE_TOP};
    open->place = (pager){0};
    note(first, time_key(open, SCROLL_UP), name);
    for (uint32_t index = 0; index < COUNT_OF(keys); index++)
        note(later, time_key(open, keys[index]), name);
}

/* The overview is drawn once as a part of the step, as on the screen. The first drawing of another
 * view also builds its tables, once for the iteration, and is reported apart. */
static void time_keys(const trial *work, exploration *run) {
    explored open = {run, view_state_create(), {0}};
    record first = {0}, later = {0};
    failure error;
    char title[64], what[64];
    time_key(&open, SCROLL_UP);
    for (uint32_t index = 0; index < view_count(); index++) {
        open.views.shown = view_at(index);
        time_page(&open, view_at(index)->name, &first, &later);
    }
    open.views.shown = &classes_view;
    for (uint32_t order = 0; order < ORDER_COUNT; order++) {
        require_success(view_sort_classes(&open.views, NULL, &error), error);
        time_page(&open, "sorting", &first, &later);
    }
    view_open_class(&open.views, run, exploration_output_class(run, run->target->output_count - 1));
    time_page(&open, "one class", &first, &later);
    snprintf(title, sizeof title, "%s, %u nodes", work->title, exploration_now(run)->nodes);
    snprintf(what, sizeof what, "slowest redraw (%s)", later.name);
    report(title, what, later.milliseconds);
    snprintf(what, sizeof what, "slowest first drawing (%s)", first.name);
    report(title, what, first.milliseconds);
    view_state_free(&open.views);
}

static void interrupt(int number) {
    (void)number;
    interrupted_at = clock(); // NOLINT(bugprone-signal-handler): it only reads the kernel's clock
    interrupted = 1;
}

/* Interrupts the next step later and later until it finishes; returns the longest wait. */
static double interrupt_step(exploration *run) {
    double longest = 0;
    failure error;
    signal(SIGPROF, interrupt);
    for (long after = 20000;; after += after / 2) {
        interrupted = 0;
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {after / MILLION, after % MILLION}},
                  NULL);
        bool finished = exploration_step(run, &error);
        setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
        if (interrupted)
            longest = GREATER(longest, milliseconds_since(interrupted_at));
        require_success(finished || interrupted, error);
        interrupted = 0;
        if (finished)
            return longest;
    }
}

/* Steps to a million nodes, or to the first iteration of phase 2 after phase 1. */
static void measure_large(const trial *work) {
    exploration *run = start(work);
    bool began_with_arrays = !moment_is_on_bits(exploration_now(run)) && !work->rules;
    double longest = 0;
    while (!exploration_is_over(run) && exploration_now(run)->nodes < MILLION &&
           !(began_with_arrays && moment_is_on_bits(exploration_now(run)))) {
        double wait = interrupt_step(run);
        longest = GREATER(longest, wait);
    }
    time_keys(work, run);
    report(work->title, "longest wait after Ctrl-C", longest);
    exploration_free(run);
}

/* Each step with its sentence and the overview, in microseconds. */
static void time_steps(const trial *work, id_list *times) {
    explored open = {start(work), view_state_create(), {0}};
    failure error;
    while (!exploration_is_over(open.run)) {
        text sentence = {0};
        clock_t begun = clock();
        require_success(exploration_step(open.run, &error), error);
        view_describe_step(&sentence, open.run);
        time_key(&open, SCROLL_UP);
        array_push(times, (uint32_t)(1000 * milliseconds_since(begun)));
        array_free(&sentence);
    }
    view_state_free(&open.views);
    exploration_free(open.run);
}

static void measure_steps(const char *ruleset) {
    static const char *const designs[] = {"usqr3", "usqr4", "usqr5", "usqr6",
                                          "usqr8", "umul3", "umul4", "umul5"};
    id_list times = {0};
    char title[64], what[64];
    for (uint32_t index = 0; index < COUNT_OF(designs); index++)
        time_steps(&(trial){.source = designs[index], .settings = {{"ruleset", ruleset}}}, &times);
    array_sort(&times, id_order);
    snprintf(title, sizeof title, "the paper's designs, %s rules", ruleset);
    snprintf(what, sizeof what, "95th percentile of %u steps", times.count);
    uint32_t rank = times.count * 95 / 100;
    report(title, what, times.count ? times.items[rank] / 1000.0 : 0);
    array_free(&times);
}

int main(void) {
    static const trial large[] = {
        {"add8, plain", WORKLOAD_FOLDER "/add8.expr", WORKLOAD_FOLDER "/add8.rules", {{NULL}}},
        {"mul4, analysed",
         WORKLOAD_FOLDER "/mul4.expr",
         NULL,
         {{"ruleset", "paper"},
          {"node-limit", "1100000"},
          {"iteration-limit", "none"},
          {"match-limit", "none"}}},
        {"umul64", "umul64", NULL, {{NULL}}},
    };
    printf("%-69s %7s\n", "explorer", "ms");
    for (uint32_t index = 0; index < COUNT_OF(large); index++)
        measure_large(&large[index]);
    measure_steps("full");
    measure_steps("paper");
    return 0;
}
