/* The table of views, and the state that they share. A view reads an exploration and draws on a
 * canvas; it never changes the exploration's history, rules or options. */
#pragma once

#include "engine/flow/exploration.h"
#include "views/canvas.h"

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
    class_order order;
    text filter; /* the classes view lists only the classes that it admits */
    struct view_cache *cache;
} view_state;

struct view {
    const char *name;
    const char *summary;
    void (*draw)(canvas *page, exploration *run, view_state *state);
};

/* The overview is first; on the screen, a view's key is its index plus one. */
uint32_t view_count(void);
const view *view_at(uint32_t index);
/* Fails, suggesting a name, if there is no such view. */
const view *view_named(const char *name, failure *error);

view_state view_state_create(void);
void view_state_free(view_state *state);
/* Forgets all but the view that is shown. Call it when another design is loaded. */
void view_state_reset(view_state *state);

void view_draw(const view *shown, canvas *page, exploration *run, view_state *state);
/* Appends the whole of a view as text, laid out for `width` columns. */
void view_print(text *out, const view *shown, exploration *run, view_state *state, uint32_t width,
                bool unicode);

/* Selects a class, an output bit, a term or a rule, with what it stands for in the other views. */
void view_select(view_state *state, exploration *run, view_target chosen);
/* Clears the selection, and the marks of `find`. */
void view_deselect(view_state *state);
/* Selects a class of the present graph and shows its nodes in the classes view. */
void view_open_class(view_state *state, exploration *run, class_id owner);
/* Marks these classes of the present graph, in any order, in every view. */
void view_mark_found(view_state *state, exploration *run, id_span owners);

bool view_has_selected(const view_state *state, const spot *place);
bool view_has_found(const view_state *state, class_id owner);

/* Sorts the list of classes by `size`, `id`, `delay` or `parents`; NULL takes the next of them. */
bool view_sort_classes(view_state *state, const char *key, failure *error);
/* Lists only the classes that have a node with an operator (`fa-s`), that `find` matched (`found`),
 * that the last step added to (`new`) or that the best design uses (`best`). "" lists all. */
bool view_filter_classes(view_state *state, const char *filter, failure *error);

/* Draws the status line: design, phase, round, iteration, sizes, delay and stop reason. */
void view_draw_status(canvas *page, exploration *run, view_state *state);
/* Appends one plain sentence on what the last step did. */
void view_describe_step(text *out, exploration *run);
