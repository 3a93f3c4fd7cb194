#include "engine/rules/guard.h"

#include "engine/logic/terms/folding.h"
#include "engine/rules/constants.h"
#include "engine/rules/relation.h"
#include "engine/rules/wording.h"

#include <math.h>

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

static const value_range anything = {-INFINITY, INFINITY};

static value_range range_of_number(symbol label) {
    return (value_range){(double)number_value(label), (double)number_value(label)};
}

static value_range class_range(const graph_view *now, class_id owner) {
    if (now->facts)
        return analysis_range(now->facts, owner);
    bool is_bit = false, is_circuit = !now->target->is_foreign;
    id_span nodes = egraph_class_nodes(now->graph, owner);
    EACH(i, nodes) {
        symbol label = egraph_symbol(now->graph, nodes.items[i]);
        if (is_number(label))
            return range_of_number(label);
        is_bit |=
            operator_of(label)->on_bits || symbol_operator(label) == OP_INPUT || label == OP_PICK;
    }
    if (is_bit || !is_circuit)
        return is_bit ? (value_range){0, 1} : anything;
    representative oldest = representative_of(now, owner);
    value_range *ranges = term_cone_ranges(&oldest.cone, &oldest.terms);
    EACH(at, oldest.cone.order)
        is_circuit &= !is_foreign(term_symbol(&oldest.terms, oldest.cone.order.items[at]));
    value_range range = is_circuit ? ranges[oldest.cone.order.count - 1] : anything;
    free(ranges);
    representative_free(&oldest);
    return range;
}

delay class_arrival(const graph_view *now, class_id owner) {
    assert(owner < egraph_id_limit(now->graph));
    if (now->facts && now->chosen && owner < now->chosen->picks.count &&
        now->chosen->picks.items[owner].node != NO_ID)
        return now->chosen->picks.items[owner].arrival;
    representative oldest = representative_of(now, owner);
    delay *delays = term_cone_delays(&oldest.cone, &oldest.terms, now->model);
    delay arrival = delays[oldest.cone.order.count - 1];
    free(delays);
    representative_free(&oldest);
    return arrival;
}

/* The literal that a term comes to where its variables are literals, or OP_COUNT. */
static symbol operand_literal(const graph_view *now, guard_operand operand) {
    if (operand.owner != NO_ID && bare_variable(operand.shape) != NO_ID)
        return class_literal(now->graph, operand.owner);
    symbol values[PATTERN_PART_LIMIT] = {0}, operands[PATTERN_PART_LIMIT];
    EACH(part, operand.shape->parts) {
        const pattern_part *node = &operand.shape->parts.items[part];
        id_span children = pattern_children(operand.shape, part);
        EACH(i, children)
            operands[i] = values[children.items[i]];
        if (node->kind != PATTERN_NODE)
            values[part] = class_literal(now->graph, operand.found->bindings[node->value].items[0]);
        else
            values[part] = is_leaf(node->value)
                               ? node->value
                               : fold_operator(node->value, operands, children.count);
    }
    return is_literal(values[pattern_root(operand.shape)]) ? values[pattern_root(operand.shape)]
                                                           : OP_COUNT;
}

static value_range operand_range(const graph_view *now, guard_operand operand) {
    symbol literal =
        bare_variable(operand.shape) == NO_ID ? operand_literal(now, operand) : OP_COUNT;
    if (is_number(literal))
        return range_of_number(literal);
    if (operand.owner != NO_ID)
        return class_range(now, operand.owner);
    value_range variables[PATTERN_VARIABLE_LIMIT] = {0};
    bool is_circuit = true;
    EACH(part, operand.shape->parts) {
        const pattern_part *node = &operand.shape->parts.items[part];
        if (node->kind != PATTERN_NODE)
            variables[node->value] =
                class_range(now, operand.found->bindings[node->value].items[0]);
        is_circuit &=
            node->kind == PATTERN_NODE ? !is_foreign(node->value) : variables[node->value].low >= 0;
    }
    return is_circuit ? pattern_range(operand.shape, variables) : anything;
}

static delay operand_arrival(const graph_view *now, guard_operand operand) {
    if (operand.owner != NO_ID)
        return class_arrival(now, operand.owner);
    delay variables[PATTERN_VARIABLE_LIMIT] = {0};
    for (uint32_t variable = 0; variable < PATTERN_VARIABLE_LIMIT; variable++)
        if (mask_has(pattern_variables(operand.shape), variable))
            variables[variable] = class_arrival(now, operand.found->bindings[variable].items[0]);
    return pattern_delay(now->model, operand.shape, variables);
}

