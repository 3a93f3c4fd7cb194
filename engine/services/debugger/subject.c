#include "engine/services/debugger/subject.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/wording.h"

/* The digits of a class's number, or NULL. An input bit's name wins over "c12". */
static const char *class_digits(const design *target, const char *typed) {
    const char *digits = typed + (*typed == 'c' || *typed == '#');
    bool is_number = *digits && !digits[strspn(digits, "0123456789")];
    return is_number && design_find_bit(target, false, typed, strlen(typed)) < 0 ? digits : NULL;
}

static bool read_term(exploration *run, const char *command, const char *typed, subject *out,
                      failure *error) {
    size_t end = 0;
    *out =
        (subject){NO_ID, term_parse(&run->target->terms, run->target, command, typed, &end, error)};
    if (out->term == NO_TERM)
        return false;
    end += strspn(typed + end, " \t");
    return !typed[end] ||
           fail_at(error, FAILURE_INPUT, command, typed, end, "expected the end of the term");
}

bool subject_read(exploration *run, const char *command, const char *typed, subject *out,
                  failure *error) {
    graph_view now = exploration_shown(run);
    const char *digits = class_digits(run->target, typed);
    int32_t output = design_find_bit(run->target, true, typed, strlen(typed));
    if (digits && strtoull(digits, NULL, 10) >= egraph_id_limit(now.graph))
        return fail(error, FAILURE_INPUT, "there is no class %.30s; the numbers end at %u", digits,
                    egraph_id_limit(now.graph) - 1);
    if (digits)
        out->node = (node_id)strtoul(digits, NULL, 10);
    else if (output >= 0 && design_find_bit(run->target, false, typed, strlen(typed)) < 0)
        out->node = exploration_output_class(run, (uint32_t)output);
    else
        return read_term(run, command, typed, out, error);
    out->term = node_term(&now, out->node, &run->target->terms);
    return true;
}

bool subjects_read(exploration *run, const char *command, const char *const typed[2],
                   subject out[2], failure *error) {
    for (int i = 0; i < 2; i++) {
        bool is_constant = (!strcmp(typed[i], "0") || !strcmp(typed[i], "1")) &&
                           !class_digits(run->target, typed[!i]);
        if (!(is_constant ? read_term : subject_read)(run, command, typed[i], &out[i], error))
            return false;
    }
    return true;
}
