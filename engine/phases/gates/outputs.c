/* The rules that rebuild a late output bit from its truth table over the inputs: least-depth,
 * xor-of-products and factored-cover. */
#include "engine/base/hash.h"
#include "engine/phases/gates/cover.h"
#include "engine/phases/gates/goal.h"
#include "engine/phases/gates/halves.h"
#include "engine/phases/gates/searches.h"

/* Without an area limit the user has asked for depth at any price, and gets longer searches. */
enum {
    DEEP_SEARCHES = 3,        /* in one iteration; one that fails keeps its place */
    ANNEALING_MOVES = 600000, /* for all the outputs together, on halves of four inputs */
    UNLIMITED_PATIENCE = 4,
    COVER_ORDERS = 4,
};

typedef struct {
    pin_builder builder;
    goal wanted;
    function_table function;
    pin best; /* at first the output as it is */
    uint32_t deep_searches;
} rebuilding;

/* Drafts another form of the output into `best`, or returns why it cannot. */
typedef const char *(*rebuilder)(rebuilding *work);

static const char too_large[] = "the design would outgrow the area limit";
static const char no_earlier[] = "the form found would settle no earlier";

static uint32_t patience_of(const rule_context *now) {
    return now->settings->area_limit == OPTION_NONE ? UNLIMITED_PATIENCE : 1;
}

/* The deepest tree of any gates that would settle before the best form so far. */
static uint32_t depth_to_beat(const rebuilding *work) {
    delay latest = 0;
    for (uint32_t i = 0; i < work->function.count; i++)
        latest = GREATER(latest, work->function.inputs[i].arrival);
    return (uint32_t)GREATER(0, (work->best.arrival - 1 - latest) /
                                    work->builder.now->view.model->xor_delay);
}

static uint64_t leaves_to_beat(const rebuilding *work) {
    return (uint64_t)1 << LESSER(depth_to_beat(work), 32U);
}

/* The design only gains a level if every one of its latest outputs pays about the same. */
static bool outgrows_limit(const rebuilding *work, uint64_t gates) {
    const selection *fastest = work->builder.timing;
    uint64_t payers = 0;
    EACH(bit, fastest->net->roots)
        payers += fastest->arrival[fastest->net->roots.items[bit]] == work->best.arrival;
    return work->wanted.entry_gates + payers * gates > work->wanted.gate_limit;
}

static const char *rebuild_at_least_depth(rebuilding *work) {
    if (work->function.count > TRUTH_VARIABLES)
        return "the bit depends on more than six inputs";
    const rule_context *now = work->builder.now;
    truth function = work->function.lanes[0];
    pin formed = form_build(forms_of(now), &work->builder, function, work->function.inputs);
    if (formed.arrival < work->best.arrival)
        work->best = formed;
    uint32_t limit = LESSER(depth_to_beat(work), (uint32_t)SHALLOW_DEPTH_LIMIT);
    if (limit == SHALLOW_DEPTH_LIMIT && work->deep_searches++ >= DEEP_SEARCHES * patience_of(now))
        limit--;
    shallow_table *table = shallows_of(now);
    if (shallow_depth(table, function, limit, now->view.cancel) <= limit ||
        (limit == SHALLOW_DEPTH_LIMIT && patience_of(now) > 1 &&
         shallow_fits_at_length(table, function, now->view.cancel)))
        work->best = shallow_build(table, &work->builder, function, work->function.inputs);
    return NULL;
}

static memo_key key_of(const char *topic, const function_table *function, uint32_t question) {
    uint64_t key = hash_mix(hash_mix(1, question), function->count);
    for (uint32_t lane = 0; lane < table_lanes(function->count); lane++)
        key = hash_mix(hash_mix(key, function->lanes[lane]), lane);
    return (memo_key){topic, key};
}

static uint32_t rank_of(const rule_context *now, const function_table *function) {
    memo_key key = key_of("rank", function, 0);
    const uint32_t *known = memo_find(now->memo, key);
    uint32_t rank = known ? *known : halves_rank(function);
    if (!known)
        memo_keep(now->memo, key, duplicate(&rank, 1, sizeof rank), free);
    return rank;
}

