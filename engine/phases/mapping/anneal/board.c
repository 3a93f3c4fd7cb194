/* The part of board.h that keeps the netlist's structure. */
#include "engine/phases/mapping/anneal/board.h"

#include <math.h>

static const net unused_net = {.first_sink = NO_ID,
                               .twin = NO_ID,
                               .pins = {NO_ID, NO_ID, NO_ID, NO_ID},
                               .origin = {NO_TERM, false, MOVE_COUNT}};

static void describe_port(board *work, net_id port, end_demand asked) {
    work->ends[port - work->input_count] =
        (board_end){{.shape = SHAPE_BUFFER,
                     .pin_count = 1,
                     .timed_pins = 1,
                     .loads = {{asked.loads[RISE], asked.loads[FALL]}},
                     .most_pin_slew = asked.most_slew},
                    asked};
}

static void describe_border(board *work) {
    static const setup_curve unchecked[EDGES];
    const register_plan *registers = work->registers;
    for (net_id id = 0; id < work->input_count; id++)
        work->sources[id].timing = &work->setup->driver->outputs[0];
    for (uint32_t bit = 0; bit < work->output_count; bit++)
        describe_port(work, work->input_count + bit, end_demand_of(work->setup, NULL, END_NAMED));
    EACH(i, registers->spare_outputs)
        describe_port(work, work->input_count + registers->spare_outputs.items[i],
                      (end_demand){{0, 0}, INFINITY, unchecked});
    EACH(i, registers->flip_flops) {
        const planned_flip_flop *next = &registers->flip_flops.items[i];
        work->sources[next->use.state] =
            (board_source){&next->cell->outputs[next->use.output], next->use.gives_inverse};
        work->area += next->cell->area;
        for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
            describe_port(work, flip_flop_port(work, i, end),
                          end_demand_of(work->setup, next->cell, end));
    }
}

board *board_create(const cell_kit *kit, const timing_setup *setup,
                    const register_plan *registers) {
    uint32_t inputs = registers->target->input_count, outputs = registers->target->output_count,
             ports = outputs + FLIP_FLOP_ENDS * registers->flip_flops.count;
    board *work = allocate(1, sizeof *work);
    *work = (board){.kit = kit,
                    .setup = setup,
                    .registers = registers,
                    .sources = allocate(inputs, sizeof(board_source)),
                    .ends = allocate(ports, sizeof(board_end)),
                    .input_count = inputs,
                    .output_count = outputs,
                    .first_gate = inputs + ports};
    describe_border(work);
    while (work->nets.count < work->first_gate)
        array_push(&work->nets, unused_net);
    return work;
}

bool flip_flop_has_port(const board *work, uint32_t index, uint32_t end) {
    const planned_flip_flop *own = &work->registers->flip_flops.items[index];
    return end == END_NAMED   ? own->is_named
           : end == PIN_CLOCK ? own->clock_owner == index
                              : own->cell->inputs[end].name != NULL;
}

void board_end_at(board *work, net_id port, net_id source) {
    board_place(work, port, &work->ends[port - work->input_count].sink, &source);
}

void board_free(board *work) {
    if (!work)
        return;
    array_free(&work->nets, &work->spare, &work->order, &work->stack);
    array_free(&work->reaches);
    free(work->sources);
    free(work->ends);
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
