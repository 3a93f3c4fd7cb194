/* Shows classes, nodes and bindings as short terms, for messages. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/rules/view.h"

/* About how many bytes a term may take: in a list, and on a line of its own. */
enum { BRIEF_TERM = 32, FULL_TERM = 64 };

/* Makes the term of a node, with each operand as `class_print` shows it. */
term_id node_term(const graph_view *now, node_id node, term_store *terms);

/* Appends "c57", or "#57" where that would be an input bit. */
void class_name_print(text *out, const design *target, class_id owner);
/* Appends a term, with the names of their classes for the subterms that do not fit. */
void graph_term_print(text *out, const graph_view *now, const term_store *terms, term_id term,
                      uint32_t room);

/* Appends a class as its best term or, where there is no extraction, its oldest. */
void class_print(text *out, const graph_view *now, class_id owner, uint32_t room);
/* Appends a node, with its children as `class_print` shows them. */
void node_print(text *out, const graph_view *now, node_id node, uint32_t room);
/* Appends "?a = p0, ?b = (& p1 q0)", leaving out a variable that is bound to nothing. */
void bindings_print(text *out, const graph_view *now, const rule_syntax *syntax,
                    const id_span *bindings);
