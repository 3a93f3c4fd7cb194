#include "engine/rules/options.h"

#include "engine/base/strings.h"

#include <ctype.h>
#include <stdio.h>

#define AT(field) offsetof(options, field)

enum { MANY = 1000000000, SHAPES_RESULT = true, LEAVES_RESULT = false };

/* From OPTION_AUTO down. */
static const char *const number_words[] = {"auto", "none", "max", NULL};

// clang-format off
static const option_info table[] = {
    {"ruleset", OPTION_WORD, AT(ruleset), "full", 0, 0,
     WORDS("full", "paper", "ripple-array", "wallace", "dadda", "tree-4-2", "booth", "left-to-right"),
     SHAPES_RESULT, "the built-in rules to use: all, the paper's, or one classic architecture"},
    {"array", OPTION_WORD, AT(array), "auto", 0, 0, WORDS("auto", "and", "booth"), SHAPES_RESULT,
     "force the AND array or radix-4 Booth recoding"},
    {"adder", OPTION_WORD, AT(adder), "auto", 0, 0,
     WORDS("auto", "ripple", "sklansky", "kogge-stone", "brent-kung"), SHAPES_RESULT,
     "force a classic final adder"},
    {"delay-target", OPTION_NUMBER, AT(delay_target), "none", 0, 100000, WORDS("none"), SHAPES_RESULT,
     "find the smallest design that is at most this many gates deep"},
    {"area-limit", OPTION_HUNDREDTHS, AT(area_limit), "3", 100, 1000000, WORDS("none"), SHAPES_RESULT,
     "the most gates, as a multiple of the phase-1 design's"},
    {"apart", OPTION_WORD, AT(apart), "auto", 0, 0, WORDS("auto", "off", "on"), SHAPES_RESULT,
     "optimise each sum apart, and let no other logic grow; auto does so in a large design"},
    {"latency", OPTION_NUMBER, AT(latency), "0", 0, 64, (const char *const[]){NULL}, SHAPES_RESULT,
     "put this many ranks of registers into a combinational design, on a new input clk"},
    {"retime", OPTION_WORD, AT(retime), "off", 0, 0, WORDS("off", "on"), SHAPES_RESULT,
     "move a design's plain registers through its logic, keeping its latency"},
    {"arrival", OPTION_TEXT, AT(arrival), "", 0, 0, WORDS("none"), SHAPES_RESULT,
     "when inputs arrive, in gates or with a library in ps, by port or by bit: c=4,p[7]=90ps"},
    {"liberty", OPTION_TEXT, AT(liberty), "", 0, 0, WORDS("none"), SHAPES_RESULT,
     "the Liberty file of the cells to optimise for, or its parts between commas"},
    {"map", OPTION_WORD, AT(map), "off", 0, 0, WORDS("off", "on"), SHAPES_RESULT,
     "run phase 3, and write Verilog as the library's cells; OSU018's if liberty is none"},
    {"effort", OPTION_WORD, AT(effort), "normal", 0, 0, WORDS("low", "normal", "high"), SHAPES_RESULT,
     "how long phase 3 searches"},
    {"time-target", OPTION_HUNDREDTHS, AT(time_target), "none", 1, MANY, WORDS("none", "max"),
     SHAPES_RESULT, "with map, find the smallest design within this many ps; max, the smallest of all"},
    {"dont-use", OPTION_TEXT, AT(dont_use), "", 0, 0, WORDS("none"), SHAPES_RESULT,
     "cells to leave out, as names or globs between commas"},
    {"driver", OPTION_TEXT, AT(driver), "", 0, 0, WORDS("none"), SHAPES_RESULT,
     "the inverter or buffer that drives each input, in place of the library's usual one"},
    {"output-load", OPTION_HUNDREDTHS, AT(output_load), "auto", 0, 10000000, WORDS("auto"),
     SHAPES_RESULT, "fF on each output"},
    {"wire-load", OPTION_HUNDREDTHS, AT(wire_load), "0", 0, 10000000, (const char *const[]){NULL},
     SHAPES_RESULT, "fF of wire for each pin that a net drives"},
    {"node-limit", OPTION_NUMBER, AT(node_limit), "auto", 1, MANY, WORDS("auto", "none"), SHAPES_RESULT,
     "end a round when the graph has this many nodes"},
    {"iteration-limit", OPTION_NUMBER, AT(iteration_limit), "auto", 1, MANY, WORDS("auto", "none"),
     SHAPES_RESULT, "end a round after this many iterations"},
    {"match-limit", OPTION_NUMBER, AT(match_limit), "auto", 1, MANY, WORDS("auto", "none"),
     SHAPES_RESULT, "ban a rule for a while when it has more matches than this in one iteration"},
    {"round-limit", OPTION_NUMBER, AT(round_limit), "none", 1, MANY, WORDS("none"), SHAPES_RESULT,
     "end a phase after this many rounds"},
    {"phases", OPTION_NUMBER, AT(phases), "2", 1, 2, (const char *const[]){NULL}, SHAPES_RESULT,
     "1 runs phases 1 and 2 as one: one e-graph, all rules, one cost model"},
    {"divide-width", OPTION_NUMBER, AT(divide_width), "auto", 4, 1000, WORDS("auto", "none"),
     SHAPES_RESULT, "divide and conquer products whose operands are at least this wide"},
    {"allow-unsound", OPTION_WORD, AT(allow_unsound), "off", 0, 0, WORDS("off", "on"), SHAPES_RESULT,
     "load rules that fail their check; the run stops at the first wrong union"},
    {"source-check", OPTION_WORD, AT(source_check), "auto", 0, 0,
     WORDS("auto", "icarus", "verilator", "off"), LEAVES_RESULT,
     "the simulator that holds the circuit against your own Verilog"},
    {"require-proof", OPTION_WORD, AT(require_proof), "off", 0, 0, WORDS("off", "on"), LEAVES_RESULT,
     "refuse a circuit that is only sampled, with exit status 1"},
    {"provenance", OPTION_WORD, AT(provenance), "on", 0, 0, WORDS("off", "on"), LEAVES_RESULT,
     "record the rule and iteration behind each node and union; off in plain mode"},
    {"memory-limit", OPTION_NUMBER, AT(memory_limit), "4096", 1, 1000000, WORDS("none"),
     SHAPES_RESULT, "end a round when the graph takes this many MiB"},
    {"undo-memory", OPTION_NUMBER, AT(undo_memory), "64", 0, 1000000, (const char *const[]){NULL},
     LEAVES_RESULT, "MiB of earlier graphs to keep; going back further replays their round"},
    {"threads", OPTION_NUMBER, AT(threads), "auto", 1, 64, WORDS("auto"), LEAVES_RESULT,
     "threads that an iteration may use; auto is 2 in phase 3 and else 1"},
    {"dot-nodes", OPTION_NUMBER, AT(dot_nodes), "150", 1, MANY, WORDS("none"), LEAVES_RESULT,
     "the most nodes that a DOT export draws"},
    {"dot-snapshots", OPTION_TEXT, AT(dot_snapshots), "", 0, 0, WORDS("none"), LEAVES_RESULT,
     "a DOT or picture file to write, numbered, at each iteration"},
};
// clang-format on

