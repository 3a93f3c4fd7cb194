/* What is best in phase 3. */
#pragma once

#include "engine/phases/mapping/anneal/anneal.h"
#include "engine/rules/options.h"

objective objective_of(const options *settings);

/* Whether one design is better than another: within the library's limits, within `time-target`,
 * and then small or fast. */
bool figures_prefer(const options *settings, mapped_figures candidate, mapped_figures best);

/* The same for two starts, after their brief annealing. */
bool start_prefer(const options *settings, mapped_figures candidate, bool candidate_has_trees,
                  mapped_figures best, bool best_has_trees);
