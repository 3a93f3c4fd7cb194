/* The rules that rebuild a late output bit from its truth table over the inputs: least-depth,
 * xor-of-products and factored-cover. */
#include "engine/base/hash.h"
#include "engine/gates/cover.h"
#include "engine/gates/goal.h"
#include "engine/gates/halves.h"
#include "engine/gates/searches.h"
#include "engine/gates/stage.h"

/* Without an area limit the user has asked for depth at any price, and gets longer searches. */
enum {
    DEEP_SEARCHES = 3,        /* in one iteration; one that fails keeps its place */
    ANNEALING_MOVES = 600000, /* for all the outputs together, on halves of four inputs */
    UNLIMITED_PATIENCE = 4,
    COVER_ORDERS = 4,
};

typedef struct {
    drawing sheet;
    function_table function;
    pin best; /* at first the output as it is */
    uint32_t deep_searches;
} rebuilding;

/* Drafts another form of the output into `best`, or returns why it cannot. */
typedef const char *(*rebuilder)(rebuilding *work);

static const char too_large[] = "the design would outgrow the area limit";
static const char no_earlier[] = "the form found would settle no earlier";

static uint32_t patience_of(const scene *now) {
    return now->settings->area_limit == OPTION_NONE ? UNLIMITED_PATIENCE : 1;
}

/* The deepest tree of any gates that would settle before the best form so far. */
static uint32_t depth_to_beat(const rebuilding *work) {
    delay latest = 0;
    for (uint32_t i = 0; i < work->function.count; i++)
        latest = GREATER(latest, work->function.inputs[i].arrival);
    return (uint32_t)GREATER(0,
                             (work->best.arrival - 1 - latest) / work->sheet.now->model->xor_delay);
}

static uint64_t leaves_to_beat(const rebuilding *work) {
    return (uint64_t)1 << LESSER(depth_to_beat(work), 32U);
}

/* The design only gains a level if every one of its latest outputs pays about the same. */
static bool outgrows_limit(const rebuilding *work, uint64_t gates) {
    const selection *fastest = work->sheet.timing;
    uint64_t payers = 0;
    EACH(bit, fastest->net->roots)
        payers += fastest->arrival[fastest->net->roots.items[bit]] == work->best.arrival;
    return work->sheet.now->base_gates + payers * gates > goal_of(work->sheet.now).gate_limit;
}

static const char *rebuild_at_least_depth(rebuilding *work) {
    if (work->function.count > TRUTH_VARIABLES)
        return "the bit depends on more than six inputs";
    const scene *now = work->sheet.now;
    truth function = work->function.lanes[0];
    pin formed = form_draw(forms_of(now), &work->sheet, function, work->function.inputs);
    if (formed.arrival < work->best.arrival)
        work->best = formed;
    uint32_t limit = LESSER(depth_to_beat(work), (uint32_t)SHALLOW_DEPTH_LIMIT);
    if (limit == SHALLOW_DEPTH_LIMIT && work->deep_searches++ >= DEEP_SEARCHES * patience_of(now))
        limit--;
    shallow_table *table = shallows_of(now);
    if (shallow_depth(table, function, limit, now->cancel) <= limit ||
        (limit == SHALLOW_DEPTH_LIMIT && patience_of(now) > 1 &&
         shallow_fits_at_length(table, function, now->cancel)))
        work->best = shallow_draw(table, &work->sheet, function, work->function.inputs);
    return NULL;
}

static uint64_t key_of(const function_table *function, uint32_t question) {
    uint64_t key = hash_mix(hash_mix(1, question), function->count);
    for (uint32_t lane = 0; lane < table_lanes(function->count); lane++)
        key = hash_mix(hash_mix(key, function->lanes[lane]), lane);
    return key;
}

static uint32_t rank_of(const scene *now, const function_table *function) {
    const uint32_t *known = tables_recall(now, key_of(function, 0));
    if (known)
        return *known;
    uint32_t rank = halves_rank(function);
    tables_store(now, key_of(function, 0), &rank, sizeof rank);
    return rank;
}

static product_sum annealed(const scene *now, const function_table *function) {
    /* Factors of more variables seldom repeat, and take longer to weigh. */
    static const uint32_t move_costs[TRUTH_VARIABLES + 1] = {8, 8, 8, 8, 1, 4, 24};
    uint32_t moves = 1 + ANNEALING_MOVES * patience_of(now) / GREATER(now->roots.count, 8U) /
                             move_costs[(function->count + 1) / 2];
    const product_sum *known = tables_recall(now, key_of(function, moves));
    if (known)
        return *known;
    product_sum sum = halves_anneal(now, function, moves);
    tables_store(now, key_of(function, moves), &sum, sizeof sum);
    return sum;
}

static const char *rebuild_from_halves(rebuilding *work) {
    const scene *now = work->sheet.now;
    uint32_t inputs = work->function.count;
    if (inputs < TRUTH_VARIABLES)
        return "the bit depends on fewer than six inputs";
    if (xor_is_slow(now))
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
        work->best = halves_draw(&work->sheet, &work->function, &sum);
    return NULL;
}

static const char *rebuild_as_cover(rebuilding *work) {
    static const cover_style styles[] = {{3, 4}, {2, 1}, {1, 4}, {2, 3}, {2, 5}, {1, 1}, {3, 1}};
    const scene *now = work->sheet.now;
    uint32_t turn = (uint32_t)now->notes.values[NOTE_STYLES];
    cover found = cover_of(&work->function, xor_is_slow(now) ? COVER_ORDERS : 1, turn);
    uint64_t cubes = found.cubes.count;
    const char *obstacle = NULL;
    if (cubes * now->roots.count / 2 > goal_of(now).gate_limit)
        obstacle = too_large;
    else if (!xor_is_slow(now) && found.literals > leaves_to_beat(work))
        obstacle = no_earlier;
    else
        work->best = cover_draw(&work->sheet, &found, styles[turn % COUNT_OF(styles)]);
    array_free(&found.cubes);
    return obstacle;
}

static void rebuild_outputs(const scene *now, proposals *offers, rebuilder rebuild,
                            work_kind kind) {
    const gate_survey *survey = survey_for(now, offers, kind);
    if (!survey)
        return;
    const selection *fastest = &survey->fastest;
    rebuilding work = {.sheet = {now, offers, fastest}};
    bool at_any_speed = kind == WORK_ON_STYLE;
    EACH(bit, survey->net.roots) {
        pin top = work.best = pin_of(fastest, survey->net.roots.items[bit]);
        if (top.part == NO_ID || !(at_any_speed || is_late(fastest, top.part)) ||
            proposals_closed(offers))
            continue;
        const char *obstacle = tabulate(fastest, top.part, &work.function)
                                   ? rebuild(&work)
                                   : "the bit reads more than 12 inputs";
        if (!obstacle && (at_any_speed || work.best.arrival < top.arrival))
            propose_pin(&work.sheet, top.part, work.best);
        else
            proposal_reject(offers, selected(fastest, top.part)->node,
                            obstacle ? obstacle : no_earlier);
    }
}

void search_least_depth(const scene *now, proposals *offers) {
    rebuild_outputs(now, offers, rebuild_at_least_depth, WORK_ON_DELAY);
}

void search_xors_of_products(const scene *now, proposals *offers) {
    rebuild_outputs(now, offers, rebuild_from_halves, WORK_ON_DELAY);
}

void search_factored_covers(const scene *now, proposals *offers) {
    rebuild_outputs(now, offers, rebuild_as_cover,
                    stage_of(now) == STAGE_RESTYLE ? WORK_ON_STYLE : WORK_ON_DELAY);
}
