/* The move that exchanges two bits of equal weight between compressors. */
#include "engine/phases/mapping/anneal/moves.h"

enum { PARTNERS_TRIED = 4 };

void trees_find_nets(tree_bits *trees, const board *work) {
    array_resize(&trees->nets, trees->columns.count);
    EACH(i, work->order)
        trees->nets.items[net_at(work, work->order.items[i])->bit.number] = work->order.items[i];
}

static float arrival_gap(const net *one, const net *other) {
    float gap = net_lateness(one) - net_lateness(other);
    return GREATER(gap, -gap);
}

void move_swap_bits(mover *moves, net_id root) {
    board *work = moves->change.work;
    const tree_bits *trees = moves->trees;
    const net *at = net_at(work, root), *partner = NULL;
    if (!trees || !at->bit.number)
        return;
    uint32_t column = trees->columns.items[at->bit.number], first = trees->first.items[column];
    for (uint32_t tries = 1 + dice_below(&work->random, PARTNERS_TRIED); tries; tries--) {
        uint32_t number = first + dice_below(&work->random, trees->first.items[column + 1] - first);
        const net *other = net_at(work, trees->nets.items[number]);
        if (other != at && other->part && other->bit.number == number &&
            other->bit.is_inverted == at->bit.is_inverted &&
            (!partner || arrival_gap(at, other) < arrival_gap(at, partner)))
            partner = other;
    }
    if (!partner)
        return;
    moves->swapped[0] = root;
    moves->swapped[1] = trees->nets.items[partner->bit.number];
    for (uint32_t side = 0; side < 2; side++)
        EACH_SINK(pin, work, moves->swapped[side])
            edit_rewire(&moves->change, pin, moves->swapped[!side]);
}

/* It leaves the board's marks alone, which belong to the edit. */
static bool reaches(board *work, net_id from, net_id to) {
    id_list *stack = &work->stack;
    bool *seen = allocate(work->nets.count, sizeof *seen), found = false;
    array_push(stack, to);
    while (stack->count && !found) {
        const net *at = net_at(work, array_pop(stack));
        for (uint32_t pin = 0; at->part && pin < at->part->pin_count; pin++) {
            found |= at->pins[pin] == from;
            if (!seen[at->pins[pin]])
                array_push(stack, at->pins[pin]);
            seen[at->pins[pin]] = true;
        }
    }
    stack->count = 0;
    free(seen);
    return found;
}

bool swap_confirm(mover *moves) {
    board *work = moves->change.work;
    const net_id *pair = moves->swapped;
    if (reaches(work, pair[0], pair[1]) || reaches(work, pair[1], pair[0]))
        return false;
    uint32_t *one = &moves->trees->places.items[net_at(work, pair[0])->bit.number];
    uint32_t *other = &moves->trees->places.items[net_at(work, pair[1])->bit.number], held = *one;
    *one = *other;
    *other = held;
    return true;
}
