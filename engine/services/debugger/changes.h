/* What the last step rewrote, and which of those rewrites the best design owes something to. */
#pragma once

#include "engine/flow/inspect.h"
#include "engine/rules/wording.h"
#include "engine/services/debugger/causes.h"

typedef struct {
    equality joint;
    class_id owner;
    bool is_used; /* by the best design */
} change;

/* Lasts as long as the moment is the present. */
typedef struct {
    /* Grouped by rule. Rules with rewrites that are used come first, and so do those rewrites.
     * There may be fewer than the tallies say: see `egraph_rewrites_of`. */
    ARRAY(change) items;
    uint32_t used_count;
    inquest causes;
    const exploration *run;
    phrasebook book;
} change_list;

change_list *changes_open(const exploration *run);
void changes_free(void *list);

/* Appends the two sides of one rewrite, as `phrase_print_rewrite` does. */
void change_print(text *before, text *after, change_list *list, uint32_t index, uint32_t room,
                  bool is_whole);

/* Appends the indices of the used rewrites, under an output bit of a design in gates, of the rule
 * that made it earlier; none if no rule is shown to have. */
void changes_behind_gain(change_list *list, uint32_t bit, id_list *out);
