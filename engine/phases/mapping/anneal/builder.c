#include "engine/phases/mapping/anneal/builder.h"

#include <math.h>

enum {
    FREE_ROWS_TRIED = 8,
    COST_NOISE = 15, /* as a mask, in COST_STEPS */
    ODD_SIZE_PERCENT = 15,
    TIMED_PINS_PERCENT = 85,
    SHARING_PERCENT = 92,
};

duty duty_of(const board *work, net_id id) {
    const net *at = net_at(work, id);
    return (duty){(at->load[RISE] + at->load[FALL]) / 2, (float)net_urgency(at)};
}

const part *choose_size(edit *change, uint32_t shape, const net_id *pins, duty asked) {
    board *work = change->work;
    const family *kind = &work->kit->families[shape];
    assert(kind->size_count);
    if (kind->size_count == 1)
        return kind->sizes;
    float per_load = 0;
    for (uint32_t pin = 0; pin < shape_pins(shape); pin++) {
        const net *source = net_at(work, pins[pin]);
        bool is_old = source->part || pins[pin] < work->input_count;
        float urgency = is_old ? (float)net_urgency(source) : 0;
        per_load +=
            GREATER(urgency, asked.urgency / (float)shape_pins(shape)) *
            (is_old ? source->delay_per_load[RISE] + SLEW_DELAY * source->slew_per_load[RISE]
                    : kind->sizes[0].resistance);
    }
    float per_area = (float)(change->price.area / change->price.delay), least = INFINITY;
    uint32_t best = 0;
    for (uint32_t i = 0; i < kind->size_count; i++) {
        const part *size = &kind->sizes[i];
        float cost = asked.urgency * (size->delay + size->resistance * asked.load) +
                     per_load * size->mean_load + per_area * size->area;
        best = cost < least ? i : best;
        least = LESSER(cost, least);
    }
    if (dice_percent(&work->random, ODD_SIZE_PERCENT))
        best = best + dice_below(&work->random, 3) - 1;
    return &kind->sizes[best < kind->size_count ? best : 0];
}

/* A bit of a tree may feed its own compressor alone. */
static bool may_share(const board *work, const definition *made) {
    net_id old = made->is_new ? made->inverse_of : made->net;
    return old == NO_ID || !net_at(work, old)->bit.number;
}

static net_id find_inverse(edit *change, net_id id, net_id avoided) {
    const board *work = change->work;
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        if (made->part && made->part->shape == SHAPE_INVERTER && made->pins[0] == id &&
            made->net != avoided && (may_share(work, made) || edit_find(change, id)))
            return made->net;
    }
    const net *at = net_at(work, id);
    if (at->part && at->part->shape == SHAPE_INVERTER && !at->bit.number && at->pins[0] != avoided)
        return at->pins[0];
    EACH_SINK(pin, work, id) {
        net_id sink = pin / SHAPE_PINS;
        if (sink != avoided && net_has_shape(work, sink, SHAPE_INVERTER) &&
            !net_at(work, sink)->bit.number)
            return sink;
    }
    return NO_ID;
}

net_id build_inverse(edit *change, net_id id, net_id avoided, duty asked) {
    net_id found = dice_percent(&change->work->random, SHARING_PERCENT)
                       ? find_inverse(change, id, avoided)
                       : NO_ID;
    return found != NO_ID
               ? found
               : edit_define(change, NO_ID, choose_size(change, SHAPE_INVERTER, &id, asked), &id)
                     ->net;
}

bool request_in(const region *around, truth target, const support *from, request *out) {
    if (from->count > SHAPE_PINS ||
        !region_project(around, target, TRUTH_ONE, from, &out->function))
        return false;
    out->replaced = around->root;
    out->is_new = out->is_feeder = false;
    out->count = from->count;
    out->around = around;
    for (uint32_t i = 0; i < from->count; i++) {
        out->signals[i] = around->nets[from->signals[i]];
        out->tables[i] = around->tables[from->signals[i]];
    }
    return true;
}

/* Chooses values for the rows that cannot occur, and then a form. */
static const cell_form *choose_form(board *work, request *wanted) {
    static const uint32_t repeats[SHAPE_PINS + 1] = {0xffff, 0x5555, 0x1111, 0x0101, 1};
    const cell_kit *kit = work->kit;
    uint32_t rows = (1U << (1U << wanted->count)) - 1, repeat = repeats[wanted->count];
    uint32_t ones = wanted->function.ones & rows, open = rows & ~(uint32_t)wanted->function.cares;
    uint32_t best = ones * repeat, best_rank = UINT32_MAX;
    while (count_ones(open) > FREE_ROWS_TRIED) {
        uint32_t fixed = open & dice_bits(&work->random) & dice_bits(&work->random);
        ones |= fixed & dice_bits(&work->random);
        open ^= fixed;
    }
    uint32_t salt = dice_bits(&work->random) | 1;
    for (uint32_t filled = open; open; filled = (filled - 1) & open) {
        uint32_t function = (ones | filled) * repeat;
        uint32_t rank = (kit->least_cost[function] + ((function + 1) * salt >> 24 & COST_NOISE))
                            << 16 |
                        function;
        best_rank = LESSER(rank, best_rank);
        best = best_rank & SMALL_ONE;
        if (!filled)
            break;
    }
    wanted->function = (partial_truth){(small_truth)best, SMALL_ONE};
    uint32_t first = kit->first_form[best], count = kit->first_form[best + 1] - first;
    if (!count)
        return NULL;
    uint32_t one = dice_below(&work->random, count), other = dice_below(&work->random, count + 1);
    return &kit->forms.items[first + one * other / count];
}

