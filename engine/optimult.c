#include "engine/optimult.h"

#include "engine/flow/delivery.h"
#include "engine/flow/stepper.h"
#include "engine/services/saving/saving.h"

struct optimult {
    exploration *run; /* NULL until a design is loaded */
    options settings; /* count only until then */
    volatile sig_atomic_t interrupted;
    failure error;
    text warnings;
};

/* A call of the interface, as one value that can run under a memory guard. */
typedef struct call call;
struct call {
    bool (*work)(optimult *engine, const call *given);
    bool needs_design;
    const char *first, *second;
    const char *const *words;
    uint32_t number;
    optimult *engine;
    bool succeeded;
};

static void do_work(void *context) {
    call *given = context;
    given->succeeded = given->work(given->engine, given);
}

static optimult_status perform(optimult *engine, call given) {
    given.engine = engine;
    if (given.needs_design && !engine->run)
        failure_set(&engine->error, FAILURE_INPUT, "no design is loaded; call optimult_load first");
    else if (engine->interrupted)
        failure_set(&engine->error, FAILURE_INTERRUPTED, "interrupted");
    else if (!memory_guard(do_work, &given))
        failure_set(&engine->error, FAILURE_INPUT, "out of memory; lower node-limit");
    if (given.succeeded)
        return OPTIMULT_OK;
    engine->interrupted = 0;
    return (optimult_status)engine->error.kind;
}

optimult *optimult_create(void) {
    optimult *engine = calloc(1, sizeof *engine);
    if (engine)
        engine->settings = options_default(false);
    return engine;
}

void optimult_free(optimult *engine) {
    if (!engine)
        return;
    exploration_free(engine->run);
    array_free(&engine->warnings);
    free(engine);
}

const char *optimult_error(const optimult *engine) {
    return engine->error.message;
}

void optimult_interrupt(optimult *engine) {
    engine->interrupted = 1;
}

static bool set_option(optimult *engine, const call *given) {
    return engine->run
               ? exploration_set(engine->run, given->first, given->second, &engine->error)
               : options_set(&engine->settings, given->first, given->second, &engine->error);
}

optimult_status optimult_set(optimult *engine, const char *name, const char *value) {
    return perform(engine, (call){set_option, .first = name, .second = value});
}

static bool load(optimult *engine, const call *given) {
    const options *settings = engine->run ? &engine->run->settings : &engine->settings;
    design_request request =
        given->first ? request_of(given->first, given->second) : (design_request){0};
    exploration *run =
        request_add_words(&request, given->words, given->number, &engine->error)
            ? exploration_open(&request, settings, &engine->interrupted, &engine->error)
            : NULL;
    request_free(&request);
    if (!run)
        return false;
    exploration_free(engine->run);
    engine->run = run;
    engine->warnings.count = 0;
    design_source_warnings(&engine->warnings, &run->source);
    return true;
}

optimult_status optimult_load(optimult *engine, const char *source, const char *top) {
    return perform(engine, (call){load, .first = source, .second = top});
}

optimult_status optimult_load_project(optimult *engine, const char *const *words, unsigned count) {
    return perform(engine, (call){load, .words = words, .number = count});
}

const char *optimult_warnings(const optimult *engine) {
    return text_string(&engine->warnings);
}

const char *optimult_source_check(const optimult *engine) {
    return simulator_names[engine->run ? engine->run->source.second.tool : SIMULATOR_NONE];
}

static bool add_rules(optimult *engine, const call *given) {
    exploration *run = engine->run;
    return rulebook_load(&run->rules, "rules", given->first, false, run->target, &run->settings,
                         &engine->error);
}

optimult_status optimult_add_rules(optimult *engine, const char *rules) {
    return perform(engine, (call){add_rules, true, .first = rules});
}

static bool step(optimult *engine, const call *given) {
    (void)given;
    return exploration_step(engine->run, &engine->error);
}

optimult_status optimult_step(optimult *engine) {
    return perform(engine, (call){step, .needs_design = true});
}

static bool travel(optimult *engine, const call *given) {
    return exploration_goto(engine->run, given->number, &engine->error);
}

optimult_status optimult_goto(optimult *engine, unsigned iteration) {
    return perform(engine, (call){travel, true, .number = iteration});
}

static bool write_best(optimult *engine, const call *given) {
    return exploration_write(engine->run, exploration_best(engine->run), given->first,
                             &engine->error);
}

optimult_status optimult_write(optimult *engine, const char *path) {
    return perform(engine, (call){write_best, true, .first = path});
}

static bool save(optimult *engine, const call *given) {
    return exploration_save(engine->run, given->first, &engine->error);
}

optimult_status optimult_save(optimult *engine, const char *path) {
    return perform(engine, (call){save, true, .first = path});
}

typedef struct {
    const exploration *run;
    optimult_figures figures;
} measurement;

static void take_figures(void *context) {
    measurement *taken = context;
    const exploration *run = taken->run;
    const moment *now = exploration_now(run);
    depth_profile profile = exploration_depths(run, exploration_best(run));
    taken->figures = (optimult_figures){.design = run->target->name,
                                        .phase = now->phase,
                                        .round = now->round,
                                        .iteration = now->iteration,
                                        .nodes = now->nodes,
                                        .classes = now->classes,
                                        .depth = profile.depth,
                                        .gates = exploration_best(run)->gates,
                                        .over = exploration_is_over(run),
                                        .proof = proof_name(exploration_proof(run))};
    depth_profile_free(&profile);
}

optimult_figures optimult_get_figures(const optimult *engine) {
    measurement taken = {.run = engine->run};
    if (engine->run)
        memory_guard(take_figures, &taken);
    return taken.figures;
}
