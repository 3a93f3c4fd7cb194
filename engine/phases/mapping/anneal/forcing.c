#include "engine/phases/mapping/anneal/forcing.h"

enum { LANES = 64 };

/* Takes two lanes, one for each value, while there are any. */
static void give_lanes(board *work, net_id input, uint32_t *used) {
    forcing *own = &net_at(work, input)->forced;
    if (*used == LANES || own->to[0])
        return;
    *own = (forcing){{UINT64_C(1) << *used, UINT64_C(2) << *used}};
    *used += 2;
}

/* Any port of one bit may be behind a reset that is computed. */
static void find_resets(board *work) {
    const design *target = work->registers->target;
    uint32_t used = 0;
    for (net_id input = 0; input < work->input_count; input++)
        net_at(work, input)->forced = (forcing){0};
    EACH(i, target->kept.bits) {
        control reset = target->kept.bits.items[i].controls[CONTROL_RESET];
        if (reset.is_used && !reset.is_computed)
            give_lanes(work, reset.bit, &used);
    }
    EACH(i, target->ports) {
        const port *own = &target->ports.items[i];
        if (!own->is_output && own->role == PORT_OWN && own->width == 1)
            give_lanes(work, own->first_bit, &used);
    }
}

/* A cell's model may give x for an x on a multiplexer's select, even between equal values. */
static bool is_binate(small_truth function, uint32_t pin) {
    small_truth low = (small_truth)truth_cofactor(function, pin, false),
                high = (small_truth)truth_cofactor(function, pin, true);
    return (low & ~high) && (high & ~low);
}

static forcing forced_through(const board *work, const part *placed, const net_id *pins) {
    uint64_t may_give[2] = {0}, any = 0;
    for (uint32_t pin = 0; pin < placed->pin_count; pin++)
        any |= net_at(work, pins[pin])->forced.to[0] | net_at(work, pins[pin])->forced.to[1];
    for (uint32_t pin = 0; any && pin < placed->pin_count; pin++)
        if (is_binate(placed->function, pin))
            any &= net_at(work, pins[pin])->forced.to[0] | net_at(work, pins[pin])->forced.to[1];
    for (uint32_t row = 0; any && row < 1U << placed->pin_count; row++) {
        uint64_t possible = UINT64_MAX;
        for (uint32_t pin = 0; pin < placed->pin_count; pin++)
            possible &= ~net_at(work, pins[pin])->forced.to[!(row >> pin & 1)];
        may_give[placed->function >> row & 1] |= possible;
    }
    return (forcing){{any & ~may_give[1], any & ~may_give[0]}};
}

void board_find_forced(board *work) {
    find_resets(work);
    EACH(i, work->order) {
        net *at = net_at(work, work->order.items[i]);
        if (at->part)
            at->forced = forced_through(work, at->part, at->pins);
    }
}

static bool includes(forcing more, forcing less) {
    return !(less.to[0] & ~more.to[0]) && !(less.to[1] & ~more.to[1]);
}

static forcing forced_as_defined(edit *change, const definition *made) {
    for (uint32_t pin = 0; pin < made->part->pin_count; pin++) {
        const definition *source = edit_find(change, made->pins[pin]);
        if (source && source->is_new)
            net_at(change->work, source->net)->forced = forced_as_defined(change, source);
    }
    return forced_through(change->work, made->part, made->pins);
}

bool edit_keeps_forced(edit *change) {
    const board *work = change->work;
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        net *at = net_at(work, made->net);
        if (!made->part || change->nets[at->slot].is_dead)
            continue;
        forcing now = forced_as_defined(change, made);
        if (made->is_new)
            at->forced = now;
        else if (!includes(now, at->forced))
            return false;
    }
    for (uint32_t i = 0; i < change->pin_count; i++) {
        rewiring moved = change->pins[i];
        net_id before = net_at(work, moved.pin / SHAPE_PINS)->pins[moved.pin % SHAPE_PINS];
        if (!includes(net_at(work, moved.to)->forced, net_at(work, before)->forced))
            return false;
    }
    return true;
}
