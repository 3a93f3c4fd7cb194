#include "engine/phases/gates/forms.h"

#include "engine/base/hash.h"
#include "engine/phases/gates/decompose.h"

#include <math.h>

enum {
    LEAD_LIMIT = 4 * GATE_DELAY, /* arriving earlier than this before the last gains nothing more */
    LEAD_BITS = 10,
    DECAY_LIMIT = 24 * GATE_DELAY,
    ENTRY_LIMIT = 300000,
    /* An entry has a recipe for a chain of each gate, and one for the function as a whole. */
    WHOLE = OP_XOR + 1,
    RECIPES = WHOLE - OP_AND + 1,
};

/* A function in normal form: 0 at 0, on its lowest variables, which are in order of arrival. */
typedef struct {
    truth function;
    delay arrivals[TRUTH_VARIABLES]; /* from the latest, so none is above 0 */
    uint32_t count;
    /* How it stands to the function that was asked about. */
    uint8_t sources[TRUTH_VARIABLES];
    uint8_t flips; /* bit i: variable i is its source's complement */
    bool inverted;
    delay latest;
} problem;

typedef struct {
    truth sides[2];
    chain cost;
    uint8_t gate;  /* 0 in a chain that is best left as one operand */
    uint8_t opens; /* bit i: side i gives its own operands to the chain */
} recipe;

typedef struct {
    truth function;
    uint64_t timing;
    recipe recipes[RECIPES];
} entry;

struct form_table {
    delay xor_delay;
    float decay[2][DECAY_LIMIT]; /* what an operand counts, by its lead: under AND, and XOR */
    ARRAY(entry) entries;
    id_table index;
};

static form_table *form_table_create(delay xor_delay) {
    assert(xor_delay > 0);
    form_table *table = allocate(1, sizeof *table);
    table->xor_delay = xor_delay;
    for (delay lead = 0; lead < DECAY_LIMIT; lead++) {
        table->decay[0][lead] = (float)exp2(-(double)lead / GATE_DELAY);
        table->decay[1][lead] = (float)exp2(-(double)lead / xor_delay);
    }
    return table;
}

static void form_table_free(void *kept) {
    form_table *table = kept;
    array_free(&table->entries);
    id_table_free(&table->index);
    free(table);
}

form_table *forms_of(const rule_context *now) {
    delay xor_delay = now->view.model->xor_delay;
    memo_key key = {"forms", (uint64_t)xor_delay};
    form_table *known = memo_find(now->memo, key);
    return known ? known : memo_keep(now->memo, key, form_table_create(xor_delay), form_table_free);
}

static float load_at(const form_table *table, symbol gate, chain operands, delay latest) {
    return operands.load *
           table->decay[gate == OP_XOR][LESSER(latest - operands.latest, DECAY_LIMIT - 1)];
}

static chain chain_join(const form_table *table, symbol gate, chain left, chain right) {
    delay latest = GREATER(left.latest, right.latest);
    return (chain){latest, load_at(table, gate, left, latest) + load_at(table, gate, right, latest),
                   left.gates + right.gates + 1};
}

/* Exact when arrivals differ by whole gates, by Kraft's inequality. */
static chain chain_close(const form_table *table, symbol gate, chain operands) {
    delay step = gate == OP_XOR ? table->xor_delay : GATE_DELAY;
    for (uint32_t room = 1; (float)room < operands.load; room *= 2)
        operands.latest += step;
    operands.load = 1;
    return operands;
}

static bool is_lighter(const form_table *table, symbol gate, chain left, chain right) {
    delay latest = GREATER(left.latest, right.latest);
    float difference = load_at(table, gate, left, latest) - load_at(table, gate, right, latest);
    return difference != 0 ? difference < 0 : left.gates < right.gates;
}

static problem normalise(truth function, const delay *arrivals) {
    problem made = {.count = 0};
#pragma GCC unroll 6
    for (uint32_t variable = 0; variable < TRUTH_VARIABLES; variable++) {
        if (!truth_depends(function, variable))
            continue;
        uint32_t place = made.count++;
        function = truth_swap(function, place, variable);
        for (; place && arrivals[made.sources[place - 1]] > arrivals[variable]; place--) {
            function = truth_swap(function, place - 1, place);
            made.sources[place] = made.sources[place - 1];
        }
        made.sources[place] = (uint8_t)variable;
    }
    for (uint32_t variable = made.count; variable-- > 0;) {
        truth flipped = truth_flip(function, variable);
        bool flips = truth_normal(flipped) < truth_normal(function);
        function = flips ? flipped : function;
        made.flips |= (uint8_t)(flips << variable);
    }
    made.function = truth_normal(function);
    made.inverted = function & 1;
    made.latest = made.count ? arrivals[made.sources[made.count - 1]] : 0;
    for (uint32_t i = 0; i < made.count; i++)
        made.arrivals[i] = GREATER(arrivals[made.sources[i]] - made.latest, -LEAD_LIMIT);
    return made;
}

static void solve(form_table *table, const problem *asked, entry *out);

/* Valid until the next call. */
static const entry *entry_of(form_table *table, const problem *asked) {
    assert(asked->count >= 2);
    uint64_t timing = 0;
    for (uint32_t i = 0; i < asked->count; i++)
        timing = timing << LEAD_BITS | (uint64_t)-asked->arrivals[i];
    uint64_t hash = hash_mix(hash_mix(1, asked->function), timing);
    EACH_HASHED(i, &table->index, hash)
        if (table->entries.items[i].function == asked->function &&
            table->entries.items[i].timing == timing)
            return &table->entries.items[i];
    entry solved = {asked->function, timing, {{.gate = 0}}};
    solve(table, asked, &solved);
    if (table->entries.count == ENTRY_LIMIT) {
        table->entries.count = 0;
        id_table_free(&table->index);
    }
    array_push(&table->entries, solved);
    id_table_add(&table->index, hash, table->entries.count - 1);
    return &array_last(&table->entries);
}

