/* The part of outline.h that puts the lines into words. */
#include "engine/services/debugger/outline.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/names.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/sketch.h"

enum {
    LEAST_ROOM = 40, /* for the two terms of a line */
    WIDEST_HEAD = 36,
    DEEPEST_INDENT = 6,
    SHORT_TERM = 5,     /* in parts: one that is quicker read than looked up */
    DEFINED_NAMES = 40, /* of the screen's, which its views define too */
};

typedef struct {
    const explanation *story;
    const exploration *run;
    term_store terms; /* the story's, and the parts of them that are shown */
    outline_table outlines;
    term_cone sides[2]; /* of the line in hand */
    uint32_t columns;
    term_id elision; /* stands for the columns of a row that are above the bit in question */
    id_list numbers; /* terms: $1 is the first */
    bool gives_numbers;
    id_list to_define;
    ARRAY(uint8_t) mentions; /* by term */
    ARRAY(uint8_t) uses;     /* by term, in the line that is opened: 0, 1, or 2 for more */
} narrator;

enum { MENTIONED = 1, MENTIONED_WHOLE };

static void mention(narrator *voice, term_id term, uint8_t how) {
    array_resize(&voice->mentions, voice->terms.entries.count);
    if (!voice->mentions.items[term])
        array_push(&voice->to_define, term);
    voice->mentions.items[term] = GREATER(voice->mentions.items[term], how);
}

/* Those of the lines that are shown at first count up from 1. Any other goes by its place in the
 * story. */
static uint32_t number_of(narrator *voice, term_id term) {
    EACH(i, voice->numbers)
        if (voice->numbers.items[i] == term)
            return i + 1;
    if (voice->gives_numbers)
        array_push(&voice->numbers, term);
    return voice->numbers.count + (voice->gives_numbers ? 0 : 1 + term);
}

static bool print_screen_name(narrator *voice, term_id term, text *out, bool is_trial) {
    uint32_t start = out->count;
    if (port_name_print(out, voice->run->target, &voice->terms, term))
        return true;
    if (term_name_print(out, voice->run->target, &voice->terms, &voice->outlines, term) !=
        NAME_PROPER) {
        out->count = start;
        return false;
    }
    if (!is_trial)
        mention(voice, term, MENTIONED);
    return true;
}

static bool is_unchanged(const narrator *voice, term_id term) {
    return term_cone_position(&voice->sides[0], term) != NO_TERM &&
           term_cone_position(&voice->sides[1], term) != NO_TERM;
}

static name_rank name_subterm(void *context, term_id term, text *out, bool is_trial) {
    narrator *voice = context;
    if (term == voice->elision) {
        text_add(out, "...");
        return NAME_PROPER;
    }
    if (print_screen_name(voice, term, out, is_trial))
        return NAME_PROPER;
    if (!is_unchanged(voice, term))
        return NAME_NONE;
    /* Every number takes the same room on trial, so that a line is the same however it is reached.
     */
    text_format(out, "$%u", is_trial ? 100 : number_of(voice, term));
    if (!is_trial)
        mention(voice, term, MENTIONED);
    return NAME_SHORT;
}

/* How many parts a term has, up to one more than `most`. */
static uint32_t count_parts(const term_store *terms, term_id term, uint32_t most) {
    id_span operands = term_children(terms, term);
    uint32_t count = 1;
    for (uint32_t i = 0; i < operands.count && count <= most; i++)
        count += count_parts(terms, operands.items[i], most - count);
    return count;
}

/* Leaves nothing out. A long subterm that occurs more than once is abbreviated. */
static void print_whole(text *out, narrator *voice, term_id term, bool is_root) {
    symbol label = term_symbol(&voice->terms, term);
    if (!is_root && !is_leaf(label) && print_screen_name(voice, term, out, false))
        return;
    if (!is_root && voice->uses.items[term] > 1 &&
        count_parts(&voice->terms, term, SHORT_TERM) > SHORT_TERM) {
        text_format(out, "$%u", number_of(voice, term));
        mention(voice, term, MENTIONED_WHOLE);
        return;
    }
    text_add(out, is_leaf(label) ? "" : "(");
    symbol_print(out, voice->run->target, label);
    id_span operands = term_children(&voice->terms, term);
    EACH(i, operands) {
        text_add(out, " ");
        print_whole(out, voice, operands.items[i], false);
    }
    text_add(out, is_leaf(label) ? "" : ")");
}

static void print_whole_line(text *out, narrator *voice, const chain_link *link) {
    term_cone cone = {0};
    term_cone_add(&cone, &voice->terms, link->from);
    term_cone_add(&cone, &voice->terms, link->to);
    array_resize(&voice->uses, voice->terms.entries.count);
    voice->uses.items[link->from] = voice->uses.items[link->to] = 1;
    EACH(at, cone.order) {
        id_span operands = term_children(&voice->terms, cone.order.items[at]);
        EACH(i, operands)
            if (voice->uses.items[operands.items[i]] < 2)
                voice->uses.items[operands.items[i]]++;
    }
    term_cone_free(&cone);
    print_whole(out, voice, link->from, true);
    text_add(out, " => ");
    print_whole(out, voice, link->to, true);
}

static term_id without_trunc(const term_store *terms, term_id term) {
    return term_symbol(terms, term) == OP_TRUNC ? term_children(terms, term).items[1] : term;
}

