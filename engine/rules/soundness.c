#include "engine/rules/soundness.h"

#include "engine/base/hash.h"
#include "engine/rules/relation.h"

enum {
    SMALL_SIZES = 4,        /* rests and amounts take the sizes below this, and one large size */
    LONGEST_REST = 24,      /* however large that is */
    LAYOUT_LIMIT = 256,     /* choices of those sizes that are tried */
    ENUMERATION_BITS = 19,  /* 2^this samples are shared among the layouts */
    SMALL_INTEGER_BITS = 3, /* integers are enumerated up to this width, and sampled above it */
    SAMPLED_SHIFT =
        8, /* a instance too large to enumerate takes a lane for each 2^this of its share */
    EFFORT_PER_WIDTH = 1 << 26,
    BATCH_LANES = 16,
    MATCHED = 0,
    ADDED = 1,
};

/* One direction of a rule. */
typedef struct {
    const rule_syntax *syntax;
    const design *target;
    const pattern *sides[2];
    bool reversed;
    uint32_t bits, amounts; /* masks of variables */
    uint32_t large;         /* a size beyond every amount and length that the rule spells out */
    uint32_t enumerated;    /* how many free bits a instance can try in full */
    uint64_t effort;        /* left; a instance that would take more is left out */
    bool simulated;         /* some instance was run */
    text *evidence;
} examination;

/* The rule with its sizes fixed, as terms over free bits. The design's input bits that it names
 * keep their numbers, and are the first of `free_bits`. */
typedef struct {
    term_store terms;
    id_list free_bits;
    uint32_t named_bits, input_count;
    id_list values[PATTERN_VARIABLE_LIMIT];
    term_id made[2][PATTERN_PART_LIMIT], roots[2];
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
    add_named_bits(test, exam->sides[MATCHED]);
    add_named_bits(test, exam->sides[ADDED]);
    id_span bindings[PATTERN_VARIABLE_LIMIT] = {0};
    for (uint32_t v = 0; v < exam->syntax->variable_count; v++) {
        uint32_t count = mask_has(exam->syntax->rests, v) ? LESSER(sizes[v], LONGEST_REST) : 1;
        for (uint32_t i = 0; i < count; i++)
            array_push(&test->values[v],
                       mask_has(exam->amounts, v)
                           ? term_constant(&test->terms, sizes[v])
                           : free_value(test, mask_has(exam->bits, v) ? 1 : integer_width));
        bindings[v] = SPAN_OF(test->values[v]);
    }
    for (int side = MATCHED; side <= ADDED; side++) {
        test->roots[side] =
            pattern_instantiate(exam->sides[side], bindings, &test->terms, test->made[side]);
        term_cone_add(&test->cone, &test->terms, test->roots[side]);
    }
}

static void instance_free(instance *test) {
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&test->values[v]);
    array_free(&test->free_bits);
    term_cone_free(&test->cone);
    term_store_free(&test->terms);
}

/* About how many operations one lane of a instance takes; UINT64_MAX if a value is too wide. */
static uint64_t instance_cost(const instance *test) {
    value_range *ranges = term_cone_ranges(&test->cone, &test->terms);
    uint64_t cost = 0;
    for (uint32_t i = 0; i < test->cone.order.count && cost != UINT64_MAX; i++) {
        term_id term = test->cone.order.items[i];
        uint64_t width = range_width(ranges[i]);
        uint64_t passes = term_symbol(&test->terms, term) == OP_MULTIPLY
                              ? width
                              : term_children(&test->terms, term).count + 1;
        cost = width > WIDTH_LIMIT ? UINT64_MAX : cost + width * passes;
    }
    free(ranges);
    return cost;
}

static uint64_t nonzero(const instance *test, term_id term, uint32_t lane) {
    return sliced_nonzero(simulation_value(&test->run, term), test->run.lanes, lane);
}

/* The samples on which a term is above 1. */
static uint64_t above_one(const instance *test, term_id term, uint32_t lane) {
    sliced_value value = simulation_value(&test->run, term);
    sliced_value high = {value.planes + test->run.lanes, GREATER(value.width, 1) - 1};
    return sliced_nonzero(high, test->run.lanes, lane);
}

/* The samples that a guard rules out. `not`, `const` and `later` say nothing about one input. */
static uint64_t excluded_by(const instance *test, const guard_test *guard, uint32_t lane) {
    const id_list *first = &test->values[guard->variables[0]];
    const id_list *second = &test->values[guard->variables[1]];
    uint64_t excluded = 0, flip = guard->kind == GUARD_IMPLIES ? UINT64_MAX : 0;
    if (guard->negated || guard->kind == GUARD_CONST || guard->kind == GUARD_LATER)
        return 0;
    EACH(i, *first) {
        if (guard->kind == GUARD_BIT)
            excluded |= above_one(test, first->items[i], lane);
        else
            EACH(j, *second)
                excluded |= nonzero(test, first->items[i], lane) &
                            (nonzero(test, second->items[j], lane) ^ flip);
    }
    return excluded;
}

