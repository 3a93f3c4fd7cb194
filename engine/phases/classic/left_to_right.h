/* The carry-save array of a left-to-right multiplier, which adds the most significant row first. */
#pragma once

#include "engine/phases/arrays/site.h"

void search_left_to_right_row(const rule_context *now, proposals *offers);

/* The lowest column of the digits that have left a site's array, or its width if none has. */
uint32_t site_lowest_digit(const graph_view *now, const array_site *site);
