#include "engine/formats/verilog/verilog.h"

#include "engine/formats/verilog/crosscheck.h"
#include "engine/formats/verilog/lowering.h"
#include "engine/formats/verilog/ports.h"
#include "engine/formats/verilog/top.h"

/* Everything that reading holds, so that one place releases it even when memory runs out. */
typedef struct {
    const char *path, *top;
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
    if (!work->elaborated ||
        !module_read(&work->flat, &work->stage, json_object_get(work->elaborated, key), work->error))
        return false;
    if (work->flat.inputs.count != work->target->input_count ||
        work->flat.outputs.count != work->target->output_count)
        return staging_refuse(&work->stage, NULL, work->error,
                              "Yosys changed the ports of '%s'; declare them as plain vectors",
                              work->target->name);
    return lower_module(work->target, &work->flat, &work->stage, work->error) &&
           crosscheck(work->target, &work->flat, work->path, work->error);
}

static void run_import(void *context) {
    import *work = context;
    if (!staging_create(&work->stage, work->path, work->error))
        return;
    work->listed = yosys_list_modules(&work->job, work->error);
    const char *key =
        work->listed ? top_choose(&work->stage, work->listed, work->top, work->error) : NULL;
    if (!key)
        return;
    work->target = allocate(1, sizeof *work->target);
    work->target->name = duplicate_string(yosys_name(key));
    work->complete =
        ports_declare(work->target, &work->stage, json_object_get(work->listed, key), work->error) &&
        read_logic(work, key);
}

design *design_from_verilog(const char *path, const char *top, cancel_flag cancel, failure *error) {
    import work = {.path = path, .top = top, .error = error};
    work.job = (yosys_job){.stage = &work.stage, .cancel = cancel};
    if (!memory_guard(run_import, &work))
        failure_set(error, FAILURE_INPUT, "%s: out of memory; read a smaller module", path);
    module_free(&work.flat);
    json_decref(work.elaborated);
    json_decref(work.listed);
    staging_free(&work.stage);
    if (work.complete)
        return work.target;
    design_free(work.target);
    return NULL;
}
