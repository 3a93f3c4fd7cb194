#include "views/common/depths.h"

#include "views/common/cache.h"

static void trend_free(void *table) {
    depth_trend *trend = table;
    depth_profile_free(&trend->now);
    depth_profile_free(&trend->before);
    depth_profile_free(&trend->start);
    free(trend);
}

static depth_profile depths_at(const exploration *run, uint32_t iteration) {
    return exploration_depths(run, &exploration_moment(run, iteration)->best);
}

static uint32_t whole_picoseconds(float time) {
    return (uint32_t)LESSER(time + 0.5F, 1e9F);
}

static depth_profile times_at(const exploration *run, uint32_t iteration) {
    const mapped_netlist *cells = exploration_moment(run, iteration)->best.cells;
    depth_profile profile = {0};
    EACH(bit, cells->bit_ps)
        array_push(&profile.depths, whole_picoseconds(cells->bit_ps.items[bit]));
    profile.depth = whole_picoseconds(cells->figures.delay_ps);
    array_resize(&profile.is_estimate, profile.depths.count);
    return profile;
}

const depth_trend *depth_trend_of(exploration *run, view_state *state) {
    depth_trend *trend = cache_find(state, CACHED_DEPTHS, 0);
    if (trend || exploration_is_plain(run))
        return trend;
    trend = allocate(1, sizeof *trend);
    trend->in_ps = exploration_best(run)->cells;
    uint32_t present = exploration_present(run), first = trend->in_ps ? present : 0;
    while (first && exploration_moment(run, first - 1)->best.cells)
        first--;
    depth_profile (*profile_at)(const exploration *, uint32_t) =
        trend->in_ps ? times_at : depths_at;
    trend->now = profile_at(run, present);
    /* A pipeline's bits are not the design's, so only the whole is shown as it is cut. */
    if (trend->in_ps)
        trend->now.depth =
            whole_picoseconds(exploration_cells(run, exploration_best(run))->figures.delay_ps);
    trend->before = profile_at(run, present - (present > first));
    trend->start = profile_at(run, first);
    EACH(bit, trend->now.is_estimate)
        trend->is_estimate |= trend->now.is_estimate.items[bit];
    return cache_keep(state, CACHED_DEPTHS, 0, trend, trend_free);
}
