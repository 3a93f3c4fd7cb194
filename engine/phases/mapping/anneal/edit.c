#include "engine/phases/mapping/anneal/edit.h"

#include <math.h>

enum { WAITING, OPEN, TIMED, COMMITTED };

void edit_begin(edit *change) {
    board_reserve(change->work, EDIT_GATES + 1);
    change->is_void = false;
    change->gate_count = change->new_count = change->pin_count = change->net_count = 0;
}

/* Each list has one place more than its limit, which takes whatever does not fit. */
static uint32_t next_place(edit *change, uint32_t *count, uint32_t limit) {
    change->is_void |= *count == limit;
    return *count == limit ? limit : (*count)++;
}

definition *edit_define(edit *change, net_id id, const part *placed, const net_id *pins) {
    const id_list *spare = &change->work->spare;
    definition *made = &change->gates[next_place(change, &change->gate_count, EDIT_GATES)];
    *made = (definition){id, placed, {0}, NO_ID, NO_ID, NO_ID, id == NO_ID};
    if (made->is_new)
        made->net =
            spare->items[spare->count - 1 - next_place(change, &change->new_count, EDIT_GATES)];
    float latest = 0;
    for (uint32_t pin = 0; pin < (placed ? placed->timed_pins : 1); pin++) {
        made->pins[pin] = pins[pin];
        latest = GREATER(latest, net_lateness(net_at(change->work, pins[pin])) / 2);
    }
    /* A guess, for choosing the pins that read it. */
    for (uint32_t edge = 0; made->is_new && edge < EDGES; edge++)
        net_at(change->work, made->net)->arrival[edge] =
            latest + change->work->kit->library->stage_ps;
    return made;
}

void edit_rewire(edit *change, pin_id pin, net_id to) {
    const net *sink = net_at(change->work, pin / SHAPE_PINS);
    if (sink->part->is_second)
        return;
    change->pins[next_place(change, &change->pin_count, EDIT_PINS)] = (rewiring){pin, to};
    if (sink->twin != NO_ID)
        change->pins[next_place(change, &change->pin_count, EDIT_PINS)] =
            (rewiring){sink->twin * SHAPE_PINS + pin % SHAPE_PINS, to};
}

/* Whatever reads a net that gives way reads its replacement. */
static void resolve_replacements(edit *change) {
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *gone = &change->gates[i];
        if (gone->part)
            continue;
        change->is_void |= gone->pins[0] == gone->net;
        for (uint32_t other = 0; other < change->gate_count; other++)
            for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
                if (change->gates[other].pins[pin] == gone->net)
                    change->gates[other].pins[pin] = gone->pins[0];
        for (uint32_t other = 0; other < change->pin_count; other++)
            if (change->pins[other].to == gone->net)
                change->pins[other].to = gone->pins[0];
        EACH_SINK(pin, change->work, gone->net)
            if (!edit_find(change, pin / SHAPE_PINS))
                edit_rewire(change, pin, gone->pins[0]);
    }
}

static inline touched_net *touched(edit *change, net_id id) {
    const net *at = net_at(change->work, id);
    return at->mark == change->work->mark ? &change->nets[at->slot] : NULL;
}

static inline touched_net *touch(edit *change, net_id id) {
    net *at = net_at(change->work, id);
    if (at->mark == change->work->mark)
        return &change->nets[at->slot];
    at->mark = change->work->mark;
    at->slot = next_place(change, &change->net_count, EDIT_NETS);
    touched_net *made = &change->nets[at->slot];
    made->net = id;
    made->defined = NULL;
    made->sink_count = at->sink_count;
    made->progress = WAITING;
    made->is_lifted = made->is_dead = made->is_link = false;
    memcpy(made->load, at->load, sizeof made->load);
    made->most_slew = at->most_slew;
    made->rest = at->sinks;
    return made;
}

static inline void load_net(touched_net *source, const part *sink, uint32_t pin) {
    source->sink_count++;
    source->most_slew = LESSER(source->most_slew, sink->most_pin_slew);
    for (uint32_t edge = 0; edge < EDGES; edge++)
        source->load[edge] += sink->loads[pin][edge];
}