/* Those of `samples` on which a gate of one side is given more than a bit. `culprit` is set to
 * such an operand, and the result is then only the samples that it has. */
static uint64_t ill_typed(const examination *exam, const instance *test, int side, uint32_t lane,
                          uint64_t samples, uint32_t *culprit) {
    const pattern *shape = exam->sides[side];
    uint64_t found = 0;
    EACH(part, shape->parts) {
        id_span operands = pattern_children(shape, part);
        if (!operands.count || !operator_of(shape->parts.items[part].value)->on_bits)
            continue;
        EACH(i, operands) {
            found |= samples & above_one(test, test->made[side][operands.items[i]], lane);
            if (found && culprit) {
                *culprit = operands.items[i];
                return found;
            }
        }
    }
    return found;
}

static uint64_t differing(const instance *test, uint32_t lane) {
    sliced_value left = simulation_value(&test->run, test->roots[MATCHED]);
    sliced_value right = simulation_value(&test->run, test->roots[ADDED]);
    uint64_t found = 0;
    for (uint32_t plane = 0; plane < GREATER(left.width, right.width); plane++)
        found |= sliced_lane(left, test->run.lanes, plane, lane) ^
                 sliced_lane(right, test->run.lanes, plane, lane);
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
    const pattern *added = exam->sides[ADDED];
    print_assignment(exam, test, sample);
    if (culprit == NO_PART) {
        text_add(out, "the left side is ");
        print_value(out, test, test->roots[exam->reversed], sample);
        text_add(out, " but the right side is ");
        print_value(out, test, test->roots[!exam->reversed], sample);
        text_add(out, "; correct it or add a guard");
        return;
    }
    text_add(out, "a gate or adder cell, which takes only bits, is given ");
    print_value(out, test, test->made[ADDED][culprit], sample);
    if (added->parts.items[culprit].kind == PATTERN_VARIABLE) {
        text_format(out, "; add the guard bit(%s)",
                    exam->syntax->variables[added->parts.items[culprit].value]);
    } else {
        text_add(out, " by ");
        pattern_print(out, exam->syntax, exam->target, added, culprit, NO_PART);
        text_add(out, "; correct it");
    }
}

static bool lane_passes(const examination *exam, instance *test, uint32_t lane) {
    uint64_t allowed = ~ill_typed(exam, test, MATCHED, lane, UINT64_MAX, NULL);
    EACH(i, exam->syntax->guards)
        allowed &= ~excluded_by(test, &exam->syntax->guards.items[i], lane);
    uint32_t culprit = NO_PART;
    uint64_t wrong = ill_typed(exam, test, ADDED, lane, allowed, &culprit);
    if (!wrong)
        wrong = allowed & differing(test, lane);
    if (wrong)
        report(exam, test, 64 * lane + (uint32_t)__builtin_ctzll(wrong), culprit);
    return !wrong;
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

static bool direction_is_sound(examination exam) {
    const rule_syntax *syntax = exam.syntax;
    exam.sides[MATCHED] = rule_source(syntax, exam.reversed);
    exam.sides[ADDED] = rule_result(syntax, exam.reversed);
    exam.amounts = pattern_amount_variables(exam.sides[MATCHED]);
    exam.bits = pattern_bit_variables(exam.sides[MATCHED]);
    EACH(i, syntax->guards)
        if (syntax->guards.items[i].kind == GUARD_BIT && !syntax->guards.items[i].negated)
            exam.bits |= 1U << syntax->guards.items[i].variables[0];
    exam.large = GREATER(largest_size(&syntax->left), largest_size(&syntax->right)) + 1;
    exam.large = GREATER(exam.large, SMALL_SIZES);
    bool has_integers = pattern_variables(exam.sides[MATCHED]) & ~(exam.bits | exam.amounts);
    /* Narrow integers first, so that a counterexample is a small one. */
    const uint32_t widths[] = {1, 2, SMALL_INTEGER_BITS, LESSER(exam.large + 2, WIDTH_LIMIT)};
    for (uint32_t i = 0; i < (has_integers ? COUNT_OF(widths) : 1); i++)
        if (!passes_at_width(&exam, widths[i]))
            return false;
    if (!exam.simulated)
        text_add(exam.evidence, "its values are so wide that it cannot be checked");
    return exam.simulated;
}

bool rule_is_sound(const rule_syntax *syntax, const design *target, text *evidence) {
    examination exam = {.syntax = syntax, .target = target, .evidence = evidence};
    if (!direction_is_sound(exam))
        return false;
    exam.reversed = true;
    return !syntax->both_ways || direction_is_sound(exam);
}
