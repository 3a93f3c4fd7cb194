/* The rules that rebuild a late output bit from its truth table over the inputs: least-depth,
 * xor-of-products and factored-cover. */
#include "engine/base/hash.h"
#include "engine/gates/cover.h"
#include "engine/gates/goal.h"
#include "engine/gates/halves.h"
#include "engine/gates/searches.h"

/* Drafts another form of an output into `*out`, or returns why it cannot. */
typedef const char *(*rebuilding)(const drawing *sheet, const function_table *function, pin *out);

static const char no_earlier[] = "the form found would settle no earlier";

static delay latest_input(const function_table *function) {
    delay latest = 0;
    for (uint32_t i = 0; i < function->count; i++)
        latest = GREATER(latest, function->inputs[i].arrival);
    return latest;
}

static const char *rebuild_at_least_depth(const drawing *sheet, const function_table *function,
                                          pin *out) {
    if (function->count > TRUTH_VARIABLES)
        return "the bit depends on more than six inputs";
    const scene *now = sheet->now;
    pin formed = form_draw(forms_of(now), sheet, function->lanes[0], function->inputs);
    if (formed.arrival < out->arrival)
        *out = formed;
    delay room = (out->arrival - 1 - latest_input(function)) / now->model->xor_delay;
    uint32_t limit = (uint32_t)GREATER(0, LESSER(room, SHALLOW_DEPTH_LIMIT));
    if (shallow_depth(shallows_of(now), function->lanes[0], limit, now->cancel) <= limit)
        *out = shallow_draw(shallows_of(now), sheet, function->lanes[0], function->inputs);
    return NULL;
}

static product_sum annealed(const scene *now, const function_table *function) {
    uint32_t moves = 100000;
    uint64_t key = hash_mix(hash_mix(moves, function->count), (uint64_t)now->model->xor_delay);
    for (uint32_t lane = 0; lane < table_lanes(function->count); lane++)
        key = hash_mix(hash_mix(key, function->lanes[lane]), lane);
    const product_sum *known = tables_recall(now, key);
    if (known)
        return *known;
    product_sum sum = halves_anneal(now, function, moves);
    tables_store(now, key, &sum, sizeof sum);
    return sum;
}

static const char *rebuild_from_halves(const drawing *sheet, const function_table *function,
                                       pin *out) {
    if (function->count < TRUTH_VARIABLES)
        return "the bit depends on fewer than six inputs";
    if (xor_is_slow(sheet->now))
        return "an XOR costs more than an AND in this cell library";
    /* A product has about as many gates as half the inputs have rows; half the bits need them. */
    uint64_t gates = (uint64_t)halves_rank(function) << (function->count / 2 - 1);
    if (gates * sheet->now->roots.count / 3 > goal_of(sheet->now).gate_limit)
        return "the design would outgrow the area limit";
    product_sum sum = annealed(sheet->now, function);
    *out = halves_draw(sheet, function, &sum);
    return NULL;
}

static const char *rebuild_as_cover(const drawing *sheet, const function_table *function,
                                    pin *out) {
    cube_list covers[2] = {cover_of(function, false), cover_of(function, true)};
    bool inverted = covers[1].count < covers[0].count;
    bool fits = (uint64_t)covers[inverted].count * sheet->now->roots.count / 2 <=
                goal_of(sheet->now).gate_limit;
    if (fits)
        *out = pin_invert_if(cover_draw(sheet, &covers[inverted], function->inputs, 3), inverted);
    array_free(&covers[0]);
    array_free(&covers[1]);
    return fits ? NULL : "the design would outgrow the area limit";
}

static void rebuild_late_outputs(const scene *now, proposals *offers, rebuilding rebuild) {
    const gate_survey *survey = survey_for(now, offers, WORK_ON_DELAY);
    if (!survey)
        return;
    const selection *fastest = &survey->fastest;
    drawing sheet = {now, offers, fastest};
    EACH(bit, survey->net.roots) {
        pin top = pin_of(fastest, survey->net.roots.items[bit]), rebuilt = top;
        if (top.part == NO_ID || !is_late(fastest, top.part) || proposals_closed(offers))
            continue;
        function_table function;
        const char *obstacle = tabulate(fastest, top.part, &function)
                                   ? rebuild(&sheet, &function, &rebuilt)
                                   : "the bit reads more than 12 inputs";
        if (!obstacle && rebuilt.arrival < top.arrival)
            propose_pin(&sheet, top.part, rebuilt);
        else
            proposal_reject(offers, selected(fastest, top.part)->node,
                            obstacle ? obstacle : no_earlier);
    }
}

void search_least_depth(const scene *now, proposals *offers) {
    rebuild_late_outputs(now, offers, rebuild_at_least_depth);
}

void search_xors_of_products(const scene *now, proposals *offers) {
    rebuild_late_outputs(now, offers, rebuild_from_halves);
}

void search_factored_covers(const scene *now, proposals *offers) {
    rebuild_late_outputs(now, offers, rebuild_as_cover);
}
