#include "engine/proof/algebra.h"

#include "engine/proof/linear.h"
#include "engine/proof/samples.h"
#include "engine/proof/window.h"

enum {
    /* A function of so few operand bits is rewritten from its truth table, whatever its gates. */
    SUPPORT_LIMIT = 12,
    /* The words of polynomial that may be made before the proof is given up. */
    FIXED_BUDGET = 1 << 22,
    BUDGET_PER_WIRE = 1 << 9,
};

/* The operand bits that something depends on. Above SUPPORT_LIMIT only the count is kept. */
typedef struct {
    uint32_t count, wires[SUPPORT_LIMIT];
} support;

typedef struct {
    const xag *circuit;
    bool *is_operand;      /* by wire: where the rewriting stops */
    support *supports;     /* by wire */
    multilinear *waiting;  /* by wire: what multiplies it, where it is next to be rewritten */
    multilinear *finished; /* those in operands alone */
    linearity_test *linearity;
    window view;
    id_list others; /* scratch */
    int64_t budget;
} rewriting;

static bool is_narrow(const support *wires) {
    return wires->count <= SUPPORT_LIMIT;
}

static void support_join(support *whole, const support *part) {
    if (!is_narrow(part))
        whole->count = part->count;
    for (uint32_t index = 0; is_narrow(whole) && index < part->count; index++) {
        uint32_t at = 0;
        while (at < whole->count && whole->wires[at] != part->wires[index])
            at++;
        if (at < SUPPORT_LIMIT)
            whole->wires[at] = part->wires[index];
        whole->count = GREATER(whole->count, at + 1);
    }
}

static void find_supports(rewriting *work) {
    for (uint32_t wire = 1; wire < xag_wire_count(work->circuit); wire++) {
        const gate *driver = xag_driver(work->circuit, wire);
        work->is_operand[wire] |= !driver;
        if (!driver || work->is_operand[wire]) {
            work->supports[wire] = (support){1, {wire}};
        } else {
            work->supports[wire] = work->supports[literal_wire(driver->left)];
            support_join(&work->supports[wire], &work->supports[literal_wire(driver->right)]);
        }
    }
}

/* Wide wires are rewritten before narrow ones, and each kind from the outputs down. */
static void enqueue(rewriting *work, monomial addend, int32_t factor) {
    uint32_t first = 0;
    EACH(index, addend.wires) {
        uint32_t wire = addend.wires.items[index];
        if (!work->is_operand[wire] &&
            (!is_narrow(&work->supports[wire]) || is_narrow(&work->supports[first])))
            first = wire;
    }
    id_list *others = &work->others;
    others->count = 0;
    EACH(index, addend.wires)
        if (addend.wires.items[index] != first)
            array_push(others, addend.wires.items[index]);
    multilinear *queue = first ? &work->waiting[first] : work->finished;
    work->budget += queue->words.count;
    multilinear_add(queue, (monomial){SPAN_OF(*others), addend.limbs}, factor);
    work->budget -= queue->words.count;
}

static void insert_wire(id_list *wires, uint32_t wire) {
    uint32_t at = 0;
    while (at < wires->count && wires->items[at] < wire)
        at++;
    if (at < wires->count && wires->items[at] == wire)
        return;
    array_push(wires, wire);
    memmove(wires->items + at + 1, wires->items + at, (wires->count - 1 - at) * sizeof wire);
    wires->items[at] = wire;
}

/* Enqueues `rest` times the function of `leaves` whose truth table is in `values`. Möbius
 * inversion turns that table, in place, into the coefficient of each subset of the leaves. */
static void enqueue_product(rewriting *work, monomial rest, id_span leaves, int32_t *values) {
    uint32_t rows = 1U << leaves.count;
    for (uint32_t bit = 1; bit < rows; bit *= 2)
        for (uint32_t row = bit; row < rows; row = (row + 1) | bit)
            values[row] -= values[row ^ bit];
    id_list wires = {0};
    for (uint32_t row = 0; row < rows; row++) {
        if (!values[row])
            continue;
        wires.count = 0;
        array_append(&wires, rest.wires);
        EACH(index, leaves)
            if (row >> index & 1)
                insert_wire(&wires, leaves.items[index]);
        enqueue(work, (monomial){SPAN_OF(wires), rest.limbs}, values[row]);
    }
    array_free(&wires);
}

static void rewrite_by_gate(rewriting *work, monomial rest, uint32_t wire) {
    gate driver = *xag_driver(work->circuit, wire);
    int32_t values[4];
    for (uint32_t row = 0; row < 4; row++) {
        uint32_t ones = ((row ^ driver.left) & 1) + ((row >> 1 ^ driver.right) & 1);
        values[row] = ones == 2 ? driver.kind != OP_XOR : ones == 1 && driver.kind != OP_AND;
    }
    enqueue_product(work, rest, SPAN(literal_wire(driver.left), literal_wire(driver.right)),
                    values);
}

