#include "engine/rules/soundness.h"

#include "engine/base/hash.h"
#include "engine/rules/guard_samples.h"

enum {
    SMALL_SIZES = 4,        /* rests and amounts take the sizes below this, and one large size */
    LONGEST_REST = 24,      /* however large that is */
    LAYOUT_LIMIT = 256,     /* choices of those sizes that are tried */
    ENUMERATION_BITS = 19,  /* 2^this samples are shared among the layouts */
    SMALL_INTEGER_BITS = 3, /* integers are enumerated up to this width, and sampled above it */
    SAMPLED_SHIFT =
        8, /* an instance too large to enumerate takes a lane for each 2^this of its share */
    EFFORT_PER_WIDTH = 1 << 26,
    BATCH_LANES = 16,
    ADDED = 0,
    MATCHED = 1,
};

/* One direction of a rule. */
typedef struct {
    const rule_syntax *syntax;
    const design *target;
    /* With their definitions written out: the side that is added, and then those that are matched.
     */
    ARRAY(pattern) patterns;
    uint32_t
        sources[PATTERN_PART_LIMIT]; /* of the added side's parts, in the rule as it is written */
    bool is_literal; /* a counterexample must also pass the guard as a reader would take it */
    bool reversed;
    uint32_t bits, amounts; /* masks of variables */
    uint32_t constants;     /* those that are known to have one value */
    uint32_t aliases;       /* those that just name the pattern before them */
    uint32_t large;         /* a size beyond every amount and length that the rule spells out */
    uint32_t enumerated;    /* how many free bits an instance can try in full */
    uint64_t effort;        /* left; an instance that would take more is left out */
    bool simulated;         /* some instance was run */
    text *evidence;
} examination;

typedef struct {
    term_id items[PATTERN_PART_LIMIT];
} made_parts;

/* The rule with its sizes fixed, as terms over free bits. The design's input bits that it names
 * keep their numbers, and are the first of `free_bits`. */
typedef struct {
    term_store terms;
    id_list free_bits;
    uint32_t named_bits, input_count;
    id_list values[PATTERN_VARIABLE_LIMIT];
    ARRAY(made_parts) made; /* by pattern */
    id_list roots;          /* likewise */
    id_list guard_terms;    /* NO_TERM for a bare variable */
    term_cone cone;
    simulation run;
} instance;

static term_id free_value(instance *test, uint32_t width) {
    id_list bits = {0};
    array_resize(&bits, width);
    for (uint32_t i = width; i-- > 0;) {
        array_push(&test->free_bits, test->input_count);
        bits.items[i] = term_input(&test->terms, test->input_count++);
    }
    term_id value = width == 1 ? bits.items[0] : term_make(&test->terms, OP_ROW, SPAN_OF(bits));
    array_free(&bits);
    return value;
}

static void add_named_bits(instance *test, const pattern *side) {
    EACH(part, side->parts) {
        symbol label = side->parts.items[part].value;
        if (side->parts.items[part].kind != PATTERN_NODE || symbol_operator(label) != OP_INPUT)
            continue;
        uint32_t known = test->terms.entries.count, bit = symbol_payload(label);
        if (term_input(&test->terms, bit) == known)
            array_push(&test->free_bits, bit);
        test->input_count = GREATER(test->input_count, bit + 1);
    }
    test->named_bits = test->free_bits.count;
}

static void instance_build(instance *test, const examination *exam, const uint32_t *sizes,
                           uint32_t integer_width) {
    const rule_syntax *syntax = exam->syntax;
    for (uint32_t i = 1; i <= exam->patterns.count; i++)
        add_named_bits(test, &exam->patterns.items[i % exam->patterns.count]);
    EACH(i, syntax->terms)
        add_named_bits(test, &syntax->terms.items[i]);
    id_span bindings[PATTERN_VARIABLE_LIMIT] = {0};
    for (uint32_t v = 0; v < exam->syntax->variable_count; v++) {
        uint32_t count = mask_has(exam->syntax->rests, v) ? LESSER(sizes[v], LONGEST_REST)
                                                          : !mask_has(exam->aliases, v);
        for (uint32_t i = 0; i < count; i++)
            array_push(&test->values[v],
                       mask_has(exam->amounts, v)
                           ? term_constant(&test->terms, sizes[v])
                           : free_value(test, mask_has(exam->bits, v) ? 1 : integer_width));
        bindings[v] = SPAN_OF(test->values[v]);
    }
    array_resize(&test->made, exam->patterns.count);
    array_resize(&test->roots, exam->patterns.count);
    for (uint32_t turn = MATCHED; turn <= exam->patterns.count; turn++) {
        uint32_t i = turn % exam->patterns.count, alias = bare_variable(&exam->patterns.items[i]);
        if (i > MATCHED && alias != NO_ID && !bindings[alias].count) {
            array_push(&test->values[alias], test->roots.items[i - 1]);
            bindings[alias] = SPAN_OF(test->values[alias]);
        }
        test->roots.items[i] = pattern_instantiate(&exam->patterns.items[i], bindings, &test->terms,
                                                   test->made.items[i].items);
        term_cone_add(&test->cone, &test->terms, test->roots.items[i]);
    }
    EACH(i, syntax->terms) {
        made_parts made;
        bool is_bare = bare_variable(&syntax->terms.items[i]) != NO_ID;
        array_push(&test->guard_terms, is_bare
                                           ? NO_TERM
                                           : pattern_instantiate(&syntax->terms.items[i], bindings,
                                                                 &test->terms, made.items));
        if (!is_bare)
            term_cone_add(&test->cone, &test->terms, array_last(&test->guard_terms));
    }
}

