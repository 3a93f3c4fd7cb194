#include "engine/proof/miter.h"

#include "engine/base/solver.h"
#include "engine/proof/samples.h"

enum { TABLE_LEAVES = 10, SATISFIABLE = 10, UNSATISFIABLE = 20 };

static verdict decide_by_table(const xag *part, bool *values) {
    uint32_t lanes;
    uint64_t *tables = xag_truth_tables(part, &lanes);
    literal left = part->outputs.items[0], right = part->outputs.items[1];
    uint64_t differences = 0;
    for (uint32_t lane = 0; lane < lanes && !differences; lane++) {
        differences = tables[literal_wire(left) * lanes + lane] ^
                      tables[literal_wire(right) * lanes + lane] ^
                      -(uint64_t)literal_inverted(left ^ right);
        for (uint32_t input = 0; differences && input < part->input_count; input++)
            values[input] = tables[(1 + input) * lanes + lane] & differences & -differences;
    }
    free(tables);
    return differences ? VERDICT_DIFFERENT : VERDICT_EQUAL;
}

static int solver_literal(literal signal) {
    int variable = (int)literal_wire(signal) + 1;
    return literal_inverted(signal) ? -variable : variable;
}

static void add_clause(CCaDiCaL *solver, id_span literals) {
    EACH(index, literals)
        ccadical_add(solver, solver_literal(literals.items[index]));
    ccadical_add(solver, 0);
}

static void add_gate(CCaDiCaL *solver, gate driver, literal output) {
    literal left = driver.left, right = driver.right;
    if (driver.kind == OP_XOR) {
        for (literal row = 0; row < 4; row++) {
            literal first = row & 1, second = row >> 1;
            add_clause(solver, SPAN(left ^ first, right ^ second, output ^ first ^ second ^ 1));
        }
        return;
    }
    literal dual = driver.kind == OP_OR;
    add_clause(solver, SPAN(output ^ dual ^ 1, left ^ dual));
    add_clause(solver, SPAN(output ^ dual ^ 1, right ^ dual));
    add_clause(solver, SPAN(output ^ dual, left ^ dual ^ 1, right ^ dual ^ 1));
}

static int should_stop(void *flag) {
    return cancelled(*(cancel_flag *)flag);
}

static verdict decide_by_solver(const xag *part, int32_t conflict_limit, bool *values,
                                cancel_flag cancel) {
    CCaDiCaL *solver = solver_create();
    ccadical_set_terminate(solver, &cancel, should_stop);
    add_clause(solver, SPAN(LITERAL_TRUE));
    EACH(index, part->gates)
        add_gate(solver, part->gates.items[index], literal_of(xag_first_gate(part) + index));
    add_gate(solver, (gate){OP_XOR, part->outputs.items[0], part->outputs.items[1]}, LITERAL_TRUE);
    ccadical_limit(solver, "conflicts", conflict_limit);
    int answer = ccadical_solve(solver);
    for (uint32_t input = 0; answer == SATISFIABLE && input < part->input_count; input++)
        values[input] = ccadical_val(solver, solver_literal(literal_of(1 + input))) > 0;
    ccadical_release(solver);
    if (answer == UNSATISFIABLE)
        return VERDICT_EQUAL;
    return answer == SATISFIABLE ? VERDICT_DIFFERENT : VERDICT_TOO_HARD;
}

static verdict decide(window *view, int32_t conflict_limit, bool *inputs, cancel_flag cancel) {
    xag part = window_extract(view);
    bool *values = allocate(part.input_count, sizeof *values);
    verdict found = part.input_count <= TABLE_LEAVES
                        ? decide_by_table(&part, values)
                        : decide_by_solver(&part, conflict_limit, values, cancel);
    EACH(index, view->leaves) {
        uint32_t wire = view->leaves.items[index];
        if (inputs && found == VERDICT_DIFFERENT && !xag_driver(view->circuit, wire))
            inputs[wire - 1] = values[index];
    }
    free(values);
    xag_free(&part);
    return found;
}

verdict miter_settle(window *view, effort allowed, bool *inputs, cancel_flag cancel) {
    for (;;) {
        window_tighten(view);
        verdict found = decide(view, allowed.conflicts, inputs, cancel);
        if (found != VERDICT_DIFFERENT)
            return found;
        bool is_narrow = view->leaves.count <= TABLE_LEAVES;
        uint32_t size = GREATER(view->inner.count, view->leaves.count);
        if (!(is_narrow ? window_refine(view) || window_widen(view, 1) : window_widen(view, size)))
            return VERDICT_DIFFERENT;
        if (!is_narrow && allowed.doublings-- == 0)
            return VERDICT_UNDECIDED;
    }
}
