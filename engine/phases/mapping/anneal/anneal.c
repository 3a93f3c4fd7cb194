#include "engine/phases/mapping/anneal/anneal.h"

#include <stdio.h>
double knob(const char *name, double usual) {
    const char *v = getenv(name);
    return v ? atof(v) : usual;
}
uint64_t tried[MOVE_COUNT], drafted[MOVE_COUNT], kept[MOVE_COUNT];
enum { WHEEL = 256 };

static struct {
    move_function *draft;
    uint32_t weight;
    bool takes_pairs, takes_inputs;
} kinds[MOVE_COUNT] = {
    [MOVE_MATCH] = {move_match, 16, false, false},
    [MOVE_RESUBSTITUTE] = {move_resubstitute, 26, false, false},
    [MOVE_ABSORB] = {move_absorb, 6, false, false},
    [MOVE_FLIP] = {move_flip, 14, false, false},
    [MOVE_SWAP_PINS] = {move_swap_pins, 8, true, false},
    [MOVE_PACK] = {move_pack, 2, true, false},
    [MOVE_SWAP_BITS] = {move_swap_bits, 16, false, false},
    [MOVE_HASTEN] = {move_hasten, 22, false, false},
    [MOVE_RESIZE] = {move_resize, 8, true, false},
    [MOVE_BUFFER] = {move_buffer, 4, true, true},
    [MOVE_SHIFT] = {move_shift, 6, true, false},
};

typedef struct {
    mover moves;
    uint8_t wheel[WHEEL]; /* each kind of move, as often as it should be tried */
    double temperature, mu, local, lb, lw;
    uint32_t visit;
} annealer;

static void fill_wheel(uint8_t *wheel, uint32_t allowed) {
    uint32_t total = 0, filled = 0, passed = 0;
    for (uint32_t kind = 0; kind < MOVE_COUNT; kind++) {
        char name[8];
        sprintf(name, "W%u", kind);
        kinds[kind].weight = (uint32_t)knob(name, kinds[kind].weight);
        total += (allowed >> kind & 1) * kinds[kind].weight;
    }
    assert(total);
    for (uint32_t kind = 0; kind < MOVE_COUNT; kind++) {
        passed += (allowed >> kind & 1) * kinds[kind].weight;
        while (filled < passed * WHEEL / total)
            wheel[filled++] = (uint8_t)kind;
    }
}

static void try_move(annealer *state, net_id root, move_kind kind) {
    edit *change = &state->moves.change;
    board *work = change->work;
    edit_begin(change);
    kinds[kind].draft(&state->moves, root);
    tried[kind]++;
    if (change->is_void || !(change->gate_count || change->pin_count))
        return;
    drafted[kind]++;
    change->price.gate = state->mu * state->local;
    double allowance = -state->local * log_of_two(dice_fraction(&work->random));
    if (!edit_is_within(change, allowance) ||
        (kind == MOVE_SWAP_BITS && !swap_confirm(&state->moves)))
        return;
    kept[kind]++;
    edit_commit(change, kind);
    static int dbg = -1;
    if (dbg < 0)
        dbg = (int)knob("DBG", 0);
    if (dbg) {
        for (uint32_t i = 0; i < change->gate_count; i++) {
            net_id g = change->gates[i].net;
            if (!net_at(work, g)->part)
                continue;
            id_list st = {0};
            char seen[work->nets.count];
            memset(seen, 0, work->nets.count);
            array_push(&st, g);
            while (st.count) {
                const net *a = net_at(work, array_pop(&st));
                for (uint32_t p = 0; a->part && p < a->part->pin_count; p++) {
                    if (a->pins[p] == g) {
                        printf("CYCLE kind %d root %u\n", kind, root);
                        for (uint32_t j = 0; j < change->gate_count; j++) {
                            definition *d = &change->gates[j];
                            printf("%u%s = %s %u %u %u\n", d->net, d->is_new ? "*" : "",
                                   d->part ? d->part->cell->name : "alias", d->pins[0], d->pins[1],
                                   d->pins[2]);
                        }
                        const net *q = a;
                        printf("via %s %ld\n", q->part->cell->name, q - work->nets.items);
                        exit(0);
                    }
                    if (!seen[a->pins[p]]) {
                        seen[a->pins[p]] = 1;
                        array_push(&st, a->pins[p]);
                    }
                }
            }
            array_free(&st);
        }
    }
    if (kind != MOVE_RESIZE && kind != MOVE_SWAP_PINS)
        state->moves.around.root = NO_ID;
}

