#include "engine/phases/arrays/compressor.h"

/* Where XORs are slow, gates that keep them out of the carry map faster even if the model has time
 * to spare. An operator would leave that choice to phase 2. */
static const cell_type *drafted_type(const delay_model *model, const placement *placed) {
    bool unshares = placed->type->unshared && xor_is_slower(model) && !model->keeps_adders &&
                    placed->inputs[0] != ARRIVAL_OF_ONE;
    return unshares ? placed->type->unshared : placed->type;
}

static uint32_t time_by_drafting(const delay_model *model, const placement *placed,
                                 delay *outputs) {
    wire_builder counter = {.model = model};
    wire inputs[CELL_INPUTS] = {0}, made[CELL_OUTPUTS] = {0};
    for (uint32_t i = 0; i < placed->type->input_count; i++)
        inputs[i] = placed->inputs[i] == ARRIVAL_OF_ONE ? WIRE_ONE
                                                        : (wire){PART_UNDRAFTED, placed->inputs[i]};
    wire_cell(&counter, placed->type, inputs, made);
    for (uint32_t i = 0; i < placed->type->output_count; i++)
        outputs[i] = made[i].arrival;
    return counter.gates;
}

uint32_t compressor_time(const delay_model *model, const placement *placed, delay *outputs) {
    /* The pin delays do not hold once a constant has folded gates away. */
    if (placed->inputs[0] == ARRIVAL_OF_ONE || placed->type->has_rough_delays)
        return time_by_drafting(model, placed, outputs);
    const cell_type *type = drafted_type(model, placed);
    for (uint32_t i = 0; i < type->output_count; i++) {
        outputs[i] = 0;
        for (uint32_t pin = 0; pin < type->input_count; pin++) {
            delay way = pin_time(model, type->outputs[i].delays[pin]);
            if (way)
                outputs[i] = GREATER(outputs[i], placed->inputs[pin] + way);
        }
    }
    return type->area;
}

/* Removes the first bit that arrives then. */
static wire take(wire_list *column, delay arrival) {
    uint32_t at = 0;
    while (at < column->count && arrival_key(column->items[at]) != arrival)
        at++;
    assert(at < column->count);
    wire bit = column->items[at];
    memmove(&column->items[at], &column->items[at + 1], (--column->count - at) * sizeof bit);
    return bit;
}

bit_heap compressors_apply(wire_builder *builder, const bit_heap *heap,
                           const placement_list *stage) {
    bit_heap left = heap_copy(heap), made = heap_create(heap->columns.count);
    EACH(at, *stage) {
        const placement *placed = &stage->items[at];
        assert(placed->column < heap->columns.count &&
               (!at || placed[-1].column <= placed->column));
        const cell_type *type = drafted_type(builder->model, placed);
        wire inputs[CELL_INPUTS] = {0}, outputs[CELL_OUTPUTS] = {0};
        for (uint32_t i = 0; i < type->input_count; i++)
            inputs[i] = take(&left.columns.items[placed->column], placed->inputs[i]);
        wire_cell(builder, type, inputs, outputs);
        for (uint32_t i = 0; i < type->output_count; i++)
            heap_add(type->outputs[i].goes_sideways ? &left : &made,
                     placed->column + type->outputs[i].column, outputs[i]);
    }
    heap_add_heap(&left, &made, 0);
    heap_free(&made);
    heap_sort(&left);
    return left;
}

static void cover_column(placement_list *stage, const wire_list *bits, delay_list *sideways,
                         placement placed) {
    uint32_t inputs = placed.type->input_count;
    uint32_t next = !cell_is_adder(placed.type) && wire_is_one(bits->items[0]);
    for (;;) {
        uint32_t own = sideways->count ? inputs - 1 : inputs;
        if (next + own > bits->count)
            return;
        for (uint32_t i = 0; i < own; i++)
            placed.inputs[i] = arrival_key(bits->items[next++]);
        if (own < inputs)
            placed.inputs[own] = array_pop(sideways);
        array_push(stage, placed);
    }
}

placement_list compressors_cover(const delay_model *model, const bit_heap *heap,
                                 const cell_type *type) {
    placement_list stage = {0};
    delay_list sideways = {0};
    EACH(column, heap->columns) {
        const wire_list *bits = &heap->columns.items[column];
        uint32_t first = stage.count;
        if (bits->count > 2)
            cover_column(&stage, bits, &sideways, (placement){type, column, {0}});
        sideways.count = 0;
        for (uint32_t at = stage.count; at-- > first;) {
            delay outputs[CELL_OUTPUTS] = {0};
            compressor_time(model, &stage.items[at], outputs);
            for (uint32_t i = 0; i < type->output_count; i++)
                if (type->outputs[i].goes_sideways && type->outputs[i].column == 1)
                    array_push(&sideways, outputs[i]);
        }
    }
    array_free(&sideways);
    return stage;
}
