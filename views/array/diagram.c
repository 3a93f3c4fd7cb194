#include "views/array/diagram.h"

#include "views/array/digits.h"
#include "views/array/dots.h"
#include "views/array/stages.h"
#include "views/array/unfold.h"
#include "views/common/cache.h"

enum { ARRAY_LIMIT = 64 };

typedef struct {
    exploration *run;
    term_store *terms;
    const moment *shown;
    diagram_set *set;
    ARRAY(column_list) last_stages; /* of each array */
} diagram_search;

static void diagrams_free(void *table) {
    diagram_set *set = table;
    EACH(index, set->arrays) {
        dot_diagram *diagram = &set->arrays.items[index];
        EACH(stage, diagram->stages)
            columns_free(&diagram->stages.items[stage].columns);
        array_free(&diagram->stages, &diagram->dots, &diagram->adders, &diagram->result);
    }
    array_free(&set->arrays);
    signals_free(&set->signals);
    free(set);
}

static void add_array(diagram_search *work, term_id source, uint32_t width, bool is_witness) {
    EACH(index, work->set->arrays)
        if (work->set->arrays.items[index].source == source)
            return;
    if (work->set->arrays.count == ARRAY_LIMIT || width < 2 ||
        !is_arithmetic(term_symbol(work->terms, source)))
        return;
    column_list columns = columns_of_term(work->terms, source, width);
    bool is_reduced = columns_height(&columns) <= 1;
    /* A witness shows the same array from before its final adder. */
    if (is_reduced && work->shown->witnesses.count && !is_witness) {
        columns_free(&columns);
        return;
    }
    term_cone_add(&work->set->signals.cone, work->terms, source);
    EACH(column, columns)
        EACH(index, columns.items[column])
            term_cone_add(&work->set->signals.cone, work->terms,
                          columns.items[column].items[index]);
    array_push(&work->last_stages, columns);
    array_push(&work->set->arrays,
               (dot_diagram){.source = source,
                             .width = width,
                             .is_preview = term_has_product(work->terms, source),
                             .has_final_adder = is_witness && !is_reduced,
                             .first_output = NO_ID});
}

/* The witnesses, the words that `pick` reads inside the design, and the output words. */
static void find_arrays(diagram_search *work) {
    const word_list *words = &work->shown->best.words;
    term_cone *cone = &work->set->signals.cone;
    term_cone_add_words(cone, work->terms, words);

    EACH(index, work->shown->witnesses) {
        term_id witness = work->shown->witnesses.items[index];
        if (term_symbol(work->terms, witness) == OP_TRUNC)
            add_array(work, witness, term_amount(work->terms, witness), true);
    }
    word_list sums = {0};
    find_inner_words(work->terms, words, &sums);
    array_append(&sums, *words);
    EACH(index, sums)
        add_array(work, sums.items[index].term, sums.items[index].width, false);
    array_free(&sums);
    term_cone_add(cone, work->terms, term_constant(work->terms, 1));
}

static void find_result(diagram_search *work, dot_diagram *diagram, const simulation *samples) {
    const word_list *words = &work->shown->best.words;
    uint32_t first = 0;
    for (uint32_t index = 0; index < words->count; first += words->items[index++].width) {
        word whole = words->items[index];
        if (whole.width < diagram->width ||
            sliced_difference(simulation_value(samples, whole.term),
                              simulation_value(samples, diagram->source), samples->lanes) >= 0)
            continue;
        word_list bits = {0};
        diagram->first_output = first;
        if (words_split(work->terms, &(word_list){&whole, 1, 1}, &bits))
            for (uint32_t bit = 0; bit < diagram->width; bit++)
                array_push(&diagram->result, bits.items[bit].term);
        array_free(&bits);
        return;
    }
}

static void unfold_arrays(diagram_search *work) {
    known_list known = known_cells(work->run, work->shown);
    EACH(index, known)
        for (uint32_t at = 0; known.items[index].pin && at < known.items[index].type->input_count;
             at++)
            term_cone_add(&work->set->signals.cone, work->terms,
                          known.items[index].pin->inputs[at]);
    simulation samples = sample_cone(exploration_design(work->run), &work->set->signals.cone);
    EACH(index, work->set->arrays) {
        dot_diagram *diagram = &work->set->arrays.items[index];
        diagram_unfold(diagram, &work->last_stages.items[index], exploration_design(work->run),
                       &samples, &known);
        find_result(work, diagram, &samples);
        columns_free(&work->last_stages.items[index]);
    }
    array_free(&work->last_stages, &known);
    simulation_free(&samples);
}

