/* What fan-out costs in real cells. The delay model leaves it out, which flatters arrays whose bits
 * hang from widely shared gates, such as Booth's. */
#pragma once

#include "engine/phases/arrays/picks.h"

/* The most time that buffers would add to any path through a cone. */
delay cone_buffer_delay(const pick_cone *cone, const egraph *graph, const pick *picks);
