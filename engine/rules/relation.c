#include "engine/rules/relation.h"

#include "engine/base/solver.h"

enum {
    ENUMERATED_INPUTS = 16,
    BATCH_LANES = 16,
    CONFLICT_LIMIT = 1000,
    SATISFIABLE = 10,
    UNSATISFIABLE = 20,
};

/* The question, about terms that stand for its two classes. */
typedef struct {
    const graph_view *now;
    bool second_is_zero;
    text *witness;
    term_store terms;
    id_list roots;
    term_cone cone;
    id_list support; /* the input bits under the roots */
} question;

uint64_t sliced_nonzero(sliced_value value, uint32_t lanes, uint32_t lane) {
    assert(lane < lanes);
    uint64_t nonzero = 0;
    for (uint32_t plane = 0; plane < value.width; plane++)
        nonzero |= sliced_lane(value, lanes, plane, lane);
    return nonzero;
}

static bool seen_in_samples(const question *asked, sliced_value first, sliced_value second,
                            const uint64_t *inputs, uint32_t lanes) {
    uint64_t flip = asked->second_is_zero ? UINT64_MAX : 0;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        uint64_t both =
            sliced_nonzero(first, lanes, lane) & (sliced_nonzero(second, lanes, lane) ^ flip);
        if (both && asked->witness)
            design_print_inputs(asked->witness, asked->now->target, inputs, lanes,
                                64 * lane + (uint32_t)__builtin_ctzll(both));
        if (both)
            return true;
    }
    return false;
}

/* Tries every value of the support if that is small, or else one batch of random inputs. */
static coincidence_answer simulate_cone(const question *asked) {
    uint32_t count = asked->support.count;
    bool whole = count <= ENUMERATED_INPUTS;
    uint32_t total = whole ? GREATER(1U << count >> 6, 1) : BATCH_LANES;
    uint32_t lanes = LESSER(total, BATCH_LANES);
    uint64_t *packed = allocate((size_t)count * lanes, sizeof *packed);
    uint64_t *inputs = allocate((size_t)asked->now->target->input_count * lanes, sizeof *inputs);
    simulation run = simulation_create(&asked->terms, &asked->cone, lanes);
    bool seen = false;
    for (uint32_t lane = 0; lane < total && !seen; lane += lanes) {
        if (whole)
            samples_count_up(packed, count, lanes, lane);
        else
            samples_random(packed, count, lanes, 1);
        EACH(i, asked->support)
            memcpy(inputs + (size_t)asked->support.items[i] * lanes, packed + (size_t)i * lanes,
                   lanes * sizeof *inputs);
        simulation_run(&run, inputs);
        seen = seen_in_samples(asked, simulation_value(&run, asked->roots.items[0]),
                               simulation_value(&run, asked->roots.items[1]), inputs, lanes);
    }
    simulation_free(&run);
    free(inputs);
    free(packed);
    if (seen)
        return COINCIDENCE_SEEN;
    return whole ? COINCIDENCE_IMPOSSIBLE : COINCIDENCE_UNDECIDED;
}

/* The solver's variable for "this term is nonzero". */
static int variable_of(const question *asked, term_id term) {
    return (int)term_cone_position(&asked->cone, term) + 1;
}

/* One clause for each row of the truth table of a constant, gate or cell. */
static void encode(CCaDiCaL *solver, const question *asked, term_id term) {
    symbol label = term_symbol(&asked->terms, term);
    id_span operands = term_children(&asked->terms, term);
    for (uint32_t row = 0; row < 1U << operands.count; row++) {
        EACH(i, operands)
            ccadical_add(solver, (row >> i & 1 ? -1 : 1) * variable_of(asked, operands.items[i]));
        bool value = is_leaf(label) ? label != SYMBOL_ZERO
                                    : operator_value(label, (uint32_t)__builtin_popcount(row));
        ccadical_add(solver, (value ? 1 : -1) * variable_of(asked, term));
        ccadical_add(solver, 0);
    }
}

static void print_model(CCaDiCaL *solver, const question *asked) {
    uint64_t *inputs = allocate(asked->now->target->input_count, sizeof *inputs);
    EACH(i, asked->cone.order) {
        symbol label = term_symbol(&asked->terms, asked->cone.order.items[i]);
        if (symbol_operator(label) == OP_INPUT)
            inputs[symbol_payload(label)] = ccadical_val(solver, (int)i + 1) > 0;
    }
    design_print_inputs(asked->witness, asked->now->target, inputs, 1, 0);
    free(inputs);
}

