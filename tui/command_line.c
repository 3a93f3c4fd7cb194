#include "tui/command_line.h"

#include "engine/base/file.h"

#include <getopt.h>
#include <unistd.h>

static const flag_info flags[FLAG_COUNT] = {
    [FLAG_OUTPUT] = {"output", 'o', false, "FILE",
                     "run to the end, check the circuit and write it, with no screen"},
    [FLAG_COMMANDS] = {"commands", 'c', true, "'CMD; CMD'",
                       "run commands with no screen, stopping at the first error; before -o"},
    [FLAG_SCRIPT] = {"file", 'f', true, "SCRIPT", "the same, for the commands in a file"},
    [FLAG_JSON] = {"json", 0, true, NULL,
                   "print one JSON object per command; -o ends by printing status"},
    [FLAG_SET] = {"set", 0, true, "NAME=VALUE", "set an option, as the set command does"},
    [FLAG_RULES] = {"rules", 0, true, "FILE", "add rules to the built-in ones"},
    [FLAG_PLAIN] =
        {"plain", 0, true, NULL,
         "textbook equality saturation, in any language: only the loaded rules, with no analysis, operand "
         "sorting, scheduler, default limits or phases"},
    [FLAG_TOP] = {"top", 0, false, "MODULE", "the Verilog module to read"},
    [FLAG_INCLUDE] = {"include", 'I', true, "DIR", "a folder to look in for included files"},
    [FLAG_DEFINE] = {"define", 'D', true, "NAME[=VALUE]", "define a Verilog macro"},
    [FLAG_PARAMETER] = {"parameter", 'G', true, "NAME=NUMBER",
                        "set a parameter of the top module, to a number or a \"string\""},
    [FLAG_FILE_LIST] = {"file-list", 'F', true, "LIST",
                        "a list of Verilog files, +incdir+ and +define+"},
    [FLAG_LIBERTY] = {"liberty", 0, true, "FILE",
                      "the cell library to optimise for; repeat it for one in parts"},
    [FLAG_MAP] = {"map", 0, true, NULL, "go on into the library's cells, and write those"},
    [FLAG_GENERATE] =
        {"generate", 0, false, "KIND",
         "print the man page (man), the bash completion (bash) or the manual's tables "
         "(markdown)"},
    [FLAG_HELP] = {"help", 'h', true, NULL, "print this summary"},
    [FLAG_VERSION] = {"version", 0, true, NULL, "print the version"},
};

enum {
    OPERAND = 1,      /* what getopt returns for a word that is no option */
    FIRST_LONG = 256, /* and, plus its id, for a long one */
};

const flag_info *flag_of(flag_id id) {
    return &flags[id];
}

void flag_synopsis(text *out, flag_id id) {
    if (flags[id].letter)
        text_format(out, "-%c, ", flags[id].letter);
    text_format(out, "--%s", flags[id].name);
    if (flags[id].argument)
        text_format(out, " %s", flags[id].argument);
}

static flag_id flag_coded(int code) {
    flag_id id = 0;
    while (id < FLAG_COUNT && code != FIRST_LONG + (int)id && (!code || code != flags[id].letter))
        id++;
    return id;
}

static bool refuse_flag(const char *typed, failure *error) {
    flag_id known = flag_coded(optopt);
    if (known < FLAG_COUNT)
        return fail(error, FAILURE_INPUT, "%s takes %s", typed,
                    flags[known].argument ? flags[known].argument : "no value");
    suggestion guess = {.typed = typed + strspn(typed, "-")};
    for (flag_id id = 0; id < FLAG_COUNT; id++)
        suggestion_consider(&guess, flags[id].name);
    if (guess.nearest && strlen(guess.typed) > 1)
        return fail(error, FAILURE_INPUT, "there is no option %s; did you mean --%s?", typed,
                    guess.nearest);
    return fail(error, FAILURE_INPUT, "there is no option %s", typed);
}

static bool take_flag(command_line *out, flag_id id, failure *error) {
    if (out->last[id] && !flags[id].repeats)
        return fail(error, FAILURE_INPUT, "--%s is given twice; give it once", flags[id].name);
    out->last[id] = optarg ? optarg : "";
    array_push(&out->uses, (flag_use){id, out->last[id]});
    return true;
}

static void take_design(command_line *out, const char *typed) {
    array_push(&out->uses, (flag_use){FLAG_COUNT, typed});
}

/* A file such as `-fir.v` is a design, though it looks like an option. */
static bool is_dashed_design(const char *typed) {
    static const char *const extensions[] = {".v", ".sv", ".expr", ".json"};
    for (uint32_t index = 0; index < COUNT_OF(extensions); index++)
        if (*typed == '-' && file_has_extension(typed, extensions[index]))
            return access(typed, F_OK) == 0;
    return false;
}

static bool read_words(int count, char **words, const char *letters, const struct option *names,
                       command_line *out, failure *error) {
    bool read = true;
    while (read && optind < count) {
        const char *typed = words[optind];
        if (is_dashed_design(typed)) {
            take_design(out, words[optind++]);
            continue;
        }
        int code = getopt_long(count, words, letters, names, NULL);
        if (code < 0)
            break;
        if (code == OPERAND)
            take_design(out, typed);
        else if (flag_coded(code) < FLAG_COUNT)
            read = take_flag(out, flag_coded(code), error);
        else
            read = refuse_flag(typed, error);
    }
    while (read && optind < count)
        take_design(out, words[optind++]);
    return read;
}

bool command_line_read(int count, char **words, command_line *out, failure *error) {
    struct option names[FLAG_COUNT + 1] = {0};
    text letters = {0};
    text_add(&letters, "-:");
    for (flag_id id = 0; id < FLAG_COUNT; id++) {
        bool takes_value = flags[id].argument != NULL;
        names[id] = (struct option){flags[id].name, takes_value, NULL, FIRST_LONG + (int)id};
        if (flags[id].letter)
            text_format(&letters, "%c%s", flags[id].letter, takes_value ? ":" : "");
    }
    bool read = read_words(count, words, text_string(&letters), names, out, error);
    array_free(&letters);
    return read;
}
