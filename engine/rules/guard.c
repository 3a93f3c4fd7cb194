#include "engine/rules/guard.h"

#include "engine/rules/relation.h"

/* A class's oldest term, whose root is the last of the cone. */
typedef struct {
    term_store terms;
    term_cone cone;
} representative;

static representative representative_of(const graph_view *now, class_id owner) {
    representative oldest = {0};
    id_list roots = {0};
    graph_terms(now->graph, NULL, SPAN(owner), &oldest.terms, &roots);
    EACH(i, roots)
        term_cone_add(&oldest.cone, &oldest.terms, roots.items[i]);
    array_free(&roots);
    return oldest;
}

static void representative_free(representative *oldest) {
    term_cone_free(&oldest->cone);
    term_store_free(&oldest->terms);
}

static value_range class_range(const graph_view *now, class_id owner) {
    if (now->facts)
        return analysis_range(now->facts, owner);
    bool is_bit = false;
    id_span nodes = egraph_class_nodes(now->graph, owner);
    EACH(i, nodes) {
        symbol label = egraph_symbol(now->graph, nodes.items[i]);
        if (symbol_operator(label) == OP_CONSTANT)
            return (value_range){symbol_payload(label), symbol_payload(label)};
        is_bit |= !is_arithmetic(label) || label == OP_PICK;
    }
    if (is_bit)
        return (value_range){0, 1};
    representative oldest = representative_of(now, owner);
    value_range *ranges = term_cone_ranges(&oldest.cone, &oldest.terms);
    value_range range = ranges[oldest.cone.order.count - 1];
    free(ranges);
    representative_free(&oldest);
    return range;
}

delay class_arrival(const graph_view *now, class_id owner) {
    assert(owner < egraph_id_limit(now->graph));
    if (now->chosen && owner < now->chosen->picks.count &&
        now->chosen->picks.items[owner].node != NO_ID)
        return now->chosen->picks.items[owner].arrival;
    representative oldest = representative_of(now, owner);
    delay *delays = term_cone_delays(&oldest.cone, &oldest.terms, now->model);
    delay arrival = delays[oldest.cone.order.count - 1];
    free(delays);
    representative_free(&oldest);
    return arrival;
}

/* What `disjoint` and `implies` say never happens. */
static coincidence forbidden_by(guard_kind kind, const class_id classes[2]) {
    return (coincidence){classes[0], classes[1], kind == GUARD_IMPLIES};
}

static bool holds_for(guard_kind kind, const graph_view *now, const class_id classes[2]) {
    switch (kind) {
    case GUARD_BIT:
        return range_is_bit(class_range(now, classes[0]));
    case GUARD_CONST:
        return range_is_constant(class_range(now, classes[0]));
    case GUARD_LATER:
        return class_arrival(now, classes[0]) > class_arrival(now, classes[1]);
    default:
        return coincidence_decide(now, forbidden_by(kind, classes), NULL) == COINCIDENCE_IMPOSSIBLE;
    }
}

/* Whether the test, without its `not`, holds. If not, `classes` are the ones that it fails for. */
static bool holds(const guard_test *test, const graph_view *now, const match *found,
                  class_id classes[2]) {
    id_span first = found->bindings[test->variables[0]];
    id_span second = guard_arity(test->kind) == 2 ? found->bindings[test->variables[1]] : SPAN(0);
    EACH(i, first)
        EACH(j, second) {
            classes[0] = first.items[i];
            classes[1] = second.items[j];
            if (!holds_for(test->kind, now, classes))
                return false;
        }
    return true;
}

const guard_test *guard_first_failure(const rule_syntax *syntax, const graph_view *now,
                                      const match *found) {
    class_id classes[2];
    EACH(i, syntax->guards)
        if (holds(&syntax->guards.items[i], now, found, classes) == syntax->guards.items[i].negated)
            return &syntax->guards.items[i];
    return NULL;
}

static void describe_coincidence(text *out, const graph_view *now, coincidence asked,
                                 const char *const names[2]) {
    text input = {0};
    if (coincidence_decide(now, asked, &input) != COINCIDENCE_SEEN)
        text_add(out, "no input was found against it, but it could not be proved either");
    else if (asked.second_is_zero)
        text_format(out, "on the input %s, %s is set and %s is 0", text_string(&input), names[0],
                    names[1]);
    else
        text_format(out, "on the input %s, %s and %s are both set", text_string(&input), names[0],
                    names[1]);
    array_free(&input);
}

/* Appends a sample on which a class is above 1, if the analysis has one. */
static void describe_wide_sample(text *out, const graph_view *now, class_id owner) {
    uint32_t lanes = analysis_lanes(now->facts);
    sliced_value value = analysis_signature(now->facts, owner);
    int64_t sample = sliced_difference(value, (sliced_value){value.planes, 1}, lanes);
    if (sample < 0)
        return;
    text_add(out, "; on the input ");
    design_print_inputs(out, now->target, analysis_samples(now->facts), lanes, (uint32_t)sample);
    text_add(out, " it is ");
    sliced_print(out, value, lanes, (uint32_t)sample, false);
}

void guard_describe_failure(text *out, const rule_syntax *syntax, const guard_test *test,
                            const graph_view *now, const match *found) {
    const char *names[2] = {syntax->variables[test->variables[0]],
                            syntax->variables[test->variables[1]]};
    class_id classes[2] = {0};
    if (holds(test, now, found, classes)) {
        guard_test_print(
            out, syntax,
            &(guard_test){test->kind, false, {test->variables[0], test->variables[1]}});
        text_add(out, test->kind == GUARD_LATER ? " holds" : " holds on every input");
    } else if (test->kind == GUARD_LATER) {
        text_format(out, "%s arrives at %g and %s at %g", names[0],
                    (double)class_arrival(now, classes[0]) / GATE_DELAY, names[1],
                    (double)class_arrival(now, classes[1]) / GATE_DELAY);
    } else if (guard_arity(test->kind) == 2) {
        describe_coincidence(out, now, forbidden_by(test->kind, classes), names);
    } else {
        value_range range = class_range(now, classes[0]);
        text_format(out, "%s ranges from %.15g to %.15g", names[0], range.low, range.high);
        if (now->facts && test->kind == GUARD_BIT)
            describe_wide_sample(out, now, classes[0]);
    }
}
