#include "engine/rules/guard_samples.h"

#include "engine/rules/relation.h"

uint64_t samples_above_one(const simulation *run, term_id term, uint32_t lane) {
    sliced_value value = simulation_value(run, term);
    sliced_value high = {value.planes + run->lanes, GREATER(value.width, 1) - 1};
    return sliced_nonzero(high, run->lanes, lane);
}

static uint64_t samples_less(const simulation *run, term_id first, term_id second, uint32_t lane) {
    sliced_value left = simulation_value(run, first), right = simulation_value(run, second);
    uint64_t less = 0;
    for (uint32_t plane = 0; plane < GREATER(left.width, right.width); plane++) {
        uint64_t own = sliced_lane(left, run->lanes, plane, lane),
                 other = sliced_lane(right, run->lanes, plane, lane);
        less = (~own & other) | (~(own ^ other) & less);
    }
    return less;
}

uint64_t samples_differing(const simulation *run, term_id first, term_id second, uint32_t lane) {
    return samples_less(run, first, second, lane) | samples_less(run, second, first, lane);
}

static uint64_t true_of(const guard_samples *at, guard_kind kind, term_id first, term_id second) {
    const simulation *run = at->run;
    switch (kind) {
    case GUARD_BIT:
        return ~samples_above_one(run, first, at->lane);
    case GUARD_DISJOINT:
    case GUARD_IMPLIES:
        return ~(sliced_nonzero(simulation_value(run, first), run->lanes, at->lane) &
                 (sliced_nonzero(simulation_value(run, second), run->lanes, at->lane) ^
                  (kind == GUARD_IMPLIES ? UINT64_MAX : 0)));
    case GUARD_EQUAL:
        return ~samples_differing(run, first, second, at->lane);
    case GUARD_DIFFERENT:
        return samples_differing(run, first, second, at->lane);
    case GUARD_LESS:
        return samples_less(run, first, second, at->lane);
    case GUARD_MORE:
        return samples_less(run, second, first, at->lane);
    case GUARD_AT_MOST:
        return ~samples_less(run, second, first, at->lane);
    default:
        return ~samples_less(run, first, second, at->lane);
    }
}

static id_span terms_of(const guard_samples *at, uint32_t operand) {
    uint32_t variable = bare_variable(&at->syntax->terms.items[operand]);
    return variable == NO_ID ? (id_span){&at->terms[operand], 1} : SPAN_OF(at->values[variable]);
}

/* Where a test is true of the values, for each operand of a rest. */
static uint64_t true_of_values(const guard_samples *at, guard_test test) {
    id_span first = terms_of(at, test.operands[0]);
    id_span second = guard_arity(test.kind) == 2 ? terms_of(at, test.operands[1]) : SPAN(0);
    uint64_t samples = UINT64_MAX;
    EACH(i, first)
        EACH(j, second)
            samples &= true_of(at, test.kind, first.items[i], second.items[j]);
    return samples;
}

static bool is_about_values(guard_kind kind) {
    return kind != GUARD_CONST && kind != GUARD_SYMBOL && kind != GUARD_LATER;
}

/* Whether the test has one answer for all inputs, which a match then knows. */
static bool is_on_constants(const guard_samples *at, guard_test test) {
    bool is_so = test.kind >= GUARD_EQUAL;
    for (uint32_t i = 0; is_so && i < 2; i++) {
        const pattern *shape = &at->syntax->terms.items[test.operands[i]];
        is_so = !(pattern_variables(shape) & ~at->constants);
        EACH(part, shape->parts) {
            const pattern_part *node = &shape->parts.items[part];
            is_so &= node->kind != PATTERN_NODE || is_number(node->value) ||
                     node->value == OP_ADD || node->value == OP_MULTIPLY;
        }
    }
    return is_so;
}

/* The samples on which a test can come out as `outcome`; if `is_literal`, read of the values alone.
 */
static uint64_t comes_out(const guard_samples *at, uint32_t index, bool outcome, bool is_literal) {
    guard_test test = at->syntax->tests.items[index];
    outcome ^= test.negated;
    if (test.kind >= GUARD_AND) {
        uint64_t first = comes_out(at, test.operands[0], outcome, is_literal),
                 second = comes_out(at, test.operands[1], outcome, is_literal);
        return outcome == (test.kind == GUARD_AND) ? first & second : first | second;
    }
    bool is_proved = outcome != (test.kind == GUARD_DIFFERENT);
    if (!is_about_values(test.kind) || !(is_proved || is_literal || is_on_constants(at, test)))
        return UINT64_MAX;
    return outcome ? true_of_values(at, test) : ~true_of_values(at, test);
}

static uint64_t all_pass(const guard_samples *at, bool is_literal) {
    uint64_t samples = UINT64_MAX;
    EACH(i, at->syntax->guards)
        samples &= comes_out(at, at->syntax->guards.items[i], true, is_literal);
    return samples;
}

uint64_t guard_may_pass(const guard_samples *at) {
    return all_pass(at, false);
}

uint64_t guard_seems_to_pass(const guard_samples *at) {
    return all_pass(at, true);
}

void guard_excuse(text *out, const guard_samples *at, const design *target, uint32_t sample) {
    EACH(i, at->syntax->guards) {
        guard_test test = at->syntax->tests.items[at->syntax->guards.items[i]];
        if (comes_out(at, at->syntax->guards.items[i], true, true) >> sample & 1)
            continue;
        text_add(out, ". The guard '");
        guard_test_print(out, at->syntax, target, test);
        text_format(
            out, "' does not rule these values out: %s",
            test.kind == GUARD_DIFFERENT
                ? "'!=' only says that the classes are not known to be equal, and on one input they may be"
            : test.kind < GUARD_AND
                ? "'not' only says that the test is not known to hold on every input, and on one it may"
                : "'not' and '!=' only say that something is not known of every input, and on one it may be so");
        return;
    }
}
