/* Evaluates a rule's guard on a match. A test holds only when it is proved, so `not` means "not
 * known". With no analysis, as in plain mode, each class's oldest term stands for it. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/rules/view.h"

/* The first test of the guard that the match fails, or NULL if it passes them all. A test of a rest
 * holds when it holds for each of its classes. */
const guard_test *guard_first_failure(const rule_syntax *syntax, const graph_view *now,
                                      const match *found);

/* Appends what makes the match fail that test, with an input that shows it where there is one. */
void guard_describe_failure(text *out, const rule_syntax *syntax, const guard_test *test,
                            const graph_view *now, const match *found);

/* When a class settles: under the phase's cost model, or else as its oldest term does. */
delay class_arrival(const graph_view *now, class_id owner);
