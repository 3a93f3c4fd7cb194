/* On-the-fly conversion of the digits that leave a left-to-right array into the high half. */
#pragma once

#include "engine/phases/arrays/site.h"

void search_convert_digit(const rule_context *now, proposals *offers);
void search_select_high_half(const rule_context *now, proposals *offers);

/* Whether `select-high-half` finishes this array of two rows, so that no adder is to. */
bool site_awaits_selection(const rule_context *now, const array_site *site);
