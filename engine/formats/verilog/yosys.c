#include "engine/formats/verilog/yosys.h"

#include "engine/base/process.h"
#include "engine/formats/project/lexer.h"
#include "engine/formats/verilog/complaints.h"
#include "engine/formats/verilog/rewording.h"

static const char power_map[] = {
#include "engine/formats/verilog/power.v.inc"
};

static const char division_map[] = {
#include "engine/formats/verilog/division.v.inc"
};

/* The top module is named by an instance in top.v, which keeps its name out of the script. */
static const char selection_script[] =
    "read_verilog -sv top.v; hierarchy -top optimult$top; delete optimult$top; hierarchy -auto-top";

/* WebAssembly builds have no threads. */
static const char slang_script[] =
    "tee -q -o slang.log read_slang -j 1 --dump-ast --ignore-assertions "
    "--ignore-timing -Wimplicit-net -Wport-width-trunc -Wport-width-expand -f slang.flags " STAGED_ROOT;

/* Without always_comb, a latch is a cell with a line and not an error without one. */
static const char process_script[] =
    "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy -unset always_comb; "
    "proc -norom -noopt; chformal -remove; delete t:$print";

static const char flattening_script[] =
    "flatten; delete t:$scopeinfo; tribuf; "
    "opt_expr t:$meminit* t:$pow %u %ci*; memory_collect; memory_map -rom-only; "
    "techmap -map power.v t:$pow";

uint32_t yosys_seconds(const project *sources) {
    enum { LEAST_SECONDS = 30, BYTES_PER_SECOND = 5000 };
    uint64_t bytes = 0;
    EACH(index, sources->files)
        bytes += sources->files.items[index].contents.count;
    return LEAST_SECONDS + (uint32_t)(bytes / BYTES_PER_SECOND);
}

void yosys_job_free(yosys_job *job) {
    staging_free(&job->stage);
    array_free(&job->warnings, &job->syntax_tree);
}

static process_request request_for(const char *const *arguments, cancel_flag cancel) {
    return (process_request){
        .arguments = arguments, .variable = "YOSYS", .package = "yosys", .cancel = cancel};
}

bool yosys_check_version(text *version, cancel_flag cancel, failure *error) {
    process_request request = request_for((const char *[]){"yosys", "-V", NULL}, cancel);
    process_result result;
    bool usable = process_run(&request, &result, error);
    const char *number = strstr(text_string(&result.output), "Yosys ");
    number = number ? number + strlen("Yosys ") : "";
    text_add_bytes(version, number, strspn(number, "0123456789."));
    if (usable && !strncmp(number, "0.", 2) && strtol(number + 2, NULL, 10) < OLDEST_YOSYS)
        usable = fail(error, FAILURE_INPUT,
                      "Yosys %s is too old to read Verilog with; install 0.%d or newer, or name "
                      "one in the variable YOSYS",
                      text_string(version), OLDEST_YOSYS);
    process_result_free(&result);
    return usable;
}

/* Newer versions colour what they print. */
static void append_plainly(text *out, const text *printed) {
    for (const char *at = text_string(printed); *at;) {
        size_t length = strcspn(at, "\033");
        text_add_bytes(out, at, length);
        at += length;
        at += strspn(at, "\033[0123456789;");
        at += *at == 'm';
    }
}

/* Replaces the job's warnings with what Yosys prints, and gives its exit status. */
static bool run_script(yosys_job *job, const char *script, bool logs, int *status, failure *error) {
    const char *arguments[] = {"yosys", "-q", "-p", script, logs ? "-L" : NULL, "yosys.log", NULL};
    process_request request = request_for(arguments, job->cancel);
    request.folder = job->stage.folder;
    request.cpu_seconds = job->is_unlimited ? 0 : yosys_seconds(job->sources);
    request.memory_bytes = job->is_unlimited ? 0 : (size_t)YOSYS_MEBIBYTES << 20;
    process_result result;
    bool ran = process_run(&request, &result, error);
    *status = result.status;
    job->warnings.count = job->syntax_tree.count = 0;
    text_add(&job->syntax_tree, text_string(&result.output));
    append_plainly(&job->warnings, &result.errors);
    process_result_free(&result);
    return ran;
}

static void append_log(text *out, const yosys_job *job, const char *name) {
    text log = {0};
    failure missing;
    if (staging_read(&job->stage, name, &log, &missing))
        append_plainly(out, &log);
    array_free(&log);
}

static bool restage(yosys_job *job, source_filter *filter, failure *error) {
    staging_free(&job->stage);
    return staging_create(&job->stage, job->sources, filter, error) &&
           staging_add(&job->stage, "power.v", power_map, error) &&
           staging_add(&job->stage, "division.v", division_map, error);
}

static void add_include_flags(text *script, const staging *stage) {
    EACH(i, stage->include_flags)
        text_format(script, " %s", stage->include_flags.items[i]);
}