static net_id find_in_region(const region *around, truth table, net_id avoided, dice *random) {
    uint32_t start = dice_below(random, around->count);
    for (uint32_t i = 0; i < around->count; i++) {
        uint32_t signal = start + i < around->count ? start + i : start + i - around->count;
        if (around->tables[signal] == table && around->nets[signal] != avoided)
            return around->nets[signal];
    }
    return NO_ID;
}

static net_id find_in_edit(const edit *change, uint32_t shape, const net_id *pins) {
    const family *kind = &change->work->kit->families[shape];
    for (uint32_t i = 0; i < change->gate_count; i++) {
        const definition *made = &change->gates[i];
        if (!made->is_new || made->part->shape != shape || !may_share(change->work, made))
            continue;
        for (uint32_t order = 0; order < kind->symmetry_count; order++) {
            bool same = true;
            for (uint32_t pin = 0; pin < made->part->pin_count; pin++)
                same &= made->pins[pin] == pins[kind->symmetries[order][pin]];
            if (same)
                return made->net;
        }
    }
    return NO_ID;
}

static void wire_gate(board *work, const form_gate *gate, const net_id *signals, net_id *pins) {
    const family *kind = &work->kit->families[gate->shape];
    const uint8_t *order = kind->symmetries[dice_below(&work->random, kind->symmetry_count)];
    float least = INFINITY;
    /* The sum is least with the latest signal on the fastest pin. */
    for (uint32_t i =
             dice_percent(&work->random, TIMED_PINS_PERCENT) ? LESSER(kind->symmetry_count, 8) : 0;
         i--;) {
        float sum = 0;
        for (uint32_t pin = 0; pin < shape_pins(gate->shape); pin++)
            sum += kind->pin_delays[pin] *
                   net_lateness(net_at(work, signals[gate->pins[kind->symmetries[i][pin]]]));
        order = sum < least ? kind->symmetries[i] : order;
        least = LESSER(sum, least);
    }
    for (uint32_t pin = 0; pin < shape_pins(gate->shape); pin++)
        pins[pin] = signals[gate->pins[order[pin]]];
}

static net_id build_feeder(edit *change, const request *wanted, const form_gate *gate, duty asked) {
    board *work = change->work;
    net_id pins[SHAPE_PINS] = {0}, found = NO_ID;
    wire_gate(work, gate, wanted->signals, pins);
    if (wanted->around && dice_percent(&work->random, SHARING_PERCENT)) {
        truth operands[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; pin < shape_pins(gate->shape); pin++)
            operands[pin] = wanted->tables[gate->pins[pin]];
        truth table = truth_compose(work->kit->families[gate->shape].function, operands,
                                    shape_pins(gate->shape));
        found = find_in_region(wanted->around, table, wanted->replaced, &work->random);
    }
    if (found == NO_ID && gate->shape == SHAPE_INVERTER)
        return build_inverse(change, pins[0], wanted->replaced, asked);
    if (found == NO_ID)
        found = find_in_edit(change, gate->shape, pins);
    return found != NO_ID
               ? found
               : edit_define(change, NO_ID, choose_size(change, gate->shape, pins, asked), pins)
                     ->net;
}

static bool is_as_it_was(const board *work, const request *wanted, const form_gate *gate) {
    const net *at = net_at(work, wanted->replaced);
    uint32_t kept = 0;
    if (at->part->shape != gate->shape || at->twin != NO_ID)
        return false;
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++)
        for (uint32_t other = 0; other < at->part->pin_count; other++)
            kept += at->pins[other] == wanted->signals[gate->pins[pin]];
    return kept == at->part->pin_count;
}

net_id build_function(edit *change, request *wanted) {
    board *work = change->work;
    const cell_form *form = choose_form(work, wanted);
    if (!form) {
        change->is_void = true;
        return wanted->replaced;
    }
    net_id signals[SHAPE_PINS + FORM_GATES], pins[SHAPE_PINS] = {0};
    memcpy(signals, wanted->signals, sizeof wanted->signals);
    if (!form->count) {
        net_id same = signals[form->gates[0].pins[0]];
        return wanted->is_new ? same : edit_define(change, wanted->replaced, NULL, &same)->net;
    }
    if (wanted->is_feeder) {
        net_id found =
            find_in_region(wanted->around, request_table(wanted), wanted->replaced, &work->random);
        if (found != NO_ID)
            return found;
    }
    const form_gate *top = &form->gates[form->count - 1];
    if (form->count == 1 && !wanted->is_new && wanted->around && !change->gate_count &&
        is_as_it_was(work, wanted, top))
        return wanted->replaced;
    duty asked = duty_of(work, wanted->replaced);
    duty feeding = {work->kit->families[top->shape].sizes[0].mean_load + asked.load / 8,
                    asked.urgency / 2};
    asked = wanted->is_feeder ? feeding : asked;
    for (uint32_t i = 0; i + 1U < form->count; i++)
        signals[SHAPE_PINS + i] = build_feeder(change, wanted, &form->gates[i], feeding);
    wire_gate(work, top, signals, pins);
    return edit_define(change, wanted->is_new ? NO_ID : wanted->replaced,
                       choose_size(change, top->shape, pins, asked), pins)
        ->net;
}
