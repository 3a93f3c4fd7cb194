#include "engine/phases/gates/cover.h"

#include "engine/base/hash.h"
#include "engine/phases/gates/forms.h"
#include "engine/phases/gates/shallow.h"

enum { LITERALS = 2 * TABLE_INPUTS };

typedef struct {
    truth lanes[TABLE_LANES];
} row_set;

/* A lane of a cofactor by the highest of `variables`. */
static truth half_lane(const row_set *rows, uint32_t variables, uint32_t value, uint32_t lane) {
    return variables > TRUTH_VARIABLES ? rows->lanes[value * table_lanes(variables - 1) + lane]
                                       : truth_cofactor(rows->lanes[0], variables - 1, value);
}

/* Covers the rows of `needed` with cubes within `allowed`, and sets `covered` to all their rows. */
static void cover_between(const row_set *needed, const row_set *allowed, uint32_t variables,
                          uint32_t prefix, id_list *cubes, row_set *covered) {
    truth any = 0, all = TRUTH_ONE;
    for (uint32_t lane = 0; lane < table_lanes(variables); lane++) {
        any |= needed->lanes[lane];
        all &= allowed->lanes[lane];
    }
    if (!any || all == TRUTH_ONE || !variables) {
        memset(covered->lanes, any ? 0xff : 0, table_lanes(variables) * sizeof(truth));
        if (any)
            array_push(cubes, prefix);
        return;
    }
    uint32_t top = variables - 1, lanes = table_lanes(top);
    assert(lanes > 0);
    row_set low = {0}, high = {0}, halves[2], shared;
    for (uint32_t value = 0; value < 2; value++) {
        for (uint32_t lane = 0; lane < lanes; lane++) {
            high.lanes[lane] = half_lane(allowed, variables, value, lane);
            low.lanes[lane] = half_lane(needed, variables, value, lane) &
                              ~half_lane(allowed, variables, !value, lane);
        }
        cover_between(&low, &high, top, prefix | 1U << (2 * top + !value), cubes, &halves[value]);
    }
    for (uint32_t lane = 0; lane < lanes; lane++) {
        low.lanes[lane] = (half_lane(needed, variables, 0, lane) & ~halves[0].lanes[lane]) |
                          (half_lane(needed, variables, 1, lane) & ~halves[1].lanes[lane]);
        high.lanes[lane] =
            half_lane(allowed, variables, 0, lane) & half_lane(allowed, variables, 1, lane);
    }
    cover_between(&low, &high, top, prefix, cubes, &shared);
    for (uint32_t lane = 0; lane < table_lanes(variables); lane++) {
        truth selector = variable_lane(top, lane);
        covered->lanes[lane] = shared.lanes[lane % lanes] |
                               (halves[1].lanes[lane % lanes] & selector) |
                               (halves[0].lanes[lane % lanes] & ~selector);
    }
}

static cover cover_in_order(const function_table *function, bool inverted) {
    cover made = {.inverted = inverted};
    row_set rows, covered;
    for (uint32_t lane = 0; lane < TABLE_LANES; lane++)
        rows.lanes[lane] = truth_invert_if(function->lanes[lane], inverted);
    cover_between(&rows, &rows, function->count, 0, &made.cubes, &covered);
    memcpy(made.inputs, function->inputs, sizeof made.inputs);
    EACH(i, made.cubes)
        made.literals += count_ones(made.cubes.items[i]);
    return made;
}

cover cover_of(const function_table *function, uint32_t orders, uint64_t seed) {
    assert(orders && function->count <= TABLE_INPUTS);
    cover best = {.literals = UINT32_MAX};
    uint32_t order[TABLE_INPUTS];
    for (uint32_t attempt = 0; attempt < orders; attempt++) {
        for (uint32_t variable = 0; variable < function->count; variable++) {
            uint32_t place = attempt ? random_below(&seed, variable + 1) : variable;
            order[variable] = variable;
            order[variable] = order[place];
            order[place] = variable;
        }
        function_table shuffled = table_reordered(function, order, function->count);
        for (uint32_t inverted = 0; inverted < 2; inverted++) {
            cover other = cover_in_order(&shuffled, inverted);
            cover worse = other.literals < best.literals ? best : other;
            best = other.literals < best.literals ? other : best;
            array_free(&worse.cubes);
        }
    }
    return best;
}

typedef struct {
    const pin_builder *builder;
    const pin *inputs;
    cover_style style;
} factoring;

