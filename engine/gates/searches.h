/* The dynamic rules of phase 2, and what they share. Each is a pure function of the scene. */
#ifndef ENGINE_GATES_SEARCHES_H
#define ENGINE_GATES_SEARCHES_H

#include "engine/gates/survey.h"
#include "engine/gates/tables.h"

void search_equal_functions(const scene *now, proposals *offers);
void search_smaller_substitutes(const scene *now, proposals *offers);
void search_faster_substitutes(const scene *now, proposals *offers);
void search_unbalanced_trees(const scene *now, proposals *offers);
void search_cuts(const scene *now, proposals *offers);
void search_and_or_paths(const scene *now, proposals *offers);
void search_shannon_splits(const scene *now, proposals *offers);
void search_davio_splits(const scene *now, proposals *offers);
void search_least_depth(const scene *now, proposals *offers);
void search_xors_of_products(const scene *now, proposals *offers);
void search_factored_covers(const scene *now, proposals *offers);

typedef enum {
    WORK_ON_DELAY,
    WORK_ON_AREA,
    WORK_ON_STYLE,
} work_kind;

/* The survey, for a rule that does this kind of work. NULL, with the reason given to `offers`, when
 * the rule has to wait. */
const gate_survey *survey_for(const scene *now, proposals *offers, work_kind kind);

#endif
