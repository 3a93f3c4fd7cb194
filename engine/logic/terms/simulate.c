#include "engine/logic/terms/simulate.h"

#include "engine/base/hash.h"
#include "engine/logic/cells/shape.h"
#include "engine/logic/cells/truth.h"

#include <math.h>

#include <gmp.h>

/* Lanes are added in runs of this many, so that the carries fit on the stack. */
enum { RUN_LANES = 64 };

static uint64_t *plane_of(sliced_value value, uint32_t lanes, uint32_t plane) {
    return value.planes + (size_t)plane * lanes;
}

#define EACH_LANE(formula)                                                                         \
    for (uint32_t i = 0; i < lanes; i++)                                                           \
    out[i] = (formula)

VECTORISED void simulate_gate(symbol label, const uint64_t *a, const uint64_t *b, const uint64_t *c,
                              uint32_t lanes, uint64_t *restrict out) {
    if (label == OP_NOT)
        EACH_LANE(~a[i]);
    else if (label == OP_AND || label == OP_HA_CARRY)
        EACH_LANE(a[i] & b[i]);
    else if (label == OP_OR)
        EACH_LANE(a[i] | b[i]);
    else if (label == OP_FA_SUM)
        EACH_LANE(a[i] ^ b[i] ^ c[i]);
    else if (label == OP_FA_CARRY)
        EACH_LANE((a[i] & b[i]) | (c[i] & (a[i] | b[i])));
    else
        EACH_LANE(a[i] ^ b[i]);
}

/* Adds `addend << shift` to `total` in the samples that `mask` selects, or in all if it is NULL. */
VECTORISED static void add_shifted(sliced_value total, sliced_value addend, uint32_t shift,
                                   const uint64_t *mask, uint32_t lanes) {
    for (uint32_t first = 0; first < lanes; first += RUN_LANES) {
        uint32_t run = LESSER(lanes - first, RUN_LANES);
        uint64_t carry[RUN_LANES], bits[RUN_LANES], any_carry = 0;
        memset(carry, 0, run * sizeof *carry);
        for (uint32_t plane = shift; plane < total.width; plane++) {
            if (plane - shift < addend.width)
                memcpy(bits, plane_of(addend, lanes, plane - shift) + first, run * sizeof *bits);
            else if (any_carry)
                memset(bits, 0, run * sizeof *bits);
            else
                break;
            uint64_t *restrict sum = plane_of(total, lanes, plane) + first;
            any_carry = 0;
            for (uint32_t i = 0; i < run; i++) {
                uint64_t bit = mask ? bits[i] & mask[first + i] : bits[i], odd = sum[i] ^ bit;
                uint64_t carry_out = (sum[i] & bit) | (odd & carry[i]);
                sum[i] = odd ^ carry[i];
                carry[i] = carry_out;
                any_carry |= carry_out;
            }
        }
    }
}

/* A constant operand's value, which is the same in every sample. */
static uint32_t amount_of(sliced_value constant, uint32_t lanes) {
    uint32_t amount = 0;
    for (uint32_t plane = constant.width; plane-- > 0 && amount <= WIDTH_LIMIT;)
        amount = amount * 2 + (uint32_t)(sliced_lane(constant, lanes, plane, 0) & 1);
    return LESSER(amount, WIDTH_LIMIT + 1);
}

static void simulate_slice(symbol label, uint32_t amount, sliced_value whole, uint32_t lanes,
                           sliced_value out) {
    if (label == OP_PICK) {
        if (amount < whole.width)
            memcpy(out.planes, plane_of(whole, lanes, amount), lanes * sizeof *out.planes);
        return;
    }
    for (uint32_t lane = 0; lane < lanes; lane++) {
        /* Negating keeps the bits up to the lowest 1 and inverts the rest. */
        uint64_t inverted = 0;
        for (uint32_t plane = 0; plane < LESSER(amount, out.width); plane++) {
            uint64_t bits = sliced_lane(whole, lanes, plane, lane);
            plane_of(out, lanes, plane)[lane] = bits ^ inverted;
            inverted |= label == OP_NEGATE ? bits : 0;
        }
    }
}

