/* How long the changes view takes to open after a large step. */
#include "tests/bench/growing.h"
#include "views/view.h"

#include <stdio.h>
#include <time.h>

enum { REPEATS = 3, REWRITES = 100000 };

typedef struct {
    const char *title, *terms;
    const char *rules; /* a file for plain mode, or NULL for the paper's rules */
    const char *provenance;
} workload;

static uint64_t last_fired(const exploration *run) {
    uint64_t fired = 0;
    EACH(id, run->rules)
        fired += exploration_last_tally(run, id).fired;
    return fired;
}

static exploration *grow(const workload *work) {
    failure error;
    exploration *run = begin_growing(work->terms, work->rules, "600000", work->provenance);
    while (last_fired(run) < REWRITES && !exploration_is_over(run))
        insist(exploration_step(run, &error), &error);
    return run;
}

/* With nothing cached, and with the step's sentence, as the screen has it. */
static double time_opening(exploration *run, uint32_t height) {
    double least = 0;
    for (int i = 0; i < REPEATS; i++) {
        view_state state = view_state_create();
        canvas page = {.width = 100, .height = height, .unicode = true};
        text sentence = {0};
        vocabulary_clear(&run->target->names);
        clock_t start = clock();
        view_draw(&changes_view, &page, run, &state);
        view_describe_step(&sentence, run);
        double milliseconds = 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC;
        least = i ? LESSER(least, milliseconds) : milliseconds;
        array_free(&sentence);
        canvas_free(&page);
        view_state_free(&state);
    }
    return least;
}

int main(void) {
    static const workload workloads[] = {
        {"ac11, plain", FOLDER "ac11.expr", FOLDER "ac11.rules", "off"},
        {"ac11, provenance", FOLDER "ac11.expr", FOLDER "ac11.rules", "on"},
        {"mul4, plain", FOLDER "mul4.expr", FOLDER "mul4.rules", "off"},
        {"umul4, phase 2", "umul4", NULL, "on"},
    };
    printf("%-18s %9s %8s %10s %10s\n", "changes", "rewrites", "nodes", "screen ms", "script ms");
    for (uint32_t i = 0; i < COUNT_OF(workloads); i++) {
        exploration *run = grow(&workloads[i]);
        double screen = time_opening(run, 40), script = time_opening(run, CANVAS_UNBOUNDED);
        printf("%-18s %9llu %8u %10.1f %10.1f\n", workloads[i].title,
               (unsigned long long)last_fired(run), exploration_now(run)->nodes, screen, script);
        exploration_free(run);
    }
    return 0;
}