static inline void unload_net(touched_net *source, const part *sink, uint32_t pin) {
    source->sink_count--;
    for (uint32_t edge = 0; edge < EDGES; edge++)
        source->load[edge] -= sink->loads[pin][edge];
}

static inline void release_pin(edit *change, const net *sink, uint32_t pin) {
    touched_net *source = touch(change, sink->pins[pin]);
    unload_net(source, sink->part, pin);
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        source->rest.behind[edge] -= sink->by_pin[pin].behind[edge];
        source->rest.slew_risk[edge] -= sink->by_pin[pin].slew_risk[edge];
        source->rest.slew_residue[edge] -= sink->by_pin[pin].slew_residue[edge];
    }
}

static float lift(edit *change, touched_net *entry) {
    const net *at = net_at(change->work, entry->net);
    entry->is_lifted = true;
    for (uint32_t pin = 0; pin < at->part->timed_pins; pin++)
        release_pin(change, at, pin);
    return at->part->area;
}

/* Removes a gate that nothing reads any more, and those that only it read. Returns their area. */
static float bury(edit *change, touched_net *entry) {
    if (entry->sink_count || entry->is_dead || !is_gate_net(change->work, entry->net) ||
        change->is_void)
        return 0;
    entry->is_dead = true;
    const net *at = net_at(change->work, entry->net);
    const definition *made = entry->defined;
    if (made && !made->part)
        return 0;
    const part *placed = made ? made->part : at->part;
    float area = made ? placed->area : lift(change, entry);
    for (uint32_t pin = 0; made && pin < placed->timed_pins; pin++)
        unload_net(touch(change, made->pins[pin]), placed, pin);
    for (uint32_t pin = 0; pin < placed->timed_pins; pin++)
        area += bury(change, touch(change, (made ? made->pins : at->pins)[pin]));
    return area;
}

/* Counts each net's sinks and load as they would be, and returns the area that is added. */
static float restructure(edit *change) {
    board *work = change->work;
    float area = 0;
    work->mark++;
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        touched_net *entry = touch(change, made->net);
        change->is_void |= entry->defined != NULL;
        entry->defined = made;
        if (made->is_new) {
            entry->load[RISE] = entry->load[FALL] = 0;
            entry->rest = (dependence){0};
            entry->most_slew = INFINITY;
        }
    }
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        area -= made->is_new ? 0 : lift(change, touch(change, made->net));
        for (uint32_t pin = 0; made->part && pin < made->part->timed_pins; pin++)
            load_net(touch(change, made->pins[pin]), made->part, pin);
        area += made->part ? made->part->area : 0;
    }
    for (uint32_t i = 0; i < change->pin_count; i++) {
        const net *sink = net_at(work, change->pins[i].pin / SHAPE_PINS);
        uint32_t pin = change->pins[i].pin % SHAPE_PINS;
        release_pin(change, sink, pin);
        load_net(touch(change, change->pins[i].to), sink->part, pin);
    }
    for (uint32_t i = 0, count = change->net_count; i < count; i++)
        area -= bury(change, &change->nets[i]);
    return area;
}

static bool has_heir(edit *change, net_id id) {
    for (uint32_t i = 0; i < change->gate_count; i++)
        if (change->gates[i].inverse_of == id)
            return !touched(change, change->gates[i].net)->is_dead;
    return false;
}

/* The two outputs of a cell come and go together, and a tree keeps its bits. */
static bool is_whole(edit *change) {
    for (uint32_t i = 0; i < change->net_count; i++) {
        const touched_net *entry = &change->nets[i];
        const net *at = net_at(change->work, entry->net);
        if (entry->is_dead && entry->defined && entry->defined->twin != NO_ID)
            return false;
        if (!entry->is_lifted)
            continue;
        if (at->twin != NO_ID &&
            !(touched(change, at->twin) && touched(change, at->twin)->is_lifted))
            return false;
        if (entry->is_dead && at->bit.number && !has_heir(change, entry->net))
            return false;
    }
    for (uint32_t i = 0; i < change->pin_count; i++) {
        const touched_net *sink = touched(change, change->pins[i].pin / SHAPE_PINS);
        if (sink && sink->is_lifted)
            return false;
    }
    return true;
}

