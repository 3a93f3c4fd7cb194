/* One stage of each classic compressor tree, placed on every array that is three or more bits high.
 */
#pragma once

#include "engine/phases/arrays/site.h"

/* Whether it is that high. If not, the rule rejects it. */
bool site_is_tall(const array_site *site, proposals *offers);

void search_array_row(const rule_context *now, proposals *offers);
void search_wallace_stage(const rule_context *now, proposals *offers);
void search_dadda_stage(const rule_context *now, proposals *offers);
void search_4_2_stage(const rule_context *now, proposals *offers);
