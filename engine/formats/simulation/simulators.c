#include "engine/formats/simulation/simulators.h"

#include "engine/base/file.h"
#include "engine/base/process.h"
#include "engine/base/strings.h"
#include "engine/formats/simulation/bench.h"
#include "engine/formats/simulation/harmless.h"

#define DESIGN_FILE "optimult_design.v"

enum {
    PROBE_SECONDS = 2,
    BYTES_PER_PROBE_SECOND = 50000,
    SIMULATOR_SECONDS = 60,
    SIMULATOR_MEBIBYTES = 4096,
    QUOTED_BYTES = 120
};

const char *const simulator_names[SIMULATOR_COUNT] = {"none", "icarus", "verilator"};
const char *const simulator_titles[SIMULATOR_COUNT] = {"no simulator", "Icarus Verilog",
                                                       "Verilator"};

typedef struct {
    simulator tool;
    staging stage;
    const design *target;
    responses *table;
    cancel_flag cancel;
    failure *error;
    id_list tables; /* the files that $readmemh may read */
    uint32_t probe_seconds;
} simulator_job;

/* Without its place, which is in the preprocessed text. */
static bool report_failure(const process_result *result, failure *error) {
    if (result->status == 128 + SIGXCPU)
        return fail(error, FAILURE_INPUT, "it does not settle, or takes too long");
    const char *log = text_string(&result->errors), *line = log;
    static const char *const marks[] = {"%Error", "error", "sorry"};
    for (uint32_t i = 0; line == log && i < COUNT_OF(marks); i++)
        line = strstr(log, marks[i]) ? strstr(log, marks[i]) : log;
    while (line > log && line[-1] != '\n')
        line--;
    const char *place = strstr(line, ".v:"), *end = line + strcspn(line, "\n");
    if (place && place < end)
        line = place + strlen(".v") + strspn(place + strlen(".v"), ":0123456789 ");
    if (line >= end)
        return fail(error, FAILURE_INPUT, "it ends with status %d", result->status);
    return fail(error, FAILURE_INPUT, "%.*s",
                (int)LESSER(end - line - (end[-1] == '.'), QUOTED_BYTES), line);
}

/* Replaces `printed`, unless that is NULL. */
static bool run(const simulator_job *job, const char *const *arguments, uint32_t seconds,
                text *printed) {
    process_request request = {.arguments = arguments,
                               .package = job->tool == SIMULATOR_ICARUS ? "iverilog" : "verilator",
                               .folder = job->stage.folder,
                               .cancel = job->cancel,
                               .cpu_seconds = seconds,
                               .memory_bytes = (size_t)SIMULATOR_MEBIBYTES << 20};
    process_result result;
    bool ran = process_run(&request, &result, job->error) &&
               (!result.status || report_failure(&result, job->error));
    if (printed) {
        printed->count = 0;
        text_add(printed, text_string(&result.output));
    }
    process_result_free(&result);
    return ran;
}

static bool run_bench(const simulator_job *job, const char *const *arguments, responses *table) {
    text printed = {0};
    bool ran = run(job, arguments, SIMULATOR_SECONDS, &printed) &&
               bench_read(text_string(&printed), job->target, table, job->error);
    array_free(&printed);
    return ran;
}

static bool stage_harmless(simulator_job *job, const char *source) {
    text safe = {0};
    text_add(&safe, "`timescale 1ns/1ps\n");
    verilog_make_harmless(&safe, source, SPAN_OF(job->tables));
    job->probe_seconds = PROBE_SECONDS + safe.count / BYTES_PER_PROBE_SECOND;
    bool staged = staging_add(&job->stage, DESIGN_FILE, text_string(&safe), job->error);
    array_free(&safe);
    return staged;
}

/* Macros can spell any task, so they are expanded first, by the simulator's own preprocessor. */
static bool preprocess(simulator_job *job) {
    ARRAY(const char *) arguments = {0};
    const char *const *start = job->tool == SIMULATOR_ICARUS
                                   ? WORDS("iverilog", "-g2012", "-E", "-o", "-", STAGED_ROOT)
                                   : WORDS("verilator", "-E", "-P", STAGED_ROOT);
    for (; *start; start++)
        array_push(&arguments, *start);
    EACH(i, job->stage.include_flags)
        array_push(&arguments, job->stage.include_flags.items[i]);
    array_push(&arguments, NULL);
    text expanded = {0};
    bool ready = run(job, arguments.items, SIMULATOR_SECONDS, &expanded) &&
                 stage_harmless(job, text_string(&expanded));
    array_free(&expanded, &arguments);
    return ready;
}

