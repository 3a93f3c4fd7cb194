#include "engine/phases/mapping/anneal/region.h"

enum { CONE_LIMIT = 14, SINKS_SEARCHED = 10, IN_CONE = UINT8_MAX };

typedef struct {
    net_id leaves[TRUTH_VARIABLES + SHAPE_PINS];
    uint32_t count, inner;
} frontier;

static inline bool is_marked(const board *work, net_id id) {
    return net_at(work, id)->mark == work->mark;
}

static void add_pins(frontier *cut, board *work, net_id id) {
    const net *at = net_at(work, id);
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++) {
        net *source = net_at(work, at->pins[pin]);
        if (source->mark != work->mark)
            cut->leaves[cut->count++] = at->pins[pin];
        source->mark = work->mark;
        source->slot = IN_CONE;
    }
}

static void open_leaf(frontier *cut, board *work, uint32_t index) {
    net_id id = cut->leaves[index];
    cut->leaves[index] = cut->leaves[--cut->count];
    cut->inner++;
    add_pins(cut, work, id);
}

/* How many leaves opening one would bring; more than can fit if it must stay shut. */
static uint32_t new_leaves(const board *work, net_id id) {
    const net *at = net_at(work, id);
    if (!is_gate_net(work, id) || at->bit.number)
        return TRUTH_VARIABLES + 1;
    uint32_t count = 0;
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++)
        count += !is_marked(work, at->pins[pin]);
    return count;
}

/* Paths that meet again are taken in first. */
static void deepen(frontier *cut, board *work) {
    while (cut->inner < CONE_LIMIT) {
        uint32_t best = NO_ID, best_rank = UINT32_MAX, noise = dice_bits(&work->random);
        for (uint32_t i = 0; i < cut->count; i++, noise >>= 4) {
            uint32_t added = new_leaves(work, cut->leaves[i]), rank = 8 * added + (noise & 15);
            if (cut->count + added <= TRUTH_VARIABLES + 1 && added <= SHAPE_PINS &&
                rank < best_rank) {
                best = i;
                best_rank = rank;
            }
        }
        if (best == NO_ID)
            return;
        open_leaf(cut, work, best);
    }
}

static inline truth table_of(const region *around, const board *work, const net *at,
                             uint8_t *pins) {
    truth operands[SHAPE_PINS] = {0};
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++) {
        pins[pin] = (uint8_t)net_at(work, at->pins[pin])->slot;
        operands[pin] = around->tables[pins[pin]];
    }
    return truth_compose(at->part->function, operands, at->part->pin_count);
}

static void add_gate(region *around, board *work, net_id id) {
    net *at = net_at(work, id);
    uint32_t signal = around->count++;
    around->nets[signal] = id;
    around->tables[signal] = table_of(around, work, at, around->pins[signal]);
    around->pin_counts[signal] = (uint8_t)at->part->pin_count;
    at->mark = work->mark;
    at->slot = signal;
}

static void add_cone(region *around, board *work, net_id id) {
    const net *at = net_at(work, id);
    for (uint32_t pin = 0; pin < at->part->pin_count; pin++)
        if (net_at(work, at->pins[pin])->slot == IN_CONE) {
            add_cone(around, work, at->pins[pin]);
            add_gate(around, work, at->pins[pin]);
        }
}

static void add_readers(region *around, board *work, net_id source, net_id doomed) {
    uint32_t searched = 0;
    EACH_SINK(pin, work, source) {
        net_id id = pin / SHAPE_PINS;
        const net *sink = net_at(work, id);
        if (++searched > SINKS_SEARCHED || around->count == REGION_SIGNALS)
            return;
        bool is_known = is_gate_net(work, id) && sink->mark != work->mark && id != around->root &&
                        !sink->bit.number;
        for (uint32_t i = 0; is_known && i < sink->part->pin_count; i++)
            is_known = is_marked(work, sink->pins[i]) && sink->pins[i] != doomed;
        if (is_known)
            add_gate(around, work, id);
    }
}

