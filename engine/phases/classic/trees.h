/* One stage of each classic compressor tree, placed on every array that is three or more bits high.
 */
#pragma once

#include "engine/rules/context.h"

void search_array_row(const rule_context *now, proposals *offers);
void search_wallace_stage(const rule_context *now, proposals *offers);
void search_dadda_stage(const rule_context *now, proposals *offers);
void search_4_2_stage(const rule_context *now, proposals *offers);
