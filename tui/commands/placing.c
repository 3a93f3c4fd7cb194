/* The commands `place` and `unpin`. */
#include "tui/commands/handlers.h"

#include "engine/services/debugger/matches.h"
#include "engine/services/debugger/subject.h"
#include "tui/commands/status.h"
#include "tui/commands/stepping.h"
#include "views/array/placing.h"
#include "views/view.h"

#include <strings.h>

enum { OPENING_STEPS = 8 };

typedef struct {
    const rule *kind;
    id_list bits;
    uint32_t column;     /* or NO_ID */
    uint32_t first_word; /* that names a bit */
} placing;

static const char *const short_kinds[][2] = {{"ha", "half-adder"}, {"fa", "full-adder"},
                                             {"4-2", "fast-4-2"},  {"4:2", "fast-4-2"},
                                             {"cp", "fast-4-2"},   {"compress-4-2", "fast-4-2"}};

static bool is_compressor(const rule *entry) {
    return entry && entry->cell && !entry->retired;
}

static bool fail_with_kinds(const rulebook *book, const char *problem, failure *error) {
    text kinds = {0};
    EACH(id, *book) {
        const rule *entry = book->items[id];
        if (is_compressor(entry))
            text_format(&kinds, "%s%s (%u)", kinds.count ? ", " : "",
                        !strcmp(entry->name, "half-adder")   ? "ha"
                        : !strcmp(entry->name, "full-adder") ? "fa"
                                                             : entry->name,
                        entry->cell->input_count);
    }
    failure_set(error, FAILURE_INPUT, "%s; the kinds, with their bits, are %s", problem,
                text_string(&kinds));
    array_free(&kinds);
    return false;
}

static bool read_kind(const rulebook *book, const char *typed, placing *wanted, failure *error) {
    wanted->kind = rulebook_find(book, typed, error);
    for (uint32_t at = 0; at < COUNT_OF(short_kinds) && !is_compressor(wanted->kind); at++)
        if (!strcasecmp(typed, short_kinds[at][0]))
            wanted->kind = rulebook_find(book, short_kinds[at][1], error);
    return is_compressor(wanted->kind) ||
           fail_with_kinds(book, caption_format("'%.20s' is no kind of adder", typed).string,
                           error);
}

/* The plain adder if there is one, and else the compressor that was written last. */
static bool choose_kind(const rulebook *book, placing *wanted, failure *error) {
    EACH(id, *book)
        if (is_compressor(book->items[id]) &&
            book->items[id]->cell->input_count == wanted->bits.count &&
            (!wanted->kind || wanted->bits.count > 3))
            wanted->kind = book->items[id];
    return wanted->kind ||
           fail_with_kinds(
               book,
               caption_format("no adder takes %s", figure_of(wanted->bits.count, "bit").string)
                   .string,
               error);
}

static bool read_marks(session *shell, placing *wanted, failure *error) {
    const diagram_set *set = diagrams_of(shell->run, &shell->views);
    EACH(at, shell->views.marked) {
        const dot *bit = dot_with_serial(set, shell->views.marked.items[at], NULL);
        array_push(&wanted->bits, bit->term);
        wanted->column = bit->column;
    }
    return wanted->bits.count ||
           fail(error, FAILURE_INPUT, "%s the bits, as in 'place fa p0q2 p1q1 p2q0'",
                shell->hooks.has_screen ? "mark dots in the array view with x, or name" : "name");
}

static bool read_bit(exploration *run, const char *typed, placing *wanted, failure *error) {
    term_store *terms = &exploration_design(run)->terms;
    subject named = {NO_ID, term_constant(terms, 1)};
    if (strcmp(typed, "1") != 0 && !subject_read(run, "<place>", typed, &named, error))
        return false;
    array_push(&wanted->bits, named.term);
    return true;
}

static bool read_placing(session *shell, const string_list *words, placing *wanted,
                         failure *error) {
    const rulebook *book = exploration_rules(shell->run);
    uint32_t count = words->count;
    failure unused;
    subject bit;
    bool is_kindless =
        !count || (!read_kind(book, words->items[0], wanted, error) &&
                   subject_read(shell->run, "<place>", words->items[0], &bit, &unused));
    if (is_kindless)
        wanted->kind = NULL;
    else if (!is_compressor(wanted->kind))
        return false;
    wanted->first_word = !is_kindless;
    if (count > 3 && !strcmp(words->items[count - 2], "column")) {
        count -= 2;
        if (!argument_number(array_last(words), "a column", 0, WIDTH_LIMIT, &wanted->column, error))
            return false;
    }
    for (uint32_t at = wanted->first_word; at < count; at++)
        if (!read_bit(shell->run, words->items[at], wanted, error))
            return false;
    if ((!wanted->bits.count && !read_marks(shell, wanted, error)) ||
        (is_kindless && !choose_kind(book, wanted, error)))
        return false;
    uint32_t inputs = wanted->kind->cell->input_count;
    return inputs == wanted->bits.count ||
           fail(
               error, FAILURE_INPUT, "%s takes %u bits, not %u%s", wanted->kind->name, inputs,
               wanted->bits.count,
               inputs == 5 && wanted->bits.count == 4
                   ? ": a 4:2 compressor's fifth is its carry-in, a neighbour's K or any other bit of the column"
                   : "");
}

