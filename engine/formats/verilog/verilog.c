#include "engine/formats/verilog/verilog.h"

#include "engine/formats/project/top.h"
#include "engine/formats/verilog/complaints.h"
#include "engine/formats/verilog/crosscheck.h"
#include "engine/formats/verilog/cutting.h"
#include "engine/formats/verilog/lowering.h"
#include "engine/formats/verilog/ports.h"
#include "engine/formats/verilog/yosys.h"

/* Where Yosys's preprocessor has failed, the files as they stand must do. */
static module_index *list_modules(const project *sources, const text *expanded) {
    module_index *modules = modules_create();
    modules_add(modules, text_string(expanded), true);
    EACH(i, sources->files)
        if (!sources->files.items[i].is_table)
            modules_add(modules, sources->files.items[i].redirected, !expanded->count);
    return modules;
}

/* Whether Yosys's error is a better reason for there being no top module than a list of them. */
static bool hides_modules(const char *log, const char *expanded) {
    return strstr(log, "ERROR: ") &&
           (strstr(log, "include file") || !strstr(expanded, "endmodule"));
}

bool verilog_choose_top(project *sources, text *version, cancel_flag cancel, failure *error) {
    yosys_job job = {.sources = sources, .cancel = cancel};
    text expanded = {0};
    if (yosys_check_version(version, cancel, error) && yosys_preprocess(&job, &expanded, error)) {
        module_index *modules = list_modules(sources, &expanded);
        const char *top = top_choose(sources, modules, error);
        if (top) {
            sources->top = duplicate_string(top);
            modules_unused(modules, top, &sources->unused_modules);
        } else if (hides_modules(text_string(&job.warnings), text_string(&expanded))) {
            complain_of_yosys(sources, 1, text_string(&job.warnings), error);
        }
        json_decref(modules);
    }
    array_free(&expanded);
    yosys_job_free(&job);
    return sources->top;
}

/* Everything that reading holds, so that one place releases it even when memory runs out. */
typedef struct {
    project *sources;
    string_list *warnings;
    cancel_flag cancel;
    failure *error;
    json_t *module;
    rtl_module flat;
    design *target;
    bool complete;
} reading;

static void read_module(void *context) {
    reading *work = context;
    project *sources = work->sources;
    work->module = elaborate(sources, work->warnings, work->cancel, work->error);
    if (!work->module)
        return;
    work->target = allocate(1, sizeof *work->target);
    work->target->name = duplicate_string(sources->top);
    work->complete =
        cut_at_storage(work->module, sources, &work->target->kept, work->warnings, work->error) &&
        ports_declare(work->target, sources, work->module, work->error) &&
        rtl_read(&work->flat, sources, work->module, work->error) &&
        lower_module(work->target, &work->flat, sources, work->error) &&
        crosscheck(work->target, &work->flat, sources->files.items[0].path, work->error);
}

design *design_from_verilog(project *sources, string_list *warnings, cancel_flag cancel,
                            failure *error) {
    reading work = {.sources = sources, .warnings = warnings, .cancel = cancel, .error = error};
    if (!memory_guard(read_module, &work))
        place_refuse(sources, NULL, error, "out of memory; read a smaller module");
    rtl_free(&work.flat);
    json_decref(work.module);
    if (work.complete)
        return work.target;
    design_free(work.target);
    return NULL;
}

bool verilog_run_yosys(const project *sources, const char *commands, const char *output_name,
                       text *out, cancel_flag cancel, failure *error) {
    yosys_job job = {.sources = sources, .cancel = cancel, .is_unlimited = true};
    bool ran =
        yosys_run(&job, "", commands, error) && staging_read(&job.stage, output_name, out, error);
    yosys_job_free(&job);
    return ran;
}
