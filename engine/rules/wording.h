/* Shows classes, nodes and bindings as short terms, for messages. */
#pragma once

#include "engine/egraph/rewrite.h"
#include "engine/rules/rule_syntax.h"
#include "engine/rules/view.h"

/* About how many bytes a term may take: in a list, and on a line of its own. */
enum { BRIEF_TERM = 32, FULL_TERM = 64 };

/* Makes the whole term of a node, over the picks. */
term_id node_term(const graph_view *now, node_id node, term_store *terms);

/* Appends "c57", or "#57" where that would be an input bit. */
void class_name_print(text *out, const design *target, class_id owner);
/* Makes short terms about one e-graph. A *phrase* is a term whose leaves may stand for classes, so
 * it takes no longer to make and print than its line does. */
typedef struct {
    graph_view view;
    term_store terms;
    id_list names;  /* by class: one more than its entry in the design's vocabulary, or 0 */
    id_list drafts; /* the phrases of one search's drafts */
} phrasebook;

phrasebook phrasebook_create(const graph_view *now);
void phrasebook_free(phrasebook *book);

term_id phrase_of_class(phrasebook *book, class_id owner);
term_id phrase_of_node(phrasebook *book, node_id node);
term_id phrase_of_pattern(phrasebook *book, const pattern *side, const id_span *bindings);

/* What a survey's match, which has passed its guard, gives. A book serves one survey. */
term_id phrase_of_result(phrasebook *book, const rewrite *action, const sighting *seen);

/* The class that a phrase stands for, if it is such a leaf; else NO_ID. */
class_id phrase_class(const phrasebook *book, term_id phrase);

/* The node at the root of a phrase, or the class that it stands for; NO_ID if the graph lacks it.
 */
node_id phrase_find(const phrasebook *book, term_id phrase);

/* Makes the whole term of a phrase in another store, over the picks. */
term_id phrase_term(const phrasebook *book, term_id phrase, term_store *terms);

/* Classes are shown by their names on the screen; or else as their best terms, where those fit. */
void phrase_print(text *out, phrasebook *book, term_id phrase, uint32_t room);

/* Appends the two sides of a rewrite, in about `room` bytes together. Of two arrays only the
 * columns that differ are shown, after a note of which they are, unless `is_whole`. */
void phrase_print_rewrite(text *before, text *after, phrasebook *book, const term_id sides[2],
                          uint32_t room, bool is_whole);

/* Appends the name that a class has on the screen, and gives its rank. */
name_rank phrase_name_print(text *out, phrasebook *book, class_id owner);

/* These make a phrasebook for one use. Where there is no extraction, a class's best term is its
 * oldest. */
void class_print(text *out, const graph_view *now, class_id owner, uint32_t room);
void node_print(text *out, const graph_view *now, node_id node, uint32_t room);
/* Appends "?a = p0, ?b = (& p1 q0)", leaving out a variable that is bound to nothing. */
void bindings_print(text *out, const graph_view *now, const rule_syntax *syntax,
                    const id_span *bindings);
