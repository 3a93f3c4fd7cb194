#include "tui/lessons/answers.h"

#include "engine/base/text.h"

#include <ctype.h>

static const char *const number_words[] = {
    "zero",     "one",     "two",     "three",     "four",     "five",     "six",
    "seven",    "eight",   "nine",    "ten",       "eleven",   "twelve",   "thirteen",
    "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen", "twenty"};

static bool is_ornament(const char *start, const char *at) {
    int before = at > start ? (unsigned char)at[-1] : ' ';
    if (*at == ',')
        return isdigit(before) && strspn(at + 1, "0123456789") == 3;
    if (*at == ' ')
        return !isdigit(before) || !isdigit((unsigned char)at[1]);
    return *at == '.' ? !at[1] : (*at == '-' || *at == '_') && isalpha(before);
}

static char *essence_of(const char *answer) {
    text kept = {0};
    for (const char *at = answer; *at; at++)
        if (!is_ornament(answer, at))
            text_format(&kept, "%c", tolower((unsigned char)*at));
    for (uint32_t number = 0; number < COUNT_OF(number_words); number++)
        if (!strcmp(text_string(&kept), number_words[number])) {
            kept.count = 0;
            text_format(&kept, "%u", number);
        }
    return text_release(&kept);
}

static bool is_integer(const char *essence) {
    const char *digits = essence + (*essence == '-');
    return *digits && !digits[strspn(digits, "0123456789")];
}

/* As in "five stages" or "S1=0". */
static bool has_only_number(const char *given, const char *number) {
    char *words = duplicate_string(given), *rest;
    uint32_t right = 0, wrong = 0;
    for (char *word = strtok_r(words, " =", &rest); word; word = strtok_r(NULL, " =", &rest)) {
        char *essence = essence_of(word);
        right += !strcmp(essence, number);
        wrong += is_integer(essence) ? strcmp(essence, number) != 0
                                     : !strcmp(essence, "not") || !strcmp(essence, "minus");
        free(essence);
    }
    free(words);
    return right == 1 && !wrong;
}

bool answers_agree(const char *given, const char *right) {
    char *first = essence_of(given), *second = essence_of(right);
    bool agree = !strcmp(first, second) || (is_integer(second) && has_only_number(given, second));
    free(first);
    free(second);
    return agree;
}
