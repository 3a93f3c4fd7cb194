/* The command `help`. */
#include "tui/commands/help.h"

#include "tui/commands/glossary.h"
#include "tui/commands/handlers.h"

enum { HELP_WIDTH = 79, SUMMARY_COLUMN = 26 };

void command_synopsis(text *out, const command *row) {
    text_format(out, "%s%s%s", row->name, *row->usage ? " " : "", row->usage);
}

void option_values(text *out, const option_info *option) {
    uint32_t start = out->count;
    if (option->kind == OPTION_TEXT)
        text_add(out, "text");
    else if (option->kind == OPTION_NUMBER)
        text_format(out, "%d to %d", option->least, option->most);
    else if (option->kind == OPTION_HUNDREDTHS)
        text_format(out, "%g to %g", option->least / 100.0, option->most / 100.0);
    for (const char *const *choice = option->words; *choice; choice++)
        text_format(out, "%s%s", out->count == start ? "" : choice[1] ? ", " : " or ", *choice);
}

const char *option_initial(const option_info *option) {
    return *option->initial ? option->initial : "none";
}

void help_row(text *out, const char *left, uint32_t indent, const char *right) {
    size_t column = *left ? strlen(left) + 2 : 0;
    text_format(out, "%s%s", *left ? "  " : "", left);
    bool breaks = *left && column + 2 > indent;
    while (*right) {
        size_t length = strcspn(right, " ");
        if (breaks || (column > indent && column + 1 + length > HELP_WIDTH)) {
            text_add(out, "\n");
            column = 0;
        }
        size_t gap = column < indent ? indent - column : column > 0;
        text_format(out, "%*s%.*s", (int)gap, "", (int)length, right);
        column += gap + length;
        right += length + strspn(right + length, " ");
        breaks = false;
    }
    text_add(out, "\n");
}

static json_t *command_fields(const command *row) {
    return json_pack("{ss ss so ss ss}", "name", row->name, "usage", row->usage, "key",
                     row->key ? json_stringn(&row->key, 1) : json_null(), "summary", row->summary,
                     "details", row->details);
}

static void list_commands(reply *out) {
    json_t *rows = json_array();
    reply_set(out, "commands", rows);
    reply_say(out, "Commands, with their keys on the screen:");
    for (uint32_t index = 0; index < command_count(); index++) {
        const command *row = command_at(index);
        text left = {0};
        text_format(&left, "%c ", row->key ? row->key : ' ');
        command_synopsis(&left, row);
        help_row(&out->message, text_string(&left), SUMMARY_COLUMN, row->summary);
        array_free(&left);
        json_push(rows, command_fields(row));
    }
    reply_say(
        out,
        "'help WORD' says more of a command, or explains any term on the screen.\n'set' lists the options and 'view' the views.");
}

static void describe_command(reply *out, const command *row) {
    command_synopsis(&out->message, row);
    if (row->key)
        text_format(&out->message, "  (key %c)", row->key);
    reply_say(out, ": %s", row->summary);
    if (*row->details)
        help_row(&out->message, "", 2, row->details);
    json_t *fields = command_fields(row);
    json_object_update(out->fields, fields);
    json_decref(fields);
}

static void describe_option(reply *out, const option_info *option) {
    text values = {0};
    option_values(&values, option);
    reply_say(out, "set %s VALUE: %s", option->name, option->help);
    reply_say(out, "  It takes %s, and starts as %s.", text_string(&values),
              option_initial(option));
    reply_set(out, "name", json_string(option->name));
    reply_set(out, "summary", json_string(option->help));
    reply_set(out, "values", json_string(text_string(&values)));
    reply_set(out, "default", json_string(option_initial(option)));
    array_free(&values);
}

static void list_terms(reply *out) {
    json_t *names = json_array();
    text line = {0};
    for (uint32_t index = 0; index < glossary_count(); index++) {
        text_format(&line, "%s%s", index ? ", " : "", glossary_at(index)->words[0]);
        json_push(names, json_string(glossary_at(index)->words[0]));
    }
    reply_set(out, "words", names);
    reply_say(out, "'help WORD' explains each of these:");
    help_row(&out->message, "", 2, text_string(&line));
    array_free(&line);
}

static void describe_meaning(reply *out, const char *lead, const char *name, const char *meaning) {
    text line = {0};
    text_format(&line, "%s%s: %s", lead, name, meaning);
    help_row(&out->message, "", 0, text_string(&line));
    if (!json_object_get(out->fields, "meaning")) {
        reply_set(out, "name", json_text(name));
        reply_set(out, "meaning", json_text(meaning));
    }
    array_free(&line);
}

static bool refuse_word(const char *typed, failure *error) {
    suggestion guess = {.typed = typed};
    for (uint32_t index = 0; index < command_count(); index++)
        suggestion_consider(&guess, command_at(index)->name);
    for (uint32_t index = 0; index < option_count(); index++)
        suggestion_consider(&guess, option_at(index)->name);
    for (uint32_t index = 0; index < glossary_count(); index++)
        suggestion_consider(&guess, glossary_at(index)->words[0]);
    if (guess.nearest)
        return fail(error, FAILURE_INPUT, "there is no help on '%s'; did you mean '%s'?", typed,
                    guess.nearest);
    return fail(
        error, FAILURE_INPUT,
        "there is no help on '%.60s'; 'help' lists the commands, and 'help words' the terms",
        typed);
}

/* One word may be a term, a view and a command, and gets all that it is. */
static bool describe_word(session *shell, const char *typed, reply *out) {
    failure unused;
    const glossary_entry *term = glossary_find(typed);
    const view *shown = view_named(typed, &unused);
    const rule *entry = rulebook_find(session_rules(shell), typed, &unused);
    const command *row = command_named(typed, &unused);
    const option_info *option = option_named(typed, &unused);
    if (term)
        describe_meaning(out, "", term->words[0], term->meaning);
    if (shown)
        describe_meaning(out, "view ", shown->name, shown->summary);
    if (entry) {
        describe_meaning(out, "rule ", entry->name,
                         *entry->summary ? entry->summary : "one of your own");
        help_row(&out->message, "", 2, entry->definition);
    }
    if (row)
        describe_command(out, row);
    else if (option)
        describe_option(out, option);
    return term || shown || entry || row || option || refuse_word(typed, &out->error);
}

bool run_help(session *shell, const arguments *given, reply *out) {
    text typed = {0};
    string_list_join(&typed, &given->words, 0);
    bool is_known = true;
    if (!given->words.count)
        list_commands(out);
    else if (!strcmp(text_string(&typed), "words"))
        list_terms(out);
    else
        is_known = describe_word(shell, text_string(&typed), out);
    array_free(&typed);
    return is_known;
}
