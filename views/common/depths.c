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

const depth_trend *depth_trend_of(exploration *run, view_state *state) {
    depth_trend *trend = cache_find(state, CACHED_DEPTHS, 0);
    if (trend || exploration_is_plain(run))
        return trend;
    trend = allocate(1, sizeof *trend);
    trend->now = depths_at(run, exploration_present(run));
    trend->before = depths_at(run, exploration_present(run) ? exploration_present(run) - 1 : 0);
    trend->start = depths_at(run, 0);

    EACH(bit, trend->now.is_estimate)
        trend->is_estimate |= trend->now.is_estimate.items[bit];
    return cache_keep(state, CACHED_DEPTHS, 0, trend, trend_free);
}