/* By default Icarus widens expressions with unsized constants, which the standard does not. */
static bool compile(const simulator_job *job) {
    if (job->tool == SIMULATOR_ICARUS)
        return run(job,
                   WORDS("iverilog", "-g2012", "-gstrict-expr-width", "-gno-assertions",
                         "-gno-xtypes", "-s", BENCH_MODULE, "-o", "bench.vvp", DESIGN_FILE,
                         BENCH_FILE),
                   SIMULATOR_SECONDS, NULL);
    return run(job,
               WORDS("verilator", "--binary", "-Wno-fatal", "-Wno-lint", "-Wno-style", "--x-assign",
                     "unique", "--x-initial", "unique", "--top-module", BENCH_MODULE, "-MAKEFLAGS",
                     "OPT_FAST=-O0 OPT_GLOBAL=-O0", "-j", "2", "-o", "bench", DESIGN_FILE,
                     BENCH_FILE),
               SIMULATOR_SECONDS, NULL);
}

/* Verilator has no x. A bit is taken for one if it changes with what stands in for x. */
static bool run_in_verilator(const simulator_job *job) {
    static const char *const fillers[] = {"+verilator+rand+reset+1", "+verilator+rand+reset+2"};
    responses *table = job->table, other = responses_copy(table);
    bool ran = run_bench(job, WORDS("obj_dir/bench", "+verilator+rand+reset+0"), table);
    for (uint32_t i = 0; ran && i < COUNT_OF(fillers); i++) {
        ran = run_bench(job, WORDS("obj_dir/bench", fillers[i], "+verilator+seed+1"), &other);
        for (size_t at = 0; at < (size_t)table->batches * table->output_count; at++)
            table->known[at] &= ~(table->outputs[at] ^ other.outputs[at]);
    }
    responses_free(&other);
    return ran;
}

/* Blocks that share a variable can wake each other for ever, which a few samples soon show. */
static bool run_compiled(const simulator_job *job) {
    if (job->tool == SIMULATOR_VERILATOR)
        return run_in_verilator(job);
    static const char probe[] = "+" BENCH_PROBE;
    return run(job, WORDS("vvp", "-n", "bench.vvp", probe), job->probe_seconds, NULL) &&
           run_bench(job, WORDS("vvp", "-n", "bench.vvp"), job->table);
}

/* A name may be a keyword of SystemVerilog. If that does not help, the first error stands. */
static bool compile_project(simulator_job *job, const project *sources) {
    if (preprocess(job) && compile(job))
        return true;
    failure first = *job->error;
    if (!cancelled(job->cancel) && staging_add_root(&job->stage, sources, true, job->error) &&
        preprocess(job) && compile(job))
        return true;
    if (!cancelled(job->cancel))
        *job->error = first;
    return false;
}

bool simulate_project(simulator tool, const project *sources, const design *target,
                      const char *opening, responses *table, cancel_flag cancel, failure *error) {
    simulator_job job = {tool, {0}, target, table, cancel, error, {0}, 0};
    EACH(i, sources->files)
        if (sources->files.items[i].is_table)
            array_push(&job.tables, i);
    text instance = {0};
    project_print_instance(&instance, sources);
    bool ran = staging_create(&job.stage, sources, NULL, error) &&
               bench_stage(&job.stage, target, text_string(&instance), opening, table, error) &&
               compile_project(&job, sources) && run_compiled(&job);
    array_free(&job.tables, &instance);
    staging_free(&job.stage);
    return ran;
}

bool simulate_written(const char *module, const design *target, const char *opening,
                      responses *table, cancel_flag cancel, failure *error) {
    simulator_job job = {
        SIMULATOR_ICARUS, {scratch_create(error), {0}}, target, table, cancel, error, {0}, 0};
    text instance = {0};
    text_format(&instance, "\\%s ", target->name);
    bool ran = job.stage.folder && stage_harmless(&job, module) &&
               bench_stage(&job.stage, target, text_string(&instance), opening, table, error) &&
               compile(&job) && run_compiled(&job);
    array_free(&instance);
    staging_free(&job.stage);
    return ran;
}
