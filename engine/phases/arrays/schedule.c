/* Stages are counted in turns, which go round the rules that place compressors. */
#include "engine/phases/arrays/schedule.h"

typedef struct {
    delay arrival;
    uint32_t turn; /* the first in which it can be taken */
    bool goes_sideways;
} pending_bit;

typedef ARRAY(pending_bit) pending_column;

typedef struct {
    const delay_model *model;
    const compressor_kit *kit;
    ARRAY(pending_column) columns;
    ARRAY(placement_list) turns;
} scheduler;

/* Takes the readiest of the bits that arrive then. */
static pending_bit take_readiest(pending_column *bits, delay arrival) {
    uint32_t best = 0;
    EACH(i, *bits)
        if (bits->items[i].arrival == arrival &&
            (bits->items[best].arrival != arrival || bits->items[i].turn < bits->items[best].turn))
            best = i;
    assert(best < bits->count && bits->items[best].arrival == arrival);
    pending_bit taken = bits->items[best];
    bits->items[best] = array_pop(bits);
    return taken;
}

static uint32_t schedule_compressor(scheduler *work, const placement *placed) {
    const cell_type *type = placed->type;
    uint32_t turn = 0;
    for (uint32_t i = 0; i < type->input_count; i++) {
        pending_bit bit = take_readiest(&work->columns.items[placed->column], placed->inputs[i]);
        bool passes_sideways =
            bit.goes_sideways && !cell_is_adder(type) && i + 1 == type->input_count;
        turn = GREATER(turn, bit.turn - passes_sideways);
    }
    while (turn % work->kit->placers.count != kit_part_of(work->kit, type)->turn)
        turn++;
    if (turn >= work->turns.count)
        array_resize(&work->turns, turn + 1);
    array_push(&work->turns.items[turn], *placed);
    delay outputs[CELL_OUTPUTS];
    uint32_t gates = compressor_time(work->model, placed, outputs);
    for (uint32_t i = 0; i < type->output_count; i++)
        if (placed->column + type->outputs[i].column < work->columns.count)
            array_push(&work->columns.items[placed->column + type->outputs[i].column],
                       (pending_bit){outputs[i], turn + 1, type->outputs[i].goes_sideways});
    return gates;
}

bit_heap plan_schedule(reduction_plan *plan, const bit_heap *heap, const placement_list *tree,
                       const delay_model *model, const compressor_kit *kit) {
    assert(!plan->stages.count);
    scheduler work = {.model = model, .kit = kit};
    array_resize(&work.columns, heap->columns.count);
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column])
            array_push(&work.columns.items[column],
                       (pending_bit){arrival_key(heap->columns.items[column].items[i]), 0, false});
    EACH(i, *tree)
        plan->gates += schedule_compressor(&work, &tree->items[i]);
    bit_heap left = heap_copy(heap);
    EACH(turn, work.turns) {
        if (!work.turns.items[turn].count)
            continue;
        array_push(&plan->stages, (plan_stage){work.turns.items[turn], heap_profile(&left),
                                               kit->placers.items[turn % kit->placers.count]});
        bit_heap before = left;
        left = compressors_apply(&(wire_builder){.model = model}, &before, &work.turns.items[turn]);
        heap_free(&before);
    }
    assert(heap_height(&left) <= 2);
    array_push(&plan->stages, (plan_stage){.profile = heap_profile(&left), .placer = NO_ID});
    EACH(column, work.columns)
        array_free(&work.columns.items[column]);
    array_free(&work.columns, &work.turns);
    return left;
}