/* When each term first was in the best design. Extraction may reorder a term's operands from one
 * step to the next, so terms are known by their outlines. */
typedef struct {
    term_cone seen; /* grows over the history */
    id_list iterations;
    id_table positions;
} debuts;

static uint64_t outline_of(const diagram_search *work, term_id term) {
    return term_outline(&exploration_design(work->run)->names.outlines, work->terms, term);
}

static uint32_t debut_of(const diagram_search *work, const debuts *known, term_id term) {
    uint64_t outline = outline_of(work, term);
    EACH_HASHED(position, &known->positions, outline >> 1)
        if (outline_of(work, known->seen.order.items[position]) == outline)
            return known->iterations.items[position];
    return NO_ID;
}

static void stage_arrays(diagram_search *work) {
    debuts known = {0};
    for (uint32_t iteration = 0; iteration <= work->shown->iteration; iteration++) {
        term_cone_add_words(&known.seen, work->terms,
                            &exploration_moment(work->run, iteration)->best.words);
        for (uint32_t at = known.iterations.count; at < known.seen.order.count; at++) {
            array_push(&known.iterations, iteration);
            if (debut_of(work, &known, known.seen.order.items[at]) == NO_ID)
                id_table_add(&known.positions, outline_of(work, known.seen.order.items[at]) >> 1,
                             at);
        }
    }
    EACH(index, work->set->arrays) {
        dot_diagram *diagram = &work->set->arrays.items[index];
        EACH(at, diagram->adders) {
            dot_adder *adder = &diagram->adders.items[at];
            uint32_t debut = debut_of(work, &known, diagram->dots.items[adder->outputs[0]].term);
            adder->placed = LESSER(debut, work->shown->iteration);
        }
        diagram_stage(diagram);
        diagram_find_digits(diagram, work->run, work->shown);
    }
    diagrams_number(work->set, exploration_design(work->run));
    array_free(&known.iterations);
    id_table_free(&known.positions);
    term_cone_free(&known.seen);
}

static void label_arrays(diagram_search *work, const view_state *state) {
    diagram_set *set = work->set;
    EACH(index, set->arrays)
        EACH(bit, set->arrays.items[index].result)
            term_cone_add(&set->signals.cone, work->terms,
                          set->arrays.items[index].result.items[bit]);
    signals_measure(&set->signals, work->run, exploration_model(work->run), state);
    set->is_timed_in_gates = true;
    uint32_t serial = 0;
    dots_name(exploration_design(work->run), set);
    EACH(index, set->arrays) {
        dot_diagram *diagram = &set->arrays.items[index];

        EACH(at, diagram->dots) {
            diagram->dots.items[at].serial = ++serial;
            dot_measure(&diagram->dots.items[at], &set->signals);
            set->is_timed_in_gates &= diagram->dots.items[at].arrival % GATE_DELAY == 0;
        }
    }
}

static const moment *last_with_arrays(const exploration *run) {
    uint32_t iteration = exploration_present(run);
    while (iteration && moment_is_past_adders(exploration_moment(run, iteration)))
        iteration--;
    return exploration_moment(run, iteration);
}

const diagram_set *diagrams_of(exploration *run, view_state *state) {
    cache_refresh(state, run);
    diagram_set *set = cache_find(state, CACHED_DIAGRAMS, 0);
    if (set)
        return set;
    set = allocate(1, sizeof *set);
    diagram_search work = {.run = run,
                           .terms = &exploration_design(run)->terms,
                           .shown = last_with_arrays(run),
                           .set = set};
    set->iteration = work.shown->iteration;
    find_arrays(&work);
    unfold_arrays(&work);
    stage_arrays(&work);
    label_arrays(&work, state);
    return cache_keep(state, CACHED_DIAGRAMS, 0, set, diagrams_free);
}
