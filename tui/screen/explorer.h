/* What the screen keeps between keys, and the page that it shows. */
#pragma once

#include "tui/session/session.h"
#include "views/common/pager.h"

/* What fills the middle of the screen. */
typedef enum {
    BODY_VIEW,
    BODY_CLASS,   /* the classes view, with a class open */
    BODY_MATCHES, /* the rules view, with one rule's matches open */
    BODY_MENU,
    BODY_TEXT, /* a long reply, over any of the others */
} body_kind;

typedef struct {
    char *name, *summary;
    const char *command; /* that takes the name */
} menu_entry;

typedef struct {
    session *shell;
    ARRAY(pager) view_pagers; /* by index in the table of views */
    pager class_pager, matches_pager, menu_pager, text_pager;
    const view *before_class; /* where Escape returns from the first class opened */

    ARRAY(menu_entry) menu;
    bool shows_menu; /* though a design is loaded */
    bool shows_text;
    text message; /* what the last key or command had to say */
    bool is_error;
    text sought;   /* the last search */
    text sentence; /* on the last step */

    const char *running;  /* the command line that is at work, or NULL */
    double next_progress; /* when to draw its progress again, in seconds */

    uint32_t body_row, body_width, body_height;
    uint32_t lesson_height; /* 0 while no lesson is shown */
    ARRAY(spot) buttons;    /* the tabs and the key bar, whose targets' ids are keys */
} explorer;

body_kind explorer_body(const explorer *screen);
/* The page in the body, and its pager. */
page_source explorer_page(explorer *screen);
pager *explorer_pager(explorer *screen);
uint32_t explorer_view_index(const explorer *screen);

/* Runs a command line, or one command with an argument that needs no quoting. */
void explorer_run(explorer *screen, const char *line);
void explorer_call(explorer *screen, const char *name, const char *argument);
/* The hooks through which commands reach the screen. */
session_hooks explorer_hooks(explorer *screen);
/* Brings the screen in line with the session after commands have run. */
void explorer_settle(explorer *screen);

PRINTF_LIKE(2) void explorer_say(explorer *screen, const char *format, ...);
