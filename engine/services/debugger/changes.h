/* What the last step rewrote, and which of those rewrites the best design owes something to. */
#pragma once

#include "engine/flow/inspect.h"
#include "engine/rules/wording.h"

typedef struct {
    equality joint;
    class_id owner;
    bool is_used;   /* by the best design */
    uint8_t traced; /* a mask of the list's `traced_bits` whose proofs have it */
} change;

/* Lasts as long as the moment is the present. */
typedef struct {
    /* Grouped by rule. Rules with rewrites that are used come first, and so do those rewrites.
     * There may be fewer than the tallies say: see `egraph_rewrites_of`. */
    ARRAY(change) items;
    uint32_t used_count;
    id_list traced_bits; /* output bits whose gains only a proof could account for */
    exploration *run;
    phrasebook book;
} change_list;

change_list *changes_open(exploration *run);
void changes_free(void *list);

/* Appends the two sides of one rewrite, as `phrase_print_rewrite` does. */
void change_print(text *before, text *after, change_list *list, uint32_t index, uint32_t room,
                  bool is_whole);

/* Appends the indices of the used rewrites that made an output bit of a finished design earlier. */
void changes_behind_gain(const change_list *list, uint32_t bit, id_list *out);
