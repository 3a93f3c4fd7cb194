#include "engine/phases/mapping/anneal/anneal.h"

#include "engine/phases/mapping/anneal/unknowns.h"

/* Temperatures are in the cost of one gate of average area and urgency. Much hotter, a fast adder
 * melts into a ripple and does not come back; where only area counts, that does no harm. */
#define HOT 0.06
#define HOT_FOR_AREA 0.25
#define COLD 0.004
/* In the library's stage delays. It falls late, as only the last ps need a sharp maximum. */
#define SOFT 0.6
#define SHARP 0.03
/* The part of a net's temperature that does not go with its urgency. */
#define EVEN_HEAT 0.25
/* In temperatures. There are more moves that add a gate than that remove one. */
#define GATE_TOLL 0.3
#define GATE_TOLL_FOR_AREA 1.0
/* In softnesses per sweep, and in the cost of average gates. */
#define DELAY_CREEP 0.2
#define OVERLOAD_PRICE 20

enum { WHEEL = 256 };

/* How often each is tried where delay counts, and where area does. */
static const struct {
    move_function *draft;
    uint32_t for_delay, for_area;
    bool takes_pairs;
} kinds[MOVE_COUNT] = {
    [MOVE_MATCH] = {move_match, 16, 20, false},
    [MOVE_RESUBSTITUTE] = {move_resubstitute, 26, 26, false},
    [MOVE_ABSORB] = {move_absorb, 6, 10, false},
    [MOVE_FLIP] = {move_flip, 12, 20, false},
    [MOVE_SWAP_PINS] = {move_swap_pins, 6, 3, true},
    [MOVE_PACK] = {move_pack, 2, 14, true},
    [MOVE_SWAP_BITS] = {move_swap_bits, 16, 16, false},
    [MOVE_HASTEN] = {move_hasten, 22, 8, false},
    [MOVE_RESIZE] = {move_resize, 8, 3, true},
    [MOVE_BUFFER] = {move_buffer, 4, 1, true},
    [MOVE_SHIFT] = {move_shift, 4, 2, true},
};

typedef struct {
    mover moves;
    uint8_t wheel[WHEEL]; /* each kind of move, as often as it should be tried */
    uint32_t visit;       /* the moves at each net in a sweep */
    double even_heat, heat_per_urgency, toll;
} annealer;

static double mixed(double for_delay, double for_area, const objective *aim) {
    return for_delay + (for_area - for_delay) * aim->area_share;
}

static void fill_wheel(uint8_t *wheel, uint32_t allowed, const objective *aim) {
    uint32_t ends[MOVE_COUNT], total = 0, filled = 0;
    for (uint32_t kind = 0; kind < MOVE_COUNT; kind++)
        ends[kind] = total +=
            (allowed >> kind & 1) *
            (uint32_t)(WHEEL * mixed(kinds[kind].for_delay, kinds[kind].for_area, aim));
    assert(total);
    for (uint32_t kind = 0; kind < MOVE_COUNT; kind++)
        while (filled < ends[kind] * WHEEL / total)
            wheel[filled++] = (uint8_t)kind;
}

static void try_move(annealer *state, net_id root, move_kind kind, double temperature) {
    edit *change = &state->moves.change;
    board *work = change->work;
    edit_begin(change);
    kinds[kind].draft(&state->moves, root);
    if (change->is_void || !(change->gate_count || change->pin_count))
        return;
    change->price.gate = state->toll * temperature;
    if (!edit_is_within(change, -temperature * log_of_two(dice_fraction(&work->random))) ||
        (work->registers->flip_flops.count && !edit_clears_unknowns(change)) ||
        (kind == MOVE_SWAP_BITS && !swap_confirm(&state->moves)))
        return;
    edit_commit(change, kind);
    if (kind != MOVE_RESIZE && kind != MOVE_SWAP_PINS)
        state->moves.around.root = NO_ID;
}

