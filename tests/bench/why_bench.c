/* How long `why` takes without its look-ahead. */
#include "engine/services/debugger/why.h"
#include "tests/bench/growing.h"

#include <stdio.h>
#include <time.h>

enum { REPEATS = 3 };

/* Rules that never change the graph, so that every verdict with a search in it is timed. */
static const char probes[] =
    "absent: (fa-s ?a ?b ?c) => (^ ?a (^ ?b ?c))\n"
    "near-miss: (& (| ?a (~ (~ (~ (~ (~ (~ (~ ?b)))))))) (& ?b (^ ?a (^ ?a 1)))) => (& ?a ?b)\n"
    "rejected: (& ?a ?b) => ?b if const(?a) and implies(?b, ?a)\n"
    "identity: (& ?a ?b) => (& ?a ?b)\n";

static void load(exploration *run, const char *source) {
    failure error;
    insist(rulebook_load(&run->rules, "bench", source, false, run->target, &run->settings, &error),
           &error);
}

typedef struct {
    const char *title, *terms;
    const char *rules; /* a file for plain mode, or NULL for the paper's rules under the analysis */
    const char *node_limit;
    uint32_t steps;
} workload;

static exploration *grow(const workload *work) {
    failure error;
    exploration *run = begin_growing(work->terms, work->rules, work->node_limit, "on");
    while (run->present < work->steps && exploration_now(run)->stop == STOP_NONE)
        insist(exploration_step(run, &error), &error);
    /* Keeps the round open, so that the questions are about this graph and not a fresh one. */
    insist(exploration_set(run, "node-limit", "1000000", &error), &error);
    load(run, probes);
    return run;
}

/* The least processor time of a few tries. */
static double time_why(exploration *run, const rule *asked, verdict_kind *verdict) {
    double least = 0;
    for (int i = 0; i < REPEATS; i++) {
        why_answer answer;
        failure error;
        clock_t start = clock();
        insist(why_ask(run, (why_question){.asked = asked}, &answer, &error), &error);
        double milliseconds = 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC;
        least = i ? LESSER(least, milliseconds) : milliseconds;
        *verdict = answer.verdict;
        why_answer_free(&answer);
    }
    return least;
}

static void measure(const workload *work) {
    exploration *run = grow(work);
    double slowest[VERDICT_COUNT] = {0};
    const char *names[VERDICT_COUNT] = {0};
    EACH(id, run->rules) {
        const rule *asked = run->rules.items[id];
        verdict_kind verdict;
        if (!rule_is_enabled(asked, &run->settings) ||
            !(asked->phases >> exploration_now(run)->phase & 1))
            continue;
        double milliseconds = time_why(run, asked, &verdict);
        if (milliseconds >= slowest[verdict]) {
            slowest[verdict] = milliseconds;
            names[verdict] = asked->name;
        }
    }
    uint32_t nodes = exploration_now(run)->nodes;
    for (verdict_kind verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (names[verdict])
            printf("%-16s %7u  %-14s %-16s %6.1f\n", work->title, nodes, verdict_name(verdict),
                   names[verdict], slowest[verdict]);
    exploration_free(run);
}

int main(void) {
    static const workload workloads[] = {
        {"mul4, plain", FOLDER "mul4.expr", FOLDER "mul4.rules", "110000", UINT32_MAX},
        {"mul4, analysed", FOLDER "mul4.expr", NULL, "110000", UINT32_MAX},
        {"ac11, growing", FOLDER "ac11.expr", FOLDER "ac11.rules", "none", 5},
        {"ac11, saturated", FOLDER "ac11.expr", FOLDER "ac11.rules", "none", UINT32_MAX},
    };
    printf("%-16s %7s  %-14s %-16s %6s\n", "why", "nodes", "verdict", "slowest rule", "ms");
    for (uint32_t i = 0; i < COUNT_OF(workloads); i++)
        measure(&workloads[i]);
    return 0;
}
