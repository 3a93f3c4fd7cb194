#include "engine/services/debugger/claims.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/sketch.h"
#include "engine/rules/wording.h"
#include "engine/services/debugger/focus.h"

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

static bool are_circuits(const exploration *run, const subject ends[2]) {
    const term_store *terms = &run->target->terms;
    term_cone cone = {0};
    term_cone_add(&cone, terms, ends[0].term);
    term_cone_add(&cone, terms, ends[1].term);
    value_range *ranges = term_cone_ranges(&cone, terms);
    bool are_so = !exploration_is_foreign(run) && term_cone_is_well_formed(&cone, terms, ranges);
    free(ranges);
    term_cone_free(&cone);
    return are_so;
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
            term_describe(out, &target->terms, target, ends[i].term, BRIEF_TERM);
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
    text_format(out, "They are not known to be equal%s:",
                are_circuits(run, ends) ? ", though they agree on every input tried" : "");
    for (int i = 0; i < 2; i++) {
        class_id owner = class_of(run, exploration_now(run), ends[i]);
        text_add(out, "\n  ");
        term_describe(out, &run->target->terms, run->target, ends[i].term, FULL_TERM);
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
    if (are_circuits(run, ends) && tell_apart(denial, run->target, ends))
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
    return term_transplant(&trace->story->terms, &trace->run->target->terms, term);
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

static bool trace_back(lineage *trace, uint32_t limit, term_id goal, failure *error) {
    moment *const *history = trace->run->history.items;
    for (;;) {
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

static bool trace_output(lineage *trace, uint32_t iteration, failure *error) {
    explanation *story = trace->story;
    term_id goal = traced_word(trace, &trace->run->history.items[iteration]->best.words);
    array_push(&story->claims,
               (claim){.from = retold(trace, traced_word(trace, &trace->run->target->outputs)),
                       .to = retold(trace, goal)});
    bool traced = trace_back(trace, iteration, goal, error);
    story->claims.items[0].first_link = story->links.count;
    story->claims.items[0].link_count = trace->links.count;
    while (trace->links.count)
        array_push(&story->links, array_pop(&trace->links));
    array_free(&trace->links);
    return traced;
}

/* The bit, if the word has one there yet; or else the columns that can carry into it. */
static term_id bit_of_word(term_store *terms, term_id whole, uint32_t place) {
    word_list bits = {0};
    words_split(terms, &(word_list){&(word){whole, place + 1}, 1, 1}, &bits);
    term_id bit = array_last(&bits).term;
    array_free(&bits);
    while (bit == NO_TERM && term_symbol(terms, whole) == OP_TRUNC)
        whole = term_children(terms, whole).items[1];
    if (bit != NO_TERM || term_symbol(terms, whole) != OP_ROW)
        return bit;
    id_span row = term_children(terms, whole);
    id_list low = {0};
    for (uint32_t column = LESSER(place + 1, row.count); column-- > 0;)
        array_push(&low, row.items[row.count - 1 - column]);
    term_id columns = term_make(terms, OP_ROW, SPAN_OF(low));
    array_free(&low);
    return columns;
}

/* Plain mode has no best design, but a smallest term. */
static bool explain_smallest(exploration *run, uint32_t bit, explanation *story, failure *error) {
    uint32_t index = 0;
    for (; bit >= run->target->outputs.items[index].width; index++)
        bit -= run->target->outputs.items[index].width;
    graph_view now = exploration_shown(run);
    node_id smallest =
        class_representative(now.graph, now.chosen, exploration_word_class(run, index));
    subject ends[2] = {{NO_ID, exploration_written_word(run, index)},
                       {NO_ID, node_term(&now, smallest, &run->target->terms)}};
    if (!shows_equal(run, exploration_now(run), ends))
        return fail(error, FAILURE_INPUT, "the e-graph does not hold its design");
    if (!claims_add(run, exploration_now(run), ends, story, error))
        return false;
    story->subject = story->claims.items[0].to;
    return true;
}

bool explain_output(exploration *run, uint32_t bit, explanation *story, failure *error) {
    assert(bit < run->target->output_count);
    if (run->settings.plain)
        return explain_smallest(run, bit, story, error);
    lineage trace = {.run = run, .bit = bit, .story = story};
    if (!trace_output(&trace, run->present, error))
        return false;
    claim whole = story->claims.items[0];
    term_id last_word = whole.to;
    for (uint32_t i = whole.first_link; i < whole.first_link + whole.link_count; i++)
        if (story->links.items[i].kind == LINK_SPLIT)
            last_word = story->links.items[i].from;
    uint32_t place = bit;
    word_holding(&run->target->outputs, &place);
    bool is_on_bits = moment_is_on_bits(exploration_now(run));
    term_id focus = bit_of_word(&story->terms, last_word, place);
    bool has_term =
        !is_on_bits && focus != NO_TERM && !is_arithmetic(term_symbol(&story->terms, focus));
    story->subject = has_term ? focus : whole.to;
    story->columns = place + 1;
    if (focus != NO_TERM)
        story_focus(story, run, focus, false);
    return true;
}

/* The first output bit of a design whose word has the signal under it, or NO_ID. */
static uint32_t output_over(design *target, const word_list *words, term_id signal) {
    uint64_t wanted = term_outline(&target->names.outlines, &target->terms, signal);
    term_cone cone = {0};
    uint32_t bit = 0, seen = 0;
    bool is_under = false;
    for (uint32_t i = 0; i < words->count && !is_under; i++) {
        term_cone_add(&cone, &target->terms, words->items[i].term);
        for (; seen < cone.order.count; seen++)
            is_under |= term_outline(&target->names.outlines, &target->terms,
                                     cone.order.items[seen]) == wanted;
        bit += is_under ? 0 : words->items[i].width;
    }
    term_cone_free(&cone);
    return is_under ? bit : NO_ID;
}

bool explain_signal(exploration *run, term_id signal, explanation *story, failure *error) {
    lineage trace = {.run = run, .bit = NO_ID, .story = story};
    uint32_t iteration = run->present + 1;
    while (iteration && trace.bit == NO_ID)
        trace.bit = output_over(run->target, &run->history.items[--iteration]->best.words, signal);
    if (trace.bit == NO_ID)
        return fail(error, FAILURE_INPUT,
                    "no best design has had that term; to compare, name two terms or classes");
    if (!trace_output(&trace, iteration, error))
        return false;
    story->subject = retold(&trace, signal);
    story->columns = UINT32_MAX;
    story_focus(story, run, story->subject, true);
    return true;
}
