/* The table of spans says which recipes can be fast enough. Among those, a noisy guess at the gates
 * that each would add prefers the ones that reuse nodes. */
#include "engine/phases/arrays/network.h"

#include "engine/base/hash.h"

enum {
    GUESS_UNIT = 64 /* guesses count in these parts of a gate */
};

static adder_node *change(adder_network *net, uint32_t id) {
    array_push(&net->changes, (node_change){id, net->nodes.items[id]});
    return &net->nodes.items[id];
}

/* This and what follows recurse to ever shorter spans, so at most a few times for each position. */
static void drop_recipe(adder_network *net, uint32_t id) {
    const adder_node *node = &net->nodes.items[id];
    assert(net->gates >= node->gates);
    net->gates -= node->gates;
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
        if (node->operands[i] != NO_ID && !--change(net, node->operands[i])->users)
            drop_recipe(net, node->operands[i]);
}

static bool is_ready(const adder_network *net, uint32_t index, delay required) {
    uint32_t id = net->node_of[index];
    return id && net->nodes.items[id - 1].users && net->nodes.items[id - 1].arrival <= required;
}

/* A guess at the gates that a recipe adds, or NO_ID if it is too slow. */
static uint32_t guess_area(const adder_network *net, const recipe *way, delay required) {
    uint32_t area = way->gates * GUESS_UNIT;
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++) {
        span operand = way->operands[i];
        if (operand.kind == SPAN_NONE)
            continue;
        uint32_t index = span_index(net->table, operand), length = operand.high - operand.low;
        delay slack = required - way->latencies[i] - net->table->earliest[index];
        if (slack < 0)
            return NO_ID;
        bool is_half_adder = !length && operand.kind != SPAN_OPEN_CARRY;
        if (!is_half_adder && !is_ready(net, index, required - way->latencies[i]))
            area +=
                (GUESS_UNIT + length * (slack < GATE_DELAY ? net->tight_cost : net->length_cost)) *
                (operand.kind >= SPAN_CARRY ? 2 : 1);
    }
    return area;
}

static recipe choose_recipe(adder_network *net, span signal, delay required) {
    recipe best = {0}, way;
    uint32_t least = NO_ID, count = span_recipe_count(net->table, signal);
    for (uint32_t number = 0; number < count; number++) {
        uint32_t area =
            span_recipe(net->table, signal, number, &way) ? guess_area(net, &way, required) : NO_ID;
        if (area >= least)
            continue;
        area += random_below(&net->random, net->noise);
        if (area < least) {
            least = area;
            best = way;
        }
    }
    assert(least != NO_ID);
    return best;
}

wire adder_network_leaf(const adder_network *net, wire_builder *builder, span signal) {
    assert(signal.high == signal.low);
    wire a = heap_bit(net->rows, net->table->first_column + signal.low, 0);
    wire b = heap_bit(net->rows, net->table->first_column + signal.low, 1);
    if (signal.kind == SPAN_OPEN_CARRY)
        return wire_or(builder, a, b);
    return signal.kind == SPAN_CARRY ? wire_gate(builder, OP_HA_CARRY, (wire[]){a, b})
                                     : wire_gate(builder, OP_HA_SUM, (wire[]){a, b});
}

static uint32_t use_span(adder_network *net, span signal, delay required);

static void give_recipe(adder_network *net, uint32_t id, delay required) {
    span signal = net->nodes.items[id].signal;
    adder_node made = {signal, {NO_ID, NO_ID, NO_ID}, .required = required};
    if (signal.high == signal.low) {
        wire_builder counter = {.model = net->table->model};
        made.arrival = adder_network_leaf(net, &counter, signal).arrival;
        made.gates = counter.gates;
    } else {
        recipe way = choose_recipe(net, signal, required);
        made.gates = way.gates;
        for (uint32_t i = RECIPE_OPERANDS; i-- > 0;) {
            if (way.operands[i].kind == SPAN_NONE)
                continue;
            made.operands[i] = use_span(net, way.operands[i], required - way.latencies[i]);
            made.latencies[i] = way.latencies[i];
            delay arrival = net->nodes.items[made.operands[i]].arrival + way.latencies[i];
            made.arrival = GREATER(made.arrival, arrival);
        }
    }
    made.users = net->nodes.items[id].users;
    *change(net, id) = made;
    net->gates += made.gates;
}