static void simulate_shape(uint32_t shape, const sliced_value *operands, uint32_t lanes,
                           uint64_t *out) {
    small_truth function = shape_function(shape);
    for (uint32_t lane = 0; lane < lanes; lane++) {
        truth pins[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; pin < shape_pins(shape); pin++)
            pins[pin] = operands[pin].planes[lane];
        out[lane] = truth_compose(function, pins, shape_pins(shape));
    }
}

static void simulate_body(const pattern *body, const sliced_value *variables, uint32_t lanes,
                          sliced_value out) {
    sliced_value *values = allocate(body->parts.count, sizeof *values),
                 *operands = allocate(PATTERN_PART_LIMIT, sizeof *operands);
    value_range ranges[PATTERN_PART_LIMIT] = {0}, operand_ranges[PATTERN_PART_LIMIT];
    EACH(part, body->parts) {
        const pattern_part *next = &body->parts.items[part];
        id_span children = pattern_children(body, part);
        EACH(i, children) {
            operands[i] = values[children.items[i]];
            operand_ranges[i] = ranges[children.items[i]];
        }
        if (next->kind != PATTERN_NODE) {
            values[part] = variables[next->value];
            ranges[part] = (value_range){0, ldexp(1, (int)LESSER(values[part].width, WIDTH_LIMIT))};
            continue;
        }
        ranges[part] = range_of(next->value, operand_ranges, children.count);
        uint32_t width = range_width(ranges[part]);
        values[part] = (sliced_value){allocate((size_t)width * lanes, sizeof(uint64_t)), width};
        simulate_node(next->value, operands, children.count, lanes, values[part]);
    }
    add_shifted(out, values[body->parts.count - 1], 0, NULL, lanes);
    EACH(part, body->parts)
        if (body->parts.items[part].kind == PATTERN_NODE)
            free(values[part].planes);
    free(values);
    free(operands);
}

void simulate_node(symbol label, const sliced_value *operands, uint32_t count, uint32_t lanes,
                   sliced_value out) {
    assert(symbol_operator(label) != OP_INPUT);
    bool on_bits = operator_of(label)->on_bits;
    if (!on_bits || out.width > 1 || is_in_lexicon(label))
        memset(out.planes, 0, (size_t)out.width * lanes * sizeof *out.planes);
    if (is_in_lexicon(label)) {
        if (!is_foreign(label))
            simulate_body(defined_body(label), operands, lanes, out);
    } else if (is_shape(label)) {
        simulate_shape(symbol_payload(label), operands, lanes, out.planes);
    } else if (on_bits) {
        simulate_gate(label, operands[0].planes, operands[count / 2].planes,
                      operands[count - 1].planes, lanes, out.planes);
    } else if (symbol_operator(label) == OP_CONSTANT) {
        for (uint32_t plane = 0; plane < LESSER(out.width, 32); plane++)
            if (symbol_payload(label) >> plane & 1)
                memset(plane_of(out, lanes, plane), 0xff, lanes * sizeof *out.planes);
    } else if (label == OP_MULTIPLY) {
        for (uint32_t plane = 0; plane < operands[1].width; plane++)
            add_shifted(out, operands[0], plane, plane_of(operands[1], lanes, plane), lanes);
    } else if (label == OP_SHIFT) {
        add_shifted(out, operands[0], amount_of(operands[1], lanes), NULL, lanes);
    } else if (operator_of(label)->amount_at == 0) {
        simulate_slice(label, amount_of(operands[0], lanes), operands[1], lanes, out);
    } else {
        for (uint32_t i = 0; i < count; i++)
            add_shifted(out, operands[count - 1 - i], label == OP_ROW ? i : 0, NULL, lanes);
    }
}

void samples_count_up(uint64_t *planes, uint32_t inputs, uint32_t lanes, uint64_t first_lane) {
    for (uint32_t input = 0; input < inputs; input++)
        for (uint32_t lane = 0; lane < lanes; lane++)
            *planes++ = variable_lane(input, first_lane + lane);
}

