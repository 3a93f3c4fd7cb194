#include "engine/services/debugger/subject.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/names.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/wording.h"

/* The digits of a class's number, or NULL. An input bit's name, or a symbol, wins over "c12". */
static const char *class_digits(const design *target, const char *typed) {
    const char *digits = typed + (*typed == 'c' || *typed == '#');
    bool is_number = *digits && !digits[strspn(digits, "0123456789")];
    return is_number && !name_is_a_leaf(target, typed, strlen(typed)) ? digits : NULL;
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

int32_t subject_output(const exploration *run, const char *typed) {
    const design *target = run->target;
    if (name_is_a_leaf(target, typed, strlen(typed)))
        return -1;
    if (run->settings.plain && target->outputs.count == 1 &&
        !strcmp(typed, array_last(&target->ports).name) && array_last(&target->ports).is_output)
        return 0;
    return design_find_bit(target, true, typed, strlen(typed));
}

bool subject_read(exploration *run, const char *command, const char *typed, subject *out,
                  failure *error) {
    graph_view now = exploration_shown(run);
    const char *digits = class_digits(run->target, typed);
    int32_t output = subject_output(run, typed);
    if (digits && strtoull(digits, NULL, 10) >= egraph_id_limit(now.graph))
        return fail(error, FAILURE_INPUT, "there is no class %.30s; the numbers end at %u", digits,
                    egraph_id_limit(now.graph) - 1);
    if (digits)
        out->node = (node_id)strtoul(digits, NULL, 10);
    else if (output >= 0)
        out->node = exploration_output_class(run, (uint32_t)output);
    else
        return read_term(run, command, typed, out, error);
    out->term = node_term(&now, out->node, &run->target->terms);
    return true;
}

/* Whether a number stands for itself, and not for a class, beside another subject. */
static bool is_constant(exploration *run, const char *typed, const char *other) {
    if (typed[strspn(typed, "0123456789")] || class_digits(run->target, other))
        return false;
    if (!strcmp(typed, "0") || !strcmp(typed, "1") || exploration_is_foreign(run))
        return true;
    const egraph *graph = exploration_now(run)->state->graph;
    subject ends[2];
    failure ignored;
    class_id owner = read_term(run, "", typed, &ends[0], &ignored) &&
                             subject_read(run, "", other, &ends[1], &ignored)
                         ? graph_find_term(graph, &run->target->terms, ends[0].term)
                         : NO_ID;
    return owner != NO_ID && owner == graph_find_term(graph, &run->target->terms, ends[1].term);
}

bool subjects_read(exploration *run, const char *command, const char *const typed[2],
                   subject out[2], failure *error) {
    for (int i = 0; i < 2; i++)
        if (!(is_constant(run, typed[i], typed[!i]) ? read_term : subject_read)(
                run, command, typed[i], &out[i], error))
            return false;
    return true;
}
