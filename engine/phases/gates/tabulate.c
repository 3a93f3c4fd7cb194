#include "engine/phases/gates/tabulate.h"

#include "engine/logic/terms/simulate.h"

typedef struct {
    const selection *chosen;
    id_list members;     /* each after its operands */
    uint32_t *positions; /* by class: one more than its place among the members, or 0 */
    uint32_t inputs[TABLE_INPUTS + 1]; /* classes, by the number of their input bit */
    uint32_t input_count;
} cone;

static void add_member(cone *below, class_id owner) {
    array_push(&below->members, owner);
    below->positions[owner] = below->members.count;
    symbol label = selected(below->chosen, owner)->label;
    if (symbol_operator(label) != OP_INPUT)
        return;
    uint32_t place = below->input_count++;
    for (; place && selected(below->chosen, below->inputs[place - 1])->label > label; place--)
        below->inputs[place] = below->inputs[place - 1];
    below->inputs[place] = owner;
}

static void collect(cone *below, class_id top) {
    id_list pending = {0};
    array_push(&pending, top);
    while (pending.count && below->input_count <= TABLE_INPUTS) {
        const choice *option = selected(below->chosen, array_last(&pending));
        uint32_t side = 0;
        while (side < option->arity && below->positions[option->operands[side]])
            side++;
        if (side < option->arity)
            array_push(&pending, option->operands[side]);
        else
            add_member(below, array_pop(&pending));
    }
    array_free(&pending);
}

static void simulate_cone(const cone *below, function_table *out) {
    assert(below->input_count <= TABLE_INPUTS);
    size_t lanes = table_lanes(below->input_count);
    truth *tables = allocate(lanes * (below->members.count + 1), sizeof *tables);
    out->count = below->input_count;
    for (uint32_t variable = 0; variable < out->count; variable++) {
        out->inputs[variable] = pin_of(below->chosen, below->inputs[variable]);
        for (uint32_t lane = 0; lane < lanes; lane++)
            tables[lanes * below->positions[below->inputs[variable]] + lane] =
                variable_lane(variable, lane);
    }
    EACH(i, below->members) {
        const choice *option = selected(below->chosen, below->members.items[i]);
        if (option->arity)
            simulate_gate(option->label, tables + lanes * below->positions[option->operands[0]],
                          tables + lanes * below->positions[option->operands[option->arity - 1]],
                          NULL, (uint32_t)lanes, tables + lanes * (i + 1));
        else if (option->label == SYMBOL_ONE)
            memset(tables + lanes * (i + 1), 0xff, lanes * sizeof *tables);
    }
    memcpy(out->lanes, tables + lanes * below->members.count, lanes * sizeof *tables);
    free(tables);
}

static bool table_depends(const function_table *table, uint32_t variable) {
    for (uint32_t lane = 0; lane < table_lanes(table->count); lane++)
        if (variable < TRUTH_VARIABLES
                ? truth_depends(table->lanes[lane], variable)
                : table->lanes[lane] != table->lanes[lane ^ 1U << (variable - TRUTH_VARIABLES)])
            return true;
    return false;
}

function_table table_reordered(const function_table *table, const uint32_t *order, uint32_t count) {
    assert(count <= table->count);
    function_table made = {.count = count};
    uint16_t sources[1 << TABLE_INPUTS];
    sources[0] = 0;
    made.lanes[0] = table->lanes[0] & 1;
    for (uint32_t row = 1; row < 1U << count; row++) {
        uint32_t source = sources[row & (row - 1)] | 1U << order[lowest_one(row)];
        sources[row] = (uint16_t)source;
        made.lanes[row / 64] |= (table->lanes[source / 64] >> source % 64 & 1) << row % 64;
    }
    made.lanes[0] = truth_repeat(made.lanes[0], count);
    for (uint32_t variable = 0; variable < count; variable++)
        made.inputs[variable] = table->inputs[order[variable]];
    return made;
}

bool tabulate(const selection *chosen, class_id owner, function_table *out) {
    cone below = {.chosen = chosen, .positions = allocate(chosen->net->id_limit, sizeof(uint32_t))};
    collect(&below, owner);
    bool fits = below.input_count <= TABLE_INPUTS;
    if (fits) {
        simulate_cone(&below, out);
        uint32_t support[TABLE_INPUTS], count = 0;
        for (uint32_t variable = 0; variable < out->count; variable++)
            if (table_depends(out, variable))
                support[count++] = variable;
        *out = table_reordered(out, support, count);
    }
    array_free(&below.members);
    free(below.positions);
    return fits;
}