/* Arithmetic and foreign terms are left free, so a proof holds whatever it computes, but a model
 * may not be real. */
static coincidence_answer solve_cone(const question *asked) {
    CCaDiCaL *solver = solver_create();
    bool exact = true;
    EACH(i, asked->cone.order) {
        symbol label = term_symbol(&asked->terms, asked->cone.order.items[i]);
        if (is_arithmetic(label) || is_in_lexicon(label))
            exact = false;
        else if (symbol_operator(label) != OP_INPUT)
            encode(solver, asked, asked->cone.order.items[i]);
    }
    ccadical_assume(solver, variable_of(asked, asked->roots.items[0]));
    ccadical_assume(solver,
                    (asked->second_is_zero ? -1 : 1) * variable_of(asked, asked->roots.items[1]));
    ccadical_limit(solver, "conflicts", CONFLICT_LIMIT);
    int result = ccadical_solve(solver);
    bool seen = result == SATISFIABLE && exact;
    if (seen && asked->witness)
        print_model(solver, asked);
    ccadical_release(solver);
    if (seen)
        return COINCIDENCE_SEEN;
    return result == UNSATISFIABLE ? COINCIDENCE_IMPOSSIBLE : COINCIDENCE_UNDECIDED;
}

/* Over the oldest term of each class, and with definitions written out. */
static term_id term_of(question *asked, guard_operand operand) {
    id_list bound[PATTERN_VARIABLE_LIMIT] = {0};
    id_span bindings[PATTERN_VARIABLE_LIMIT] = {0};
    term_id made[PATTERN_PART_LIMIT];
    for (uint32_t v = 0; v < (operand.owner == NO_ID ? PATTERN_VARIABLE_LIMIT : 1); v++) {
        id_span classes =
            operand.owner == NO_ID ? operand.found->bindings[v] : (id_span){&operand.owner, 1};
        if (classes.count)
            graph_terms(asked->now->graph, NULL, classes, &asked->terms, &bound[v]);
        bindings[v] = SPAN_OF(bound[v]);
    }
    word whole = {operand.owner == NO_ID
                      ? pattern_instantiate(operand.shape, bindings, &asked->terms, made)
                      : array_last(&bound[0]),
                  1};
    word_list opened = {0};
    words_open_shapes(&asked->terms, &asked->terms, &(word_list){&whole, 1, 1}, &opened);
    whole = array_last(&opened);
    array_free(&opened);
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&bound[v]);
    return whole.term;
}

static coincidence_answer decide_from_terms(question *asked, coincidence about) {
    array_push(&asked->roots, term_of(asked, about.first));
    array_push(&asked->roots, term_of(asked, about.second));
    EACH(i, asked->roots)
        term_cone_add(&asked->cone, &asked->terms, asked->roots.items[i]);
    bool has_values = true;
    EACH(i, asked->cone.order) {
        symbol label = term_symbol(&asked->terms, asked->cone.order.items[i]);
        has_values &= !is_foreign(label);
        if (symbol_operator(label) == OP_INPUT)
            array_push(&asked->support, symbol_payload(label));
    }
    coincidence_answer answer = has_values ? simulate_cone(asked) : COINCIDENCE_UNDECIDED;
    if (answer == COINCIDENCE_UNDECIDED && !cancelled(asked->now->cancel))
        answer = solve_cone(asked);
    array_free(&asked->support);
    term_cone_free(&asked->cone);
    array_free(&asked->roots);
    term_store_free(&asked->terms);
    return answer;
}

coincidence_answer coincidence_decide(const graph_view *now, coincidence asked, text *witness) {
    question inquiry = {.now = now, .second_is_zero = asked.second_is_zero, .witness = witness};
    const analysis *facts =
        asked.first.owner != NO_ID && asked.second.owner != NO_ID ? now->facts : NULL;
    if (facts && seen_in_samples(&inquiry, analysis_signature(facts, asked.first.owner),
                                 analysis_signature(facts, asked.second.owner),
                                 analysis_samples(facts), analysis_lanes(facts)))
        return COINCIDENCE_SEEN;
    if (facts && analysis_is_exhaustive(facts))
        return COINCIDENCE_IMPOSSIBLE;
    return decide_from_terms(&inquiry, asked);
}