static bool has_symbol(const graph_view *now, guard_operand operand) {
    id_span nodes =
        operand.owner == NO_ID ? EMPTY_SPAN : egraph_class_nodes(now->graph, operand.owner);
    EACH(i, nodes) {
        symbol label = egraph_symbol(now->graph, nodes.items[i]);
        if (is_leaf(label) && !is_literal(label))
            return true;
    }
    return false;
}

static bool are_equal(const graph_view *now, const guard_operand about[2]) {
    if (about[0].owner != NO_ID && about[0].owner == about[1].owner)
        return true;
    if (now->facts) {
        value_range first = operand_range(now, about[0]), second = operand_range(now, about[1]);
        return range_is_constant(first) && range_is_constant(second) && first.low == second.low;
    }
    /* A leaf that the class had would have been found in it. */
    if (!array_last(&about[0].shape->parts).child_count &&
        !array_last(&about[1].shape->parts).child_count)
        return false;
    return operand_literal(now, about[0]) != OP_COUNT &&
           operand_literal(now, about[0]) == operand_literal(now, about[1]);
}

static bool is_in_order(guard_kind kind, const graph_view *now, const guard_operand about[2]) {
    bool descends = kind == GUARD_MORE || kind == GUARD_AT_LEAST;
    double lower = operand_range(now, about[descends]).high,
           upper = operand_range(now, about[!descends]).low;
    return kind == GUARD_LESS || kind == GUARD_MORE ? lower < upper : lower <= upper;
}

/* What `disjoint` and `implies` say never happens. */
static coincidence forbidden_by(guard_kind kind, const guard_operand about[2]) {
    return (coincidence){about[0], about[1], kind == GUARD_IMPLIES};
}

static bool is_bit(value_range range) {
    return range.low >= 0 && range_is_bit(range);
}

static bool holds_for(guard_kind kind, const graph_view *now, const guard_operand about[2]) {
    switch (kind) {
    case GUARD_BIT:
        return is_bit(operand_range(now, about[0]));
    case GUARD_CONST:
        return range_is_constant(operand_range(now, about[0])) ||
               (!now->facts && operand_literal(now, about[0]) != OP_COUNT);
    case GUARD_SYMBOL:
        return has_symbol(now, about[0]);
    case GUARD_LATER:
        return operand_arrival(now, about[0]) > operand_arrival(now, about[1]);
    case GUARD_DISJOINT:
    case GUARD_IMPLIES:
        return coincidence_decide(now, forbidden_by(kind, about), NULL) == COINCIDENCE_IMPOSSIBLE;
    case GUARD_EQUAL:
    case GUARD_DIFFERENT:
        return are_equal(now, about) == (kind == GUARD_EQUAL);
    default:
        return is_in_order(kind, now, about);
    }
}

typedef struct {
    const rule_syntax *syntax;
    const graph_view *now;
    const match *found;
} trial;

/* Whether the test, without its `not`, holds. `about` gets the operands that were last tried. */
static bool holds(const trial *work, const guard_test *test, guard_operand about[2]);

static bool passes(const trial *work, uint32_t index) {
    guard_operand about[2] = {0};
    return holds(work, &work->syntax->tests.items[index], about) !=
           work->syntax->tests.items[index].negated;
}

static bool holds(const trial *work, const guard_test *test, guard_operand about[2]) {
    if (test->kind == GUARD_AND)
        return passes(work, test->operands[0]) && passes(work, test->operands[1]);
    if (test->kind == GUARD_OR)
        return passes(work, test->operands[0]) || passes(work, test->operands[1]);
    class_id looked_up[2] = {0};
    id_span classes[2] = {{looked_up, 1}, {looked_up + 1, 1}};
    for (uint32_t i = 0; i < guard_arity(test->kind); i++) {
        const pattern *shape = &work->syntax->terms.items[test->operands[i]];
        about[i] = (guard_operand){NO_ID, shape, work->found};
        if (bare_variable(shape) == NO_ID)
            looked_up[i] = pattern_lookup(shape, work->now->graph, work->found);
        else
            classes[i] = work->found->bindings[bare_variable(shape)];
    }
    EACH(i, classes[0])
        EACH(j, classes[1]) {
            about[0].owner = classes[0].items[i];
            about[1].owner = classes[1].items[j];
            if (!holds_for(test->kind, work->now, about))
                return false;
        }
    return true;
}

