/* The table of spans says which recipes are fast enough. Among those, a randomised greedy choice
 * reuses what is built; then runs of sum bits are torn up and rebuilt while that costs no gates. */
#include "engine/arrays/adder.h"

#include "engine/base/hash.h"

enum {
    GUESS_UNIT = 64, /* guesses of area count in these parts of a gate */
    LONGEST_USUAL_RUN = 6,
    LONG_RUN_ODDS = 8,
};

/* One realisation of a span. */
typedef struct {
    span signal;
    uint32_t operands[RECIPE_OPERANDS]; /* nodes, or NO_ID */
    delay arrival;
    uint32_t gates, users;
} adder_node;

typedef struct {
    span_table table;
    const bit_heap *rows;
    ARRAY(adder_node) nodes;
    uint32_t *in_use;     /* by span index: its fastest node that has users, or NO_ID */
    id_list sums;         /* by position: its node */
    delay_list deadlines; /* by position */
    uint32_t gates;       /* of the nodes that have users */
    uint64_t random;
    uint32_t length_cost, noise; /* of the guesses in this attempt */
} adder;

static void retain(adder *work, uint32_t id) {
    if (id == NO_ID || work->nodes.items[id].users++)
        return;
    const adder_node *node = &work->nodes.items[id];
    uint32_t *fastest = &work->in_use[span_index(&work->table, node->signal)];
    if (*fastest == NO_ID || work->nodes.items[*fastest].arrival > node->arrival)
        *fastest = id;
    work->gates += node->gates;
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
        retain(work, node->operands[i]);
}

static void release(adder *work, uint32_t id) {
    if (id == NO_ID || --work->nodes.items[id].users)
        return;
    const adder_node *node = &work->nodes.items[id];
    uint32_t *fastest = &work->in_use[span_index(&work->table, node->signal)];
    if (*fastest == id)
        *fastest = NO_ID;
    work->gates -= node->gates;
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
        release(work, node->operands[i]);
}

static uint32_t reusable(const adder *work, span signal, delay required) {
    uint32_t id = work->in_use[span_index(&work->table, signal)];
    return id != NO_ID && work->nodes.items[id].arrival <= required ? id : NO_ID;
}

/* A guess at the gates that a recipe adds, or NO_ID if it is too slow. */
static uint32_t guess_area(const adder *work, const recipe *way, delay required) {
    uint32_t area = way->gates * GUESS_UNIT;
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++) {
        span operand = way->operands[i];
        if (operand.kind == SPAN_NONE)
            continue;
        if (work->table.earliest[span_index(&work->table, operand)] > required - way->latencies[i])
            return NO_ID;
        uint32_t length = operand.high - operand.low;
        bool always_there = !length && operand.kind != SPAN_OPEN_CARRY;
        if (!always_there && reusable(work, operand, required - way->latencies[i]) == NO_ID)
            area +=
                (GUESS_UNIT + length * work->length_cost) * (operand.kind >= SPAN_CARRY ? 2 : 1);
    }
    return area;
}

static recipe choose_recipe(adder *work, span signal, delay required) {
    recipe best = {0}, way;
    uint32_t least = NO_ID;
    for (uint32_t number = 0; number < span_recipe_count(&work->table, signal); number++) {
        if (!span_recipe(&work->table, signal, number, &way))
            continue;
        uint32_t area = guess_area(work, &way, required);
        if (area >= least)
            continue;
        area += random_below(&work->random, work->noise);
        if (area < least) {
            least = area;
            best = way;
        }
    }
    return best;
}

static wire draft_position(drafter *pen, const adder *work, span signal) {
    wire a = heap_bit(work->rows, work->table.first_column + signal.low, 0);
    wire b = heap_bit(work->rows, work->table.first_column + signal.low, 1);
    if (signal.kind == SPAN_OPEN_CARRY)
        return wire_or(pen, a, b);
    return signal.kind == SPAN_CARRY ? wire_half_carry(pen, a, b) : wire_half_sum(pen, a, b);
}

/* Returns a node for the span that settles in time, with one more user. Spans get shorter on the
 * way down, so this recurses at most twice for each position. */
static uint32_t build(adder *work, span signal, delay required) {
    uint32_t id = reusable(work, signal, required);
    if (id != NO_ID) {
        retain(work, id);
        return id;
    }
    adder_node node = {signal, {NO_ID, NO_ID, NO_ID}, 0, 0, 0};
    if (signal.high == signal.low) {
        drafter counter = {.model = work->table.model};
        node.arrival = draft_position(&counter, work, signal).arrival;
        node.gates = counter.gates;
    } else {
        recipe way = choose_recipe(work, signal, required);
        node.gates = way.gates;
        for (uint32_t i = RECIPE_OPERANDS; i-- > 0;) {
            if (way.operands[i].kind == SPAN_NONE)
                continue;
            node.operands[i] = build(work, way.operands[i], required - way.latencies[i]);
            delay arrival = work->nodes.items[node.operands[i]].arrival + way.latencies[i];
            node.arrival = GREATER(node.arrival, arrival);
        }
    }
    array_push(&work->nodes, node);
    retain(work, work->nodes.count - 1);
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
        release(work, node.operands[i]);
    return work->nodes.count - 1;
}

