#include "engine/phases/arrays/compressor.h"

const compressor_shape *compressor_shape_of(compressor_kind kind) {
    static const compressor_shape shapes[COMPRESSOR_KIND_COUNT] = {
        [HALF_ADDER] = {FAMILY_ADDER, 2, 2, 2, {0, 1}},
        [FULL_ADDER] = {FAMILY_ADDER, 3, 2, 5, {0, 1}},
        [LEAN_4_2] = {FAMILY_4_2, 5, 3, 10, {0, 1, 1}},
        [FAST_4_2] = {FAMILY_4_2, 5, 3, 13, {0, 1, 1}},
        [COUNTER_7_3] = {FAMILY_COUNTER, 7, 3, 20, {0, 1, 2}},
    };
    return &shapes[kind];
}

static bool is_4_2(compressor_kind kind) {
    return compressor_shape_of(kind)->family == FAMILY_4_2;
}

static delay majority_time(const delay *inputs) {
    return GREATER(inputs[1] + GATE_DELAY, inputs[2]) + 2 * GATE_DELAY;
}

static void time_4_2(delay xor_delay, const placement *placed, delay *outputs) {
    const delay *inputs = placed->inputs;
    delay parity = inputs[3] + 2 * xor_delay;
    delay spare = inputs[3] + (placed->kind == FAST_4_2 ? 2 * GATE_DELAY : 0);
    delay ready = GREATER(parity, inputs[4]);
    outputs[OUTPUT_SUM] = ready + xor_delay;
    outputs[OUTPUT_CARRY] = GREATER(ready, spare) + 2 * GATE_DELAY;
    outputs[OUTPUT_SECOND_CARRY] = placed->kind == FAST_4_2 ? spare : majority_time(inputs);
}

uint32_t compressor_time(const delay_model *model, const placement *placed, delay *outputs) {
    const delay *inputs = placed->inputs;
    bool takes_one = inputs[0] == ARRIVAL_OF_ONE;
    if (is_4_2(placed->kind)) {
        time_4_2(model->xor_delay, placed, outputs);
    } else if (placed->kind == HALF_ADDER && takes_one) {
        outputs[OUTPUT_SUM] = outputs[OUTPUT_CARRY] = inputs[1];
        return 0;
    } else if (placed->kind == HALF_ADDER || takes_one) {
        outputs[OUTPUT_SUM] = inputs[1 + takes_one] + model->xor_delay;
        outputs[OUTPUT_CARRY] = inputs[1 + takes_one] + GATE_DELAY;
        return compressor_shape_of(HALF_ADDER)->gates;
    } else {
        outputs[OUTPUT_SUM] = GREATER(inputs[1] + model->xor_delay, inputs[2]) + model->xor_delay;
        outputs[OUTPUT_CARRY] = majority_time(inputs);
        return compressor_shape_of(FULL_ADDER)->gates + xor_is_slower(model);
    }
    return compressor_shape_of(placed->kind)->gates;
}

/* The first four bits are worth twice the second carry, plus 1 if their parity is odd, and else
 * twice `spare`. */
static void draft_4_2(wire_builder *builder, compressor_kind kind, const wire *in, wire *out) {
    wire first_pair = wire_xor(builder, in[0], in[1]),
         second_pair = wire_xor(builder, in[2], in[3]);
    wire parity = wire_xor(builder, first_pair, second_pair), spare = in[3];
    if (kind == FAST_4_2) {
        wire first_both = wire_and(builder, in[0], in[1]),
             first_any = wire_or(builder, in[0], in[1]);
        out[OUTPUT_SECOND_CARRY] = wire_or(builder, first_both, wire_and(builder, in[2], in[3]));
        spare = wire_and(builder, first_any, wire_or(builder, in[2], in[3]));
    } else {
        out[OUTPUT_SECOND_CARRY] = wire_full_carry(builder, in[0], in[1], in[2]);
    }
    out[OUTPUT_SUM] = wire_xor(builder, parity, in[4]);
    wire if_odd = wire_and(builder, parity, in[4]);
    out[OUTPUT_CARRY] =
        wire_or(builder, if_odd, wire_and(builder, wire_not(builder, parity), spare));
}

/* Where XORs are slow a sixth gate keeps them out of the carry, which then maps faster even if the
 * model has time to spare. A cell would leave that choice to phase 2. */