static product_sum annealed(const rule_context *now, const function_table *function) {
    /* Factors of more variables seldom repeat, and take longer to weigh. */
    static const uint32_t move_costs[TRUTH_VARIABLES + 1] = {8, 8, 8, 8, 1, 4, 24};
    uint32_t moves = 1 + ANNEALING_MOVES * patience_of(now) /
                             GREATER(now->view.target->output_count, 8U) /
                             move_costs[(function->count + 1) / 2];
    memo_key key = key_of("halves", function, moves);
    const product_sum *known = memo_find(now->memo, key);
    if (known)
        return *known;
    product_sum sum = halves_anneal(now, function, moves);
    if (!cancelled(now->view.cancel))
        memo_keep(now->memo, key, duplicate(&sum, 1, sizeof sum), free);
    return sum;
}

static const char *rebuild_from_halves(rebuilding *work) {
    const rule_context *now = work->builder.now;
    uint32_t inputs = work->function.count;
    if (inputs < TRUTH_VARIABLES)
        return "the bit depends on fewer than six inputs";
    if (xor_is_slower(now->view.model))
        return "an XOR costs more than an AND in this cell library";
    /* A product has about three gates for each eight rows of a half. */
    uint64_t rank = rank_of(now, &work->function);
    if (outgrows_limit(work, (3 * rank << inputs / 2) / 8))
        return too_large;
    uint64_t room = leaves_to_beat(work);
    if (rank * (inputs - 4) > room)
        return no_earlier;
    product_sum sum = annealed(now, &work->function);
    if (sum.load <= room)
        work->best = halves_build(&work->builder, &work->function, &sum);
    return NULL;
}

static const char *rebuild_as_cover(rebuilding *work) {
    static const cover_style styles[] = {{3, 4}, {2, 1}, {1, 4}, {2, 3}, {2, 5}, {1, 1}, {3, 1}};
    const rule_context *now = work->builder.now;
    uint32_t turn = work->wanted.style;
    cover found =
        cover_of(&work->function, xor_is_slower(now->view.model) ? COVER_ORDERS : 1, turn);
    uint64_t cubes = found.cubes.count;
    const char *obstacle = NULL;
    if (cubes * now->view.target->output_count / 2 > work->wanted.gate_limit)
        obstacle = too_large;
    else if (!xor_is_slower(now->view.model) && found.literals > leaves_to_beat(work))
        obstacle = no_earlier;
    else
        work->best = cover_build(&work->builder, &found, styles[turn % COUNT_OF(styles)]);
    array_free(&found.cubes);
    return obstacle;
}

static void rebuild_outputs(const rule_context *now, proposals *offers, rebuilder rebuild,
                            work_kind kind) {
    const gate_extraction *extracted = gate_extraction_for(now, offers, kind);
    if (!extracted)
        return;
    const selection *fastest = &extracted->fastest;
    rebuilding work = {.builder = {now, offers, fastest}, .wanted = extracted->wanted};
    bool at_any_speed = kind == WORK_ON_STYLE;
    EACH(bit, extracted->net.roots) {
        pin top = work.best = pin_of(fastest, extracted->net.roots.items[bit]);
        if (top.part == NO_ID || !(at_any_speed || is_late(fastest, top.part)) ||
            proposals_closed(offers))
            continue;
        const char *obstacle = tabulate(fastest, top.part, &work.function)
                                   ? rebuild(&work)
                                   : "the bit reads more than 12 inputs";
        if (!obstacle && (at_any_speed || work.best.arrival < top.arrival))
            propose_pin(&work.builder, top.part, work.best);
        else
            proposal_reject(offers, selected(fastest, top.part)->node,
                            obstacle ? obstacle : no_earlier);
    }
}

void search_least_depth(const rule_context *now, proposals *offers) {
    rebuild_outputs(now, offers, rebuild_at_least_depth, WORK_ON_DELAY);
}

void search_xors_of_products(const rule_context *now, proposals *offers) {
    rebuild_outputs(now, offers, rebuild_from_halves, WORK_ON_DELAY);
}

void search_factored_covers(const rule_context *now, proposals *offers) {
    const gate_extraction *extracted = gate_extraction_of(&now->view);
    rebuild_outputs(now, offers, rebuild_as_cover,
                    extracted && extracted->wanted.stage == STAGE_RESTYLE ? WORK_ON_STYLE
                                                                          : WORK_ON_DELAY);
}
