/* The options `latency` and `retime`, which act on a design once it has come down to gates or
 * cells. */
#include "engine/flow/delivery.h"
#include "engine/flow/stepper.h"
#include "engine/logic/mapped/registers.h"
#include "engine/phases/mapping/staging.h"
#include "engine/rules/libraries.h"

bool pipelining_is_possible(const design *target, const options *settings, failure *error) {
    if (settings->latency && !storage_is_empty(&target->kept))
        return fail(
            error, FAILURE_INPUT,
            "latency is for a combinational design, and %s has storage; retime=on moves its registers",
            target->name);
    if (settings->latency && design_port_named(target, PIPELINE_CLOCK))
        return fail(error, FAILURE_INPUT,
                    "latency adds an input " PIPELINE_CLOCK
                    ", and %s has that name already; rename its port",
                    target->name);
    return true;
}

struct pipeline_cache {
    word_list words;
    mapped_netlist *cells; /* that it was cut from; NULL for gates */
    int32_t latency;
    uint32_t conditions;
    staged_design result;
};

struct pipeline_cache *pipeline_cache_create(void) {
    return allocate(1, sizeof(struct pipeline_cache));
}

static void forget(struct pipeline_cache *cache) {
    staged_design_free(&cache->result);
    mapped_release(cache->cells);
    array_free(&cache->words);
    *cache = (struct pipeline_cache){0};
}

void pipeline_cache_free(struct pipeline_cache *cache) {
    if (cache)
        forget(cache);
    free(cache);
}

static bool is_wanted(const exploration *run) {
    return run->settings.latency || (run->settings.retime && run->target->kept.bits.count);
}

static mapped_netlist *cells_to_cut(const exploration *run, const solution *found) {
    return run->settings.map ? found->cells : NULL;
}

static bool is_cached(const exploration *run, const solution *found) {
    const struct pipeline_cache *cache = run->pipelined;
    return is_wanted(run) && cache->result.cut && cache->cells == cells_to_cut(run, found) &&
           cache->latency == run->settings.latency &&
           cache->conditions == mapping_conditions(&run->settings) &&
           words_equal(&cache->words, &found->words);
}

static pipeline *cut_gates(const exploration *run, const solution *found) {
    word_list bits = {0};
    pipeline *cut = NULL;
    if (exploration_has_gates(run, found) &&
        words_split(&run->target->terms, &found->words, &bits)) {
        netlist circuit = netlist_build(run->target, &bits, &run->model);
        stage_delays delays = stage_delays_in_gates(&circuit, &run->model);
        cut = pipeline_create(run->target, circuit, &delays, (uint32_t)run->settings.latency);
        array_free(&delays.by_wire);
    }
    array_free(&bits);
    return cut;
}

static bool cut_cells(const exploration *run, const mapped_netlist *cells, staged_design *out,
                      failure *error) {
    timing_report timed;
    bool is_cut =
        exploration_time(run, cells, &timed, error) &&
        cells_stage(out, run->target, cells, &timed.setup, &run->settings, run->cancel, error);
    timing_report_free(&timed);
    if (!is_cut)
        staged_design_free(out);
    return is_cut;
}

bool pipelining_complete(const exploration *run, const solution *found, failure *error) {
    if (!is_wanted(run) || is_cached(run, found))
        return true;
    mapped_netlist *cells = cells_to_cut(run, found);
    staged_design made = {.cut = cells ? NULL : cut_gates(run, found)};
    if (cells && !cut_cells(run, cells, &made, error))
        return false;
    forget(run->pipelined);
    *run->pipelined = (struct pipeline_cache){.cells = mapped_share(cells),
                                              .latency = run->settings.latency,
                                              .conditions = mapping_conditions(&run->settings),
                                              .result = made};
    array_append(&run->pipelined->words, found->words);
    return true;
}

const pipeline *exploration_pipeline(const exploration *run, const solution *found) {
    failure ignored;
    /* Annealing the stages takes too long to do after every step. */
    if (!cells_to_cut(run, found) || exploration_is_over(run))
        pipelining_complete(run, found, &ignored);
    return is_cached(run, found) ? run->pipelined->result.cut : NULL;
}

const mapped_netlist *exploration_cells(const exploration *run, const solution *found) {
    return cells_to_cut(run, found) && exploration_pipeline(run, found)
               ? run->pipelined->result.cells
               : found->cells;
}

const delay_list *pipelining_arrivals(const exploration *run, const mapped_netlist *cells) {
    return run->pipelined->result.cells == cells ? &run->pipelined->result.arrivals : NULL;
}

string_list exploration_behavioural(const exploration *run, const solution *found) {
    const pipeline *staged = exploration_pipeline(run, found);
    const design *shape = staged ? staged->shape : run->target;
    string_list reasons = {0};
    timing_report timed = {0};
    failure ignored;
    if (cells_to_cut(run, found) && !storage_is_empty(&shape->kept) &&
        exploration_time(run, found->cells, &timed, &ignored)) {
        register_plan plan = register_plan_create(shape, &timed.setup, false);
        EACH(at, plan.reasons)
            string_list_add(&reasons, plan.reasons.items[at]);
        if (shape->kept.verbatim.count)
            string_list_add(&reasons, "memories and black boxes stay as they are");
        register_plan_free(&plan);
    }
    timing_report_free(&timed);
    return reasons;
}
