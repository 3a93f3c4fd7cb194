/* Completes the last word of an unfinished command, from the tables. */
#include "tui/commands/command.h"
#include "tui/lessons/catalogue.h"

#include "engine/base/strings.h"
#include "tui/commands/glossary.h"
#include "tui/commands/handlers.h"
#include "tui/commands/script.h"
#include "views/array/diagram.h"

typedef struct {
    const char *prefix;
    string_list *found;
} completion;

static void offer(const completion *typed, const char *candidate) {
    if (strncmp(candidate, typed->prefix, strlen(typed->prefix)) == 0 &&
        !string_list_has(typed->found, candidate))
        string_list_add(typed->found, candidate);
}

static void offer_all(const completion *typed, const char *const *candidates) {
    while (*candidates)
        offer(typed, *candidates++);
}

static void offer_commands(const completion *typed) {
    for (uint32_t index = 0; index < command_count(); index++)
        offer(typed, command_at(index)->name);
}

static void offer_options(const completion *typed) {
    for (uint32_t index = 0; index < option_count(); index++)
        offer(typed, option_at(index)->name);
}

static void offer_rules(const completion *typed, const exploration *run) {
    for (uint32_t id = 0; run && id < exploration_rules(run)->count; id++)
        if (!exploration_rules(run)->items[id]->retired)
            offer(typed, exploration_rules(run)->items[id]->name);
}

static void offer_adders(const completion *typed, const exploration *run) {
    offer_all(typed, WORDS("fa", "ha"));
    for (uint32_t id = 0; run && id < exploration_rules(run)->count; id++)
        if (exploration_rules(run)->items[id]->cell && !exploration_rules(run)->items[id]->retired)
            offer(typed, exploration_rules(run)->items[id]->name);
}

/* With `are_free`, only those that no adder has taken. */
static void offer_dots(const completion *typed, session *shell, bool are_free) {
    if (!shell->run || exploration_is_plain(shell->run))
        return;
    const diagram_set *set = diagrams_of(shell->run, &shell->views);
    EACH(array, set->arrays)
        EACH(at, set->arrays.items[array].dots)
            if (!are_free || set->arrays.items[array].dots.items[at].taker == NO_ID)
                offer(typed, set->arrays.items[array].dots.items[at].name.string);
}

static void offer_lessons(const completion *typed) {
    string_list names = {0};
    catalogue_names(&names);
    lesson_verbs(&names);
    EACH(index, names)
        offer(typed, names.items[index]);
    string_list_free(&names);
}

static void offer_terms(const completion *typed) {
    for (uint32_t index = 0; index < glossary_count(); index++)
        offer(typed, glossary_at(index)->words[0]);
}

static void offer_views(const completion *typed) {
    for (uint32_t index = 0; index < view_count(); index++)
        offer(typed, view_at(index)->name);
}

/* These return whether a file's name would do too. */

static bool offer_first_argument(const completion *typed, session *shell, argument_kind kind) {
    if (kind == TAKES_DESIGN)
        offer_all(typed, WORDS("mac8", "smul8", "ssqr6", "umul4", "umul8", "usqr3", "usqr6"));
    if (kind == TAKES_COMMAND)
        offer_commands(typed);
    if (kind == TAKES_OPTION || (kind == TAKES_COMMAND && !typed->found->count))
        offer_options(typed);
    if (kind == TAKES_COMMAND && !typed->found->count)
        offer_terms(typed);
    if (kind == TAKES_RULE)
        offer_rules(typed, shell->run);
    if (kind == TAKES_ADDER)
        offer_adders(typed, shell->run);
    if (kind == TAKES_TERM)
        offer_dots(typed, shell, false);
    if (kind == TAKES_VIEW)
        offer_views(typed);
    if (kind == TAKES_LESSON)
        offer_lessons(typed);
    if (kind == TAKES_EXTENT)
        offer_all(typed, WORDS("phase", "round"));
    return kind == TAKES_FILE || kind == TAKES_DESIGN || kind == TAKES_LESSON;
}

static bool offer_later_argument(const completion *typed, session *shell, const command *row,
                                 const char *previous) {
    failure unused;
    const option_info *option = row->takes == TAKES_OPTION ? option_named(previous, &unused) : NULL;
    if (option)
        offer_all(typed, option->words);
    if (row->takes == TAKES_ADDER || row->takes == TAKES_TERM)
        offer_dots(typed, shell, row->takes == TAKES_ADDER);
    if (row->takes == TAKES_RULE && row->most == ANY_COUNT)
        offer_rules(typed, shell->run);
    if (strcmp(row->name, "apply") == 0 && strcmp(previous, "match") != 0)
        offer(typed, "match");
    if (row->takes == TAKES_VIEW && strcmp(previous, "classes") == 0)
        offer_all(typed, WORDS("all", "only", "sort"));
    if (row->takes == TAKES_VIEW && strcmp(previous, "sort") == 0)
        offer_all(typed, WORDS("delay", "id", "parents", "size"));
    return (option && option->kind == OPTION_TEXT) || row->run == run_mark;
}

static bool offer_for(session *shell, const statement *last, string_list *out) {
    if (!last->name || (last->ends_in_word && !last->words.count)) {
        offer_commands(&(completion){last->name ? last->name : "", out});
        return false;
    }
    failure unused;
    const command *row = command_named(last->name, &unused);
    uint32_t position = last->words.count - last->ends_in_word;
    if (!row || position >= row->most)
        return false;
    completion typed = {last->ends_in_word ? array_last(&last->words) : "", out};
    return position ? offer_later_argument(&typed, shell, row, last->words.items[position - 1])
                    : offer_first_argument(&typed, shell, row->takes);
}

static int alphabetical(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

bool commands_complete(session *shell, const char *line, string_list *out) {
    script_reader reader = {line, 1};
    statement last = script_next(&reader);
    while (!last.is_last) {
        statement_free(&last);
        last = script_next(&reader);
    }
    bool takes_file = offer_for(shell, &last, out);
    statement_free(&last);
    array_sort(out, alphabetical);
    return takes_file;
}
