#include "engine/phases/arrays/adder.h"

#include "engine/base/hash.h"
#include "engine/phases/arrays/network.h"

#include <math.h>

/* Annealing: a change that adds this many gates is at first taken about one time in three. */
#define FIRST_TEMPERATURE 1.0

enum {
    EFFORT_PER_START = 12,   /* spent on each first network, to see which to go on with */
    SHARE_OF_STARTS = 2,     /* they take one part in this many of the effort */
    EFFORT_BUDGET = 1 << 20, /* for effort times columns squared */
    MOST_EFFORT = 400,
};

uint32_t adder_full_effort(const bit_heap *rows) {
    assert(rows->columns.count);
    return LESSER(EFFORT_BUDGET / rows->columns.count / rows->columns.count, MOST_EFFORT);
}

static delay_list deadlines_of(const span_table *table, const bit_heap *rows,
                               word_deadline deadline) {
    delay latest = span_table_delay(table, rows);
    latest = GREATER(latest, deadline.required);
    delay_list deadlines = {0};
    for (uint32_t column = table->first_column; column < rows->columns.count; column++) {
        delay earliest = span_table_bit_delay(table, rows, column);
        delay soon = LESSER(earliest + GATE_DELAY, latest - GATE_DELAY);
        array_push(&deadlines, deadline.every_bit ? GREATER(soon, earliest) : latest);
    }
    return deadlines;
}

static void anneal(adder_network *net, uint32_t attempts, double first_temperature,
                   cancel_flag cancel) {
    uint64_t random = 1;
    for (uint32_t left = attempts; left > 0 && !cancelled(cancel); left--) {
        double temperature = first_temperature * left / attempts;
        double luck = -log((1 + random_below(&random, 1024)) / 1024.0);
        adder_network_vary(net, (uint32_t)(temperature * luck));
    }
}

static adder_network search_network(const span_table *table, const bit_heap *rows,
                                    const delay *deadlines, adder_goal goal) {
    uint32_t effort = span_table_delay(table, rows) > goal.rival_delay ? 0 : goal.effort;
    adder_network best = adder_network_create(table, rows, deadlines, 0);
    uint32_t starts = effort / SHARE_OF_STARTS / EFFORT_PER_START;
    for (uint32_t seed = 1; seed <= starts && !cancelled(goal.cancel); seed++) {
        adder_network other = adder_network_create(table, rows, deadlines, seed);
        anneal(&other, EFFORT_PER_START * table->count, 0, goal.cancel);
        adder_network worse = other.gates < best.gates ? best : other;
        best = other.gates < best.gates ? other : best;
        adder_network_free(&worse);
    }
    anneal(&best, (effort - starts * EFFORT_PER_START) * table->count, FIRST_TEMPERATURE,
           goal.cancel);
    return best;
}

static wire draft_node(wire_builder *builder, const adder_network *net, const adder_node *node,
                       const wire *wires) {
    if (node->signal.high == node->signal.low)
        return adder_network_leaf(net, builder, node->signal);
    wire operands[RECIPE_OPERANDS] = {WIRE_ZERO, WIRE_ONE, WIRE_ZERO};
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
        if (node->operands[i] != NO_ID)
            operands[i] = wires[node->operands[i]];
    wire passed = wire_and(builder, operands[RECIPE_PASS], operands[RECIPE_LOWER]);
    return node->signal.kind == SPAN_SUM ? wire_xor(builder, operands[RECIPE_UPPER], passed)
                                         : wire_or(builder, operands[RECIPE_UPPER], passed);
}

static bit_heap draft_adder(wire_builder *builder, const adder_network *net) {
    wire *wires = allocate(net->nodes.count, sizeof *wires);
    EACH(at, net->used) {
        uint32_t id = net->used.items[at];
        wires[id] = draft_node(builder, net, &net->nodes.items[id], wires);
    }
    bit_heap sum = heap_create(net->rows->columns.count);
    uint32_t first = net->table->first_column;
    EACH(column, sum.columns)
        heap_add(&sum, column,
                 column < first ? heap_bit(net->rows, column, 0)
                                : wires[net->sums.items[column - first]]);
    free(wires);
    return sum;
}

bit_heap adder_fit(wire_builder *builder, const bit_heap *rows, adder_goal goal) {
    span_table table = span_table_create(rows, builder->model, goal.style, goal.cancel);
    if (cancelled(goal.cancel)) {
        span_table_free(&table);
        return heap_copy(rows);
    }
    delay_list deadlines = deadlines_of(&table, rows, goal.deadline);
    assert(deadlines.count == table.count);
    adder_network net = search_network(&table, rows, deadlines.items, goal);
    bit_heap sum = draft_adder(builder, &net);
    adder_network_free(&net);
    array_free(&deadlines);
    span_table_free(&table);
    return sum;
}