/* Each net is timed as it is reached, and nothing behind it has changed yet. */
static void sweep(annealer *state) {
    board *work = state->moves.change.work;
    EACH(i, work->order) {
        net_id root = work->order.items[i];
        bool is_input = !is_gate_net(work, root);
        if (!is_input && !net_at(work, root)->part)
            continue;
        net_time(work, root);
        state->moves.around.root = NO_ID;
        double urgency = net_urgency(net_at(work, root));
        work->paths = GREATER(1, urgency);
        double temperature = state->even_heat + state->heat_per_urgency * urgency / work->paths;
        for (uint32_t move = 0; move < state->visit && (is_input || net_at(work, root)->part);
             move++) {
            move_kind kind =
                is_input ? MOVE_BUFFER : state->wheel[dice_below(&work->random, WHEEL)];
            if (kinds[kind].takes_pairs || net_at(work, root)->twin == NO_ID)
                try_move(state, root, kind, temperature);
        }
    }
}

/* Area counts for more while the delay is within its target, and for less while it is not. A hot
 * design will still get faster as it cools. */
static void steer(objective *aim, float delay_ps, double progress) {
    const double gain = 4, widest_turn = 0.15, allowed_when_hot = 0.03, margin = 0.998;
    double spare =
        aim->target_ps * (margin + allowed_when_hot * (1 - progress) * (1 - progress)) / delay_ps -
        1;
    double odds = aim->area_share / (1 - aim->area_share) *
                  power_of_two(GREATER(-widest_turn, LESSER(gain * spare, widest_turn)));
    aim->area_share = GREATER(LEAST_AREA_SHARE, LESSER(odds / (1 + odds), GREATEST_AREA_SHARE));
}

static void set_temperature(annealer *state, const objective *aim, double heat, double progress) {
    const board *work = state->moves.change.work;
    double gates = work->order.count, urgency = 1e-9;
    EACH(i, work->order)
        urgency += LESSER(1, net_urgency(net_at(work, work->order.items[i])));
    double hot = heat * mixed(HOT, HOT + (HOT_FOR_AREA - HOT) * aim->area_share, aim);
    double temperature = geometric_between(hot, COLD, progress), even = mixed(EVEN_HEAT, 1, aim);
    state->even_heat = temperature * even / gates;
    state->heat_per_urgency = temperature * (1 - even) / urgency;
    state->toll = mixed(GATE_TOLL, GATE_TOLL_FOR_AREA, aim);
    state->moves.change.price =
        (prices){(1 - aim->area_share) / work->delay, aim->area_share / GREATER(work->area, 1e-9),
                 OVERLOAD_PRICE / gates, 0};
}

/* One sweep can gain only a few softnesses, so a short cooling needs many light ones. */
static uint32_t moves_per_visit(const board *work, const anneal_order *order) {
    const double fewest_sweeps = 400, most = 4;
    double visit =
        (double)order->moves / (order->to - order->from) / (work->nets.count * fewest_sweeps);
    return (uint32_t)GREATER(1, LESSER(visit, most));
}

void anneal(board *work, objective *aim, const anneal_order *order, sweep_visitor *visit,
            void *context) {
    assert(order->from < order->to);
    annealer *state = allocate(1, sizeof *state);
    state->moves.change.work = work;
    state->moves.trees = order->trees;
    state->visit = moves_per_visit(work, order);
    fill_wheel(state->wheel,
               order->allowed & ~(order->trees ? 1U << MOVE_PACK : 1U << MOVE_SWAP_BITS), aim);
    for (uint64_t done = 0;; done += (uint64_t)state->visit * work->order.count + 1) {
        double progress = order->from + (order->to - order->from) *
                                            LESSER(1, (double)done / (double)(order->moves + 1));
        board_time(work,
                   work->kit->library->stage_ps *
                       geometric_between(SOFT, SHARP, progress * progress),
                   DELAY_CREEP / (1 - aim->area_share));
        if (visit)
            visit(work, progress, context);
        if (done >= order->moves || cancelled(order->cancel) || work->delay <= 0)
            break;
        if (order->trees)
            trees_find_nets(order->trees, work);
        if (work->registers->flip_flops.count)
            board_trace_unknowns(work);
        if (aim->target_ps > 0)
            steer(aim, work->delay, progress);
        set_temperature(state, aim, order->heat, progress);
        sweep(state);
    }
    free(state);
}