const guard_test *guard_first_failure(const rule_syntax *syntax, const graph_view *now,
                                      const match *found) {
    EACH(i, syntax->guards)
        if (!passes(&(trial){syntax, now, found}, syntax->guards.items[i]))
            return &syntax->tests.items[syntax->guards.items[i]];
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

static void describe_range(text *out, const graph_view *now, guard_operand operand,
                           const char *name) {
    value_range range = operand_range(now, operand);
    if (range.low != anything.low) {
        text_format(out, range_is_constant(range) ? "%s is %.15g" : "%s ranges from %.15g to %.15g",
                    name, range.low, range.high);
        return;
    }
    folded_class *folded = classes_fold(now);
    if (operand.owner == NO_ID || !unfolded_describe(out, now, folded, operand.owner))
        text_format(out, "%s is not known to be a number", name);
    free(folded);
}

static void describe_equality(text *out, const graph_view *now, const guard_operand about[2],
                              const char *const names[2]) {
    folded_class *folded = classes_fold(now);
    uint32_t absent = about[0].owner != NO_ID;
    if (are_equal(now, about))
        text_format(out, "%s and %s are equal", names[0], names[1]);
    else if (about[absent].owner == NO_ID)
        text_format(out, "%s is not in the e-graph", names[absent]);
    else
        text_format(out, "%s is in class %u and %s in class %u", names[0], about[0].owner, names[1],
                    about[1].owner);
    for (uint32_t i = 0; !are_equal(now, about) && i < 2; i++)
        if (about[i].owner != NO_ID && folded[about[i].owner].node != NO_ID &&
            folded[about[i].owner].literal == operand_literal(now, about[!i])) {
            text_add(out, "; ");
            unfolded_describe(out, now, folded, about[i].owner);
        }
    free(folded);
}

/* Why a test that joins no others does not hold. */
static void describe_single(text *out, const graph_view *now, guard_kind kind,
                            const guard_operand about[2], const char *const names[2]) {
    if (kind == GUARD_LATER) {
        text_format(out, "%s arrives at %g and %s at %g", names[0],
                    (double)operand_arrival(now, about[0]) / GATE_DELAY, names[1],
                    (double)operand_arrival(now, about[1]) / GATE_DELAY);
    } else if (kind == GUARD_DISJOINT || kind == GUARD_IMPLIES) {
        describe_coincidence(out, now, forbidden_by(kind, about), names);
    } else if (kind == GUARD_EQUAL || kind == GUARD_DIFFERENT) {
        describe_equality(out, now, about, names);
    } else if (kind == GUARD_SYMBOL) {
        text_format(out, "the class of %s holds no symbol", names[0]);
    } else {
        bool has_second = guard_arity(kind) == 2 && pattern_variables(about[1].shape);
        describe_range(out, now, about[0], names[0]);
        text_add(out, has_second ? " and " : "");
        if (has_second)
            describe_range(out, now, about[1], names[1]);
        if (now->facts && kind == GUARD_BIT && about[0].owner != NO_ID)
            describe_wide_sample(out, now, about[0].owner);
    }
}

static void describe_joined(text *out, const trial *work, const guard_test *test) {
    const char *joint = "";
    for (uint32_t i = 0; i < 2; i++)
        if (!passes(work, test->operands[i])) {
            text_add(out, joint);
            guard_describe_failure(out, work->syntax, &work->syntax->tests.items[test->operands[i]],
                                   work->now, work->found);
            joint = "; and ";
        }
}

void guard_describe_failure(text *out, const rule_syntax *syntax, const guard_test *test,
                            const graph_view *now, const match *found) {
    trial work = {syntax, now, found};
    guard_operand about[2] = {0};
    if (holds(&work, test, about)) {
        guard_test plain = *test;
        plain.negated = false;
        guard_test_print(out, syntax, now->target, plain);
        text_add(out, test->kind >= GUARD_LATER || test->kind == GUARD_SYMBOL
                          ? " holds"
                          : " holds on every input");
    } else if (test->kind >= GUARD_AND) {
        describe_joined(out, &work, test);
    } else {
        text names[2] = {0};
        assert(about[0].shape);
        for (uint32_t i = 0; i < 2 && about[i].shape; i++)
            pattern_print(&names[i], syntax, now->target, about[i].shape,
                          pattern_root(about[i].shape), NO_PART);
        describe_single(out, now, test->kind, about,
                        (const char *[]){text_string(&names[0]), text_string(&names[1])});
        array_free(&names[0], &names[1]);
    }
}
