/* The move that inverts a few neighbouring nets together, and rebuilds the gates around them. */
#include "engine/phases/mapping/anneal/moves.h"

enum { CLUSTER_LIMIT = 7, FLIPPED_SINKS = 4 };

typedef struct {
    uint32_t count;
    net_id nets[CLUSTER_LIMIT], inverses[CLUSTER_LIMIT];
} cluster;

static uint32_t place_in(const cluster *flipped, net_id id) {
    for (uint32_t i = 0; i < flipped->count; i++)
        if (flipped->nets[i] == id)
            return i;
    return NO_ID;
}

static bool is_single(const board *work, net_id id) {
    return is_gate_net(work, id) && net_at(work, id)->twin == NO_ID;
}

static void add_net(cluster *flipped, const board *work, net_id id) {
    if (flipped->count == CLUSTER_LIMIT || !is_single(work, id) ||
        net_at(work, id)->sink_count > FLIPPED_SINKS || place_in(flipped, id) != NO_ID)
        return;
    flipped->inverses[flipped->count] = NO_ID;
    flipped->nets[flipped->count++] = id;
}

static small_truth function_among(const cluster *flipped, const board *work, net_id id) {
    const net *at = net_at(work, id);
    truth function = truth_invert_if(at->part->function, place_in(flipped, id) != NO_ID);
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++)
        if (place_in(flipped, at->pins[pin]) != NO_ID)
            function = truth_flip(function, pin);
    return (small_truth)function;
}

static int32_t cost_added(const cluster *flipped, const board *work, net_id id) {
    return work->kit->least_cost[function_among(flipped, work, id)] -
           work->kit->least_cost[net_at(work, id)->part->function];
}

/* A gate that would need inverters can turn into its dual instead, if all its nets flip. */
static void spread_through(cluster *flipped, board *work, net_id id, uint32_t percent) {
    if (!is_single(work, id) || cost_added(flipped, work, id) < COST_STEPS / 4 ||
        !dice_percent(&work->random, percent))
        return;
    const net *at = net_at(work, id);
    add_net(flipped, work, id);
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++)
        add_net(flipped, work, at->pins[pin]);
}

static net_id inverse_in(mover *moves, cluster *flipped, uint32_t place);

static net_id rebuild(mover *moves, cluster *flipped, net_id id) {
    const board *work = moves->change.work;
    const net *at = net_at(work, id);
    request wanted = {.replaced = id,
                      .is_new = place_in(flipped, id) != NO_ID,
                      .count = at->part->pin_count,
                      .function = {function_among(flipped, work, id), SMALL_ONE}};
    for (uint32_t pin = 0; pin < wanted.count; pin++) {
        uint32_t place = place_in(flipped, at->pins[pin]);
        wanted.signals[pin] = place == NO_ID ? at->pins[pin] : inverse_in(moves, flipped, place);
    }
    return moves->change.is_void ? id : build_function(&moves->change, &wanted);
}

/* The old net stays as an inverter, for as long as anything reads it. */
static void keep_as_inverter(edit *change, net_id old, net_id inverse) {
    definition *made = edit_find(change, inverse);
    if (made && made->is_new && made->inverse_of == NO_ID)
        made->inverse_of = old;
    else
        change->is_void |= net_at(change->work, old)->bit.number != 0;
    edit_define(change, old,
                choose_size(change, SHAPE_INVERTER, &inverse, duty_of(change->work, old)),
                &inverse);
}

static net_id inverse_in(mover *moves, cluster *flipped, uint32_t place) {
    if (flipped->inverses[place] == NO_ID) {
        flipped->inverses[place] = rebuild(moves, flipped, flipped->nets[place]);
        keep_as_inverter(&moves->change, flipped->nets[place], flipped->inverses[place]);
    }
    return flipped->inverses[place];
}

void take_inverse(edit *change, net_id old, net_id inverse) {
    keep_as_inverter(change, old, inverse);
    EACH_SINK(pin, change->work, old)
        if (net_has_shape(change->work, pin / SHAPE_PINS, SHAPE_INVERTER) &&
            !edit_find(change, pin / SHAPE_PINS))
            edit_define(change, pin / SHAPE_PINS, NULL, &inverse);
}

static void rebuild_sinks(mover *moves, cluster *flipped, net_id id, int32_t tolerance) {
    edit *change = &moves->change;
    const board *work = change->work;
    if (net_at(work, id)->sink_count > FLIPPED_SINKS)
        tolerance = -1;
    EACH_SINK(pin, work, id) {
        net_id sink = pin / SHAPE_PINS;
        if (!change->is_void && is_single(work, sink) && !edit_find(change, sink) &&
            cost_added(flipped, work, sink) <= tolerance)
            rebuild(moves, flipped, sink);
    }
}

void move_flip(mover *moves, net_id root) {
    board *work = moves->change.work;
    cluster flipped = {1, {root}, {NO_ID}};
    bool is_anew = net_at(work, root)->part->pin_count > 1 && dice_percent(&work->random, 50);
    uint32_t spread = dice_below(&work->random, 100);
    if (is_anew) {
        build_inverse_anew(moves, root, &flipped.inverses[0]);
        if (flipped.inverses[0] == NO_ID || moves->change.is_void)
            return;
        keep_as_inverter(&moves->change, root, flipped.inverses[0]);
    }
    for (uint32_t i = 0; i < flipped.count; i++) {
        if (i || !is_anew)
            spread_through(&flipped, work, flipped.nets[i], spread);
        if (net_at(work, flipped.nets[i])->sink_count <= FLIPPED_SINKS)
            EACH_SINK(pin, work, flipped.nets[i])
                spread_through(&flipped, work, pin / SHAPE_PINS, spread);
    }
    for (uint32_t i = 0; i < flipped.count; i++)
        inverse_in(moves, &flipped, i);
    int32_t tolerance = dice_percent(&work->random, 60) ? NO_FORM / 4 : COST_STEPS / 4;
    for (uint32_t i = 0; i < flipped.count; i++)
        rebuild_sinks(moves, &flipped, flipped.nets[i], tolerance);
}
