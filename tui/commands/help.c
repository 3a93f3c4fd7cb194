/* The command `help`. */
#include "tui/commands/help.h"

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
    reply_say(out, "'help NAME' says more. 'set' lists the options and 'view' the views.");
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

bool run_help(session *shell, const arguments *given, reply *out) {
    (void)shell;
    if (!given->words.count) {
        list_commands(out);
        return true;
    }
    failure unused;
    const command *row = command_named(given->words.items[0], &out->error);
    const option_info *option = option_named(given->words.items[0], &unused);
    if (row)
        describe_command(out, row);
    else if (option)
        describe_option(out, option);
    return row || option;
}
