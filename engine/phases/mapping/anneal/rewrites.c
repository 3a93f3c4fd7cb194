/* The moves that rebuild gates from the signals around them. */
#include "engine/phases/mapping/anneal/moves.h"

enum { ABSORBING_SINKS = 4, RESUBSTITUTION_TRIES = 4 };

const region *mover_region(mover *moves, net_id root) {
    if (moves->around.root != root)
        region_open(&moves->around, moves->change.work, root, NO_ID);
    return &moves->around;
}

static support pins_of(const region *around, const board *work) {
    support pins = {0};
    for (uint32_t pin = 0; pin < net_at(work, around->root)->part->pin_count; pin++)
        support_add(&pins, around->root_pins[pin]);
    return pins;
}

static support deepened_to(const region *around, support cut, uint32_t steps, uint32_t most,
                           dice *random) {
    support fitting = cut;
    for (; steps; steps--) {
        support_expand(around, &cut, dice_below(random, cut.count));
        if (cut.count <= most)
            fitting = cut;
        else if (cut.count > most + 1)
            cut = fitting;
    }
    return fitting;
}

static support deepened(const region *around, support cut, uint32_t steps, dice *random) {
    return deepened_to(around, cut, steps, SHAPE_PINS, random);
}

void move_match(mover *moves, net_id root) {
    board *work = moves->change.work;
    const region *around = mover_region(moves, root);
    support cut =
        deepened(around, pins_of(around, work), dice_below(&work->random, 5), &work->random);
    request wanted;
    if (request_in(around, around->target, &cut, &wanted))
        build_function(&moves->change, &wanted);
}

static uint64_t drop_signal(support *from, uint32_t index) {
    uint64_t dropped = (uint64_t)1 << from->signals[index];
    from->signals[index] = from->signals[--from->count];
    return dropped;
}

/* Keeps a part of a cut, perhaps takes in a stranger, and looks for the signal that is missing. */
static bool find_support(const region *around, support *cut, uint64_t barred, dice *random) {
    uint32_t strangers = dice_percent(random, 45);
    uint32_t dropped = barred ? dice_percent(random, 25) : 1 + dice_percent(random, 30);
    for (; cut->count && (dropped || cut->count + strangers >= SHAPE_PINS); dropped -= dropped > 0)
        barred |= drop_signal(cut, dice_below(random, cut->count));
    uint32_t stranger = dice_below(random, around->count);
    if (strangers && !(barred >> stranger & 1))
        support_add(cut, stranger);
    return region_complete(around, cut, barred, random);
}

static bool resubstitute(const region *around, board *work, support *found) {
    support pins = pins_of(around, work);
    for (uint32_t tries = RESUBSTITUTION_TRIES; tries; tries--) {
        *found = deepened(around, pins, dice_below(&work->random, 3), &work->random);
        if (find_support(around, found, 0, &work->random))
            return true;
    }
    return false;
}

void move_resubstitute(mover *moves, net_id root) {
    const region *around = mover_region(moves, root);
    support found;
    request wanted;
    if (resubstitute(around, moves->change.work, &found) &&
        request_in(around, around->target, &found, &wanted))
        build_function(&moves->change, &wanted);
}

/* Builds a function of `early`, in whichever polarity is likelier to be cheap, as a further signal
 * of `top`. Returns it, in the polarity that was asked for. */
static small_truth build_cofactor(mover *moves, const support *early, partial_truth function,
                                  support *top) {
    region *around = &moves->around;
    board *work = moves->change.work;
    if (!(function.ones & function.cares) || !(~function.ones & function.cares))
        return function.ones & function.cares ? SMALL_ONE : 0;
    request wanted;
    request_in(around, 0, early, &wanted);
    bool inverted = dice_percent(&work->random, 70) ? (function.ones & 1) == 0
                                                    : dice_percent(&work->random, 50);
    wanted.function = (partial_truth){
        (small_truth)(truth_invert_if(function.ones, inverted) & function.cares), function.cares};
    wanted.is_new = wanted.is_feeder = true;
    uint32_t signal = around->count + top->count - 1;
    around->nets[signal] = build_function(&moves->change, &wanted);
    around->tables[signal] = request_table(&wanted);
    top->signals[top->count++] = (uint8_t)signal;
    return (small_truth)truth_invert_if(wanted.function.ones, inverted);
}

