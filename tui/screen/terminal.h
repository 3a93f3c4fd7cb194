/* The terminal, through ncurses: paints a canvas and reads keys. It is put back as it was when it
 * is closed, and on any signal that ends or stops the program. */
#pragma once

#include "engine/base/failure.h"
#include "views/common/canvas.h"

/* A key is a byte, or one of these. */
enum {
    INPUT_TAB = '\t',
    INPUT_ENTER = '\r',
    INPUT_REDRAW = 'L' & 0x1f,
    INPUT_ESCAPE = 0x1b, /* alone */
    INPUT_BACKSPACE = 0x7f,
    INPUT_UP = 0x100,
    INPUT_DOWN,
    INPUT_LEFT,
    INPUT_RIGHT,
    INPUT_HOME,
    INPUT_END,
    INPUT_DELETE,
    INPUT_PAGE_UP,
    INPUT_PAGE_DOWN,
    INPUT_BACK_TAB,
    INPUT_WHEEL_UP,
    INPUT_WHEEL_DOWN,
    INPUT_CLICK,
    INPUT_SEQUENCE, /* an Alt key, or a character of several bytes */
    INPUT_PASTE,
    INPUT_NOTHING, /* the wait ended for a signal, a resize or a key of no use */
    INPUT_CLOSED,
};

typedef struct {
    int key;
    uint32_t row, column; /* of a click */
    text bytes;           /* of a paste, or a sequence; the caller frees it */
} input;

bool terminal_open(failure *error);
void terminal_close(void);

/* A blank canvas of the terminal's size. */
canvas terminal_canvas(void);
/* Shows the cursor at `cursor_column` of the last line, or hides it for CANVAS_UNBOUNDED. */
void terminal_paint(const canvas *frame, uint32_t cursor_column);
/* Makes the next painting start from a cleared screen. */
void terminal_forget(void);

/* Waits for a key, unless `cancel` is raised. */
input terminal_read(cancel_flag cancel);
bool terminal_has_input(void);
void terminal_drop_input(void);
