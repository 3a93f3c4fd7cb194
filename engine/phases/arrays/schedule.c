/* Stages are counted in turns: even ones for wide compressors and odd ones for adders. */
#include "engine/phases/arrays/schedule.h"

typedef struct {
    delay arrival;
    uint32_t turn; /* the first in which it can be taken */
    bool goes_sideways;
} pending_bit;

typedef ARRAY(pending_bit) pending_column;

typedef struct {
    const delay_model *model;
    pending_column bits, carries;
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
    bool is_adder = type->family == FAMILY_ADDER;
    uint32_t turn = 0;
    for (uint32_t i = 0; i < type->input_count; i++) {
        pending_bit bit = take_readiest(&work->bits, placed->inputs[i]);
        bool passes_sideways = bit.goes_sideways && !is_adder && i + 1 == type->input_count;
        turn = GREATER(turn, bit.turn - passes_sideways);
    }
    turn += turn % 2 != is_adder;
    if (turn >= work->turns.count)
        array_resize(&work->turns, turn + 1);
    array_push(&work->turns.items[turn], *placed);
    delay outputs[CELL_OUTPUTS];
    uint32_t gates = compressor_time(work->model, placed, outputs);
    for (uint32_t i = 0; i < type->output_count; i++) {
        assert(type->outputs[i].column == (i > 0));
        array_push(i == 0 ? &work->bits : &work->carries,
                   (pending_bit){outputs[i], turn + 1, type->outputs[i].goes_sideways});
    }
    return gates;
}

static void enter_column(scheduler *work, const wire_list *own) {
    work->bits.count = 0;
    EACH(i, *own)
        array_push(&work->bits, (pending_bit){arrival_key(own->items[i]), 0, false});
    array_append(&work->bits, work->carries);
    work->carries.count = 0;
}

bit_heap plan_schedule(reduction_plan *plan, const bit_heap *heap, const placement_list *tree,
                       const delay_model *model) {
    assert(!plan->stages.count);
    scheduler work = {.model = model};
    uint32_t next = 0;
    EACH(column, heap->columns) {
        enter_column(&work, &heap->columns.items[column]);
        for (; next < tree->count && tree->items[next].column == column; next++)
            plan->gates += schedule_compressor(&work, &tree->items[next]);
    }
    assert(next == tree->count);
    bit_heap left = heap_copy(heap);
    EACH(turn, work.turns) {
        if (!work.turns.items[turn].count)
            continue;
        array_push(&plan->stages, (plan_stage){work.turns.items[turn], heap_profile(&left)});
        bit_heap before = left;
        left = compressors_apply(&(wire_builder){.model = model}, &before, &work.turns.items[turn]);
        heap_free(&before);
    }
    assert(heap_height(&left) <= 2);
    array_push(&plan->stages, (plan_stage){.profile = heap_profile(&left)});
    array_free(&work.bits, &work.carries, &work.turns);
    return left;
}
