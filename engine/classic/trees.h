/* One stage of each classic compressor tree, placed on every array that is three or more bits high.
 */
#ifndef ENGINE_CLASSIC_TREES_H
#define ENGINE_CLASSIC_TREES_H

#include "engine/rules/scene.h"

void search_array_row(const scene *now, proposals *offers);
void search_wallace_stage(const scene *now, proposals *offers);
void search_dadda_stage(const scene *now, proposals *offers);
void search_4_2_stage(const scene *now, proposals *offers);

#endif
