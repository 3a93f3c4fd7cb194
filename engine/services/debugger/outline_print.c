/* The part of outline.h that puts the lines into words. */
#include "engine/services/debugger/outline.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/sketch.h"

enum {
    LEAST_ROOM = 40,  /* for the two terms of a line */
    ROOM_ALONE = 400, /* of a line that was opened by itself, and may run on */
    WIDEST_HEAD = 36,
    DEEPEST_INDENT = 6,
    SHORT_LEGEND = 8,
};

typedef struct {
    const explanation *story;
    const exploration *run;
    term_store terms;   /* the parts of the story's terms that are shown */
    term_cone sides[2]; /* of the line in hand */
    uint32_t columns;
    id_list named; /* $1 is the first */
} narrator;

static bool name_if_unchanged(void *context, term_id term, text *out) {
    narrator *voice = context;
    if (term_cone_position(&voice->sides[0], term) == NO_TERM ||
        term_cone_position(&voice->sides[1], term) == NO_TERM)
        return false;
    if (!out)
        return true;
    uint32_t index = 0;
    while (index < voice->named.count && voice->named.items[index] != term)
        index++;
    if (index == voice->named.count)
        array_push(&voice->named, term);
    text_format(out, "$%u", index + 1);
    return true;
}

static term_id without_trunc(const term_store *terms, term_id term) {
    return term_symbol(terms, term) == OP_TRUNC ? term_children(terms, term).items[1] : term;
}

static term_id column_of(term_store *terms, term_id row, uint32_t place) {
    id_span columns = term_children(terms, row);
    return place < columns.count ? columns.items[columns.count - 1 - place]
                                 : term_constant(terms, 0);
}

/* Cuts two rows down to the columns from the first that differs to the last, and says which. */
static void keep_changed_columns(text *out, term_store *terms, term_id rows[2]) {
    uint32_t low = 0, high = GREATER(term_children(terms, rows[0]).count,
                                     term_children(terms, rows[1]).count);
    while (low < high && column_of(terms, rows[0], low) == column_of(terms, rows[1], low))
        low++;
    while (low < high && column_of(terms, rows[0], high - 1) == column_of(terms, rows[1], high - 1))
        high--;
    if (low == high)
        return;
    if (high - low == 1)
        text_format(out, "column %u: ", low);
    else
        text_format(out, "columns %u-%u: ", high - 1, low);
    for (int side = 0; side < 2; side++) {
        id_list kept = {0};
        for (uint32_t place = high; place-- > low;)
            array_push(&kept, column_of(terms, rows[side], place));
        rows[side] = kept.count == 1 ? kept.items[0] : term_make(terms, OP_ROW, SPAN_OF(kept));
        array_free(&kept);
    }
}

/* An array is too large for a line, so it is shown without what its two sides have in common. */
static void keep_changed_part(text *out, term_store *terms, term_id ends[2]) {
    term_id inner[2] = {without_trunc(terms, ends[0]), without_trunc(terms, ends[1])};
    if (inner[0] == inner[1])
        return;
    memcpy(ends, inner, sizeof inner);
    if (term_symbol(terms, ends[0]) == OP_ROW && term_symbol(terms, ends[1]) == OP_ROW)
        keep_changed_columns(out, terms, ends);
}

static bool is_shown_whole(const narrator *voice, const chain_link *link) {
    const rulebook *book = &voice->run->rules;
    return link->kind == LINK_SPLIT || (link->kind == LINK_RULE && link->cause.rule < book->count &&
                                        book->items[link->cause.rule]->syntax);
}

static void print_terms(text *out, narrator *voice, const chain_link *link, uint32_t room) {
    term_store *terms = &voice->terms;
    term_id ends[2] = {term_transplant(terms, &voice->story->terms, link->from, NULL),
                       term_transplant(terms, &voice->story->terms, link->to, NULL)};
    uint32_t start = out->count;
    if (room < ROOM_ALONE && !voice->run->settings.plain && !is_shown_whole(voice, link))
        keep_changed_part(out, terms, ends);
    term_cone_add(&voice->sides[0], terms, ends[0]);
    term_cone_add(&voice->sides[1], terms, ends[1]);
    sketch_terms(out, &(sketch_source){terms, voice->run->target, name_if_unchanged, voice},
                 SPAN(ends[0], ends[1]), room - (out->count - start));
    term_cone_free(&voice->sides[0]);
    term_cone_free(&voice->sides[1]);
}

static void print_head(text *out, const narrator *voice, const outline_line *line) {
    const chain_link *link = &voice->story->links.items[line->link];
    const rulebook *book = &voice->run->rules;
    rule_id id = link->cause.rule;
    text_format(out, "%*s%s  ", (int)LESSER(line->depth, DEEPEST_INDENT), "", line->number);
    if (link->kind == LINK_RULE) {
        bool is_one_way = id < book->count && !book->items[id]->action.both_ways;
        text_format(out, "%s%s @%u", rulebook_name(book, id),
                    is_one_way && link->right_to_left ? " undone" : "", link->cause.iteration);
    } else if (link->kind == LINK_SPLIT) {
        text_format(out, "take bit %u", link->bit);
    } else if (link->kind == LINK_OPERANDS) {
        text_format(out, "%u inside", line->rewrites);
    } else {
        const moment *at = voice->run->history.items[link->cause.iteration];
        text_format(out, "%u in phase %d, round %u", line->rewrites, at->phase, at->round);
    }
    if (line->hidden)
        text_format(out, " [+%u]", line->hidden);
}

static void print_legend(text *out, const narrator *voice, bool is_wanted) {
    if (!is_wanted && voice->named.count > SHORT_LEGEND) {
        text_add(out,
                 "$N is a subterm that its line leaves unchanged; an opened line defines it.\n");
        return;
    }
    EACH(i, voice->named) {
        text_format(out, "%s $%u = ", i ? "     " : "where", i + 1);
        term_print(out, &voice->terms, voice->run->target, voice->named.items[i],
                   voice->columns - WIDEST_HEAD / 2);
        text_add(out, "\n");
    }
}

void outline_print(text *out, const outline *laid, const explanation *story, const exploration *run,
                   uint32_t columns, bool with_legend) {
    narrator voice = {
        .story = story, .run = run, .columns = GREATER(columns, WIDEST_HEAD + 2 + LEAST_ROOM)};
    text head = {0};
    uint32_t width = 0;
    EACH(i, laid->lines) {
        head.count = 0;
        print_head(&head, &voice, &laid->lines.items[i]);
        width = LESSER(GREATER(width, head.count), WIDEST_HEAD);
    }
    uint32_t room = laid->lines.count == 1 ? ROOM_ALONE : voice.columns - width - 2;
    EACH(i, laid->lines) {
        head.count = 0;
        print_head(&head, &voice, &laid->lines.items[i]);
        text_format(out, "%-*s  ", (int)width, text_string(&head));
        print_terms(out, &voice, &story->links.items[laid->lines.items[i].link], room);
        text_add(out, "\n");
    }
    if (laid->hidden)
        text_format(out, "and %u more line%s\n", laid->hidden, plural(laid->hidden));
    print_legend(out, &voice, with_legend);
    term_store_free(&voice.terms);
    array_free(&voice.named, &head);
}
