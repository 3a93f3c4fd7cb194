#include "tui/lessons/goal.h"

#include "tui/lessons/answers.h"

typedef struct {
    const char *name;
    bool if_less, if_equal, if_more;
} comparison;

static const comparison comparisons[] = {
    {"=", false, true, false}, {"!=", true, false, true}, {"<", true, false, false},
    {"<=", true, true, false}, {">", false, false, true}, {">=", false, true, true},
};

bool number_at(const char *words, bool is_whole, double *value) {
    char *end;
    *value = strtod(words, &end);
    return end != words && !(is_whole && *end);
}

static bool is_unknown(const char *value) {
    return !strcmp(value, UNKNOWN_FIGURE);
}

static bool has_order(const char *value) {
    double unused;
    return is_unknown(value) || number_at(value, true, &unused);
}

/* Words are equal or not. A figure that is not known meets no goal. */
static bool holds(const comparison *sign, const char *left, const char *right) {
    double first, second;
    if (number_at(left, true, &first) && number_at(right, true, &second))
        return first < second ? sign->if_less : first > second ? sign->if_more : sign->if_equal;
    return !is_unknown(left) && !is_unknown(right) && answers_agree(left, right) == sign->if_equal;
}

static const comparison *split_at_sign(char *condition, char **right) {
    for (const comparison *sign = comparisons; sign < comparisons + COUNT_OF(comparisons); sign++) {
        const char *found = word_outside_figures(condition, sign->name);
        if (found) {
            condition[found - condition - 1] = '\0';
            *right = condition + (found - condition) + strlen(sign->name) + 1;
            return sign;
        }
    }
    return NULL;
}

static bool test_parts(session *shell, lesson_line condition, char *excuse, text *lack,
                       failure *error) {
    lesson_line second = condition;
    const comparison *sign = split_at_sign(condition.words, &second.words);
    if (!sign)
        return fail(error, FAILURE_INPUT,
                    "%s:%u: a goal compares two things, with spaces round =, !=, <, <=, > or >=, "
                    "as in '{height} <= 2'",
                    shell->course->taught.path, condition.number);
    text left = {0}, right = {0};
    bool is_known = figures_expand(&left, shell, condition, AT_PRESENT, error) &&
                    figures_expand(&right, shell, second, AT_PRESENT, error);
    if (is_known && sign->if_less != sign->if_more &&
        !(has_order(text_string(&left)) && has_order(text_string(&right))))
        is_known =
            fail(error, FAILURE_INPUT, "%s:%u: '%s' compares numbers, not '%.40s' and '%.40s'",
                 shell->course->taught.path, condition.number, sign->name, text_string(&left),
                 text_string(&right));
    bool is_lacking = is_known && !holds(sign, text_string(&left), text_string(&right));
    if (is_lacking && excuse && *excuse)
        is_known =
            figures_expand(lack, shell, (lesson_line){excuse, condition.number}, AT_PRESENT, error);
    else if (is_lacking)
        text_format(lack, "%s is %s, and must be %s %s.", condition.words, text_string(&left),
                    sign->name, text_string(&right));
    array_free(&left, &right);
    return is_known;
}

bool goal_test(session *shell, lesson_line goal, text *lack, failure *error) {
    char *condition = duplicate_string(goal.words), *excuse = NULL;
    const char *joint = word_outside_figures(condition, "else");
    if (joint) {
        condition[joint - condition - 1] = '\0';
        excuse = condition + (joint - condition) + strlen("else ");
    }
    bool is_known = test_parts(shell, (lesson_line){condition, goal.number}, excuse, lack, error);
    free(condition);
    return is_known;
}
