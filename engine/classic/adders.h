/* The classic final adders, each placed on every array that is down to two rows. */
#ifndef ENGINE_CLASSIC_ADDERS_H
#define ENGINE_CLASSIC_ADDERS_H

#include "engine/rules/scene.h"

void search_ripple_adder(const scene *now, proposals *offers);
void search_sklansky_adder(const scene *now, proposals *offers);
void search_kogge_stone_adder(const scene *now, proposals *offers);
void search_brent_kung_adder(const scene *now, proposals *offers);

#endif
