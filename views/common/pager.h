/* Scrolls and searches a page, and moves a cursor among its spots. It keeps no part of the page: it
 * has the page drawn again for each window that it needs. */
#pragma once

#include "engine/base/failure.h"
#include "views/common/canvas.h"

typedef struct {
    void (*draw)(canvas *page, void *context);
    void *context;
    uint32_t width, height;
    bool unicode;
} page_source;

/* A zeroed pager is at the top left, with no cursor. */
typedef struct {
    uint32_t top, left;
    spot cursor;        /* its target's kind is TARGET_NONE if there is none */
    uint32_t found_row; /* one more than the row of the last hit of a search */
    uint32_t followed;  /* where the page's newest part was, when it was last revealed */
} pager;

typedef enum {
    MOVE_UP,
    MOVE_DOWN,
    MOVE_LEFT,
    MOVE_RIGHT,
    MOVE_PAGE_UP,
    MOVE_PAGE_DOWN,
    MOVE_TOP,
    MOVE_BOTTOM,
    SCROLL_UP, /* these four leave the cursor where it is */
    SCROLL_DOWN,
    SCROLL_LEFT,
    SCROLL_RIGHT,
} motion;

/* Draws the window, with the cursor and whatever matches `sought`, which may be "". */
canvas pager_draw(pager *place, const page_source *source, const char *sought);

void pager_move(pager *place, const page_source *source, motion how);
/* Puts the cursor on the spot at a place in the window; false if there is none. */
bool pager_click(pager *place, const page_source *source, uint32_t line, uint32_t column);
/* Scrolls to the page's newest part if that has moved, and then to its focus, and puts the cursor
 * on what is selected. */
void pager_reveal(pager *place, const page_source *source);

/* Goes to the next line that has `sought`, in any case, round the end of the page if need be. */
bool pager_search(pager *place, const page_source *source, const char *sought, bool backwards,
                  cancel_flag cancel);