void samples_random(uint64_t *planes, uint32_t inputs, uint32_t lanes, uint64_t seed) {
    /* Uniform operands miss the long carry chains that sparse and dense ones reach. */
    const uint64_t skewed = 0xffffffffff000000U, very_skewed = 0xffffff0000000000U;
    const uint64_t extreme = 0xff00000000000000U, dense = 0xf0ff00ff00000000U;
    for (size_t i = 0; i < (size_t)inputs * lanes; i++) {
        uint64_t bits = random_next(&seed);
        bits &= random_next(&seed) | ~skewed;
        bits &= random_next(&seed) | ~very_skewed;
        bits &= random_next(&seed) | ~extreme;
        bits &= random_next(&seed) | ~extreme;
        planes[i] = bits ^ dense;
    }
}

simulation simulation_create(const term_store *terms, const term_cone *cone, uint32_t lanes) {
    assert(lanes > 0);
    simulation run = {.terms = terms, .cone = cone, .lanes = lanes};
    value_range *ranges = term_cone_ranges(cone, terms);
    run.values = allocate(cone->order.count, sizeof *run.values);
    size_t planes = 0;
    EACH(at, cone->order) {
        run.values[at].width = range_width(ranges[at]);
        planes += run.values[at].width;
        id_span children = term_children(terms, cone->order.items[at]);
        EACH(i, children)
            array_push(&run.operands, term_cone_position(cone, children.items[i]));
    }
    free(ranges);
    uint64_t *next = run.storage = allocate(planes * lanes, sizeof *run.storage);
    EACH(at, cone->order) {
        run.values[at].planes = next;
        next += (size_t)run.values[at].width * lanes;
    }
    return run;
}

void simulation_run(simulation *run, const uint64_t *inputs) {
    ARRAY(sliced_value) operands = {0};
    uint32_t next_operand = 0;
    EACH(at, run->cone->order) {
        term_entry entry = run->terms->entries.items[run->cone->order.items[at]];
        array_reserve(&operands, entry.child_count);
        for (uint32_t i = 0; i < entry.child_count; i++)
            operands.items[i] = run->values[run->operands.items[next_operand++]];
        if (symbol_operator(entry.label) == OP_INPUT)
            memcpy(run->values[at].planes,
                   inputs + (size_t)symbol_payload(entry.label) * run->lanes,
                   run->lanes * sizeof *inputs);
        else
            simulate_node(entry.label, operands.items, entry.child_count, run->lanes,
                          run->values[at]);
    }
    array_free(&operands);
}

sliced_value simulation_value(const simulation *run, term_id term) {
    uint32_t position = term_cone_position(run->cone, term);
    assert(position != NO_TERM);
    return run->values[position];
}

void simulation_free(simulation *run) {
    free(run->values);
    free(run->storage);
    array_free(&run->operands);
}

int64_t sliced_difference(sliced_value left, sliced_value right, uint32_t lanes) {
    size_t bytes = (size_t)left.width * lanes * sizeof *left.planes;
    if (left.width == right.width && !memcmp(left.planes, right.planes, bytes))
        return -1;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        uint64_t differs = 0;
        for (uint32_t plane = 0; plane < GREATER(left.width, right.width); plane++)
            differs |=
                sliced_lane(left, lanes, plane, lane) ^ sliced_lane(right, lanes, plane, lane);
        if (differs)
            return (int64_t)lane * 64 + __builtin_ctzll(differs);
    }
    return -1;
}

void sliced_print(text *out, sliced_value value, uint32_t lanes, uint32_t sample, bool is_signed) {
    assert(sample / 64 < lanes);
    bool negative =
        is_signed && sliced_lane(value, lanes, value.width - 1, sample / 64) >> sample % 64 & 1;
    mpz_t number;
    mpz_init_set_si(number, -negative);
    for (uint32_t plane = 0; plane < value.width; plane++)
        if ((sliced_lane(value, lanes, plane, sample / 64) >> sample % 64 & 1) != negative)
            mpz_combit(number, plane);
    char *digits = mpz_get_str(allocate(mpz_sizeinbase(number, 10) + 2, 1), 10, number);
    text_add(out, digits);
    free(digits);
    mpz_clear(number);
}
