#include "engine/phases/mapping/anneal/unknowns.h"

/* Beyond so many words of them, flip-flops share lanes. */
enum { LANES = 64, MOST_WORDS = 32 };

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

/* Whether a rise of the pin can make the output rise, or with `inverts` fall. */
static bool passes(small_truth function, uint32_t pin, bool inverts) {
    return (small_truth)(truth_cofactor(function, pin, !inverts) &
                         ~truth_cofactor(function, pin, inverts));
}

/* A cell's model may give x for an x on a multiplexer's select, even between equal values. */
static forcing forced_through(const board *work, const part *placed, const net_id *pins) {
    uint64_t may_give[2] = {0}, any = 0;
    for (uint32_t pin = 0; pin < placed->pin_count; pin++)
        any |= net_at(work, pins[pin])->forced.to[0] | net_at(work, pins[pin])->forced.to[1];
    for (uint32_t pin = 0; any && pin < placed->pin_count; pin++)
        if (passes(placed->function, pin, false) && passes(placed->function, pin, true))
            any &= net_at(work, pins[pin])->forced.to[0] | net_at(work, pins[pin])->forced.to[1];
    for (uint32_t row = 0; any && row < 1U << placed->pin_count; row++) {
        uint64_t possible = UINT64_MAX;
        for (uint32_t pin = 0; pin < placed->pin_count; pin++)
            possible &= ~net_at(work, pins[pin])->forced.to[!(row >> pin & 1)];
        may_give[placed->function >> row & 1] |= possible;
    }
    return (forcing){{any & ~may_give[1], any & ~may_give[0]}};
}

static uint64_t *reach_of(const board *work, net_id id) {
    return &work->reaches.items[(size_t)id * 2 * work->reach_words];
}

static void make_room(board *work) {
    array_resize(&work->reaches, (size_t)work->nets.count * 2 * work->reach_words + 1);
}

static void find_enables(board *work) {
    const storage *kept = &work->registers->target->kept;
    uint32_t count = 0;
    EACH(i, kept->bits)
        count += kept->bits.items[i].controls[CONTROL_ENABLE].is_used;
    work->reach_words = LESSER((count + LANES - 1) / LANES, MOST_WORDS);
    make_room(work);
    EACH(i, kept->bits)
        if (kept->bits.items[i].controls[CONTROL_ENABLE].is_used) {
            count--;
            reach_of(work, kept->bits.items[i].state)[count / LANES % MOST_WORDS] |=
                UINT64_C(1) << count % LANES;
        }
}

static void reach_through(const board *work, const part *placed, const net_id *pins,
                          uint64_t *out) {
    uint32_t words = work->reach_words;
    memset(out, 0, 2 * (size_t)words * sizeof *out);
    for (uint32_t way = 0; words && way < 2 * placed->pin_count; way++) {
        if (!passes(placed->function, way / 2, way % 2))
            continue;
        const uint64_t *from = reach_of(work, pins[way / 2]);
        uint32_t turn = way % 2 * words;
        for (uint32_t at = 0; at < words; at++) {
            out[turn + at] |= from[at];
            out[words - turn + at] |= from[words + at];
        }
    }
}

static void trace_net(board *work, net_id id, const part *placed, const net_id *pins) {
    net_at(work, id)->forced = forced_through(work, placed, pins);
    reach_through(work, placed, pins, reach_of(work, id));
}

void board_trace_unknowns(board *work) {
    find_resets(work);
    find_enables(work);
    EACH(i, work->order) {
        const net *at = net_at(work, work->order.items[i]);
        if (at->part)
            trace_net(work, work->order.items[i], at->part, at->pins);
    }
}

static bool is_no_worse(const board *work, forcing forced, const uint64_t *reach, net_id before) {
    forcing old = net_at(work, before)->forced;
    uint64_t lost = (old.to[0] & ~forced.to[0]) | (old.to[1] & ~forced.to[1]);
    for (uint32_t at = 0; at < 2 * work->reach_words; at++)
        lost |= reach[at] & ~reach_of(work, before)[at];
    return !lost;
}

static void trace_new_pins(edit *change, const definition *made) {
    for (uint32_t pin = 0; pin < made->part->pin_count; pin++) {
        const definition *source = edit_find(change, made->pins[pin]);
        if (!source || !source->is_new)
            continue;
        trace_new_pins(change, source);
        trace_net(change->work, source->net, source->part, source->pins);
    }
}

static bool definition_clears(edit *change, const definition *made) {
    board *work = change->work;
    trace_new_pins(change, made);
    if (made->is_new) {
        trace_net(work, made->net, made->part, made->pins);
        return true;
    }
    uint64_t reach[2 * MOST_WORDS];
    reach_through(work, made->part, made->pins, reach);
    return is_no_worse(work, forced_through(work, made->part, made->pins), reach, made->net);
}

bool edit_clears_unknowns(edit *change) {
    board *work = change->work;
    make_room(work);
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        if (made->part && !change->nets[net_at(work, made->net)->slot].is_dead &&
            !definition_clears(change, made))
            return false;
    }
    for (uint32_t i = 0; i < change->pin_count; i++) {
        rewiring moved = change->pins[i];
        if (!is_no_worse(work, net_at(work, moved.to)->forced, reach_of(work, moved.to),
                         net_at(work, moved.pin / SHAPE_PINS)->pins[moved.pin % SHAPE_PINS]))
            return false;
    }
    return true;
}
