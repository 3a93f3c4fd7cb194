/* The options `latency` and `retime`, which act on a design once it has come down to gates. */
#include "engine/flow/delivery.h"
#include "engine/flow/stepper.h"

bool pipelining_is_possible(const design *target, const options *settings, failure *error) {
    if ((settings->latency || settings->retime) && settings->map)
        return fail(error, FAILURE_INPUT, "%s works only on plain gates; leave out --map",
                    settings->latency ? "latency" : "retime");
    if (settings->latency && !storage_is_empty(&target->kept))
        return fail(
            error, FAILURE_INPUT,
            "latency is for a combinational design, and %s has storage; retime=on moves its registers",
            target->name);
    EACH(index, target->ports)
        if (settings->latency && !strcmp(target->ports.items[index].name, PIPELINE_CLOCK))
            return fail(error, FAILURE_INPUT,
                        "latency adds an input " PIPELINE_CLOCK
                        ", and %s has that name already; rename its port",
                        target->name);
    return true;
}

void pipelining_forget(exploration *run) {
    pipeline_free(run->pipelined.result);
    array_free(&run->pipelined.words);
    run->pipelined.result = NULL;
}

const pipeline *exploration_pipeline(const exploration *run, const solution *found) {
    const options *settings = &run->settings;
    if (!settings->latency && !(settings->retime && run->target->kept.bits.count))
        return NULL;
    if (run->pipelined.result && words_equal(&run->pipelined.words, &found->words))
        return run->pipelined.result;
    /* It is only a cache that changes. */
    exploration *keeper = (exploration *)run;
    word_list bits = {0};
    pipelining_forget(keeper);
    if (!found->cells && exploration_has_gates(keeper, found) &&
        words_split(&run->target->terms, &found->words, &bits)) {
        netlist circuit = netlist_build(run->target, &bits, &run->model);
        keeper->pipelined.result =
            pipeline_create(run->target, &circuit, &run->model, (uint32_t)settings->latency);
        array_append(&keeper->pipelined.words, found->words);
        netlist_free(&circuit);
    }
    array_free(&bits);
    return run->pipelined.result;
}