static adder_outputs draft_full_adder(wire_builder *builder, const wire *in) {
    if (!xor_is_slower(builder->model) || wire_is_constant(in[0]))
        return wire_full_adder(builder, in[0], in[1], in[2]);
    adder_outputs first = wire_half_adder(builder, in[0], in[1]);
    wire passed = wire_and(builder, wire_or(builder, in[0], in[1]), in[2]);
    wire sum = wire_xor(builder, first.sum, in[2]);
    return (adder_outputs){sum, wire_or(builder, first.carry, passed)};
}

static void draft_7_3(wire_builder *builder, const wire *in, wire *out) {
    adder_outputs first = wire_full_adder(builder, in[0], in[1], in[2]);
    adder_outputs second = wire_full_adder(builder, in[3], in[4], in[5]);
    adder_outputs ones = wire_full_adder(builder, first.sum, second.sum, in[6]);
    adder_outputs twos = wire_full_adder(builder, first.carry, second.carry, ones.carry);
    out[OUTPUT_SUM] = ones.sum;
    out[OUTPUT_CARRY] = twos.sum;
    out[OUTPUT_SECOND_CARRY] = twos.carry;
}

static void draft_compressor(wire_builder *builder, compressor_kind kind, const wire *in,
                             wire *out) {
    if (is_4_2(kind)) {
        draft_4_2(builder, kind, in, out);
    } else if (kind == COUNTER_7_3) {
        draft_7_3(builder, in, out);
    } else {
        adder_outputs cell = kind == HALF_ADDER ? wire_half_adder(builder, in[0], in[1])
                                                : draft_full_adder(builder, in);
        out[OUTPUT_SUM] = cell.sum;
        out[OUTPUT_CARRY] = cell.carry;
    }
}

/* Removes the first bit that arrives then. If there is none, a 0 keeps the sum right. */
static wire take(wire_list *column, delay arrival) {
    EACH(i, *column) {
        wire bit = column->items[i];
        if (arrival_key(bit) == arrival) {
            memmove(&column->items[i], &column->items[i + 1], (--column->count - i) * sizeof bit);
            return bit;
        }
    }
    return WIRE_ZERO;
}

bit_heap compressors_apply(wire_builder *builder, const bit_heap *heap,
                           const placement_list *stage) {
    bit_heap left = heap_copy(heap), made = heap_create(heap->columns.count);
    EACH(at, *stage) {
        const placement *placed = &stage->items[at];
        const compressor_shape *shape = compressor_shape_of(placed->kind);
        wire inputs[MOST_INPUTS] = {0}, outputs[MOST_OUTPUTS] = {0};
        for (uint32_t i = 0; i < shape->inputs; i++)
            inputs[i] = take(&left.columns.items[placed->column], placed->inputs[i]);
        draft_compressor(builder, placed->kind, inputs, outputs);
        for (uint32_t i = 0; i < shape->outputs; i++)
            heap_add(is_4_2(placed->kind) && i == OUTPUT_SECOND_CARRY ? &left : &made,
                     placed->column + shape->places[i], outputs[i]);
    }
    heap_add_heap(&left, &made, 0);
    heap_free(&made);
    heap_sort(&left);
    return left;
}

static void cover_column(placement_list *stage, const wire_list *bits, delay_list *second_carries,
                         placement placed) {
    uint32_t inputs = compressor_shape_of(placed.kind)->inputs;
    uint32_t next = placed.kind != FULL_ADDER && wire_is_one(bits->items[0]);
    for (;;) {
        uint32_t own = second_carries->count ? inputs - 1 : inputs;
        if (next + own > bits->count)
            return;
        for (uint32_t i = 0; i < own; i++)
            placed.inputs[i] = arrival_key(bits->items[next++]);
        if (own < inputs)
            placed.inputs[own] = array_pop(second_carries);
        array_push(stage, placed);
    }
}

placement_list compressors_cover(const delay_model *model, const bit_heap *heap,
                                 compressor_kind kind) {
    placement_list stage = {0};
    delay_list second_carries = {0};
    EACH(column, heap->columns) {
        const wire_list *bits = &heap->columns.items[column];
        uint32_t first = stage.count;
        if (bits->count > 2)
            cover_column(&stage, bits, &second_carries, (placement){kind, column, {0}});
        second_carries.count = 0;
        for (uint32_t at = stage.count; is_4_2(kind) && at-- > first;) {
            delay outputs[MOST_OUTPUTS] = {0};
            compressor_time(model, &stage.items[at], outputs);
            array_push(&second_carries, outputs[OUTPUT_SECOND_CARRY]);
        }
    }
    array_free(&second_carries);
    return stage;
}