static void instance_free(instance *test) {
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&test->values[v]);
    array_free(&test->free_bits, &test->made, &test->roots, &test->guard_terms);
    term_cone_free(&test->cone);
    term_store_free(&test->terms);
}

/* About how many operations one lane of an instance takes; UINT64_MAX if a value is too wide, or an
 * amount negative. */
static uint64_t instance_cost(const instance *test) {
    value_range *ranges = term_cone_ranges(&test->cone, &test->terms);
    uint64_t cost = 0;
    for (uint32_t i = 0; i < test->cone.order.count && cost != UINT64_MAX; i++) {
        term_id term = test->cone.order.items[i];
        uint64_t width = range_width(ranges[i]);
        uint64_t passes = term_symbol(&test->terms, term) == OP_MULTIPLY
                              ? width
                              : term_children(&test->terms, term).count + 1;
        cost = width > WIDTH_LIMIT || is_foreign(term_symbol(&test->terms, term))
                   ? UINT64_MAX
                   : cost + width * passes;
    }
    free(ranges);
    return cost;
}

static guard_samples samples_of(const examination *exam, const instance *test, uint32_t lane) {
    return (guard_samples){exam->syntax,    &test->run, test->values, test->guard_terms.items,
                           exam->constants, lane};
}

/* Those of `samples` on which a gate of one side is given more than a bit. `culprit` is set to
 * such an operand, and the result is then only the samples that it has. */
static uint64_t ill_typed(const examination *exam, const instance *test, uint32_t side,
                          uint32_t lane, uint64_t samples, uint32_t *culprit) {
    const pattern *shape = &exam->patterns.items[side];
    uint64_t found = 0;
    EACH(part, shape->parts) {
        id_span operands = pattern_children(shape, part);
        if (!operands.count || !operator_of(shape->parts.items[part].value)->on_bits)
            continue;
        EACH(i, operands) {
            found |=
                samples & samples_above_one(&test->run,
                                            test->made.items[side].items[operands.items[i]], lane);
            if (found && culprit) {
                *culprit = operands.items[i];
                return found;
            }
        }
    }
    return found;
}

static void print_value(text *out, const instance *test, term_id term, uint32_t sample) {
    sliced_print(out, simulation_value(&test->run, term), test->run.lanes, sample, false);
}

static void print_assignment(const examination *exam, instance *test, uint32_t sample) {
    text *out = exam->evidence;
    text_add(out, exam->reversed ? "from right to left, " : "");
    text_add(out, exam->syntax->variable_count || test->named_bits ? "with " : "");
    for (uint32_t v = 0; v < exam->syntax->variable_count; v++) {
        bool is_rest = mask_has(exam->syntax->rests, v);
        text_format(out, "%s=%s", exam->syntax->variables[v], is_rest ? "[" : "");
        EACH(i, test->values[v]) {
            text_add(out, i ? " " : "");
            print_value(out, test, test->values[v].items[i], sample);
        }
        text_add(out, is_rest ? "] " : " ");
    }
    for (uint32_t i = 0; i < test->named_bits; i++) {
        design_input_name(out, exam->target, test->free_bits.items[i]);
        text_add(out, "=");
        print_value(out, test, term_input(&test->terms, test->free_bits.items[i]), sample);
        text_add(out, " ");
    }
}

static void report(const examination *exam, instance *test, uint32_t sample, uint32_t culprit) {
    text *out = exam->evidence;
    const pattern *added = &exam->patterns.items[ADDED];
    print_assignment(exam, test, sample);
    if (culprit == NO_PART) {
        text_add(out, "the left side is ");
        print_value(out, test, test->roots.items[!exam->reversed], sample);
        text_add(out, " but the right side is ");
        print_value(out, test, test->roots.items[exam->reversed], sample);
        text_add(out, "; correct it or add a guard");
        return;
    }
    text_add(out, "a gate or adder cell, which takes only bits, is given ");
    print_value(out, test, test->made.items[ADDED].items[culprit], sample);
    if (added->parts.items[culprit].kind == PATTERN_VARIABLE) {
        text_format(out, "; add the guard bit(%s)",
                    exam->syntax->variables[added->parts.items[culprit].value]);
    } else {
        text_add(out, " by ");
        pattern_print(out, exam->syntax, exam->target, rule_result(exam->syntax, exam->reversed),
                      exam->sources[culprit], NO_PART);
        text_add(out, "; correct it");
    }
}