/* An array is too large for a line, so it is shown without what its two sides have in common. */
static void keep_changed_part(text *out, term_store *terms, term_id ends[2], uint32_t columns) {
    term_id inner[2] = {without_trunc(terms, ends[0]), without_trunc(terms, ends[1])};
    if (inner[0] == inner[1])
        return;
    memcpy(ends, inner, sizeof inner);
    if (term_symbol(terms, ends[0]) == OP_ROW && term_symbol(terms, ends[1]) == OP_ROW)
        keep_changed_columns(out, terms, ends, columns ? columns : UINT32_MAX);
}

static bool is_shown_whole(const narrator *voice, const chain_link *link) {
    const rulebook *book = &voice->run->rules;
    return link->kind == LINK_SPLIT || (link->kind == LINK_RULE && link->cause.rule < book->count &&
                                        book->items[link->cause.rule]->syntax);
}

static term_id without_high_columns(narrator *voice, term_id row) {
    id_span columns = term_children(&voice->terms, row);
    uint32_t kept = voice->story->columns;
    if (term_symbol(&voice->terms, row) != OP_ROW || !kept || columns.count <= kept)
        return row;
    id_list low = {0};
    array_push(&low, voice->elision);
    array_append(&low, ((id_span){columns.items + columns.count - kept, kept}));
    row = term_make(&voice->terms, OP_ROW, SPAN_OF(low));
    array_free(&low);
    return row;
}

static void print_terms(text *out, narrator *voice, const chain_link *link, uint32_t room) {
    term_store *terms = &voice->terms;
    term_id ends[2] = {link->from, link->to};
    uint32_t start = out->count;
    if (!voice->run->settings.plain && !is_shown_whole(voice, link))
        keep_changed_part(out, terms, ends, voice->story->columns);
    for (int side = 0; side < 2 && (link->kind == LINK_SPLIT || !is_shown_whole(voice, link));
         side++)
        ends[side] = without_high_columns(voice, ends[side]);
    term_cone_add(&voice->sides[0], terms, ends[0]);
    term_cone_add(&voice->sides[1], terms, ends[1]);
    sketch_terms(out, &(sketch_source){terms, voice->run->target, name_subterm, NULL, voice},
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

static void print_legend(text *out, narrator *voice) {
    uint32_t screen_names = 0, lines = 0;
    EACH(i, voice->to_define) {
        term_id term = voice->to_define.items[i];
        uint32_t start = out->count;
        text_add(out, lines ? "      " : "where ");
        if (!print_screen_name(voice, term, out, true)) {
            text_format(out, "$%u", number_of(voice, term));
        } else if (++screen_names > DEFINED_NAMES) {
            out->count = start;
            continue;
        }
        text_add(out, " = ");
        if (voice->mentions.items[term] == MENTIONED_WHOLE)
            print_whole(out, voice, term, true);
        else
            sketch_terms(
                out, &(sketch_source){&voice->terms, voice->run->target, name_subterm, NULL, voice},
                SPAN(term), voice->columns - WIDEST_HEAD / 2);
        text_add(out, "\n");
        lines++;
    }
    if (screen_names > DEFINED_NAMES)
        text_add(out, "      and the other names are those of the array and circuit views\n");
}

static void print_lines(text *out, const outline *laid, narrator *voice) {
    text head = {0};
    uint32_t width = 0;
    EACH(i, laid->lines) {
        head.count = 0;
        print_head(&head, voice, &laid->lines.items[i]);
        width = LESSER(GREATER(width, head.count), WIDEST_HEAD);
    }
    EACH(i, laid->lines) {
        const chain_link *link = &voice->story->links.items[laid->lines.items[i].link];
        head.count = 0;
        print_head(&head, voice, &laid->lines.items[i]);
        text_format(out, "%-*s  ", (int)width, text_string(&head));
        if (laid->is_opened && !i)
            print_whole_line(out, voice, link);
        else
            print_terms(out, voice, link, voice->columns - width - 2);
        text_add(out, "\n");
    }
    if (laid->hidden)
        text_format(out, "and %u more line%s\n", laid->hidden, plural(laid->hidden));
    array_free(&head);
}

static void give_out_numbers(narrator *voice) {
    outline first;
    text unseen = {0};
    failure never;
    outline_make(voice->story, NULL, false, &first, &never);
    voice->gives_numbers = true;
    print_lines(&unseen, &first, voice);
    voice->gives_numbers = false;
    array_free(&unseen, &voice->to_define, &voice->mentions);
    outline_free(&first);
}

void outline_print(text *out, const outline *laid, const explanation *story, const exploration *run,
                   uint32_t columns) {
    narrator voice = {
        .story = story, .run = run, .columns = GREATER(columns, WIDEST_HEAD + 2 + LEAST_ROOM)};
    EACH(term, story->terms.entries)
        term_make(&voice.terms, term_symbol(&story->terms, term),
                  term_children(&story->terms, term));
    voice.elision = term_make(&voice.terms, OP_SUM, EMPTY_SPAN);
    give_out_numbers(&voice);
    print_lines(out, laid, &voice);
    print_legend(out, &voice);
    term_store_free(&voice.terms);
    array_free(&voice.numbers, &voice.to_define, &voice.mentions, &voice.uses);
    array_free(&voice.outlines);
}
