#include "engine/phases/arrays/extract.h"

#include "engine/phases/arrays/choice.h"
#include "engine/phases/arrays/forms.h"
#include "engine/phases/arrays/guess.h"
#include "engine/phases/arrays/hand.h"
#include "engine/phases/arrays/timed.h"

/* How a class is used. A walk from the outputs passes these down. */
enum {
    USE_SEEN = 1,
    USE_AS_WORD = 2,     /* its bits are read, so it has to become a row */
    USE_IN_LOGIC = 4,    /* more than wires lie between it and an output */
    USE_IS_READABLE = 8, /* it is a word that can be read as an array */
};

enum {
    RESYNTHESIS_INPUTS = 24,     /* up to here phase 2 often gains another level */
    WORK_PER_OBSTACLE = 1 << 20, /* in bits of an array */
};

typedef struct {
    const rule_context *now;
    extraction *out;
    uint8_t *uses; /* by class */
    id_list pending, words;
    ARRAY(delay_list) word_delays; /* in the order of `words` */
} extractor;

static void use_class(extractor *work, class_id owner, uint8_t use) {
    use |= USE_SEEN;
    if ((work->uses[owner] & use) == use)
        return;
    work->uses[owner] |= use;
    array_push(&work->pending, owner);
}

static bool is_readable(const extractor *work, class_id owner) {
    form_list forms = word_forms(work->now->view.graph, owner);
    bit_heap heap = {0};
    bool readable = false;
    for (uint32_t i = forms.count; i-- > 0 && !readable;)
        readable = form_read(&work->now->view, work->out->picks.items, forms.items[i], &heap);
    heap_free(&heap);
    array_free(&forms);
    return readable;
}

static void use_operands(extractor *work, class_id owner) {
    const egraph *graph = work->now->view.graph;
    const pick *picks = work->out->picks.items;
    symbol label = egraph_symbol(graph, picks[owner].node);
    bool is_wiring = label == OP_PICK || label == OP_ROW || label == OP_TRUNC;
    uint8_t in_logic = is_wiring ? work->uses[owner] & USE_IN_LOGIC : USE_IN_LOGIC;
    id_span children = egraph_children(graph, picks[owner].node);
    EACH(i, children) {
        const pick *operand = &picks[children.items[i]];
        bool is_word = label == OP_PICK || !is_arithmetic(label) ||
                       egraph_symbol(graph, operand->node) == OP_TRUNC;
        if ((int)i != operator_of(label)->amount_at && (operand->unfinished || label == OP_PICK))
            use_class(work, children.items[i], in_logic | (is_word ? USE_AS_WORD : 0));
    }
}

/* Goes down from the outputs as far as the first words that can be read as arrays. */
static void find_words(extractor *work) {
    EACH(i, work->now->view.roots)
        use_class(work, work->now->view.roots.items[i], USE_AS_WORD);
    while (work->pending.count) {
        class_id owner = array_pop(&work->pending);
        if (work->uses[owner] & USE_IS_READABLE)
            continue;
        if (work->uses[owner] & USE_AS_WORD && is_readable(work, owner)) {
            work->uses[owner] |= USE_IS_READABLE;
        } else {
            use_operands(work, owner);
        }
    }
    EACH(owner, work->out->picks)
        if (work->uses[owner] & USE_AS_WORD)
            array_push(&work->words, owner);
}

/* Early bits help the logic that follows, and leave phase 2 fewer bits to speed up. */
static word_deadline deadline_of(const extractor *work, class_id owner) {
    int32_t target = work->now->settings->delay_target;
    if (work->uses[owner] & USE_IN_LOGIC || work->now->view.target->outside.feeds_logic)
        return (word_deadline){.every_bit = true};
    if (target != OPTION_NONE)
        return (word_deadline){.required = target * GATE_DELAY};
    return (word_deadline){.every_bit = work->now->view.target->input_count <= RESYNTHESIS_INPUTS};
}