/* The complement of a chain of ANDs is a chain of ORs. */
static uint32_t recipe_index(symbol gate, bool inverted) {
    return (inverted && gate < OP_XOR ? OP_AND + OP_OR - gate : gate) - OP_AND;
}

/* Gives the function as one operand, and as a chain for `gate`. */
static void costs_of(form_table *table, truth function, const delay *arrivals, symbol gate,
                     chain costs[2]) {
    problem asked = normalise(function, arrivals);
    costs[0] = costs[1] = (chain){.load = 1};
    if (asked.count > 1) {
        const entry *known = entry_of(table, &asked);
        costs[0] = known->recipes[WHOLE - OP_AND].cost;
        costs[1] = known->recipes[recipe_index(gate, asked.inverted)].cost;
    }
    costs[0].latest += asked.latest;
    costs[1].latest += asked.latest;
}

static void keep_lighter(const form_table *table, symbol gate, recipe *best, recipe other) {
    if (best->cost.load == 0 || is_lighter(table, gate, other.cost, best->cost))
        *best = other;
}

static void consider(form_table *table, const problem *asked, decomposition way, entry *out) {
    chain left[2], right[2];
    costs_of(table, way.sides[0], asked->arrivals, way.gate, left);
    costs_of(table, way.sides[1], asked->arrivals, way.gate, right);
    for (uint8_t opens = 4; opens-- > 0;) {
        recipe made = {{way.sides[0], way.sides[1]},
                       chain_join(table, way.gate, left[opens & 1], right[opens >> 1]),
                       (uint8_t)way.gate,
                       opens};
        keep_lighter(table, way.gate, &out->recipes[way.gate - OP_AND], made);
        made.cost = chain_close(table, way.gate, made.cost);
        keep_lighter(table, way.gate, &out->recipes[WHOLE - OP_AND], made);
    }
}

static void solve(form_table *table, const problem *asked, entry *out) {
    static const uint32_t splits_by_count[TRUTH_VARIABLES + 1] = {0, 0, 0, 3, 3, 2, 1};
    decomposition_list ways;
    decompose(asked->function, asked->count, splits_by_count[asked->count], &ways);
    assert(ways.count);
    EACH(i, ways)
        consider(table, asked, ways.items[i], out);
    for (symbol gate = OP_AND; gate <= OP_XOR; gate++)
        keep_lighter(table, gate, &out->recipes[gate - OP_AND],
                     (recipe){.cost = out->recipes[WHOLE - OP_AND].cost});
}

chain form_chain(form_table *table, truth function, const delay *arrivals, symbol gate) {
    chain costs[2];
    costs_of(table, function, arrivals, gate, costs);
    return costs[1];
}

chain form_cost(form_table *table, truth function, const delay *arrivals) {
    return form_chain(table, function, arrivals, WHOLE);
}

/* A function on pins, with the arrivals that its recipes were chosen for. */
typedef struct {
    truth function;
    const delay *arrivals;
    const pin *variables;
} instance;

/* Appends the operands of the function's chain for `gate`; for WHOLE, the function itself. */
static void build(form_table *table, const pin_builder *builder, instance of, symbol gate,
                  pin_list *parts) {
    problem asked = normalise(of.function, of.arrivals);
    pin variables[TRUTH_VARIABLES] = {PIN_ZERO};
    for (uint32_t i = 0; i < asked.count; i++)
        variables[i] = pin_invert_if(of.variables[asked.sources[i]], asked.flips >> i & 1);
    if (asked.count < 2) {
        array_push(parts, pin_invert_if(variables[0], asked.inverted));
        return;
    }
    const entry *known = entry_of(table, &asked);
    recipe plan = known->recipes[recipe_index(gate, asked.inverted)];
    bool closes = gate == WHOLE || !plan.gate;
    if (closes)
        plan = known->recipes[WHOLE - OP_AND];
    assert(plan.gate);
    symbol joiner = OP_AND + recipe_index(plan.gate, asked.inverted);
    pin_list own = {0};
    for (uint32_t side = 0; side < 2; side++) {
        bool inverted = asked.inverted && (side || joiner != OP_XOR);
        instance part = {truth_invert_if(plan.sides[side], inverted), asked.arrivals, variables};
        build(table, builder, part, plan.opens >> side & 1 ? joiner : WHOLE, closes ? &own : parts);
    }
    if (closes)
        array_push(parts, build_tree(builder, joiner, &own));
    array_free(&own);
}

void form_build_chain(form_table *table, const pin_builder *builder, truth function,
                      const pin *variables, symbol gate, pin_list *parts) {
    delay arrivals[TRUTH_VARIABLES] = {0};
    for (uint32_t rest = truth_support(function); rest; rest &= rest - 1)
        arrivals[lowest_one(rest)] = variables[lowest_one(rest)].arrival;
    build(table, builder, (instance){function, arrivals, variables}, gate, parts);
}

pin form_build(form_table *table, const pin_builder *builder, truth function,
               const pin *variables) {
    pin_list parts = {0};
    form_build_chain(table, builder, function, variables, WHOLE, &parts);
    pin whole = build_tree(builder, OP_AND, &parts);
    array_free(&parts);
    return whole;
}
