#include "engine/phases/mapping/schedule.h"

#include "engine/phases/mapping/anneal/arithmetic.h"

enum {
    STEP_MOVES = 600000,             /* about two thirds of a second */
    LEAST_START_MOVES_PER_GATE = 30, /* with fewer, luck would choose among them */
    START_MOVES_PER_GATE = 800,      /* at most: more would not change which start wins */
};

static const struct {
    double cooling_moves; /* times gates^COOLING_POWER */
    uint32_t brevity;     /* divides the other steps' moves */
    uint32_t trades;
    double heat;
} efforts[] = {[EFFORT_LOW] = {450, 3, 0, 0.4},
               [EFFORT_NORMAL] = {10500, 1, 3, 1},
               [EFFORT_HIGH] = {52000, 1, 3, 1}};

/* A wide design gains less from each further move than a narrow one. */
#define COOLING_POWER 0.91

#define BRIEF_HEAT 0.3

static const double trade_shares[] = {0.3, 0.55, 0.8};

static uint64_t cooling_moves(const options *settings, uint32_t gates) {
    return (uint64_t)(efforts[settings->effort].cooling_moves *
                      geometric_between(1, GREATER(gates, 1), COOLING_POWER));
}

step_plan schedule_stages(const options *settings, uint32_t gates) {
    return (step_plan){STAGE_COOL,
                       0,
                       true,
                       0,
                       1,
                       0,
                       efforts[settings->effort].heat,
                       cooling_moves(settings, gates)};
}

step_plan schedule_step(const options *settings, uint32_t gates, uint32_t start_steps,
                        uint32_t steps) {
    gates = GREATER(gates, 1);
    uint64_t brief = LESSER(STEP_MOVES, (uint64_t)gates * START_MOVES_PER_GATE) /
                     efforts[settings->effort].brevity;
    if (steps < start_steps)
        return (step_plan){STAGE_STARTS,
                           steps,
                           steps + 1 == start_steps,
                           0,
                           1,
                           0,
                           BRIEF_HEAT,
                           GREATER(brief, (uint64_t)gates * LEAST_START_MOVES_PER_GATE)};
    steps -= start_steps;
    uint32_t trades = settings->time_target == OPTION_NONE ? efforts[settings->effort].trades : 0;
    if (steps < trades)
        return (step_plan){STAGE_TRADE, steps, steps + 1 == trades, 0, 1, trade_shares[steps],
                           BRIEF_HEAT,  brief};
    steps -= trades;
    uint64_t total = cooling_moves(settings, gates);
    uint32_t count = (uint32_t)(total / LESSER(STEP_MOVES, 2 * brief)) + 1;
    if (steps < count)
        return (step_plan){STAGE_COOL,
                           steps,
                           steps + 1 == count,
                           (double)steps / count,
                           (double)(steps + 1) / count,
                           0,
                           efforts[settings->effort].heat,
                           total / count};
    return (step_plan){STAGE_OVER, 0, true, 0.8, 1, 0, 1, brief};
}
