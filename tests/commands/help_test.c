/* `help WORD` knows the words that the screen uses. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#include <ctype.h>

static void expect_help(const char *word, const char *part) {
    text command = {0};
    text_format(&command, "help '%s'", word);
    expect_outcome(OPTIMULT("-c", text_string(&command)), 0, part);
    array_free(&command);
}

static void a_word_is_found_as_the_screen_writes_it(void **state) {
    (void)state;
    static const char *const words[][2] = {
        {"e-classes", "class: "},
        {"c57", "class: "},
        {"C3", "carry: "},
        {"S12", "sum: "},
        {"p2q1", "partial product: "},
        {"FA3", "full adder: "},
        {"full adders", "full adder: "},
        {"OAI21X1", "nand: "},
        {"@4", "arrival: "},
        {"~", "estimate"},
        {"guard-failed", "guard"},
        {"xor-and", "(^ ?a (& ?a ?b))"},
        {"timing", "view timing: "},
        {"words", "saturated"},
    };
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        expect_help(words[i][0], words[i][1]);
    expect_help("class", "A set of nodes");
    expect_help("class", "class ID|BIT|TERM");
    expect_outcome(OPTIMULT("-c", "help satruated"), 2, "did you mean 'saturated'");
}

/* The first line of a view that has some word, without the words of plain English. */
static void add_help_for_line(text *script, const char *shown, const char *sign) {
    static const char plain[] = " on the longest by first to add in all of ";
    const char *line = strstr(shown, sign);
    require(line);
    while (line > shown && line[-1] != '\n')
        line--;
    for (size_t length; *line && *line != '\n'; line += GREATER(length, 1)) {
        length = 0;
        while (isalpha((unsigned char)line[length]) || (length && line[length] == '-'))
            length++;
        text spaced = {0};
        text_format(&spaced, " %.*s ", (int)length, line);
        if (length > 1 && !strstr(plain, text_string(&spaced)))
            text_format(script, "help%s\n", text_string(&spaced));
        array_free(&spaced);
    }
}

static void every_heading_of_a_table_is_explained(void **state) {
    (void)state;
    static const char *const tables[][2] = {
        {"overview", "round"},  {"classes", "best term"}, {"delay", "start"}, {"rules", "no-ops"},
        {"history", "busiest"}, {"compare", "stages"},    {"timing", "slew"}, {"parts", "operands"},
    };
    text script = {0}, command = {0};
    for (uint32_t i = 0; i < COUNT_OF(tables); i++) {
        command.count = 0;
        text_format(&command, "set map on; set effort low; run; view %s", tables[i][0]);
        outcome ran = commands_on("umul2", text_string(&command));
        add_help_for_line(&script, field_string(outcome_reply(&ran, -1), "text"), tables[i][1]);
        outcome_free(&ran);
    }
    assert_contains(text_string(&script), "help slack");
    expect_outcome(OPTIMULT("-c", text_string(&script)), 0, "");
    array_free(&script, &command);
}

static void every_architecture_is_explained(void **state) {
    (void)state;
    outcome ran = commands_on("umul2", "compare");
    size_t index;
    const json_t *entry;
    json_array_foreach(json_object_get(outcome_reply(&ran, 0), "architectures"), index, entry) {
        expect_help(field_string(entry, "ruleset"), ": ");
        expect_help(field_string(entry, "adder"), ": ");
    }
    assert_true(index > 20);
    outcome_free(&ran);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_word_is_found_as_the_screen_writes_it),
        cmocka_unit_test(every_heading_of_a_table_is_explained),
        cmocka_unit_test(every_architecture_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
