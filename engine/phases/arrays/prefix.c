#include "engine/phases/arrays/prefix.h"

typedef struct {
    wire generate, propagate;
    bool known;
} carry_group;

typedef struct {
    wire_builder *builder;
    prefix_split split;
    uint32_t count;
    carry_group *groups; /* at high * count + low */
} network;

/* Recurses once for each level of the network, and so at most WIDTH_LIMIT deep. */
static carry_group group_of(network *net, uint32_t high, uint32_t low) {
    carry_group *group = &net->groups[high * net->count + low];
    if (!group->known) {
        uint32_t split = net->split(high, low);
        assert(low < split && split <= high);
        carry_group upper = group_of(net, high, split);
        carry_group lower = group_of(net, split - 1, low);
        wire passed = wire_and(net->builder, upper.propagate, lower.generate);
        group->generate = wire_or(net->builder, upper.generate, passed);
        group->propagate =
            low ? wire_and(net->builder, upper.propagate, lower.propagate) : WIRE_ZERO;
        group->known = true;
    }
    return *group;
}

bit_heap prefix_add(wire_builder *builder, const bit_heap *rows, prefix_split split) {
    assert(heap_height(rows) <= 2);
    uint32_t width = rows->columns.count;
    bit_heap sum = heap_create(width);
    uint32_t first = heap_first_unreduced(rows);
    for (uint32_t column = 0; column < first; column++)
        heap_add(&sum, column, heap_bit(rows, column, 0));
    network net = {builder, split, width - first, NULL};
    net.groups = allocate((size_t)net.count * net.count, sizeof *net.groups);
    for (uint32_t i = 0; i < net.count; i++) {
        adder_outputs half = wire_adder(builder, heap_bit(rows, first + i, 0),
                                        heap_bit(rows, first + i, 1), WIRE_ZERO);
        net.groups[i * net.count + i] = (carry_group){half.carry, half.sum, true};
        wire carry = i ? group_of(&net, i - 1, 0).generate : WIRE_ZERO;
        heap_add(&sum, first + i, wire_xor(builder, half.sum, carry));
    }
    free(net.groups);
    return sum;
}
