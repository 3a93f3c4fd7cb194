/* The moves that leave the logic alone: sizes, pins, buffers and clones. */
#include "engine/phases/mapping/anneal/moves.h"

enum { TREE_HEIGHT = 3, TREE_NETS = 48 };

static void define_again(edit *change, net_id id, const part *placed, const uint8_t *order) {
    const net *at = net_at(change->work, id);
    net_id pins[SHAPE_PINS] = {0};
    for (uint32_t pin = 0; pin < placed->timed_pins; pin++)
        pins[pin] = pin < placed->pin_count ? at->pins[order[pin]] : at->twin;
    edit_define(change, id, placed, pins)->twin = at->twin;
}

void move_swap_pins(mover *moves, net_id root) {
    board *work = moves->change.work;
    const net *at = net_at(work, root);
    const family *kind = &work->kit->families[at->part->shape];
    if (kind->symmetry_count < 2)
        return;
    const uint8_t *order =
        kind->symmetries[1 + dice_below(&work->random, kind->symmetry_count - 1)];
    define_again(&moves->change, root, at->part, order);
    if (at->twin != NO_ID)
        define_again(&moves->change, at->twin, at->part->twin, order);
}

void move_resize(mover *moves, net_id root) {
    board *work = moves->change.work;
    const net *at = net_at(work, root);
    const family *kind = &work->kit->families[at->part->shape];
    const part *size;
    if (at->twin != NO_ID) {
        size = work->kit->pairs.items[dice_below(&work->random, work->kit->pairs.count)];
        size = at->part->is_second ? size->twin : size;
        if (size == at->part || size->shape != at->part->shape ||
            size->twin->shape != at->part->twin->shape)
            return;
        define_again(&moves->change, at->twin, size->twin, kind->symmetries[0]);
    } else {
        uint32_t reach = dice_percent(&work->random, 70) ? 2 : kind->size_count;
        uint32_t step = 1 + dice_below(&work->random, reach),
                 now = (uint32_t)(at->part - kind->sizes);
        uint32_t next = dice_percent(&work->random, 50) ? now + step : now - step;
        if (next >= kind->size_count)
            return;
        size = &kind->sizes[next];
    }
    define_again(&moves->change, root, size, kind->symmetries[0]);
}

static double pin_lateness(const board *work, pin_id pin) {
    const dependence *after = &net_at(work, pin / SHAPE_PINS)->by_pin[pin % SHAPE_PINS];
    return after->behind[RISE] + after->behind[FALL];
}

/* Takes the sinks with the most slack, or some at random, and returns what they ask of a driver. */
static duty choose_sinks(board *work, net_id root, pin_id *chosen, uint32_t *count) {
    const net *at = net_at(work, root);
    uint32_t skipped = dice_below(&work->random, at->sink_count);
    bool by_slack = dice_percent(&work->random, 70);
    double bound = 0;
    EACH_SINK(pin, work, root)
        if (!skipped--) {
            bound = pin_lateness(work, pin);
            break;
        }
    duty asked = {0};
    EACH_SINK(pin, work, root) {
        const part *sink = net_at(work, pin / SHAPE_PINS)->part;
        bool taken = by_slack ? pin_lateness(work, pin) <= bound : dice_percent(&work->random, 50);
        if (!taken || sink->is_second || *count == EDIT_PINS / 2)
            continue;
        chosen[(*count)++] = pin;
        asked.load += sink->loads[pin % SHAPE_PINS][RISE];
        asked.urgency += (float)(pin_lateness(work, pin) * at->wave.ahead[RISE]);
    }
    return asked;
}

void move_buffer(mover *moves, net_id root) {
    edit *change = &moves->change;
    board *work = change->work;
    const net *at = net_at(work, root);
    pin_id chosen[EDIT_PINS / 2];
    uint32_t count = 0, way = dice_below(&work->random, 3);
    duty asked = at->sink_count ? choose_sinks(work, root, chosen, &count) : (duty){0};
    if (!count)
        return;
    net_id copy;
    if (way == 0 && at->part && at->twin == NO_ID && !at->bit.number) {
        definition *clone = edit_define(
            change, NO_ID, choose_size(change, at->part->shape, at->pins, asked), at->pins);
        clone->clone_of = root;
        copy = clone->net;
    } else if (way == 1 && work->kit->families[SHAPE_BUFFER].size_count) {
        copy =
            edit_define(change, NO_ID, choose_size(change, SHAPE_BUFFER, &root, asked), &root)->net;
    } else {
        net_id inverse = build_inverse(change, root, NO_ID, (duty){asked.load / 4, asked.urgency});
        for (uint32_t i = 0; i < count; i++)
            change->is_void |= chosen[i] / SHAPE_PINS == inverse;
        copy = edit_define(change, NO_ID, choose_size(change, SHAPE_INVERTER, &inverse, asked),
                           &inverse)
                   ->net;
    }
    for (uint32_t i = 0; i < count; i++)
        edit_rewire(change, chosen[i], copy);
}

static bool is_repeater(const board *work, net_id id) {
    return is_gate_net(work, id) && net_at(work, id)->part->pin_count == 1 &&
           !net_at(work, id)->bit.number;
}

/* A net that buffers and inverters make equal to `source`, and that does not depend on `avoided`.
 */
static net_id equal_net(board *work, net_id source, net_id avoided) {
    net_id nets[TREE_NETS] = {source}, found = NO_ID;
    bool inverted[TREE_NETS] = {false};
    for (uint32_t height = 0; height < TREE_HEIGHT && is_repeater(work, nets[0]); height++) {
        inverted[0] ^= net_has_shape(work, nets[0], SHAPE_INVERTER);
        nets[0] = net_at(work, nets[0])->pins[0];
    }
    for (uint32_t i = 0, count = 1, equals = 0; i < count; i++) {
        if (!inverted[i] && nets[i] != source && !dice_below(&work->random, ++equals))
            found = nets[i];
        EACH_SINK(pin, work, nets[i])
            if (count < TREE_NETS && pin / SHAPE_PINS != avoided &&
                is_repeater(work, pin / SHAPE_PINS)) {
                inverted[count] =
                    inverted[i] ^ net_has_shape(work, pin / SHAPE_PINS, SHAPE_INVERTER);
                nets[count++] = pin / SHAPE_PINS;
            }
    }
    return found;
}

void move_shift(mover *moves, net_id root) {
    edit *change = &moves->change;
    board *work = change->work;
    const net *at = net_at(work, root);
    if (is_repeater(work, root) && dice_percent(&work->random, 30)) {
        net_id equal = equal_net(work, root, root);
        if (equal != NO_ID)
            edit_define(change, root, NULL, &equal);
        return;
    }
    pin_id pin = root * SHAPE_PINS + dice_below(&work->random, at->part->pin_count);
    net_id equal = equal_net(work, at->pins[pin % SHAPE_PINS], root);
    if (equal != NO_ID)
        edit_rewire(change, pin, equal);
}