uint32_t option_count(void) {
    return COUNT_OF(table);
}

const option_info *option_at(uint32_t index) {
    assert(index < option_count());
    return &table[index];
}

const option_info *option_named(const char *name, failure *error) {
    suggestion meant = {.typed = name};
    for (uint32_t i = 0; i < COUNT_OF(table); i++) {
        if (!strcmp(table[i].name, name))
            return &table[i];
        suggestion_consider(&meant, table[i].name);
    }
    if (meant.nearest)
        failure_set(error, FAILURE_INPUT, "no option '%.60s'; did you mean '%s'?", name,
                    meant.nearest);
    else
        failure_set(error, FAILURE_INPUT, "no option '%.60s'; 'set' lists them", name);
    return NULL;
}

static char *field_of(const options *settings, const option_info *option) {
    return (char *)settings + option->offset;
}

static int32_t *number_of(const options *settings, const option_info *option) {
    return (int32_t *)(void *)field_of(settings, option);
}

static int32_t word_index(const char *const *words, const char *word) {
    for (int32_t i = 0; words[i]; i++)
        if (!strcmp(words[i], word))
            return i;
    return -1;
}

static bool parse_word(const option_info *option, const char *value, int32_t *number) {
    if (!strcmp(option->words[0], "off")) {
        if (word_index(WORDS("1", "true", "yes"), value) >= 0)
            value = "on";
        else if (word_index(WORDS("0", "false", "no"), value) >= 0)
            value = "off";
    }
    *number = word_index(option->words, value);
    return *number >= 0;
}