static void predict(edit *change, touched_net *entry) {
    const board *work = change->work;
    change->is_void |= entry->progress == OPEN;
    if (entry->progress != WAITING)
        return;
    entry->progress = OPEN;
    const net *at = net_at(work, entry->net);
    const definition *made = entry->defined;
    if (made || entry->is_link) {
        const part *placed = made ? made->part : at->part;
        const waveform *pins[SHAPE_PINS];
        for (uint32_t pin = 0; pin < placed->timed_pins; pin++) {
            net_id id = (made ? made->pins : at->pins)[pin];
            touched_net *source = touched(change, id);
            if (source)
                predict(change, source);
            pins[pin] = source ? &source->wave : &net_at(work, id)->wave;
        }
        if (!change->is_void)
            part_drive(work, placed, pins, entry->load, &entry->wave);
    } else {
        entry->wave = at->wave;
        for (uint32_t edge = 0; edge < EDGES; edge++) {
            float added = entry->load[edge] - at->load[edge];
            entry->wave.ahead[edge] *=
                power_of_two(added * at->delay_per_load[edge] * work->sharpness);
            entry->wave.slew[edge] += added * at->slew_per_load[edge];
            entry->wave.slew_span[edge] =
                (uint8_t)axis_span(&work->kit->library->slews, entry->wave.slew[edge]);
        }
    }
    entry->progress = TIMED;
}

/* What the sum over all paths gains when some pins get another waveform. */
static inline double paths_gained(const board *work, const dependence *pins, const waveform *before,
                                  const waveform *after) {
    double gained = 0;
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        float slower = after->slew[edge] - before->slew[edge];
        double ahead = after->ahead[edge] * power_of_two(SLEW_DELAY * slower * work->sharpness);
        gained += GREATER(pins->behind[edge], 0) * (ahead - before->ahead[edge]) +
                  (pins->slew_residue[edge] + pins->slew_risk[edge] * GREATER(slower, 0)) * slower;
    }
    return gained;
}

static float overload_gained(const board *work, const touched_net *entry) {
    const net *at = net_at(work, entry->net);
    const definition *made = entry->defined;
    float before = made && made->is_new
                       ? 0
                       : overload_of(at->load, at->wave.slew, at->most_load, at->most_slew);
    if (entry->is_dead)
        return -before;
    float most_load = made ? made->part->timing->most_load : at->most_load;
    float most_slew =
        made ? LESSER(made->part->timing->most_slew, entry->most_slew) : entry->most_slew;
    return overload_of(entry->load, entry->wave.slew, most_load, most_slew) - before;
}

/* A net between two that change is timed afresh, as if it were defined again, so that the paths
 * through both count once. */
static void take_in_links(edit *change) {
    for (uint32_t i = 0; i < change->net_count && !change->pin_count; i++) {
        touched_net *entry = &change->nets[i];
        const net *at = net_at(change->work, entry->net);
        if (entry->defined || entry->is_dead || !at->part)
            continue;
        for (uint32_t pin = 0; pin < at->part->timed_pins; pin++) {
            touched_net *source = touched(change, at->pins[pin]);
            if (!source)
                continue;
            entry->is_link = true;
            for (uint32_t edge = 0; edge < EDGES; edge++) {
                source->rest.behind[edge] -= at->by_pin[pin].behind[edge];
                source->rest.slew_residue[edge] -= at->by_pin[pin].slew_residue[edge];
                source->rest.slew_risk[edge] -= at->by_pin[pin].slew_risk[edge];
            }
        }
    }
}