static bool lane_passes(const examination *exam, instance *test, uint32_t lane) {
    guard_samples guard = samples_of(exam, test, lane);
    uint64_t allowed =
        guard_may_pass(&guard) & (exam->is_literal ? guard_seems_to_pass(&guard) : UINT64_MAX);
    for (uint32_t i = MATCHED; i < exam->patterns.count; i++) {
        allowed &= ~ill_typed(exam, test, i, lane, UINT64_MAX, NULL);
        if (i > MATCHED && exam->syntax->further.items[i - MATCHED - 1].is_tied)
            allowed &= ~samples_differing(&test->run, test->roots.items[i - 1],
                                          test->roots.items[i], lane);
    }
    uint32_t culprit = NO_PART;
    uint64_t wrong = ill_typed(exam, test, ADDED, lane, allowed, &culprit);
    if (!wrong)
        wrong = allowed & samples_differing(&test->run, test->roots.items[MATCHED],
                                            test->roots.items[ADDED], lane);
    if (!wrong)
        return true;
    exam->evidence->count = 0;
    report(exam, test, 64 * lane + (uint32_t)__builtin_ctzll(wrong), culprit);
    guard_excuse(exam->evidence, &guard, exam->target, (uint32_t)__builtin_ctzll(wrong));
    return false;
}

static bool instance_passes(examination *exam, instance *test) {
    uint32_t count = test->free_bits.count;
    bool whole = count <= exam->enumerated, passes = true;
    uint32_t total = whole ? GREATER(1U << count >> 6, 1) : 1U << exam->enumerated >> SAMPLED_SHIFT;
    uint64_t cost = instance_cost(test);
    if (cost > exam->effort / total)
        return true;
    exam->effort -= cost * total;
    uint32_t lanes = LESSER(total, BATCH_LANES);
    uint64_t *packed = allocate((size_t)count * lanes, sizeof *packed);
    uint64_t *inputs = allocate((size_t)test->input_count * lanes, sizeof *inputs);
    test->run = simulation_create(&test->terms, &test->cone, lanes);
    for (uint32_t first = 0; first < total && passes; first += lanes) {
        if (whole)
            samples_count_up(packed, count, lanes, first);
        else
            samples_random(packed, count, lanes, first);
        EACH(i, test->free_bits)
            memcpy(inputs + (size_t)test->free_bits.items[i] * lanes, packed + (size_t)i * lanes,
                   lanes * sizeof *inputs);
        simulation_run(&test->run, inputs);
        for (uint32_t lane = 0; lane < lanes && passes; lane++)
            passes = lane_passes(exam, test, lane);
    }
    simulation_free(&test->run);
    free(inputs);
    free(packed);
    exam->simulated = true;
    return passes;
}

/* Numbers the choices of sizes, smallest first; past the limit they are drawn at random. */
static void choose_sizes(const examination *exam, uint32_t layout, bool at_random,
                         uint32_t *sizes) {
    uint64_t seed = layout;
    for (uint32_t v = 0; v < exam->syntax->variable_count; v++) {
        if (!mask_has(exam->syntax->rests | exam->amounts, v))
            continue;
        uint32_t choice =
            at_random ? random_below(&seed, SMALL_SIZES + 1) : layout % (SMALL_SIZES + 1);
        sizes[v] = choice < SMALL_SIZES ? choice : exam->large;
        layout /= SMALL_SIZES + 1;
    }
}

static bool passes_at_width(examination *exam, uint32_t integer_width) {
    uint32_t layouts = 1;
    for (int sized = __builtin_popcount(exam->syntax->rests | exam->amounts); sized > 0; sized--)
        layouts = LESSER(layouts * (SMALL_SIZES + 1), LAYOUT_LIMIT);
    exam->enumerated = ENUMERATION_BITS - range_width((value_range){0, layouts});
    exam->effort = EFFORT_PER_WIDTH;
    bool passes = true;
    for (uint32_t layout = 0; layout < layouts && passes; layout++) {
        uint32_t sizes[PATTERN_VARIABLE_LIMIT] = {0};
        choose_sizes(exam, layout, layouts == LAYOUT_LIMIT, sizes);
        instance test = {0};
        instance_build(&test, exam, sizes, integer_width);
        passes = instance_passes(exam, &test);
        instance_free(&test);
    }
    return passes;
}