static void sweep(annealer *state, uint32_t allowed) {
    board *work = state->moves.change.work;
    EACH(i, work->order) {
        net_id root = work->order.items[i];
        bool is_input = !is_gate_net(work, root);
        if (!is_input && !net_at(work, root)->part)
            continue;
        net_time(work, root);
        state->moves.around.root = NO_ID;
        double urgency = net_urgency(net_at(work, root));
        work->paths = GREATER(work->paths, urgency);
        state->local = state->temperature * (state->lb + state->lw * urgency / work->paths);
        for (uint32_t move = 0; move < state->visit && (is_input || net_at(work, root)->part);
             move++) {
            move_kind kind =
                is_input ? MOVE_BUFFER : state->wheel[dice_below(&work->random, WHEEL)];
            if (allowed >> kind & 1 &&
                (kinds[kind].takes_pairs || net_at(work, root)->twin == NO_ID))
                try_move(state, root, kind);
        }
    }
}

/* Area counts for more while the delay is within its target, and for less while it is not. A hot
 * design will still get faster as it cools. */
static void steer(objective *aim, float delay_ps, double progress) {
    const double gain = 4, widest_turn = 0.15, allowed_when_hot = 0.03;
    double spare =
        aim->target_ps * (1 + allowed_when_hot * (1 - progress) * (1 - progress)) / delay_ps - 1;
    double odds = aim->area_share / (1 - aim->area_share) *
                  power_of_two(GREATER(-widest_turn, LESSER(gain * spare, widest_turn)));
    aim->area_share = GREATER(LEAST_AREA_SHARE, LESSER(odds / (1 + odds), GREATEST_AREA_SHARE));
}

void anneal(board *work, objective *aim, const anneal_order *order,
            void (*visit)(const board *work, double progress, void *context), void *context) {
    annealer *state = allocate(1, sizeof *state);
    state->moves.change.work = work;
    state->moves.trees = order->trees;
    state->visit = (uint32_t)knob("V", 6);
    fill_wheel(state->wheel,
               order->allowed & ~(order->trees ? 1U << MOVE_PACK : 1U << MOVE_SWAP_BITS));
    double t0 = knob("T0", 0.06), t1 = knob("T1", 0.004), s0 = knob("S0", 0.6),
           s1 = knob("S1", 0.06), sp = knob("SP", 2);
    for (uint64_t done = 0;; done += (uint64_t)state->visit * work->order.count + 1) {
        double progress = order->from + (order->to - order->from) *
                                            LESSER(1, (double)done / (double)(order->moves + 1));
        board_time(work,
                   work->kit->library->stage_ps *
                       geometric_between(s0, s1,
                                         sp == 1   ? progress
                                         : sp == 2 ? progress * progress
                                                   : progress * progress * progress * progress));
        if (visit)
            visit(work, progress, context);
        if (done >= order->moves || cancelled(order->cancel) || work->delay <= 0)
            break;
        if (order->trees)
            trees_find_nets(order->trees, work);
        if (aim->target_ps > 0)
            steer(aim, work->delay, progress);
        double gates = work->order.count;
        state->temperature = geometric_between(t0, t1, progress) / gates;
        state->moves.change.price =
            (prices){(1 - aim->area_share) / work->delay,
                     aim->area_share / GREATER(work->area, 1e-9), 20 / gates, 0};
        double all = 0;
        EACH(i, work->order)
            all += net_urgency(net_at(work, work->order.items[i]));
        state->mu = knob("MU", .3);
        state->lb = knob("LB", .25);
        state->lb += (1 - state->lb) * aim->area_share;
        state->lw = (1 - state->lb) * gates / all;
        sweep(state, order->allowed);
    }
    free(state);
}
