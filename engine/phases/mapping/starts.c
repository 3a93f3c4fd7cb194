#include "engine/phases/mapping/starts.h"

enum { EARLIER_LIMIT = 14, LOW_EARLIER_LIMIT = 2 };

/* Phase 1 fits its tree and its final adder to the XOR's delay, so other delays give other designs.
 */
static const start for_speed[] = {
    {START_REBUILT, .xor_delay = 160},     {START_REBUILT, .xor_delay = 300},
    {START_REBUILT, .array = ARRAY_BOOTH}, {START_REBUILT, .array = ARRAY_AND, .xor_delay = 130},
    {START_REBUILT, .rival = 1},           {START_REBUILT, .rival = 2},
};

static const start for_area[] = {
    {START_REBUILT, .uses_adder_cells = true, .ruleset = RULESET_DADDA, .adder = ADDER_RIPPLE},
    {START_REBUILT, .uses_adder_cells = true, .array = ARRAY_BOOTH, .adder = ADDER_RIPPLE},
    {START_REBUILT, .uses_adder_cells = true, .array = ARRAY_AND, .adder = ADDER_RIPPLE},
    {START_REBUILT, .ruleset = RULESET_DADDA, .adder = ADDER_RIPPLE},
    {START_REBUILT, .uses_adder_cells = true, .adder = ADDER_BRENT_KUNG},
    {START_REBUILT, .adder = ADDER_BRENT_KUNG},
    {START_REBUILT, .array = ARRAY_BOOTH, .adder = ADDER_BRENT_KUNG},
    {START_EARLIER, .uses_adder_cells = true},
};

/* What the user has chosen is not tried otherwise. */
static bool is_allowed(const options *settings, start other) {
    return other.source != START_REBUILT ||
           (settings->ruleset == RULESET_FULL && (!other.array || !settings->array) &&
            (!other.adder || !settings->adder));
}

static void add_starts(start_list *all, const options *settings, const start *table,
                       uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (is_allowed(settings, table[i]))
            array_push(all, table[i]);
}

start_list starts_of(const options *settings, const search_sources *sources) {
    start_list all = {0};
    bool is_low = settings->effort == EFFORT_LOW, has_target = settings->time_target != OPTION_NONE;
    array_push(&all, (start){START_SEED});
    uint32_t earlier = LESSER(sources->designs.count, has_target ? 1
                                                      : is_low   ? LOW_EARLIER_LIMIT + 1
                                                                 : EARLIER_LIMIT + 1);
    /* A design in parts came to phase 1 as gates, so only a fresh run has compressor trees. */
    bool is_apart = sources->rules->lemmas.count;
    for (uint32_t i = 0; i < earlier; i++)
        array_push(&all, (start){is_apart && !i ? START_REBUILT : START_EARLIER, .earlier = i});
    if (sources->has_adders && has_target)
        add_starts(&all, settings, for_area, is_low ? 2 : COUNT_OF(for_area));
    else if (sources->has_adders && !is_low)
        add_starts(&all, settings, for_speed, COUNT_OF(for_speed));
    if (all.count % CHAINS)
        array_push(&all, all.items[sources->has_adders]);
    return all;
}

static bool find_start(start chosen, const round_context *round, const search_sources *sources,
                       earlier_design *out) {
    if (chosen.source == START_SEED) {
        array_append(&out->bits, round->seed->words);
        return true;
    }
    if (chosen.source == START_EARLIER) {
        array_append(&out->bits, sources->designs.items[chosen.earlier].bits);
        array_append(&out->witnesses, sources->designs.items[chosen.earlier].witnesses);
        return true;
    }
    options settings = *round->rules.settings;
    settings.ruleset = chosen.ruleset ? chosen.ruleset : settings.ruleset;
    settings.array = chosen.array ? chosen.array : settings.array;
    settings.adder = chosen.adder ? chosen.adder : settings.adder;
    return sources->rebuild(sources, &settings,
                            chosen.xor_delay ? chosen.xor_delay
                                             : round->rules.view.model->xor_delay,
                            chosen.rival, out);
}

/* Only gates and adders can be covered, so library cells and defined operators are written out. */
bool start_design(start chosen, const round_context *round, const search_sources *sources,
                  earlier_design *out) {
    if (!find_start(chosen, round, sources, out))
        return false;
    word_list found = out->bits;
    out->bits = (word_list){0};
    words_open_shapes(sources->terms, sources->terms, &found, &out->bits);
    array_free(&found);
    return true;
}
