/* A grid of styled cells that a view draws on, line by line. The screen paints it; a script prints
 * it. A canvas keeps only a window onto the page that is drawn, so a page may be of any size. */
#pragma once

#include "engine/base/text.h"
#include "engine/flow/inspect.h"

/* What a cell means. No view relies on a style alone: each also reads as plain text. */
typedef enum {
    STYLE_PLAIN,
    STYLE_FAINT,
    STYLE_STRONG,
    STYLE_HEADING,
    STYLE_GOOD,     /* a gain, the best, a 1 */
    STYLE_BAD,      /* a loss, an error */
    STYLE_CRITICAL, /* on the critical path */
    STYLE_ESTIMATE,
    STYLE_FULL_ADDER,
    STYLE_HALF_ADDER,
    STYLE_ACCENT,
    STYLE_FOUND,   /* matched by a search or by `find` */
    STYLE_LINKED,  /* stands for what is selected */
    STYLE_RELATED, /* feeds what is selected, or is fed by it */
    STYLE_CURSOR,
    STYLE_BAR,
    STYLE_KEY,
    STYLE_COUNT,
} cell_style;

typedef struct {
    uint32_t code; /* a printable code point, or 0 for the right half of a wide one */
    cell_style style;
} cell;

typedef enum {
    TARGET_NONE,
    TARGET_CLASS,
    TARGET_OUTPUT, /* an output bit */
    TARGET_TERM,   /* a term of the design's store */
    TARGET_RULE,
    TARGET_ITERATION,
    TARGET_CHOICE, /* an entry of a menu */
    TARGET_CHANGE, /* a rewrite of the last step, by its place in the list */
    TARGET_MATCH,  /* a rewrite that could be made, by its number */
    TARGET_PART,   /* a product or a sum of the design, by its place in the list */
} target_kind;

typedef struct {
    target_kind kind;
    uint32_t id;
    uint32_t dot; /* for a term in the dot diagram, its serial number there; else 0 */
} view_target;

/* A run of cells that the cursor or the mouse can choose, in the page's coordinates. */
typedef struct {
    uint32_t row, column, width;
    view_target target;
    class_id owner; /* the class of the present graph that it stands for, or NO_ID */
} spot;

typedef struct {
    cell *items;
    uint32_t count, capacity;
    bool is_prose; /* it stays put when the page scrolls sideways, if it fits */
} cell_line;

#define CANVAS_UNBOUNDED UINT32_MAX

/* The first fields say what is wanted; the rest start zeroed. */
typedef struct {
    uint32_t width;  /* the room to lay out for; longer lines are kept, and can be scrolled to */
    uint32_t height; /* of the window, or CANVAS_UNBOUNDED */
    uint32_t top;    /* how many lines are scrolled away below the pinned ones */
    uint32_t left;   /* how many columns are scrolled away; only `canvas_paste` heeds it */
    bool unicode;    /* false turns every glyph into ASCII */
    bool brief;      /* a pane of the overview: no explanations */

    ARRAY(cell_line) lines; /* of the window */
    ARRAY(spot) spots;      /* in the window, in order of drawing */
    uint32_t row, column;   /* the pen, on the page */
    uint32_t pinned;        /* lines at the page's head that do not scroll away */
    uint32_t focus;         /* a row that shows the selection, if one does */
    uint32_t newest;        /* the row at which what the last steps added begins, or 0 */
    uint32_t newest_end;    /* the row after it, if its end matters more than its start; or 0 */
    text note;              /* a line about the selection */
} canvas;

void canvas_free(canvas *page);

/* Writes at the pen. Control characters and bytes that are not UTF-8 become `?`. */
void canvas_add(canvas *page, cell_style style, const char *string);
PRINTF_LIKE(3) void canvas_format(canvas *page, cell_style style, const char *format, ...);
void canvas_repeat(canvas *page, cell_style style, const char *glyph, uint32_t count);
/* Writes in exactly `room` columns, cut with an ellipsis or padded on the right, or on the left. */
void canvas_left(canvas *page, cell_style style, const char *string, uint32_t room);
void canvas_right(canvas *page, cell_style style, const char *string, uint32_t room);
/* Moves the pen right to `column`, if it is not past it. */
void canvas_tab(canvas *page, uint32_t column);
void canvas_newline(canvas *page);
/* Writes whole lines, broken between words at the canvas's width and indented as far as the pen. */
void canvas_paragraph(canvas *page, cell_style style, const char *string);

/* Writes a line that begins a section: a title, and perhaps a remark on it. */
void canvas_heading(canvas *page, const char *title, const char *remark);
/* Writes a paragraph that explains what is drawn, unless the canvas is brief. */
void canvas_explain(canvas *page, const char *string);

/* Keeps the page's first `count` lines in view, unless the window is too low for that. Call it
 * before drawing them. */
void canvas_pin(canvas *page, uint32_t count);
/* Makes the cells from column `from` up to the pen choosable. */
void canvas_spot(canvas *page, uint32_t from, view_target target, class_id owner);
/* Changes the style of some cells of a line of the window. */
void canvas_restyle(canvas *page, uint32_t line, uint32_t from, uint32_t count, cell_style style);

/* Whether the pen's line is in the window. A view may skip the work of one that is not. */
bool canvas_visible(const canvas *page);
/* For a list of `count` lines that starts at the pen: moves to the first that is in the window, and
 * gives the range to draw. Afterwards `canvas_skip` the `count - end` that are left. */
typedef struct {
    uint32_t first, end;
} line_range;

line_range canvas_list(canvas *page, uint32_t count);
void canvas_skip(canvas *page, uint32_t count);

/* A blank canvas for a part of this one. */
canvas canvas_pane(const canvas *page, uint32_t width, uint32_t height);
/* Copies a pane's window, with its spots, to a place on the page, cut at the pane's width. */
void canvas_paste(canvas *page, const canvas *pane, uint32_t row, uint32_t column);

/* The line of the window that shows a row of the page, or CANVAS_UNBOUNDED; and the reverse. */
uint32_t canvas_line_of(const canvas *page, uint32_t row);
uint32_t canvas_row_of(const canvas *page, uint32_t line);

/* Appends the window as text, without styles or trailing spaces. */
void canvas_print(text *out, const canvas *page);
