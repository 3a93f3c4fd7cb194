#include "engine/services/debugger/claims.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/wording.h"

enum { COMPARED_LANES = 64 };

void explanation_free(explanation *story) {
    term_store_free(&story->terms);
    array_free(&story->claims, &story->links, &story->supports);
}

static class_id class_of(const exploration *run, const moment *at, subject named) {
    const egraph *graph = at->state->graph;
    return named.node != NO_ID ? egraph_find(graph, named.node)
                               : graph_find_term(graph, &run->target->terms, named.term);
}

static bool shows_equal(const exploration *run, const moment *at, const subject ends[2]) {
    class_id first = class_of(run, at, ends[0]);
    return first != NO_ID && first == class_of(run, at, ends[1]);
}

/* Appends an input on which the two differ, if sampling finds one. */
static bool tell_apart(text *out, const design *target, const subject ends[2]) {
    term_cone cone = {0};
    term_cone_add(&cone, &target->terms, ends[0].term);
    term_cone_add(&cone, &target->terms, ends[1].term);
    uint64_t *inputs = allocate((size_t)target->input_count * COMPARED_LANES, sizeof *inputs);
    if (target->input_count <= EXHAUSTIVE_SIGNATURE_INPUTS)
        samples_count_up(inputs, target->input_count, COMPARED_LANES, 0);
    else
        samples_random(inputs, target->input_count, COMPARED_LANES, 1);
    simulation run = simulation_create(&target->terms, &cone, COMPARED_LANES);
    simulation_run(&run, inputs);
    sliced_value values[2] = {simulation_value(&run, ends[0].term),
                              simulation_value(&run, ends[1].term)};
    int64_t sample = sliced_difference(values[0], values[1], COMPARED_LANES);
    if (sample >= 0) {
        text_add(out, "They are not equal: on the input ");
        design_print_inputs(out, target, inputs, COMPARED_LANES, (uint32_t)sample);
        for (int i = 0; i < 2; i++) {
            text_add(out, i ? " and " : ", ");
            term_print(out, &target->terms, target, ends[i].term, BRIEF_TERM);
            text_add(out, " is ");
            sliced_print(out, values[i], COMPARED_LANES, (uint32_t)sample, false);
        }
        text_add(out, ".");
    }
    simulation_free(&run);
    free(inputs);
    term_cone_free(&cone);
    return sample >= 0;
}

static void deny(text *out, const exploration *run, const subject ends[2]) {
    text_add(out, "They are not known to be equal, though they agree on every input tried:");
    for (int i = 0; i < 2; i++) {
        class_id owner = class_of(run, exploration_now(run), ends[i]);
        text_add(out, "\n  ");
        term_print(out, &run->target->terms, run->target, ends[i].term, FULL_TERM);
        if (owner == NO_ID)
            text_add(out, " is not in the e-graph");
        else
            text_format(out, " is in class %u", owner);
    }
    text_add(out, "\nTry: 'break merge A B' and 'run', to stop when rules make them equal.");
}

/* The first iteration on the graph that `iteration` has. */
static uint32_t round_start(const exploration *run, uint32_t iteration) {
    uint32_t first = iteration + 1 - run->history.items[iteration]->round_iteration;
    return first > 1 ? first : 0;
}

bool explain_equality(exploration *run, subject first, subject second, explanation *story,
                      text *denial, failure *error) {
    subject ends[2] = {first, second};
    const moment *at = exploration_now(run);
    if (shows_equal(run, at, ends))
        return claims_add(run, at, ends, story, error);
    if (tell_apart(denial, run->target, ends))
        return true;
    /* Numbers mean nothing in an earlier graph. */
    subject as_terms[2] = {{NO_ID, first.term}, {NO_ID, second.term}};
    for (uint32_t start; (start = round_start(run, at->iteration));) {
        at = exploration_recall(run, start - 1, error);
        if (!at)
            return false;
        if (shows_equal(run, at, as_terms))
            return claims_add(run, at, as_terms, story, error);
    }
    deny(denial, run, ends);
    return true;
}

