/* Runs the saturation workloads as whole processes and checks their sizes.
 *
 *   PEER=command   is run as `command RULES TERMS ITERATIONS` between our runs, for ratios
 *   RUNS=n         how many runs a median is taken of (default 5)
 *   WORKLOADS=dir  another folder of workloads */
#include "tests/support/program.h"
#include "tests/support/testing.h"
#include "tests/support/workload.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>

extern char **environ;

enum { RUN_LIMIT = 99 };

typedef enum { WALL, CPU, PEAK_MIB, SEARCH, APPLY, REBUILD, NODES, FIGURE_COUNT } figure;

typedef struct {
    double of[FIGURE_COUNT];
} figures;

typedef enum { ONE_THREAD, WITH_PROVENANCE, TWO_THREADS, PEER, CONTENDER_COUNT } contender;

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

/* The process's standard output goes to the file `output`. */
static figures time_process(const char *const *arguments, const char *output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 1, output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    const char *errors = scratch_path("errors");
    posix_spawn_file_actions_addopen(&actions, 2, errors, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    struct timespec start, end;
    struct rusage usage;
    pid_t child;
    int status;
    clock_gettime(CLOCK_MONOTONIC, &start);
    if (posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ) ||
        wait4(child, &status, 0, &usage) != child || status != 0)
        fail_test("%s failed:\n%s", arguments[0], file_contents(errors));
    clock_gettime(CLOCK_MONOTONIC, &end);
    posix_spawn_file_actions_destroy(&actions);
    return (figures){{
        [WALL] = (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) * 1e-9,
        [CPU] = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
        [PEAK_MIB] = (double)usage.ru_maxrss / 1024,
    }};
}

/* Checks the sizes if `script` is the workload's own. */
static figures run_program(const workload *work, const char *setting, const char *script) {
    const char *output = scratch_path("output");
    figures taken = time_process(ARGUMENTS(program_path(), "--plain", "--set", setting, "--rules",
                                           work->rules, work->terms, "-c", script, "--json"),
                                 output);
    char *replies = file_contents(output);
    const char *last = replies;
    for (const char *next; (next = strstr(last, "\n{"));)
        last = next + 1;
    json_t *history = json_loads(last, 0, NULL), *entry;
    if (script == work->script && !workload_agrees(work, history))
        fail_test("%s has other sizes than expected:\n%s", work->name, last);
    size_t index;
    json_array_foreach(json_object_get(history, "iterations"), index, entry) {
        taken.of[SEARCH] += json_number_value(json_object_get(entry, "search_seconds"));
        taken.of[APPLY] += json_number_value(json_object_get(entry, "apply_seconds"));
        taken.of[REBUILD] += json_number_value(json_object_get(entry, "rebuild_seconds"));
        taken.of[NODES] = (double)field_number(entry, "nodes");
    }
    json_decref(history);
    free(replies);
    return taken;
}

static figures run_contender(const workload *work, contender who) {
    static const char *const settings[] = {"threads=1", "provenance=on", "threads=2"};
    if (who != PEER)
        return run_program(work, settings[who], work->script);
    char iterations[16];
    snprintf(iterations, sizeof iterations, "%u", work->expected.count - 1);
    return time_process(
        ARGUMENTS("sh", "-c", "exec $PEER \"$@\"", "sh", work->rules, work->terms, iterations),
        scratch_path("output"));
}

static int number_order(const void *left, const void *right) {
    return COMPARE(*(const double *)left, *(const double *)right);
}

static figures medians(const figures *runs, uint32_t count) {
    figures middle;
    for (int which = 0; which < FIGURE_COUNT; which++) {
        double values[RUN_LIMIT];
        for (uint32_t run = 0; run < count; run++)
            values[run] = runs[run].of[which];
        qsort(values, count, sizeof *values, number_order);
        middle.of[which] = values[count / 2];
    }
    return middle;
}

/* Of ratios, one for each workload. */
typedef struct {
    double log_sum, least, most;
    uint32_t count;
} spread;

static double note(spread *ratios, double ratio) {
    ratios->log_sum += log(ratio);
    ratios->least = ratios->count ? fmin(ratios->least, ratio) : ratio;
    ratios->most = fmax(ratios->most, ratio);
    ratios->count++;
    return ratio;
}

static double mean(const spread *ratios) {
    return exp(ratios->log_sum / ratios->count);
}

