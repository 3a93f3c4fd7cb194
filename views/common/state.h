/* What a view is, and the state that all views share. A view reads an exploration and draws on a
 * canvas. */
#pragma once

#include "engine/flow/inspect.h"
#include "views/common/canvas.h"

typedef struct view view;

typedef enum {
    ORDER_SIZE,
    ORDER_ID,
    ORDER_DELAY,
    ORDER_PARENTS,
    ORDER_COUNT,
} class_order;

/* Made by `view_state_create`. Ids that a step or a journey has made meaningless are dropped. */
typedef struct {
    const view *shown;
    class_id selected_class; /* NO_ID for none, as in the next four */
    uint32_t selected_bit;
    rule_id selected_rule;
    uint32_t selected_iteration;
    term_id selected_term;
    id_list opened;     /* the classes walked through; the classes view details the last */
    ARRAY(bool) inputs; /* the values that `eval` gave, by input bit; empty for none */
    id_list found;      /* the classes that `find` matched, ascending */
    id_list lit;        /* the classes of the dots that the selected rewrite reads or makes */
    id_list marked;     /* the serial numbers of the dots that are to get an adder */
    /* Whose rewrites the changes view lists, or NO_ID; and whether a print leaves none out. */
    rule_id changes_of;
    bool lists_all;
    /* The rule whose matches the rules view lists in place of the rules, and where; or NO_ID. */
    rule_id matches_of;
    class_id matches_at;
    uint32_t selected_change, selected_match, selected_part; /* or NO_ID */
    class_order order;
    text filter; /* the classes view lists only the classes that it admits */
    struct view_cache *cache;
} view_state;

struct view {
    const char *name;
    const char *summary;
    void (*draw)(canvas *page, exploration *run, view_state *state);
};

bool view_has_selected(const view_state *state, const spot *place);
bool view_has_found(const view_state *state, class_id owner);