void region_open(region *around, board *work, net_id root, net_id doomed) {
    frontier cut = {.count = 0};
    work->mark++;
    add_pins(&cut, work, root);
    for (uint32_t i = 0; doomed != NO_ID && i < cut.count; i++)
        if (cut.leaves[i] == doomed && cut.count + new_leaves(work, doomed) <= TRUTH_VARIABLES + 1)
            open_leaf(&cut, work, i);
    deepen(&cut, work);
    around->root = root;
    around->count = cut.count;
    for (uint32_t i = 0; i < cut.count; i++) {
        around->nets[i] = cut.leaves[i];
        around->tables[i] = truth_variable(i);
        around->pin_counts[i] = 0;
        net_at(work, cut.leaves[i])->slot = i;
    }
    add_cone(around, work, root);
    around->cone_count = around->count;
    around->target = table_of(around, work, net_at(work, root), around->root_pins);
    for (uint32_t i = 0; i < around->count; i++)
        add_readers(around, work, around->nets[i], doomed);
}

bool region_project(const region *around, truth target, truth cares, const support *from,
                    partial_truth *out) {
    assert(from->count <= SHAPE_PINS);
    truth rows[1 << SHAPE_PINS];
    rows[0] = cares;
    for (uint32_t i = 0; i < from->count; i++)
        for (uint32_t row = 0; row < 1U << i; row++) {
            rows[row | 1U << i] = rows[row] & around->tables[from->signals[i]];
            rows[row] ^= rows[row | 1U << i];
        }
    uint32_t ones = 0, zeros = 0;
    for (uint32_t row = 0; row < 1U << from->count; row++) {
        ones |= (uint32_t)((rows[row] & target) != 0) << row;
        zeros |= (uint32_t)((rows[row] & ~target) != 0) << row;
    }
    *out = (partial_truth){(small_truth)ones, (small_truth)(ones | zeros)};
    return !(ones & zeros);
}

bool region_complete(const region *around, support *from, uint64_t barred, dice *random) {
    assert(from->count < SHAPE_PINS);
    /* The sets of inputs that the support cannot tell apart, and on which the target varies. */
    truth mixed[1 << SHAPE_PINS] = {TRUTH_ONE}, target = around->target;
    uint32_t mixed_count = 1;
    for (uint32_t i = 0; i < from->count; i++) {
        truth split[1 << SHAPE_PINS], table = around->tables[from->signals[i]];
        uint32_t count = 0;
        for (uint32_t row = 0; row < 2 * mixed_count; row++) {
            split[count] = mixed[row / 2] & truth_invert_if(table, row & 1);
            count += ((split[count] & target) != 0) & ((split[count] & ~target) != 0);
        }
        memcpy(mixed, split, sizeof mixed / 2);
        mixed_count = count;
    }
    if (!mixed_count)
        return true;
    uint8_t found[REGION_SIGNALS + 1];
    uint32_t count = 0;
    for (uint32_t signal = 0; signal < around->count; signal++) {
        truth differs = (around->tables[signal] ^ target) & mixed[0];
        found[count] = (uint8_t)signal;
        count += ((differs == 0) | (differs == mixed[0])) & !(barred >> signal & 1);
    }
    for (uint32_t row = 1; row < mixed_count && count; row++) {
        uint32_t kept = 0;
        for (uint32_t i = 0; i < count; i++) {
            truth differs = (around->tables[found[i]] ^ target) & mixed[row];
            found[kept] = found[i];
            kept += (differs == 0) | (differs == mixed[row]);
        }
        count = kept;
    }
    if (count)
        from->signals[from->count++] = found[dice_below(random, count)];
    return count;
}

void support_add(support *to, uint32_t signal) {
    bool is_new = true;
    for (uint32_t i = 0; i < to->count; i++)
        is_new &= to->signals[i] != signal;
    assert(to->count < COUNT_OF(to->signals));
    to->signals[to->count] = (uint8_t)signal;
    to->count += is_new;
}

bool support_expand(const region *around, support *from, uint32_t index) {
    uint32_t signal = from->signals[index];
    if (!around->pin_counts[signal] ||
        from->count + around->pin_counts[signal] > COUNT_OF(from->signals))
        return false;
    from->signals[index] = from->signals[--from->count];
    for (uint32_t pin = 0; pin < around->pin_counts[signal]; pin++)
        support_add(from, around->pins[signal][pin]);
    return true;
}
