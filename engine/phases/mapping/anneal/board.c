/* The part of board.h that keeps the netlist's structure. */
#include "engine/phases/mapping/anneal/board.h"

#include <math.h>

static const net unused_net = {.first_sink = NO_ID,
                               .twin = NO_ID,
                               .pins = {NO_ID, NO_ID, NO_ID, NO_ID},
                               .origin = {NO_TERM, false, MOVE_COUNT}};

board *board_create(const cell_kit *kit, const timing_setup *setup, uint32_t inputs,
                    uint32_t outputs) {
    board *work = allocate(1, sizeof *work);
    *work = (board){.kit = kit,
                    .setup = setup,
                    .input_count = inputs,
                    .first_gate = inputs + outputs,
                    .port = {.shape = SHAPE_BUFFER,
                             .pin_count = 1,
                             .timed_pins = 1,
                             .loads = {{setup->output_load, setup->output_load}},
                             .most_pin_slew = INFINITY}};
    while (work->nets.count < work->first_gate)
        array_push(&work->nets, unused_net);
    return work;
}

void board_free(board *work) {
    if (!work)
        return;
    array_free(&work->nets, &work->spare, &work->order, &work->stack);
    free(work);
}

void board_reserve(board *work, uint32_t count) {
    while (work->spare.count < count) {
        array_push(&work->spare, work->nets.count);
        array_push(&work->nets, unused_net);
    }
}

void board_connect(board *work, pin_id pin, net_id source) {
    net *sink = net_at(work, pin / SHAPE_PINS), *driver = net_at(work, source);
    sink->pins[pin % SHAPE_PINS] = source;
    sink->next_sink[pin % SHAPE_PINS] = driver->first_sink;
    driver->first_sink = pin;
    driver->sink_count++;
}

void board_disconnect(board *work, pin_id pin) {
    net *sink = net_at(work, pin / SHAPE_PINS),
        *driver = net_at(work, sink->pins[pin % SHAPE_PINS]);
    pin_id *link = &driver->first_sink;
    while (*link != pin)
        link = &net_at(work, *link / SHAPE_PINS)->next_sink[*link % SHAPE_PINS];
    *link = sink->next_sink[pin % SHAPE_PINS];
    driver->sink_count--;
}

void board_place(board *work, net_id id, const part *placed, const net_id *pins) {
    assert(!net_at(work, id)->part && id >= work->input_count);
    net_at(work, id)->part = placed;
    for (uint32_t pin = 0; pin < placed->timed_pins; pin++)
        board_connect(work, id * SHAPE_PINS + pin, pins[pin]);
    work->area += placed->area;
}

void board_lift(board *work, net_id id) {
    net *lifted = net_at(work, id);
    for (uint32_t pin = 0; pin < lifted->part->timed_pins; pin++)
        board_disconnect(work, id * SHAPE_PINS + pin);
    work->area -= lifted->part->area;
    lifted->part = NULL;
    lifted->twin = NO_ID;
}

net_id board_add(board *work, const part *placed, const net_id *pins) {
    board_reserve(work, 1);
    net_id id = array_pop(&work->spare);
    *net_at(work, id) = unused_net;
    board_place(work, id, placed, pins);
    return id;
}

enum { UNSEEN, OPEN, LISTED };

static uint32_t progress_of(const board *work, net_id id) {
    return net_at(work, id)->mark == work->mark ? net_at(work, id)->slot : UNSEEN;
}

static void list_net(board *work, net_id id) {
    net_at(work, id)->mark = work->mark;
    net_at(work, id)->slot = LISTED;
    array_push(&work->order, id);
}

/* The two outputs of one cell are listed together, in their order. */
static void list_cone(board *work, net_id root) {
    array_push(&work->stack, root);
    while (work->stack.count) {
        net_id id = array_last(&work->stack);
        net *top = net_at(work, id);
        uint32_t progress = progress_of(work, id);
        if (progress == UNSEEN) {
            top->mark = work->mark;
            top->slot = OPEN;
            for (uint32_t pin = 0; pin < top->part->pin_count; pin++) {
                assert(progress_of(work, top->pins[pin]) != OPEN);
                if (progress_of(work, top->pins[pin]) == UNSEEN)
                    array_push(&work->stack, top->pins[pin]);
            }
            continue;
        }
        work->stack.count--;
        if (progress == LISTED)
            continue;
        list_net(work, top->part->is_second ? top->twin : id);
        if (top->twin != NO_ID)
            list_net(work, top->part->is_second ? id : top->twin);
    }
}

void board_sort(board *work) {
    work->mark++;
    work->order.count = 0;
    for (net_id id = 0; id < work->input_count; id++)
        list_net(work, id);
    for (net_id id = work->input_count; id < work->first_gate; id++)
        if (net_at(work, id)->part)
            list_cone(work, net_at(work, id)->pins[0]);
    if (work->order.count + work->spare.count + work->first_gate ==
        work->nets.count + work->input_count)
        return;
    for (net_id id = work->first_gate; id < work->nets.count; id++)
        if (net_at(work, id)->part && progress_of(work, id) == UNSEEN) {
            board_lift(work, id);
            array_push(&work->spare, id);
        }
}