/* By hand, because `strtod` takes its decimal point from the locale. */
static bool parse_number(const option_info *option, const char *value, int32_t *number) {
    if (word_index(option->words, value) >= 0) {
        *number = -1 - word_index(number_words, value);
        return true;
    }
    if (!isdigit((unsigned char)*value))
        return false;
    char *end;
    long long whole = strtoll(value, &end, 10);
    whole = LESSER(whole, MANY + 1LL);
    if (option->kind == OPTION_HUNDREDTHS) {
        whole *= 100;
        if (*end == '.')
            for (long long weight = 10; isdigit((unsigned char)*++end); weight /= 10)
                whole += (*end - '0') * weight;
    }
    *number = (int32_t)LESSER(whole, MANY + 1LL);
    return !*end && *number >= option->least && *number <= option->most;
}

static void print_number(text *out, const option_info *option, int32_t number) {
    if (number < 0)
        text_add(out, number_words[-1 - number]);
    else if (option->kind == OPTION_NUMBER)
        text_format(out, "%d", number);
    else if (number % 100)
        text_format(out, "%d.%02d", number / 100, number % 100);
    else
        text_format(out, "%d", number / 100);
}

static bool refuse_value(const option_info *option, const char *value, failure *error) {
    text allowed = {0};
    if (option->kind != OPTION_WORD) {
        text_add(&allowed,
                 option->kind == OPTION_NUMBER ? "a whole number from " : "a number from ");
        print_number(&allowed, option, option->least);
        text_add(&allowed, " to ");
        print_number(&allowed, option, option->most);
    }
    for (const char *const *word = option->words; *word; word++)
        text_format(&allowed, "%s%s", !allowed.count ? "" : word[1] ? ", " : " or ", *word);
    failure_set(error, FAILURE_INPUT, "%s cannot be '%.60s'; use %s", option->name, value,
                text_string(&allowed));
    array_free(&allowed);
    return false;
}

bool options_set(options *settings, const char *name, const char *value, failure *error) {
    const option_info *option = option_named(name, error);
    if (!option)
        return false;
    if (option->kind == OPTION_TEXT) {
        if (strlen(value) >= OPTION_TEXT_LIMIT)
            return fail(error, FAILURE_INPUT, "%s must be shorter than %d bytes", name,
                        OPTION_TEXT_LIMIT);
        snprintf(field_of(settings, option), OPTION_TEXT_LIMIT, "%s",
                 strcmp(value, "none") ? value : "");
        return true;
    }
    int32_t number;
    if (!(option->kind == OPTION_WORD ? parse_word : parse_number)(option, value, &number))
        return refuse_value(option, value, error);
    *number_of(settings, option) = number;
    return true;
}

options options_default(bool plain) {
    options settings = {.plain = plain};
    failure ignored;
    for (uint32_t i = 0; i < COUNT_OF(table); i++)
        options_set(&settings, table[i].name, table[i].initial, &ignored);
    settings.provenance = !plain;
    return settings;
}

void options_print(text *out, const options *settings, const option_info *option) {
    if (option->kind == OPTION_TEXT)
        text_add(out, *field_of(settings, option) ? field_of(settings, option) : "none");
    else if (option->kind == OPTION_WORD)
        text_add(out, option->words[*number_of(settings, option)]);
    else
        print_number(out, option, *number_of(settings, option));
}

static bool differs(const options *left, const options *right, const option_info *option) {
    if (!option->shapes_result)
        return false;
    if (option->kind == OPTION_TEXT)
        return strcmp(field_of(left, option), field_of(right, option)) != 0;
    return *number_of(left, option) != *number_of(right, option);
}

void options_describe(text *out, const options *settings) {
    options usual = options_default(settings->plain);
    for (uint32_t i = 0; i < COUNT_OF(table); i++)
        if (!i || differs(settings, &usual, &table[i])) {
            text_format(out, "%s%s=", i ? " " : "", table[i].name);
            options_print(out, settings, &table[i]);
        }
}

bool options_agree(const options *left, const options *right) {
    for (uint32_t i = 0; i < COUNT_OF(table); i++)
        if (differs(left, right, &table[i]))
            return false;
    return true;
}