/* Returns the span's node with one more user, made or made faster if need be. */
static uint32_t use_span(adder_network *net, span signal, delay required) {
    uint32_t index = span_index(net->table, signal);
    if (!net->node_of[index]) {
        array_push(&net->nodes, (adder_node){.signal = signal});
        net->node_of[index] = net->nodes.count;
    }
    uint32_t id = net->node_of[index] - 1;
    if (!is_ready(net, index, required)) {
        if (net->nodes.items[id].users)
            drop_recipe(net, id);
        give_recipe(net, id, required);
    }
    change(net, id)->users++;
    return id;
}

/* A node is listed once its `required` is NEVER, which no recipe is made for. */
static void list_node(adder_network *net, uint32_t id) {
    adder_node *node = &net->nodes.items[id];
    if (node->required == NEVER)
        return;
    node->required = NEVER;
    if (node->signal.high != node->signal.low)
        node->arrival = 0;
    for (uint32_t i = 0; i < RECIPE_OPERANDS; i++) {
        if (node->operands[i] == NO_ID)
            continue;
        list_node(net, node->operands[i]);
        delay arrival = net->nodes.items[node->operands[i]].arrival + node->latencies[i];
        node->arrival = GREATER(node->arrival, arrival);
    }
    array_push(&net->used, id);
}

static void require_by(adder_network *net, uint32_t id, delay required) {
    if (id != NO_ID && required < net->nodes.items[id].required)
        net->nodes.items[id].required = required;
}

static void update_times(adder_network *net) {
    net->used.count = 0;
    EACH(position, net->sums)
        list_node(net, net->sums.items[position]);
    EACH(position, net->sums) {
        assert(net->nodes.items[net->sums.items[position]].arrival <= net->deadlines[position]);
        require_by(net, net->sums.items[position], net->deadlines[position]);
    }
    for (uint32_t at = net->used.count; at-- > 0;) {
        const adder_node *node = &net->nodes.items[net->used.items[at]];
        for (uint32_t i = 0; i < RECIPE_OPERANDS; i++)
            require_by(net, node->operands[i], node->required - node->latencies[i]);
    }
}

/* No one way to guess suits every adder, so each attempt draws its own. */
static void draw_guesses(adder_network *net, uint32_t most_length_cost, uint32_t most_noise) {
    net->length_cost = 1 + random_below(&net->random, most_length_cost);
    net->tight_cost = net->length_cost * (1 + random_below(&net->random, 2));
    net->noise = 1 + random_below(&net->random, most_noise);
}

adder_network adder_network_create(const span_table *table, const bit_heap *rows,
                                   const delay *deadlines, uint64_t seed) {
    adder_network net = {table, rows, deadlines, .random = seed};
    net.node_of = allocate(span_index_limit(table), sizeof *net.node_of);
    array_resize(&net.sums, table->count);
    draw_guesses(&net, GUESS_UNIT / 2, GUESS_UNIT);
    /* A high bit goes first, to lay down fast carries for the others to hang from. */
    uint32_t start = table->count - 1 - random_below(&net.random, 1 + table->count / 3);
    for (uint32_t turn = 0; turn < table->count; turn++) {
        uint32_t position = (start + turn) % table->count;
        net.sums.items[position] =
            use_span(&net, span_named(SPAN_SUM, 0, position, 0), deadlines[position]);
    }
    update_times(&net);
    return net;
}

void adder_network_free(adder_network *net) {
    array_free(&net->nodes, &net->sums, &net->used, &net->changes);
    free(net->node_of);
}

void adder_network_vary(adder_network *net, uint32_t tolerance) {
    uint32_t id = net->used.items[random_below(&net->random, net->used.count)];
    adder_node before = net->nodes.items[id];
    if (before.signal.high == before.signal.low)
        return;
    uint32_t gates = net->gates;
    net->changes.count = 0;
    draw_guesses(net, GUESS_UNIT / 8, 7 * GUESS_UNIT);
    drop_recipe(net, id);
    give_recipe(net, id, before.required);
    bool is_same = net->gates == gates &&
                   !memcmp(before.operands, net->nodes.items[id].operands, sizeof before.operands);
    if (!is_same && net->gates <= gates + tolerance) {
        update_times(net);
        return;
    }
    while (net->changes.count) {
        node_change undone = array_pop(&net->changes);
        net->nodes.items[undone.id] = undone.before;
    }
    net->gates = gates;
}