static void list_literals(const factoring *work, uint32_t cube, pin_list *out) {
    for (; cube; cube &= cube - 1)
        array_push(out, pin_invert_if(work->inputs[lowest_one(cube) / 2], lowest_one(cube) % 2));
}

/* A bit at 2v for each variable v that the cubes have. */
static uint32_t variables_of(id_span cubes) {
    uint32_t literals = 0;
    EACH(i, cubes)
        literals |= cubes.items[i];
    return (literals | literals >> 1) & 0x55555555U;
}

/* Cubes on few variables are better drawn as a function than as they stand. */
static void list_small_factors(const factoring *work, id_span cubes, pin_list *out) {
    assert(count_ones(variables_of(cubes)) <= TRUTH_VARIABLES);
    pin variables[TRUTH_VARIABLES] = {0};
    truth literals[LITERALS] = {0}, function = 0;
    uint32_t count = 0;
    for (uint32_t rest = variables_of(cubes); rest; rest &= rest - 1, count++) {
        variables[count] = work->inputs[lowest_one(rest) / 2];
        literals[lowest_one(rest)] = truth_variable(count);
        literals[lowest_one(rest) + 1] = ~truth_variable(count);
    }
    EACH(i, cubes) {
        truth product = TRUTH_ONE;
        for (uint32_t rest = cubes.items[i]; rest; rest &= rest - 1)
            product &= literals[lowest_one(rest)];
        function |= product;
    }
    array_push(out, form_build(forms_of(work->builder->now), work->builder, function, variables));
}

static uint32_t commonest_literal(id_span cubes) {
    uint32_t counts[LITERALS] = {0}, best = 0;
    EACH(i, cubes)
        for (uint32_t rest = cubes.items[i]; rest; rest &= rest - 1)
            counts[lowest_one(rest)]++;
    for (uint32_t literal = 1; literal < LITERALS; literal++)
        if (counts[literal] >= counts[best])
            best = literal;
    return 1U << best;
}

/* Moves the cubes that have a literal to the front, without what they have in common, which it
 * returns. */
static uint32_t divide(uint32_t *cubes, uint32_t count, uint32_t literal, uint32_t *divided) {
    uint32_t common = UINT32_MAX;
    *divided = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t cube = cubes[i];
        if (cube & literal) {
            cubes[i] = cubes[*divided];
            cubes[(*divided)++] = cube;
            common &= cube;
        }
    }
    for (uint32_t i = 0; i < *divided; i++)
        cubes[i] &= ~common;
    return common;
}

static bool is_small(const factoring *work, id_span cubes) {
    return count_ones(variables_of(cubes)) <= work->style.leaf_variables;
}

static void list_terms(const factoring *work, uint32_t *cubes, uint32_t count, uint32_t prefix,
                       pin_list *terms);

/* The product of a cube and the sum of some others. */
static pin build_term(const factoring *work, uint32_t *cubes, uint32_t count, uint32_t prefix) {
    pin_list factors = {0};
    if (is_small(work, (id_span){cubes, count})) {
        list_small_factors(work, (id_span){cubes, count}, &factors);
    } else {
        list_terms(work, cubes, count, 0, &factors);
        array_push(&factors, build_tree(work->builder, OP_OR, &factors));
    }
    list_literals(work, prefix, &factors);
    pin term = build_tree(work->builder, OP_AND, &factors);
    array_free(&factors);
    return term;
}

/* Appends terms whose sum is `prefix` times the sum of the cubes, which it spoils. */
static void list_terms(const factoring *work, uint32_t *cubes, uint32_t count, uint32_t prefix,
                       pin_list *terms) {
    for (uint32_t divided = 0; count; cubes += divided, count -= divided) {
        if (is_small(work, (id_span){cubes, count}) || count_ones(prefix) >= work->style.stride) {
            array_push(terms, build_term(work, cubes, count, prefix));
            return;
        }
        uint32_t common =
            divide(cubes, count, commonest_literal((id_span){cubes, count}), &divided);
        assert(divided);
        list_terms(work, cubes, divided, prefix | common, terms);
    }
}

pin cover_build(const pin_builder *builder, const cover *found, cover_style style) {
    factoring work = {builder, found->inputs, style};
    uint32_t *spoiled = duplicate(found->cubes.items, found->cubes.count, sizeof *spoiled);
    pin whole = build_term(&work, spoiled, found->cubes.count, 0);
    free(spoiled);
    return pin_invert_if(whole, found->inverted);
}