static uint32_t largest_size(const pattern *side) {
    uint32_t largest = 0;
    EACH(part, side->parts) {
        uint32_t amount = pattern_amount(side, part);
        largest = GREATER(largest, side->parts.items[part].child_count);
        if (amount != NO_PART && side->parts.items[amount].kind == PATTERN_NODE)
            largest = GREATER(largest, symbol_payload(side->parts.items[amount].value));
    }
    return largest;
}

static bool open_pattern(examination *exam, const pattern *written) {
    uint32_t unused[PATTERN_PART_LIMIT];
    array_resize(&exam->patterns, exam->patterns.count + 1);
    return pattern_open(&array_last(&exam->patterns), written,
                        exam->patterns.count == ADDED + 1 ? exam->sources : unused);
}

/* Works out what the left side and the guard say of each variable. Returns those that have any
 * value. */
static uint32_t classify_variables(examination *exam) {
    const rule_syntax *syntax = exam->syntax;
    uint32_t bound = 0;
    for (uint32_t i = MATCHED; i < exam->patterns.count; i++) {
        const pattern *shape = &exam->patterns.items[i];
        if (i > MATCHED && syntax->further.items[i - MATCHED - 1].is_tied &&
            bare_variable(shape) != NO_ID)
            exam->aliases |= pattern_variables(shape) & ~bound;
        bound |= pattern_variables(shape);
        exam->amounts |= pattern_amount_variables(shape);
        exam->bits |= pattern_bit_variables(shape);
    }
    exam->aliases &= ~exam->amounts;
    exam->constants = exam->amounts;
    EACH(i, syntax->guards) {
        guard_test test = syntax->tests.items[syntax->guards.items[i]];
        uint32_t variable = test.negated || test.kind > GUARD_CONST
                                ? NO_ID
                                : bare_variable(&syntax->terms.items[test.operands[0]]);
        if (variable != NO_ID)
            *(test.kind == GUARD_BIT ? &exam->bits : &exam->constants) |= 1U << variable;
    }
    return bound & ~(exam->bits | exam->amounts | exam->aliases);
}

/* A guard may single out a number, which the trials must then reach. */
static uint32_t largest_number(const rule_syntax *syntax) {
    uint32_t largest = 0;
    EACH(i, syntax->terms)
        EACH(part, syntax->terms.items[i].parts) {
            const pattern_part *node = &syntax->terms.items[i].parts.items[part];
            if (node->kind == PATTERN_NODE && symbol_operator(node->value) == OP_CONSTANT)
                largest = GREATER(largest, symbol_payload(node->value));
        }
    return largest;
}

static bool passes_trials(examination *exam, bool has_integers) {
    /* Narrow integers first, so that a counterexample is a small one. */
    const uint32_t widths[] = {1, 2, SMALL_INTEGER_BITS, LESSER(exam->large + 2, WIDTH_LIMIT)};
    for (uint32_t i = 0; i < (has_integers ? COUNT_OF(widths) : 1); i++)
        if (!passes_at_width(exam, widths[i]))
            return false;
    return true;
}

static bool is_sound(examination *exam) {
    const rule_syntax *syntax = exam->syntax;
    bool is_open = open_pattern(exam, rule_result(syntax, exam->reversed));
    for (uint32_t i = 0; is_open && i < source_count(syntax); i++)
        is_open = open_pattern(exam, source_pattern(syntax, exam->reversed, i));
    if (!is_open) {
        text_add(exam->evidence, "with its definitions written out it is too large to be checked");
        return false;
    }
    bool has_integers = classify_variables(exam);
    uint32_t number = largest_number(syntax);
    exam->large = GREATER(exam->amounts ? LESSER(number + 1, WIDTH_LIMIT)
                                        : range_width((value_range){0, number}),
                          SMALL_SIZES);
    EACH(i, exam->patterns)
        exam->large = GREATER(exam->large, largest_size(&exam->patterns.items[i]) + 1);
    if (!passes_trials(exam, has_integers)) {
        exam->is_literal = true;
        passes_trials(exam, has_integers);
        return false;
    }
    if (!exam->simulated)
        text_add(exam->evidence, "its values are so wide that it cannot be checked");
    return exam->simulated;
}

bool rule_is_sound(const rule_syntax *syntax, const design *target, text *evidence) {
    assert(!evidence->count);
    bool passes = true;
    for (int reversed = 0; passes && reversed <= syntax->both_ways; reversed++) {
        examination exam = {
            .syntax = syntax, .target = target, .reversed = reversed, .evidence = evidence};
        passes = is_sound(&exam);
        EACH(i, exam.patterns)
            pattern_free(&exam.patterns.items[i]);
        array_free(&exam.patterns);
    }
    return passes;
}
