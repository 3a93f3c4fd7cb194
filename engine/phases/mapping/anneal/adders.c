/* The move that puts a sum and its carry into one adder cell of the library, or takes them out. */
#include "engine/phases/mapping/anneal/moves.h"

enum { ADDER_PINS = 3 };

/* Signals of the cone whose parity is the root or its inverse. */
static bool find_operands(const region *around, uint32_t count, dice *random, uint8_t *operands) {
    uint32_t found = 0;
    for (uint32_t first = 0; first < around->cone_count; first++)
        for (uint32_t second = count == 2 ? around->cone_count - 1 : first + 1;
             second < around->cone_count; second++) {
            truth rest = truth_normal(around->target ^ around->tables[first] ^
                                      (count == 2 ? 0 : around->tables[second]));
            for (uint32_t last = (count == 2 ? first : second) + 1; last < around->cone_count;
                 last++)
                if (truth_normal(around->tables[last]) == rest && !dice_below(random, ++found))
                    memcpy(operands, (uint8_t[]){(uint8_t)first, (uint8_t)last, (uint8_t)second},
                           ADDER_PINS);
        }
    return found;
}

typedef struct {
    const part *sum, *carry;
    uint8_t operands[ADDER_PINS];
    uint32_t inverted; /* the operands that the cell takes inverted, as a mask */
    uint32_t carry_signal;
    truth sum_table, carry_table;
} packing;

/* The carry may be among what a leaf is made of. It then must not come to read that leaf. */
static bool reads_all_leaves(const region *around, const packing *plan) {
    uint8_t leaves[REGION_SIGNALS] = {0};
    for (uint32_t signal = 0; signal <= plan->carry_signal; signal++) {
        leaves[signal] = (uint8_t)(around->pin_counts[signal] ? 0 : 1U << signal);
        for (uint32_t pin = 0; pin < around->pin_counts[signal]; pin++)
            leaves[signal] |= leaves[around->pins[signal][pin]];
    }
    for (uint32_t pin = 0; pin < plan->sum->pin_count; pin++)
        if (leaves[plan->operands[pin]] & ~leaves[plan->carry_signal])
            return false;
    return true;
}

static bool find_carry(const region *around, packing *plan, dice *random) {
    uint32_t count = plan->sum->pin_count, start = dice_bits(random);
    uint32_t latest = plan->operands[1];
    for (uint32_t tried = 0; tried < 1U << count; tried++) {
        plan->inverted = (start ^ tried) & ((1U << count) - 1);
        truth pins[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; pin < count; pin++)
            pins[pin] =
                truth_invert_if(around->tables[plan->operands[pin]], plan->inverted >> pin & 1);
        plan->sum_table = truth_compose(plan->sum->function, pins, count);
        plan->carry_table = truth_compose(plan->carry->function, pins, count);
        for (plan->carry_signal = latest + 1; plan->carry_signal < around->count;
             plan->carry_signal++)
            if (truth_normal(around->tables[plan->carry_signal]) ==
                    truth_normal(plan->carry_table) &&
                around->pin_counts[plan->carry_signal] > 1 && reads_all_leaves(around, plan))
                return true;
    }
    return false;
}

static void pack(mover *moves, net_id root) {
    edit *change = &moves->change;
    board *work = change->work;
    const part *first = work->kit->pairs.items[dice_below(&work->random, work->kit->pairs.count)];
    const region *around = mover_region(moves, root);
    bool sum_is_first = shape_is_parity(first->shape);
    packing plan = {.sum = sum_is_first ? first : first->twin,
                    .carry = sum_is_first ? first->twin : first};
    if (!find_operands(around, first->pin_count, &work->random, plan.operands) ||
        !find_carry(around, &plan, &work->random))
        return;
    net_id pins[SHAPE_PINS] = {0}, old[] = {root, around->nets[plan.carry_signal]};
    bool flips[] = {plan.sum_table != around->target,
                    plan.carry_table != around->tables[plan.carry_signal]};
    for (uint32_t pin = 0; pin < first->pin_count; pin++) {
        pins[pin] = around->nets[plan.operands[pin]];
        if (plan.inverted >> pin & 1)
            pins[pin] = build_inverse(change, pins[pin], root, (duty){first->mean_load, 0});
    }
    definition *made[2];
    for (uint32_t half = 0; half < 2; half++) {
        uint32_t role = half == sum_is_first;
        made[half] =
            edit_define(change, flips[role] ? NO_ID : old[role], half ? first->twin : first, pins);
        pins[first->pin_count] = made[0]->net;
        if (flips[role])
            take_inverse(change, old[role], made[half]->net);
    }
    made[0]->twin = made[1]->net;
    made[1]->twin = made[0]->net;
}

/* The sum and the carry of a full adder share the parity of two of its operands. */
static void unpack(mover *moves, net_id root) {
    edit *change = &moves->change;
    board *work = change->work;
    const net *at = net_at(work, root);
    uint32_t count = at->part->pin_count;
    uint8_t order[SHAPE_PINS];
    pin_order(count, count == ADDER_PINS ? dice_below(&work->random, 6) : 0, order);
    region *around = &moves->other;
    *around = (region){.root = root, .count = count};
    for (uint32_t pin = 0; pin < count; pin++) {
        around->nets[pin] = at->pins[pin];
        around->tables[pin] = truth_variable(pin);
    }
    support from = {count, {order[0], order[1], order[2], ADDER_PINS}};
    request wanted;
    if (count == ADDER_PINS) {
        truth parity = truth_invert_if(truth_variable(order[0]) ^ truth_variable(order[1]),
                                       dice_percent(&work->random, 50));
        request_in(around, parity, &(support){2, {order[0], order[1]}}, &wanted);
        wanted.is_new = true;
        around->nets[ADDER_PINS] = build_function(change, &wanted);
        around->tables[ADDER_PINS] = parity;
        around->count = ++from.count;
    }
    for (uint32_t half = 0; half < 2 && !change->is_void; half++) {
        around->root = half ? at->twin : root;
        truth target = net_at(work, around->root)->part->function * 0x0001000100010001U;
        bool is_sum =
            count == ADDER_PINS && shape_is_parity(net_at(work, around->root)->part->shape);
        if (request_in(around, target, is_sum ? &(support){2, {order[2], ADDER_PINS}} : &from,
                       &wanted))
            build_function(change, &wanted);
    }
}

void move_pack(mover *moves, net_id root) {
    board *work = moves->change.work;
    if (net_at(work, root)->twin != NO_ID && dice_percent(&work->random, 50))
        unpack(moves, root);
    else if (work->kit->pairs.count && net_at(work, root)->part->pin_count > 1)
        pack(moves, root);
}
