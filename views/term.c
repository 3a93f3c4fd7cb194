/* The smallest term, which stands in for the views of a circuit when there is none. */
#include "views/view.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/wording.h"

enum { SHOWN_TERMS = 20, SHOWN_BYTES = 2000 };

static void draw_term(canvas *page, exploration *run, view_state *state) {
    (void)state;
    graph_view now = exploration_shown(run);
    phrasebook book = phrasebook_create(&now);
    text line = {0};
    for (uint32_t index = 0; index < LESSER(now.roots.count, SHOWN_TERMS); index++) {
        class_id owner = exploration_word_class(run, index);
        line.count = 0;
        phrase_print(&line, &book,
                     phrase_of_node(&book, class_representative(now.graph, now.chosen, owner)),
                     page->brief ? page->width * GREATER(page->height / 2, 1) : SHOWN_BYTES);
        canvas_paragraph(page, STYLE_STRONG, text_string(&line));
        canvas_format(page, STYLE_FAINT, "cost %u, in class %u",
                      now.chosen->picks.items[owner].size, owner);
        canvas_newline(page);
    }
    if (!page->brief)
        canvas_explain(
            page,
            "This is the smallest term so far. It is in another language, so there is no circuit "
            "to draw; the views `classes`, `rules`, `changes` and `history` have the rest.");
    array_free(&line);
    phrasebook_free(&book);
}

const view term_view = {"term", "the smallest term", draw_term};