bool yosys_preprocess(yosys_job *job, text *out, failure *error) {
    static const char opening[] = "-- Verilog code after preprocessor --", end[] = "-- END OF DUMP";
    if (!restage(job, NULL, error))
        return false;
    text script = {0}, log = {0};
    text_add(&script, "read_verilog -sv -defer -ppdump");
    add_include_flags(&script, &job->stage);
    text_add(&script, " " STAGED_ROOT);
    int status;
    bool ran = run_script(job, text_string(&script), true, &status, error);
    append_log(&log, job, "yosys.log");
    const char *from = strstr(text_string(&log), opening), *to = from ? strstr(from, end) : NULL;
    if (to)
        text_add_bytes(out, from + strlen(opening), (size_t)(to - from) - strlen(opening));
    else if (ran && status && !strstr(text_string(&job->warnings), "ERROR: "))
        ran = complain_of_yosys(job->sources, status, text_string(&job->warnings), error);
    array_free(&script, &log);
    return ran;
}

/* Each of these appends the commands that read the design, and writes the files that they need. */

static bool read_by_slang(yosys_job *job, text *script, failure *error) {
    const string_list *parameters = &job->sources->request.parameters;
    text flags = {0};
    text_format(&flags, "--top %s\n", job->sources->top);
    EACH(i, *parameters) {
        text_add(&flags, "-G ");
        for (const char *at = parameters->items[i]; *at; at++)
            text_format(&flags, "%s%c", strchr("\"'\\ #$/", *at) ? "\\" : "", *at);
        text_add(&flags, "\n");
    }
    bool ready = restage(job, NULL, error) &&
                 staging_add(&job->stage, "slang.flags", text_string(&flags), error);
    text_add(script, slang_script);
    add_include_flags(script, &job->stage);
    array_free(&flags);
    return ready;
}

static bool read_by_yosys(yosys_job *job, bool old_keywords, text *script, failure *error) {
    text wrapper = {0};
    text_add(&wrapper, "module optimult$top; ");
    project_print_instance(&wrapper, job->sources);
    text_add(&wrapper, " chosen(); endmodule\n");
    bool ready = restage(job, reworded_for_yosys, error) &&
                 staging_add(&job->stage, "top.v", text_string(&wrapper), error);
    array_free(&wrapper);
    text_add(script, "read_verilog " STAGED_MACROS "; ");
    for (uint32_t i = 0; i < job->sources->given_count; i++) {
        bool is_old = old_keywords && may_be_old_verilog(job->sources, i);
        text_format(script, "read_verilog -defer%s", is_old ? "" : " -sv");
        add_include_flags(script, &job->stage);
        text_format(script, " " STAGED_NAME "; ", i);
    }
    text_add(script, selection_script);
    return ready;
}

typedef enum { BY_SLANG, AS_SYSTEM_VERILOG, AS_OLD_VERILOG } front_end;

typedef struct {
    yosys_job *job;
    const char *before_flattening, *commands;
    int status;
} attempt;

static bool try_reading(attempt *next, front_end way, failure *error) {
    text script = {0};
    bool ran = way == BY_SLANG ? read_by_slang(next->job, &script, error)
                               : read_by_yosys(next->job, way == AS_OLD_VERILOG, &script, error);
    text_format(&script, "; %s; %s; %s; %s", process_script, next->before_flattening,
                flattening_script, next->commands);
    ran = ran && staging_add(&next->job->stage, "script.ys", text_string(&script), error) &&
          run_script(next->job, "script script.ys", false, &next->status, error);
    if (way != BY_SLANG)
        array_free(&next->job->syntax_tree);
    array_free(&script);
    return ran;
}

/* A source that slang refuses, being the stricter, may still be one that Yosys's parser takes. */
static bool try_own_parser(attempt *next, const char *slang_log, failure *error) {
    const text *log = &next->job->warnings;
    if (!try_reading(next, AS_SYSTEM_VERILOG, error))
        return false;
    if (!next->status)
        return true;
    const project *sources = next->job->sources;
    bool cannot_parse = strstr(text_string(log), "syntax error");
    if (!cannot_parse || !complain_of_slang(sources, slang_log, error))
        complain_of_yosys(sources, next->status, text_string(log), error);
    /* A name may be a keyword of SystemVerilog. */
    failure second;
    if (cannot_parse && try_reading(next, AS_OLD_VERILOG, &second) && !next->status)
        return true;
    if (cannot_parse && next->status && !strstr(text_string(log), "syntax error"))
        complain_of_yosys(sources, next->status, text_string(log), error);
    return cancelled(next->job->cancel) ? fail(error, FAILURE_INTERRUPTED, "interrupted") : false;
}

bool yosys_run(yosys_job *job, const char *before_flattening, const char *commands,
               failure *error) {
    attempt next = {job, before_flattening, commands, 1};
    const char *top = job->sources->top;
    if (!top[verilog_name_length(top)] && !try_reading(&next, BY_SLANG, error))
        return false;
    text slang_log = {0};
    append_log(&slang_log, job, "slang.log");
    if (!next.status)
        text_add(&job->warnings, text_string(&slang_log));
    bool read = !next.status || try_own_parser(&next, text_string(&slang_log), error);
    array_free(&slang_log);
    return read;
}
