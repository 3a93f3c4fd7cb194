#include "engine/phases/mapping/goal.h"

/* Without a target, a design may be 1% larger for every 0.04% that it is faster. */
#define USUAL_AREA_SHARE 0.04

objective objective_of(const options *settings) {
    if (settings->time_target == OPTION_NONE)
        return (objective){USUAL_AREA_SHARE, 0};
    if (settings->time_target == OPTION_MAX)
        return (objective){GREATEST_AREA_SHARE, 0};
    return (objective){0.5, (float)settings->time_target / 100};
}

static double log_of(float figure) {
    return log_of_two(GREATER(figure, 1e-9));
}

bool figures_prefer(const options *settings, mapped_figures candidate, mapped_figures best) {
    if (candidate.overloads != best.overloads)
        return candidate.overloads < best.overloads;
    objective aim = objective_of(settings);
    if (settings->time_target == OPTION_NONE)
        return (1 - aim.area_share) * (log_of(candidate.delay_ps) - log_of(best.delay_ps)) +
                   aim.area_share * (log_of(candidate.area) - log_of(best.area)) <
               0;
    bool is_late = aim.target_ps > 0 && GREATER(candidate.delay_ps, best.delay_ps) > aim.target_ps;
    return is_late || candidate.area == best.area ? candidate.delay_ps < best.delay_ps
                                                  : candidate.area < best.area;
}

/* While bits may change places no move crosses a compressor's edge, which holds such a design back
 * by about this much. */
#define TREES_HANDICAP 0.96F

bool start_prefer(const options *settings, mapped_figures candidate, bool candidate_has_trees,
                  mapped_figures best, bool best_has_trees) {
    if (settings->time_target == OPTION_NONE) {
        candidate.delay_ps *= candidate_has_trees ? TREES_HANDICAP : 1;
        best.delay_ps *= best_has_trees ? TREES_HANDICAP : 1;
    }
    return figures_prefer(settings, candidate, best);
}
