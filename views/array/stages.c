#include "views/array/stages.h"

#include "views/array/unfold.h"

/* The first stage that has the dot. */
static uint32_t birth_stage(const dot_diagram *diagram, uint32_t index) {
    uint32_t maker = diagram->dots.items[index].maker;
    return maker == NO_ID ? 0 : diagram->adders.items[maker].stage + 1;
}

/* A compressor's last operand may come from its neighbour in the same stage. */
static bool is_carry_in(const dot_diagram *diagram, const dot_adder *adder, uint32_t operand) {
    const dot *bit = &diagram->dots.items[adder->inputs[operand]];
    return adder->input_count > 3 && operand + 1 == adder->input_count && bit->maker != NO_ID &&
           diagram->adders.items[bit->maker].sideways >> bit->output & 1;
}

/* Puts each adder as early as its operands and `earliest` allow; returns the number of stages. */
static uint32_t schedule(dot_diagram *diagram, const uint32_t *earliest) {
    uint32_t count = 0;
    for (uint32_t index = diagram->adders.count; index-- > 0;) {
        dot_adder *adder = &diagram->adders.items[index];
        adder->stage = earliest ? earliest[index] : 0;
        for (uint32_t at = 0; at < adder->input_count; at++)
            adder->stage = GREATER(adder->stage, birth_stage(diagram, adder->inputs[at]) -
                                                     is_carry_in(diagram, adder, at));
        count = GREATER(count, adder->stage + 1);
    }
    return count;
}

/* For each of `count` values, how many distinct ones are less. The caller frees them. */
static uint32_t *ranks_of(const uint32_t *values, uint32_t count) {
    uint32_t most = 0, *ranks = allocate(count, sizeof *ranks);
    for (uint32_t index = 0; index < count; index++)
        most = GREATER(most, values[index]);
    uint32_t *below = allocate((size_t)most + 2, sizeof *below);
    for (uint32_t index = 0; index < count; index++)
        below[values[index] + 1] = 1;
    for (uint32_t value = 0; value <= most; value++)
        below[value + 1] += below[value];
    for (uint32_t index = 0; index < count; index++)
        ranks[index] = below[values[index]];
    free(below);
    return ranks;
}

/* Gives the adders a new order: `order` lists their present indices. */
static void reorder_adders(dot_diagram *diagram, const id_list *order) {
    dot_adder *was = duplicate(diagram->adders.items, order->count, sizeof *was);
    EACH(index, *order) {
        diagram->adders.items[index] = was[order->items[index]];
        diagram_link_adder(diagram, index);
    }
    free(was);
}

static void fill_stages(dot_diagram *diagram) {
    EACH(index, diagram->adders) {
        const dot_adder *adder = &diagram->adders.items[index];
        dot_stage *stage = &diagram->stages.items[adder->stage];
        stage->half_adders += adder->input_count == 2;
        stage->full_adders += adder->input_count == 3;
        stage->compressors += adder->input_count > 3;
        for (uint32_t at = 0; at < adder->input_count; at++)
            array_push(&stage->columns.items[adder_column(diagram, adder)], adder->inputs[at]);
    }
    EACH(index, diagram->dots) {
        const dot *bit = &diagram->dots.items[index];
        uint32_t end =
            bit->taker == NO_ID ? diagram->stages.count : diagram->adders.items[bit->taker].stage;
        for (uint32_t stage = birth_stage(diagram, index); stage < end; stage++)
            array_push(&diagram->stages.items[stage].columns.items[bit->column], index);
    }
}

static void measure_stage(dot_diagram *diagram, uint32_t index) {
    dot_stage *stage = &diagram->stages.items[index];
    EACH(column, stage->columns) {
        uint32_t height = 0;
        EACH(line, stage->columns.items[column])
            height += birth_stage(diagram, stage->columns.items[column].items[line]) <= index;
        stage->bit_count += height;
        stage->height = GREATER(stage->height, height);
    }
}

void diagram_stage(dot_diagram *diagram) {
    uint32_t *placed = allocate(diagram->adders.count, sizeof *placed);
    EACH(index, diagram->adders)
        placed[index] = diagram->adders.items[index].placed;
    uint32_t *ranks = ranks_of(placed, diagram->adders.count);
    uint32_t fewest = schedule(diagram, NULL);
    if (schedule(diagram, ranks) > fewest)
        schedule(diagram, NULL);
    free(ranks);
    free(placed);
    id_list order = {0};
    array_resize(&diagram->stages, fewest + 1);
    EACH(stage, diagram->stages) {
        array_resize(&diagram->stages.items[stage].columns, diagram->width);
        for (uint32_t index = diagram->adders.count; index-- > 0;)
            if (diagram->adders.items[index].stage == stage)
                array_push(&order, index);
    }
    reorder_adders(diagram, &order);
    array_free(&order);
    fill_stages(diagram);
    EACH(stage, diagram->stages)
        measure_stage(diagram, stage);
}

/* Nothing that a later step does changes where an adder comes in this order. */
typedef struct {
    uint64_t keys[4];
    dot_adder *adder;
} seniority;

static int seniority_order(const void *left, const void *right) {
    const uint64_t *one = ((const seniority *)left)->keys,
                   *other = ((const seniority *)right)->keys;
    uint32_t at = 0;
    while (at < 3 && one[at] == other[at])
        at++;
    return COMPARE(one[at], other[at]);
}

/* By adder: how many others of its iteration lie between it and the older ones. */
static uint32_t *levels_of(const dot_diagram *diagram) {
    uint32_t *levels = allocate(diagram->adders.count, sizeof *levels);
    EACH(index, diagram->adders) {
        const dot_adder *adder = &diagram->adders.items[index];
        for (uint32_t at = 0; at < adder->input_count; at++) {
            uint32_t maker = diagram->dots.items[adder->inputs[at]].maker;
            if (maker != NO_ID && diagram->adders.items[maker].placed == adder->placed)
                levels[index] =
                    GREATER(levels[index], levels[maker] + !is_carry_in(diagram, adder, at));
        }
    }
    return levels;
}

void diagrams_number(diagram_set *set, design *target) {
    ARRAY(seniority) all = {0};
    EACH(array, set->arrays) {
        dot_diagram *diagram = &set->arrays.items[array];
        uint32_t *levels = levels_of(diagram);
        EACH(index, diagram->adders) {
            dot_adder *adder = &diagram->adders.items[index];
            term_id sum = diagram->dots.items[adder->outputs[0]].term;
            array_push(
                &all,
                (seniority){{(uint64_t)adder->placed << 32 | array,
                             (uint64_t)levels[index] << 32 | adder_column(diagram, adder),
                             term_outline(&target->names.outlines, &target->terms, sum), index},
                            adder});
        }
        free(levels);
    }
    array_sort(&all, seniority_order);
    EACH(index, all)
        all.items[index].adder->number = index + 1;
    array_free(&all);
}
