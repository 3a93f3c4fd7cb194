/* The pre-pass of a large design: first the control logic is optimised, and may not grow; then
 * each word of arithmetic, and equal ones once. */
#pragma once

#include "engine/phases/parts/timetable.h"
#include "engine/rules/phase.h"

#define RULE_OPTIMISE_SUM "optimise-sum"
#define RULE_OPTIMISE_CONTROL "optimise-control"

/* The pre-pass's `search`, `free_findings`, `extract`, `free_details` and `witnesses`. */
void *apart_search(const round_context *round, const search_sources *sources, failure *error);
void apart_findings_free(void *findings);
void apart_extract(const round_context *round, extraction *out);
void apart_details_free(void *details);
void apart_lemmas(const graph_view *view, term_store *terms, id_list *out);

void search_sums_apart(const rule_context *now, proposals *offers);
void search_control_apart(const rule_context *now, proposals *offers);