static uint32_t latest_of(const region *around, board *work, const support *cut) {
    uint32_t latest = dice_below(&work->random, cut->count);
    for (uint32_t i = dice_percent(&work->random, 85) ? cut->count : 0; i--;)
        if (net_lateness(net_at(work, around->nets[cut->signals[i]])) >
            net_lateness(net_at(work, around->nets[cut->signals[latest]])))
            latest = i;
    return latest;
}

void move_hasten(mover *moves, net_id root) {
    board *work = moves->change.work;
    const region *around = mover_region(moves, root);
    support early = pins_of(around, work);
    for (uint32_t steps = 1 + dice_below(&work->random, 4); steps; steps--) {
        support wider = early;
        support_expand(around, &wider,
                       dice_percent(&work->random, 70) ? latest_of(around, work, &early)
                                                       : dice_below(&work->random, early.count));
        early = wider.count <= SHAPE_PINS + 1 ? wider : early;
    }
    if (early.count < 3)
        return;
    uint32_t late = latest_of(around, work, &early);
    support top = {1, {early.signals[late]}};
    drop_signal(&early, late);
    partial_truth halves[2];
    for (uint32_t value = 0; value < 2; value++)
        if (!region_project(around, around->target,
                            truth_invert_if(around->tables[top.signals[0]], !value), &early,
                            &halves[value]))
            return;
    bool first = dice_percent(&work->random, 50);
    partial_truth one = halves[first], other = halves[!first];
    small_truth both = one.cares & other.cares, differs = (one.ones ^ other.ones) & both;
    bool is_unate = !(differs & one.ones) || !(differs & other.ones);
    small_truth built = build_cofactor(moves, &early, one, &top);
    differs = (built ^ other.ones) & other.cares;
    /* Of a unate function, the second half matters only where the first does not decide. */
    if (is_unate && !(differs & built))
        other.cares &= (small_truth)~built;
    else if (is_unate && !(differs & ~built))
        other.cares &= built;
    else if (differs == other.cares || dice_percent(&work->random, 50))
        other.ones = differs;
    if (!moves->change.is_void)
        build_cofactor(moves, &early, other, &top);
    request wanted;
    if (!moves->change.is_void && request_in(around, around->target, &top, &wanted))
        build_function(&moves->change, &wanted);
    else
        moves->change.is_void = true;
}

void build_inverse_anew(mover *moves, net_id root, net_id *inverse) {
    board *work = moves->change.work;
    const region *around = mover_region(moves, root);
    support cut;
    if (dice_percent(&work->random, 70) || !resubstitute(around, work, &cut))
        cut = deepened(around, pins_of(around, work), 1 + dice_below(&work->random, 4),
                       &work->random);
    request wanted;
    if (!request_in(around, ~around->target, &cut, &wanted))
        return;
    wanted.is_new = true;
    *inverse = build_function(&moves->change, &wanted);
}

static bool rebuild_without(mover *moves, net_id sink, net_id doomed) {
    board *work = moves->change.work;
    region *around = &moves->other;
    region_open(around, work, sink, doomed);
    support pins = pins_of(around, work);
    uint32_t index = 0;
    while (around->nets[pins.signals[index]] != doomed)
        index++;
    support opened = pins, cut;
    bool opens = support_expand(around, &opened, index) && opened.count <= SHAPE_PINS;
    uint32_t signal = pins.signals[index];
    uint64_t barred = drop_signal(&pins, index);
    bool found = false;
    for (uint32_t tries = opens ? dice_below(&work->random, 3) : RESUBSTITUTION_TRIES;
         tries && !found; tries--) {
        cut = pins;
        found = find_support(around, &cut, barred, &work->random);
    }
    request wanted;
    if (!(found || opens) || !request_in(around, around->target, found ? &cut : &opened, &wanted))
        return false;
    /* No new cell may turn out to be the doomed one. */
    around->nets[signal] = sink;
    build_function(&moves->change, &wanted);
    return !moves->change.is_void;
}

void move_absorb(mover *moves, net_id root) {
    edit *change = &moves->change;
    const net *doomed = net_at(change->work, root);
    if (doomed->sink_count > ABSORBING_SINKS || doomed->bit.number)
        return;
    EACH_SINK(pin, change->work, root)
        if (!is_gate_net(change->work, pin / SHAPE_PINS) ||
            net_at(change->work, pin / SHAPE_PINS)->twin != NO_ID)
            return;
    EACH_SINK(pin, change->work, root)
        if (!edit_find(change, pin / SHAPE_PINS) &&
            !rebuild_without(moves, pin / SHAPE_PINS, root)) {
            change->is_void = true;
            return;
        }
}