bool edit_is_within(edit *change, double allowance) {
    const board *work = change->work;
    if (change->is_void || !(change->gate_count || change->pin_count))
        return false;
    resolve_replacements(change);
    double cost = change->price.area * restructure(change), gained = 0;
    if (change->is_void || !is_whole(change))
        return false;
    take_in_links(change);
    for (uint32_t i = 0; i < change->net_count; i++) {
        touched_net *entry = &change->nets[i];
        if (!entry->is_dead) {
            change->is_void |= entry->defined && !entry->defined->part;
            if (!change->is_void)
                predict(change, entry);
            if (change->is_void)
                return false;
            if (!entry->defined || !entry->defined->is_new)
                gained +=
                    paths_gained(work, &entry->rest, &net_at(work, entry->net)->wave, &entry->wave);
        }
        cost += change->price.gate * ((entry->defined && entry->defined->is_new) - entry->is_dead);
        cost += change->price.overload * overload_gained(work, entry);
    }
    for (uint32_t i = 0; i < change->pin_count; i++) {
        const net *sink = net_at(work, change->pins[i].pin / SHAPE_PINS);
        uint32_t pin = change->pins[i].pin % SHAPE_PINS;
        gained += paths_gained(work, &sink->by_pin[pin], &net_at(work, sink->pins[pin])->wave,
                               &touched(change, change->pins[i].to)->wave);
    }
    /* Gains at several nets may count one path twice. */
    const double least_ratio = 0.05, most_ratio = 1e30;
    double ratio = GREATER(least_ratio, 1 + gained / work->paths);
    return ratio < most_ratio &&
           cost + change->price.delay * work->softness * log_of_two(ratio) < allowance;
}

static void inherit(board *work, const definition *made, move_kind kind) {
    net *at = net_at(work, made->net);
    at->twin = made->twin;
    if (made->is_new) {
        at->origin = made->clone_of == NO_ID ? (net_origin){NO_TERM, false, MOVE_COUNT}
                                             : net_at(work, made->clone_of)->origin;
        at->bit = (tree_bit){0};
    }
    if (made->inverse_of != NO_ID) {
        net *old = net_at(work, made->inverse_of);
        at->origin = (net_origin){old->origin.term, !old->origin.is_inverted, MOVE_COUNT};
        at->bit = (tree_bit){old->bit.number, !old->bit.is_inverted};
        old->bit.number = 0;
    }
    if (kind < MOVE_RESIZE)
        at->origin.changed_by = (uint8_t)kind;
}

/* A net that is all but replaced by one without an origin hands its own down. */
static void hand_down(board *work, const definition *made) {
    net *from = net_at(work, made->net), *to = net_at(work, made->pins[0]);
    if ((made->part && made->part->pin_count > 1) || from->origin.term == NO_TERM ||
        to->origin.term != NO_TERM || !to->part)
        return;
    to->origin.term = from->origin.term;
    to->origin.is_inverted =
        from->origin.is_inverted != (made->part && made->part->shape == SHAPE_INVERTER);
}

/* Times a net after its pins, and lists it. */
static void retime(edit *change, touched_net *entry) {
    board *work = change->work;
    if (!entry || entry->is_dead || entry->progress == COMMITTED)
        return;
    entry->progress = COMMITTED;
    const net *at = net_at(work, entry->net);
    for (uint32_t pin = 0; at->part && pin < at->part->timed_pins; pin++)
        retime(change, touched(change, at->pins[pin]));
    net_gather_load(work, entry->net);
    net_time(work, entry->net);
    array_push(&work->stack, entry->net);
}

void edit_commit(edit *change, move_kind kind) {
    board *work = change->work;
    work->spare.count -= change->new_count;
    for (uint32_t i = 0; i < change->net_count; i++)
        if (change->nets[i].is_lifted)
            board_lift(work, change->nets[i].net);
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        if (touched(change, made->net)->is_dead)
            continue;
        board_place(work, made->net, made->part, made->pins);
        inherit(work, made, kind);
    }
    for (uint32_t i = 0; i < change->gate_count; i++)
        if (!change->gates[i].is_new)
            hand_down(work, &change->gates[i]);
    for (uint32_t i = 0; i < change->pin_count; i++) {
        board_disconnect(work, change->pins[i].pin);
        board_connect(work, change->pins[i].pin, change->pins[i].to);
        if (kind < MOVE_RESIZE)
            net_at(work, change->pins[i].pin / SHAPE_PINS)->origin.changed_by = (uint8_t)kind;
    }
    for (uint32_t i = 0; i < change->net_count; i++) {
        if (change->nets[i].is_dead)
            array_push(&work->spare, change->nets[i].net);
        retime(change, &change->nets[i]);
    }
    while (work->stack.count) {
        net_id id = array_pop(&work->stack);
        net_gather_sinks(work, id);
        if (is_gate_net(work, id))
            net_time_backward(work, id);
    }
}