static void rewrite_by_table(rewriting *work, monomial rest, uint32_t wire) {
    id_list roots = {0};
    array_push(&roots, literal_of(wire));
    EACH(index, rest.wires)
        array_push(&roots, literal_of(rest.wires.items[index]));
    window_start(&work->view, SPAN_OF(roots));
    window_descend(&work->view, work->is_operand, UINT32_MAX);
    xag part = window_extract(&work->view);
    uint32_t lanes;
    uint64_t *tables = xag_truth_tables(&part, &lanes);
    int32_t *values = allocate(1U << part.input_count, sizeof *values);
    for (uint32_t row = 0; row < 1U << part.input_count; row++) {
        values[row] = 1;
        EACH(index, part.outputs)
            values[row] &= sample_value(tables, lanes, part.outputs.items[index], row);
    }
    enqueue_product(work, (monomial){EMPTY_SPAN, rest.limbs}, SPAN_OF(work->view.leaves), values);
    work->budget -= lanes;
    free(values);
    free(tables);
    xag_free(&part);
    array_free(&roots);
}

static bool is_all_narrow(const rewriting *work, const multilinear *sum, uint32_t wire) {
    EACH(index, sum->monomials) {
        monomial next;
        support whole = work->supports[wire];
        if (multilinear_at(sum, index, &next))
            EACH(at, next.wires)
                support_join(&whole, &work->supports[next.wires.items[at]]);
        if (!is_narrow(&whole))
            return false;
    }
    return true;
}

static void rewrite_wire(rewriting *work, uint32_t wire) {
    multilinear *sum = &work->waiting[wire];
    linearity_simplify(work->linearity, sum, wire);
    bool by_table = is_all_narrow(work, sum, wire);
    for (uint32_t index = 0; index < sum->monomials.count && work->budget > 0; index++) {
        monomial next;
        if (!multilinear_at(sum, index, &next))
            continue;
        if (by_table)
            rewrite_by_table(work, next, wire);
        else
            rewrite_by_gate(work, next, wire);
    }
    multilinear_free(sum);
}

static bool rewrite_all(rewriting *work, cancel_flag cancel) {
    for (int narrow = 0; narrow < 2; narrow++)
        for (uint32_t wire = xag_wire_count(work->circuit); wire-- > 0;) {
            if (work->waiting[wire].monomials.count && is_narrow(&work->supports[wire]) == narrow)
                rewrite_wire(work, wire);
            if (work->budget <= 0 || cancelled(cancel))
                return false;
        }
    return true;
}

/* Replaces `sum` by the same function of the operands and the inputs. False if that takes too long.
 */
static bool rewrite_down_to(const xag *circuit, id_span operands, linearity_kind kind,
                            multilinear *sum, cancel_flag cancel) {
    uint32_t wires = xag_wire_count(circuit);
    multilinear original = *sum;
    *sum = (multilinear){.limb_count = original.limb_count};
    rewriting work = {.circuit = circuit,
                      .is_operand = allocate(wires, sizeof(bool)),
                      .supports = allocate(wires, sizeof(support)),
                      .waiting = allocate(wires, sizeof(multilinear)),
                      .finished = sum,
                      .linearity = linearity_create(circuit, kind, cancel),
                      .view.circuit = circuit,
                      .budget = FIXED_BUDGET + (int64_t)BUDGET_PER_WIRE * wires};
    for (uint32_t wire = 0; wire < wires; wire++)
        work.waiting[wire].limb_count = sum->limb_count;
    EACH(index, operands)
        work.is_operand[literal_wire(operands.items[index])] = true;
    find_supports(&work);
    EACH(index, original.monomials) {
        monomial next;
        if (multilinear_at(&original, index, &next))
            enqueue(&work, next, 1);
    }
    multilinear_free(&original);

    bool finished = rewrite_all(&work, cancel);
    for (uint32_t wire = 0; wire < wires; wire++)
        multilinear_free(&work.waiting[wire]);
    free(work.waiting);
    free(work.supports);
    free(work.is_operand);
    linearity_free(work.linearity);
    window_free(&work.view);
    array_free(&work.others);
    return finished;
}

static void add_tally(multilinear *sum, const tally *addends, int32_t sign) {
    EACH(column, *addends) {
        coefficient worth = coefficient_power(column, addends->count);
        EACH(index, addends->items[column]) {
            literal bit = addends->items[column].items[index];
            if (literal_inverted(bit))
                multilinear_add(sum, (monomial){EMPTY_SPAN, worth.limbs}, sign);
            if (literal_wire(bit))
                multilinear_add(sum, (monomial){SPAN(literal_wire(bit)), worth.limbs},
                                literal_inverted(bit) ? -sign : sign);
        }
    }
}

/* Operand bits are taken as independent at first. What is left may vanish because they are not. */
static bool vanishes(const xag *circuit, id_span operands, linearity_kind kind, multilinear *sum,
                     cancel_flag cancel) {
    if (!rewrite_down_to(circuit, operands, kind, sum, cancel))
        return false;
    return multilinear_is_zero(sum) ||
           (rewrite_down_to(circuit, EMPTY_SPAN, LINEAR_BOLD, sum, cancel) &&
            multilinear_is_zero(sum));
}

bool algebra_proves_equal(const xag *circuit, const tally *left, const tally *right,
                          id_span operands, cancel_flag cancel) {
    assert(left->count == right->count);
    bool equal = false;
    for (linearity_kind kind = LINEAR_CAUTIOUS; !equal && kind <= LINEAR_BOLD; kind++) {
        multilinear difference = {.limb_count = limbs_for(left->count)};
        add_tally(&difference, left, 1);
        add_tally(&difference, right, -1);
        equal = vanishes(circuit, operands, kind, &difference, cancel);
        multilinear_free(&difference);
    }
    return equal;
}