static bool shows_preview(session *shell) {
    const diagram_set *set = diagrams_of(shell->run, &shell->views);
    bool is_preview = false;
    EACH(index, set->arrays)
        is_preview |= set->arrays.items[index].is_preview;
    return is_preview;
}

static bool has_rewrite(exploration *run, const rule *entry) {
    match_list found = {0};
    failure unused;
    if (entry && mask_has(entry->phases, exploration_now(run)->phase))
        matches_list(run, (match_question){entry->action.id, NO_ID, .most = 0}, &found, &unused);
    match_list_free(&found);
    return found.count;
}

/* The dots of a `*` are not in the e-graph until a rule has made its array. */
static bool open_products(session *shell, failure *error) {
    exploration *run = shell->run;
    const rule *opener = rulebook_find(exploration_rules(run), "and-array", error);
    for (uint32_t tries = 0; tries < OPENING_STEPS && shows_preview(shell); tries++)
        if (!(has_rewrite(run, opener)
                  ? exploration_apply(run, opener->action.id, EVERY_REWRITE, error)
                  : exploration_step(run, error)))
            return false;
    return true;
}

static bool put_in_graph(session *shell, const placing *wanted, failure *error) {
    exploration *run = shell->run;
    uint32_t start = exploration_present(run);
    rule_id kind = wanted->kind->action.id;
    if (exploration_place(run, kind, SPAN_OF(wanted->bits), wanted->column, error))
        return true;
    if (!shows_preview(shell) || cancelled(shell->cancel))
        return false;
    if (open_products(shell, error)) {
        if (exploration_place(run, kind, SPAN_OF(wanted->bits), wanted->column, error))
            return true;
        if (error->kind == FAILURE_INPUT)
            failure_set(
                error, FAILURE_INPUT,
                "these rules make another array of this *, without those bits; 'step' shows it");
    }
    failure unused;
    exploration_goto(run, start, &unused);
    return false;
}

static bool place(session *shell, const string_list *words, placing *wanted, reply *out) {
    uint32_t stranger = NO_ID;
    if (!dots_find_column(shell->run, &shell->views, SPAN_OF(wanted->bits), &wanted->column,
                          &stranger, &out->error) ||
        !before_iterations(shell, out))
        return false;
    /* Opening a product would cut off the later history, for a choice that cannot stand. */
    if ((stranger == NO_ID || !shows_preview(shell)) && put_in_graph(shell, wanted, &out->error))
        return true;
    if (stranger == NO_ID || cancelled(shell->cancel))
        return false;
    caption where = wanted->column == NO_ID ? (caption){"the array"}
                                            : caption_format("column %u", wanted->column);
    return fail(&out->error, FAILURE_INPUT,
                "%.60s is no bit of %s; 'view array' shows those that are",
                words->items[wanted->first_word + stranger], where.string);
}

bool run_place(session *shell, const arguments *given, reply *out) {
    placing wanted = {.column = NO_ID};
    bool is_placed = arrays_take_adders(shell->run, &shell->views, &out->error) &&
                     read_placing(shell, &given->words, &wanted, &out->error) &&
                     place(shell, &given->words, &wanted, out) && after_iteration(shell, out);
    array_free(&wanted.bits);
    if (!is_placed)
        return false;
    /* The screen would follow a selected bit back to its stage, away from those that are left. */
    view_deselect(&shell->views);
    say_iteration(shell, out);
    return true;
}

bool run_unpin(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    uint32_t count = exploration_now(run)->pins.count;
    if (given->words.count && strcmp(given->words.items[0], "all") != 0)
        return fail(&out->error, FAILURE_INPUT, "type 'unpin' for the last adder, or 'unpin all'");
    if (!count || moment_is_on_bits(exploration_now(run))) {
        reply_status_fields(out, run);
        reply_say(
            out,
            count ? "phase 1 is over, so nothing is pinned; go 'back' to plan without your adders"
                  : "nothing is pinned; 'place' puts an adder in the array");
        return true;
    }
    if (!before_iterations(shell, out) ||
        !exploration_unpin(run, given->words.count ? count : 1, &out->error) ||
        !after_iteration(shell, out))
        return false;
    say_iteration(shell, out);
    return true;
}