static void adopt_choice(extractor *work, class_id owner, word_choice *choice) {
    pick best = {.node = choice->site.array, .size = choice->gates};
    EACH(i, choice->delays)
        best.arrival = GREATER(best.arrival, choice->delays.items[i]);
    if (!choice->is_finished)
        best.unfinished = 1 + heap_bit_count(&choice->site.heap);
    work->out->picks.items[egraph_find(work->now->view.graph, best.node)] = best;
    best.node = choice->site.node;
    work->out->picks.items[owner] = best;
    work->out->unfinished += best.unfinished;

    array_details *details = work->out->details;
    if (choice->is_finished)
        site_free(&choice->site);
    else
        array_push(heap_height(&choice->site.heap) > 1 ? &details->sites : &details->loose_rows,
                   choice->site);
}

static void choose_forms(extractor *work, pick_order order) {
    const array_details *details = work->out->details;
    chooser judge = {work->now, work->out->picks.items, order, .goal = timed_abilities(work->now),
                     SPAN_OF(details->pinned)};
    EACH(i, work->words) {
        class_id owner = work->words.items[i];
        word_choice choice = {0};
        judge.goal.deadline = deadline_of(work, owner);
        if (work->uses[owner] & USE_IS_READABLE && choose_form(&judge, owner, &choice))
            adopt_choice(work, owner, &choice);
        else if (egraph_symbol(work->now->view.graph, judge.picks[owner].node) == OP_TRUNC)
            guess_product_delays(&judge, owner, &choice.delays);
        array_push(&work->word_delays, choice.delays);
    }
    pick_cone_free(&judge.scratch);
}

static const delay_list *delays_of_word(const extractor *work, class_id owner) {
    if (!work->words.count)
        return NULL;
    const class_id *found =
        bsearch(&owner, work->words.items, work->words.count, sizeof owner, id_order);
    return found ? &work->word_delays.items[found - work->words.items] : NULL;
}

/* An output that is a bit of an array has that bit's estimate. Others that wait for arithmetic are
 * only known to be later than its operands. */
static delay output_delay(const extractor *work, class_id root, uint32_t place) {
    const pick *best = &work->out->picks.items[root];
    if (egraph_symbol(work->now->view.graph, best->node) == OP_PICK && !place) {
        id_span operands = egraph_children(work->now->view.graph, best->node);
        place = (uint32_t)analysis_constant(work->now->view.facts, operands.items[0]);
        root = operands.items[1];
    }
    const delay_list *delays = delays_of_word(work, root);
    if (!delays || !delays->count)
        return best->arrival;
    return place < delays->count ? delays->items[place] : 0;
}

static void report_outputs(const extractor *work) {
    EACH(i, work->now->view.roots) {
        class_id root = work->now->view.roots.items[i];
        for (uint32_t place = 0; place < work->now->view.widths.items[i]; place++)
            array_push(&work->out->bit_delays, output_delay(work, root, place));
        if (!(work->uses[root] & USE_IS_READABLE))
            work->out->unfinished +=
                (uint64_t)work->out->picks.items[root].unfinished * WORK_PER_OBSTACLE;
    }
}

void arrays_extract(const round_context *round, pick_order order, extraction *out) {
    const rule_context *now = &round->rules;
    array_details *details = allocate(1, sizeof *details);
    details->order = order;
    details->pinned = pinned_outputs(now, round->number);
    out->details = details;
    picks_from_leaves(&now->view, out);

    extractor work = {.now = now, .out = out, .uses = allocate(out->picks.count, 1)};
    find_words(&work);
    choose_forms(&work, order);
    report_outputs(&work);
    EACH(i, details->sites)
        out->details_bytes += heap_bit_count(&details->sites.items[i].heap) * sizeof(wire);

    EACH(i, work.word_delays)
        array_free(&work.word_delays.items[i]);
    array_free(&work.word_delays, &work.words, &work.pending);
    free(work.uses);
}
