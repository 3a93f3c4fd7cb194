#include "engine/formats/verilog/verilog.h"

#include "engine/formats/verilog/crosscheck.h"
#include "engine/formats/verilog/lowering.h"
#include "engine/formats/verilog/ports.h"
#include "engine/formats/verilog/top.h"

/* Everything that reading holds, so that one place releases it even when memory runs out. */
typedef struct {
    const char *path, *top;
    cancel_flag cancel;
    failure *error;
    staging stage;
    yosys_job job;
    json_t *listed, *elaborated;
    rtl_module flat;
    design *target;
    bool complete;
} import;

static bool read_logic(import *work, const char *key) {
    work->elaborated = yosys_elaborate(&work->job, work->target->name, work->error);
    if (!work->elaborated || !module_read(&work->flat, &work->stage,
                                          json_object_get(work->elaborated, key), work->error))
        return false;
    if (work->flat.inputs.count != work->target->input_count ||
        work->flat.outputs.count != work->target->output_count)
        return staging_refuse(&work->stage, NULL, work->error,
                              "Yosys changed the ports of '%s'; declare them as plain vectors",
                              work->target->name);
    return lower_module(work->target, &work->flat, &work->stage, work->error) &&
           crosscheck(work->target, &work->flat, work->path, work->error);
}

/* Returns the top module's key in `listed`, or NULL. */
static const char *find_top(import *work) {
    work->job = (yosys_job){.stage = &work->stage, .cancel = work->cancel};
    if (staging_create(&work->stage, work->path, work->error))
        work->listed = yosys_list_modules(&work->job, work->error);
    return work->listed ? top_choose(&work->stage, work->listed, work->top, work->error) : NULL;
}

static void import_free(import *work) {
    module_free(&work->flat);
    json_decref(work->elaborated);
    json_decref(work->listed);
    staging_free(&work->stage);
}

static void run_import(void *context) {
    import *work = context;
    const char *key = find_top(work);
    if (!key)
        return;
    work->target = allocate(1, sizeof *work->target);
    work->target->name = duplicate_string(yosys_name(key));
    work->target->verilog_path = duplicate_string(work->path);
    work->complete = ports_declare(work->target, &work->stage, json_object_get(work->listed, key),
                                   work->error) &&
                     read_logic(work, key);
}

design *design_from_verilog(const char *path, const char *top, cancel_flag cancel, failure *error) {
import work = {.path = path, .top = top, .cancel = cancel, .error = error };
    if (!memory_guard(run_import, &work))
        failure_set(error, FAILURE_INPUT, "%s: out of memory; read a smaller module", path);
    import_free(&work);
    if (work.complete)
        return work.target;
    design_free(work.target);
    return NULL;
}

bool verilog_run_yosys(const char *path, const char *top, const char *commands,
                       const char *output_name, text *out, cancel_flag cancel, failure *error) {
import work = {.path = path, .top = top, .cancel = cancel, .error = error };
    const char *key = find_top(&work);
    bool ran = key && yosys_run(&work.job, yosys_name(key), commands, error) &&
               staging_read(&work.stage, output_name, out, error);
    import_free(&work);
    return ran;
}
