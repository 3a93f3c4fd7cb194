#include "tui/manual.h"

#include "engine/optimult.h"
#include "tui/command_line.h"
#include "tui/commands/help.h"

static const char man_template[] = {
#include "tui/optimult.1.in.inc"
};

static const char bash_template[] = {
#include "tui/optimult.bash.in.inc"
};

enum { FLAG_HELP_COLUMN = 29 };

/* Describes row `index` of a table, or returns false past its end. */
typedef bool describer(uint32_t index, text *term, text *meaning);
typedef void formatter(text *out, const char *term, const char *meaning);

static bool describe_flag(uint32_t index, text *term, text *meaning) {
    if (index >= FLAG_COUNT)
        return false;
    flag_synopsis(term, index);
    text_add(meaning, flag_of(index)->help);
    return true;
}

static bool describe_command(uint32_t index, text *term, text *meaning) {
    if (index >= command_count())
        return false;
    const command *row = command_at(index);
    command_synopsis(term, row);
    text_add(meaning, row->summary);
    if (row->key)
        text_format(meaning, " (key `%c`)", row->key);
    text_format(meaning, ".%s%s", *row->details ? " " : "", row->details);
    return true;
}

static bool describe_option(uint32_t index, text *term, text *meaning) {
    if (index >= option_count())
        return false;
    const option_info *option = option_at(index);
    text_add(term, option->name);
    text_format(meaning, "%s. Takes ", option->help);
    option_values(meaning, option);
    text_format(meaning, "; starts as `%s`.", option_initial(option));
    return true;
}

static bool describe_view(uint32_t index, text *term, text *meaning) {
    if (index >= view_count())
        return false;
    text_add(term, view_at(index)->name);
    text_add(meaning, view_at(index)->summary);
    return true;
}

/* Each spelling of a flag, and what it takes. */
static bool describe_spellings(uint32_t index, text *term, text *meaning) {
    if (index >= 2 * FLAG_COUNT)
        return false;
    const flag_info *flag = flag_of(index / 2);
    if (index % 2)
        text_format(term, "--%s", flag->name);
    else if (flag->letter)
        text_format(term, "-%c", flag->letter);
    text_add(meaning, flag->argument ? flag->argument : "");
    return true;
}

static bool describe_option_words(uint32_t index, text *term, text *meaning) {
    if (index >= option_count())
        return false;
    const option_info *option = option_at(index);
    text_add(term, option->name);
    for (const char *const *choice = option->words; *choice; choice++)
        text_format(meaning, "%s%s", meaning->count ? " " : "", *choice);
    return true;
}

static bool describe_command_name(uint32_t index, text *term, text *meaning) {
    (void)meaning;
    if (index < command_count())
        text_add(term, command_at(index)->name);
    return index < command_count();
}

static void add_table(text *out, describer *describe, formatter *format) {
    text term = {0}, meaning = {0};
    for (uint32_t index = 0; describe(index, &term, &meaning); index++) {
        if (term.count)
            format(out, text_string(&term), text_string(&meaning));
        term.count = meaning.count = 0;
    }
    array_free(&term, &meaning);
}

static void format_usage(text *out, const char *term, const char *meaning) {
    help_row(out, term, FLAG_HELP_COLUMN, meaning);
}

/* Backquotes become bold type. */
static void add_roff(text *out, const char *string) {
    for (bool bold = false; *string; string++) {
        if (*string == '`')
            text_add(out, (bold = !bold) ? "\\fB" : "\\fR");
        else if (*string == '\'')
            text_add(out, "\\(aq");
        else
            text_format(out, "%s%c", *string == '-' || *string == '\\' ? "\\" : "", *string);
    }
}

static void format_roff(text *out, const char *term, const char *meaning) {
    text_add(out, ".TP\n\\fB");
    add_roff(out, term);
    text_add(out, "\\fR\n\\&");
    add_roff(out, meaning);
    text_add(out, "\n");
}

static void add_cell(text *out, const char *string) {
    for (; *string; string++)
        text_format(out, "%s%c", *string == '|' ? "\\" : "", *string);
}

static void format_markdown(text *out, const char *term, const char *meaning) {
    text_add(out, "| `");
    add_cell(out, term);
    text_add(out, "` | ");
    add_cell(out, meaning);
    text_add(out, " |\n");
}

static void format_bash(text *out, const char *term, const char *meaning) {
    text_format(out, "        [%s]=\"%s\"\n", term, meaning);
}

/* Copies a template, in which a line such as @COMMANDS@ stands for a table. */
static void fill_in(text *out, const char *template, formatter *format) {
    static const struct {
        const char *mark;
        describer *describe;
    } tables[] = {
        {"@FLAGS@\n", describe_flag},          {"@COMMANDS@\n", describe_command},
        {"@OPTIONS@\n", describe_option},      {"@VIEWS@\n", describe_view},
        {"@SPELLINGS@\n", describe_spellings}, {"@OPTION_WORDS@\n", describe_option_words},
        {"@NAMES@\n", describe_command_name},
    };
    for (size_t length; *template; template += length) {
        length = strcspn(template, "\n") + 1;
        uint32_t table = 0;
        while (table < COUNT_OF(tables) && strncmp(template, tables[table].mark, length) != 0)
            table++;
        if (table < COUNT_OF(tables))
            add_table(out, tables[table].describe, format);
        else
            text_add_bytes(out, template, length);
    }
}

void manual_usage(text *out) {
    fill_in(out,
            "Usage: optimult [OPTION]... [DESIGN]...\n"
            "Designs fast multipliers and squarers by e-graph rewriting, and lets you watch.\n\n"
            "DESIGN is a name (umul8, umul8x12, smul8, usqr6, ssqr6, mac8), Verilog files\n"
            "(.v, .sv), a term file (.expr) or a saved exploration (.json). With no option\n"
            "the explorer opens, or commands are read from a file or pipe on standard input.\n\n"
            "@FLAGS@\n"
            "\nExamples:\n"
            "  optimult usqr3                 step through a 3-bit squarer on the screen\n"
            "  optimult umul8 -o umul8.v      write a checked 8 by 8 multiplier\n"
            "  optimult -c 'help; set'        list the commands and the options\n\n"
            "Exit status: 0 done, 1 a check failed, 2 bad usage or input, 130 interrupted.\n",
            format_usage);
}

bool manual_generate(text *out, const char *kind, failure *error) {
    if (strcmp(kind, "man") == 0) {
        text_add(out, ".TH OPTIMULT 1 \"\" \"optimult " OPTIMULT_VERSION "\" \"User Commands\"\n");
        fill_in(out, man_template, format_roff);
    } else if (strcmp(kind, "bash") == 0) {
        fill_in(out, bash_template, format_bash);
    } else if (strcmp(kind, "markdown") == 0) {
        fill_in(out,
                "### Command line\n\n| Flag | Meaning |\n|---|---|\n@FLAGS@\n"
                "\n### Commands\n\n| Command | Meaning |\n|---|---|\n@COMMANDS@\n"
                "\n### Options\n\n| Option | Meaning |\n|---|---|\n@OPTIONS@\n",
                format_markdown);
    } else {
        return fail(error, FAILURE_INPUT, "--generate takes man, bash or markdown");
    }
    return true;
}