typedef struct {
    spread provenance, threads, speed, cpu_speed, memory;
} summary;

static void measure_workload(const workload *work, uint32_t run_count, summary *all) {
    int contenders = getenv("PEER") ? CONTENDER_COUNT : PEER;
    figures runs[CONTENDER_COUNT][RUN_LIMIT], middle[CONTENDER_COUNT];
    for (uint32_t run = 0; run < run_count; run++)
        for (int who = 0; who < contenders; who++)
            runs[who][run] = run_contender(work, (contender)who);
    for (int who = 0; who < contenders; who++)
        middle[who] = medians(runs[who], run_count);
    const double *ours = middle[ONE_THREAD].of, *peer = middle[PEER].of;
    printf("%-9s %8.0f %7.3f %5.0f %6.3f %6.3f %7.3f %+9.0f%% %8.2fx", work->name, ours[NODES],
           ours[WALL], ours[PEAK_MIB], ours[SEARCH], ours[APPLY], ours[REBUILD],
           100 * note(&all->provenance, middle[WITH_PROVENANCE].of[WALL] / ours[WALL]) - 100,
           note(&all->threads, ours[WALL] / middle[TWO_THREADS].of[WALL]));
    if (contenders > PEER)
        printf(" %7.2f %5.0f %5.1fx %5.1fx %6.2f", peer[WALL], peer[PEAK_MIB],
               note(&all->speed, peer[WALL] / ours[WALL]),
               note(&all->cpu_speed, peer[CPU] / ours[CPU]),
               note(&all->memory, ours[PEAK_MIB] / peer[PEAK_MIB]));
    putchar('\n');
}

static void measure_folder(const char *folder, uint32_t run_count) {
    workload_list list = workloads_in(folder);
    if (!list.count)
        fail_test("%s has no workloads", folder);
    printf("%s, median of %u, one thread unless it says two\n", folder, run_count);
    printf("workload     nodes seconds   MiB search  apply rebuild provenance 2 threads%s\n",
           getenv("PEER") ? "  peer s   MiB  speed in CPU memory" : "");
    summary all = {0};
    EACH(i, list)
        measure_workload(&list.items[i], run_count, &all);
    printf("sizes: all exact\n");
    printf("time added by provenance: %+.0f%%\n", 100 * mean(&all.provenance) - 100);
    printf("speed with two threads: %.2fx\n", mean(&all.threads));
    if (all.speed.count) {
        printf("speed over the peer: %.1fx, worst %.1fx; in CPU "
               "time %.1fx\n",
               mean(&all.speed), all.speed.least, mean(&all.cpu_speed));
        printf("share of the peer's memory: %.2f, worst %.2f\n", mean(&all.memory),
               all.memory.most);
    }
    putchar('\n');
    workloads_free(&list);
}

static void measure_scaling(uint32_t run_count) {
    static const char *const limits[] = {"node-limit=200000", "node-limit=2000000",
                                         "node-limit=20000000"};
    const workload work = {.rules = WORKLOAD_FOLDER "/mul4.rules",
                           .terms = WORKLOAD_FOLDER "/mul4.expr"};
    printf("mul4 up to a node limit\n    nodes   MiB ns per node\n");
    double per_node[COUNT_OF(limits)];
    for (uint32_t i = 0; i < COUNT_OF(limits); i++) {
        figures runs[RUN_LIMIT];
        for (uint32_t run = 0; run < run_count; run++)
            runs[run] = run_program(&work, limits[i], "run; history");
        figures middle = medians(runs, run_count);
        per_node[i] =
            (middle.of[SEARCH] + middle.of[APPLY] + middle.of[REBUILD]) / middle.of[NODES];
        printf("%9.0f %5.0f %11.0f\n", middle.of[NODES], middle.of[PEAK_MIB], per_node[i] * 1e9);
    }
    printf("time per node grows %.2fx\n", per_node[COUNT_OF(limits) - 1] / per_node[0]);
}

int main(void) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    const char *runs = getenv("RUNS"), *folder = getenv("WORKLOADS");
    long wanted = runs ? strtol(runs, NULL, 10) : 5;
    uint32_t run_count = (uint32_t)GREATER(1, LESSER(wanted, RUN_LIMIT));
    measure_folder(folder ? folder : WORKLOAD_FOLDER, run_count);
    if (folder)
        return 0;
    measure_folder(LAWS_FOLDER, run_count);
    measure_scaling(run_count);
    return 0;
}
