#include "engine/optimult.h"

#include "engine/flow/delivery.h"
#include "engine/saving/saving.h"

struct optimult {
    exploration *run; /* NULL until a design is loaded */
    options settings; /* count only until then */
    volatile sig_atomic_t interrupted;
    failure error;
};

/* A call of the interface, as one value that can run under a memory guard. */
typedef struct call call;
struct call {
    bool (*work)(optimult *engine, const call *given);
    bool needs_design;
    const char *first, *second;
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
    if (engine)
        exploration_free(engine->run);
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
    exploration *run = exploration_open(given->first, given->second, settings, &engine->interrupted,
                                        &engine->error);
    if (!run)
        return false;
    exploration_free(engine->run);
    engine->run = run;
    return true;
}

optimult_status optimult_load(optimult *engine, const char *source, const char *top) {
    return perform(engine, (call){load, .first = source, .second = top});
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
} survey;

static void take_figures(void *context) {
    survey *taken = context;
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
    survey taken = {.run = engine->run};
    if (engine->run)
        memory_guard(take_figures, &taken);
    return taken.figures;
}