static void build_sum(adder *work, uint32_t position) {
    span sum = span_named(SPAN_SUM, 0, position, 0);
    work->sums.items[position] = build(work, sum, work->deadlines.items[position]);
}

/* The top bit goes first, or not, to lay down fast carries that the others hang from. */
static void build_run(adder *work, uint32_t first, uint32_t count) {
    work->length_cost = 1 + random_below(&work->random, GUESS_UNIT / 2);
    work->noise = 1 + random_below(&work->random, 3 * GUESS_UNIT);
    uint32_t order = random_below(&work->random, 3);
    uint32_t last = first + count - 1;
    for (uint32_t i = 0; i < count; i++)
        build_sum(work, order == 0 ? last - i : first + (i + (order == 1 ? count - 1 : 0)) % count);
}

static void try_rebuilding(adder *work, uint32_t first, uint32_t count) {
    uint32_t gates = work->gates, node_count = work->nodes.count;
    uint32_t *before = duplicate(work->sums.items + first, count, sizeof *before);
    for (uint32_t i = 0; i < count; i++)
        release(work, before[i]);
    build_run(work, first, count);
    if (work->gates > gates) {
        for (uint32_t i = 0; i < count; i++)
            release(work, work->sums.items[first + i]);
        for (uint32_t i = 0; i < count; i++)
            retain(work, work->sums.items[first + i] = before[i]);
        work->nodes.count = node_count;
    }
    free(before);
}

static void shrink(adder *work, uint32_t effort) {
    uint32_t positions = work->table.count;
    for (uint32_t redone = 0; redone < effort * positions;) {
        bool is_long = random_below(&work->random, LONG_RUN_ODDS) == 0;
        uint32_t longest = is_long ? positions : LESSER(positions, LONGEST_USUAL_RUN);
        uint32_t count = 1 + random_below(&work->random, longest);
        uint32_t first = random_below(&work->random, positions);
        first = LESSER(first, positions - count);
        try_rebuilding(work, first, count);
        redone += count;
    }
}

static wire draft_node(drafter *pen, const adder *work, const adder_node *node, const wire *wires) {
    if (node->signal.high == node->signal.low)
        return draft_position(pen, work, node->signal);
    wire operands[RECIPE_OPERANDS] = {WIRE_ZERO, WIRE_ONE, WIRE_ZERO};
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
        if (node->operands[i] != NO_ID)
            operands[i] = wires[node->operands[i]];
    wire passed = wire_and(pen, operands[RECIPE_PASS], operands[RECIPE_LOWER]);
    return node->signal.kind == SPAN_SUM ? wire_xor(pen, operands[RECIPE_UPPER], passed)
                                         : wire_or(pen, operands[RECIPE_UPPER], passed);
}

static bit_heap draft_adder(drafter *pen, const adder *work) {
    wire *wires = allocate(work->nodes.count, sizeof *wires);
    EACH(id, work->nodes)
        if (work->nodes.items[id].users)
            wires[id] = draft_node(pen, work, &work->nodes.items[id], wires);
    bit_heap sum = heap_create(work->rows->columns.count);
    uint32_t first = work->table.first_column;
    EACH(column, sum.columns)
        heap_add(&sum, column,
                 column < first ? heap_bit(work->rows, column, 0)
                                : wires[work->sums.items[column - first]]);
    free(wires);
    return sum;
}

static void set_deadlines(adder *work, word_deadline deadline) {
    delay latest = span_table_delay(&work->table, work->rows);
    latest = GREATER(latest, deadline.required);
    for (uint32_t column = work->table.first_column; column < work->rows->columns.count; column++) {
        delay soon = span_table_bit_delay(&work->table, work->rows, column) + GATE_DELAY;
        array_push(&work->deadlines, deadline.every_bit ? LESSER(soon, latest) : latest);
    }
}

bit_heap adder_fit(drafter *pen, const bit_heap *rows, adder_goal goal) {
    adder work = {.table = span_table_create(rows, pen->model, goal.style), .rows = rows};
    uint32_t span_count = span_index_limit(&work.table);
    work.in_use = allocate(span_count, sizeof *work.in_use);
    memset(work.in_use, 0xff, span_count * sizeof *work.in_use);
    array_resize(&work.sums, work.table.count);
    set_deadlines(&work, goal.deadline);
    build_run(&work, 0, work.table.count);
    shrink(&work, goal.effort);
    bit_heap sum = draft_adder(pen, &work);
    span_table_free(&work.table);
    array_free(&work.nodes);
    array_free(&work.sums);
    array_free(&work.deadlines);
    free(work.in_use);
    return sum;
}