/* An output bit traced back through the history, with its links latest first. */
typedef struct {
    exploration *run;
    uint32_t bit;
    explanation *story;
    ARRAY(chain_link) links;
} lineage;

/* The word that holds an output bit; `*bit` becomes its place in that word. */
static term_id word_holding(const word_list *words, uint32_t *bit) {
    uint32_t index = 0;
    for (; *bit >= words->items[index].width; index++)
        *bit -= words->items[index].width;
    return words->items[index].term;
}

static term_id traced_word(const lineage *trace, const word_list *words) {
    uint32_t bit = trace->bit;
    return word_holding(words, &bit);
}

static term_id retold(lineage *trace, term_id term) {
    return term_transplant(&trace->story->terms, &trace->run->target->terms, term, NULL);
}

/* The iteration, up to `limit`, that first extracted the goal. */
static uint32_t discovery(const lineage *trace, term_id goal, uint32_t limit) {
    moment *const *history = trace->run->history.items;
    for (uint32_t i = 0; i < limit; i++)
        if (moment_is_on_bits(history[i]) == moment_is_on_bits(history[limit]) &&
            (traced_word(trace, &history[i]->latest.words) == goal ||
             traced_word(trace, &history[i]->best.words) == goal))
            return i;
    return limit;
}

static bool trace_round(lineage *trace, uint32_t iteration, term_id seed, term_id goal,
                        failure *error) {
    explanation *story = trace->story;
    subject ends[2] = {{NO_ID, seed}, {NO_ID, goal}};
    uint32_t index = story->claims.count;
    const moment *at = exploration_recall(trace->run, iteration, error);
    if (!at)
        return false;
    if (!shows_equal(trace->run, at, ends))
        return fail(error, FAILURE_INPUT, "the e-graph of iteration %u does not hold its design",
                    iteration);
    if (!claims_add(trace->run, at, ends, story, error))
        return false;
    claim made = story->claims.items[index];
    if (made.link_count) {
        array_push(&trace->links,
                   (chain_link){LINK_ROUND, made.from, made.to, .cause.iteration = iteration,
                                .first_claim = story->supports.count, .claim_count = 1});
        array_push(&story->supports, index);
    }
    return true;
}

/* Steps back from a bit to the word of `words` that it was split from. */
static term_id trace_split(lineage *trace, const word_list *words, term_id goal) {
    uint32_t place = trace->bit;
    term_id whole = word_holding(words, &place);
    if (whole != goal)
        array_push(&trace->links, (chain_link){LINK_SPLIT, retold(trace, whole),
                                               retold(trace, goal), .bit = place});
    return whole;
}

static bool trace_back(lineage *trace, term_id goal, failure *error) {
    moment *const *history = trace->run->history.items;
    for (uint32_t limit = trace->run->present;;) {
        uint32_t found = discovery(trace, goal, limit), start = round_start(trace->run, found);
        term_id seed = traced_word(trace, &history[found]->seed.words);
        if (seed != goal && !trace_round(trace, found, seed, goal, error))
            return false;
        goal = seed;
        if (!start) {
            trace_split(trace, &trace->run->target->outputs, goal);
            return true;
        }
        limit = start - 1;
        if (moment_is_on_bits(history[found]) && !moment_is_on_bits(history[limit]))
            goal = trace_split(trace, &history[limit]->best.words, goal);
    }
}

bool explain_output(exploration *run, uint32_t bit, explanation *story, failure *error) {
    assert(bit < run->target->output_count);
    lineage trace = {.run = run, .bit = bit, .story = story};
    term_id goal = traced_word(&trace, &exploration_now(run)->best.words);
    array_push(&story->claims,
               (claim){.from = retold(&trace, traced_word(&trace, &run->target->outputs)),
                       .to = retold(&trace, goal)});
    bool traced = trace_back(&trace, goal, error);
    story->claims.items[0].first_link = story->links.count;
    story->claims.items[0].link_count = trace.links.count;
    while (trace.links.count)
        array_push(&story->links, array_pop(&trace.links));
    array_free(&trace.links);
    return traced;
}
