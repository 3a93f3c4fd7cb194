#include "engine/phases/arrays/heap.h"

#include "engine/base/hash.h"

/* Shared sums can stand for exponentially many bits, so reading gives up after this many terms. */
enum { HEAP_TERM_LIMIT = 1 << 20 };

bit_heap heap_create(uint32_t width) {
    bit_heap heap = {0};
    array_resize(&heap.columns, width);
    return heap;
}

bit_heap heap_copy(const bit_heap *original) {
    bit_heap copy = heap_create(original->columns.count);
    EACH(i, copy.columns)
        array_append(&copy.columns.items[i], original->columns.items[i]);
    return copy;
}

void heap_free(bit_heap *heap) {
    EACH(i, heap->columns)
        array_free(&heap->columns.items[i]);
    array_free(&heap->columns);
}

static bool remove_one(wire_list *column) {
    uint32_t kept = 0;
    EACH(i, *column)
        if (!wire_is_one(column->items[i]))
            column->items[kept++] = column->items[i];
    bool found = kept < column->count;
    column->count = kept;
    return found;
}

void heap_add(bit_heap *heap, uint32_t column, wire bit) {
    while (wire_is_one(bit) && column < heap->columns.count &&
           remove_one(&heap->columns.items[column]))
        column++;
    if (column < heap->columns.count && !wire_is_zero(bit))
        array_push(&heap->columns.items[column], bit);
}

void heap_add_heap(bit_heap *heap, const bit_heap *other, uint32_t shift) {
    assert(heap != other);
    EACH(column, other->columns)
        EACH(i, other->columns.items[column])
            heap_add(heap, column + shift, other->columns.items[column].items[i]);
}

void heap_sort(bit_heap *heap) {
    EACH(i, heap->columns)
        wires_sort(&heap->columns.items[i]);
}

wire heap_bit(const bit_heap *heap, uint32_t column, uint32_t level) {
    assert(column < heap->columns.count);
    const wire_list *bits = &heap->columns.items[column];
    return level < bits->count ? bits->items[level] : WIRE_ZERO;
}

uint32_t heap_first_unreduced(const bit_heap *heap) {
    uint32_t column = 0;
    while (column < heap->columns.count && heap->columns.items[column].count < 2)
        column++;
    return column;
}

int heap_compare_progress(const bit_heap *left, const bit_heap *right) {
    assert(left->columns.count == right->columns.count);
    EACH(i, left->columns)
        if (left->columns.items[i].count != right->columns.items[i].count)
            return COMPARE(left->columns.items[i].count, right->columns.items[i].count);
    return 0;
}

bool heap_can_overflow(const bit_heap *heap) {
    uint32_t carries = 0;
    EACH(column, heap->columns)
        carries = (carries + heap->columns.items[column].count) / 2;
    return carries > 0;
}

id_list heap_classes(const bit_heap *heap) {
    id_list classes = {0};
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column])
            if (!wire_is_one(heap->columns.items[column].items[i]))
                array_push(&classes, heap->columns.items[column].items[i].part);
    return classes;
}

uint64_t heap_identity(const bit_heap *heap) {
    uint64_t hash = 0;
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column])
            hash += hash_mix(hash_mix(column + 1, heap->columns.items[column].items[i].part), 1);
    return hash;
}

delay heap_latest(const bit_heap *heap) {
    delay latest = 0;
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column])
            latest = GREATER(latest, heap->columns.items[column].items[i].arrival);
    return latest;
}

uint32_t heap_height(const bit_heap *heap) {
    uint32_t height = 0;
    EACH(i, heap->columns)
        height = GREATER(height, heap->columns.items[i].count);
    return height;
}

uint32_t heap_bit_count(const bit_heap *heap) {
    uint32_t count = 0;
    EACH(i, heap->columns)
        count += heap->columns.items[i].count;
    return count;
}

typedef struct {
    class_id owner;
    uint32_t shift;
} addend;

typedef struct {
    bit_heap *heap;
    const graph_view *now;
    const pick *picks;
    ARRAY(addend) pending; /* the next to be read is last */
} heap_reader;

static void read_constant(bit_heap *heap, uint32_t value, uint32_t shift) {
    for (; value; value >>= 1, shift++)
        if (value & 1)
            heap_add(heap, shift, WIRE_ONE);
}

static bool truncation_is_harmless(const heap_reader *reader, id_span children, uint32_t shift) {
    const analysis *facts = reader->now->facts;
    int32_t width = analysis_constant(facts, children.items[0]);
    return width >= 0 && ((uint32_t)width + shift >= reader->heap->columns.count ||
                          range_width(analysis_range(facts, children.items[1])) <= (uint32_t)width);
}

/* Queues the operands of an addition of any form. False for other nodes. */
static bool read_operands(heap_reader *reader, node_id node, uint32_t shift) {
    symbol label = egraph_symbol(reader->now->graph, node);
    id_span children = egraph_children(reader->now->graph, node);
    if (label == OP_SUM || label == OP_ADD) {
        for (uint32_t i = children.count; i-- > 0;)
            array_push(&reader->pending, (addend){children.items[i], shift});
    } else if (label == OP_ROW) {
        EACH(i, children)
            array_push(&reader->pending,
                       (addend){children.items[i], shift + children.count - 1 - i});
    } else if (label == OP_SHIFT) {
        int32_t amount = analysis_constant(reader->now->facts, children.items[1]);
        if (amount < 0)
            return false;
        array_push(&reader->pending, (addend){children.items[0], shift + (uint32_t)amount});
    } else if (label == OP_TRUNC && truncation_is_harmless(reader, children, shift)) {
        array_push(&reader->pending, (addend){children.items[1], shift});
    } else {
        return false;
    }
    return true;
}

static bool read_node(heap_reader *reader, node_id node, uint32_t shift) {
    symbol label = egraph_symbol(reader->now->graph, node);
    if (symbol_operator(label) == OP_CONSTANT) {
        read_constant(reader->heap, symbol_payload(label), shift);
        return true;
    }
    if (is_arithmetic(label) && label != OP_PICK)
        return read_operands(reader, node, shift);
    class_id owner = egraph_find(reader->now->graph, node);
    heap_add(reader->heap, shift, (wire){owner, reader->picks[owner].arrival});
    return true;
}

static bool read_class(heap_reader *reader, addend next) {
    if (next.shift >= reader->heap->columns.count)
        return true;
    const pick *best = &reader->picks[next.owner];
    return best->node != NO_ID && read_node(reader, best->node, next.shift);
}

static bool read_pending(heap_reader *reader, bool readable) {
    for (uint32_t terms = 0; readable && reader->pending.count; terms++)
        readable = terms < HEAP_TERM_LIMIT && read_class(reader, array_pop(&reader->pending));
    array_free(&reader->pending);
    return readable;
}

bool heap_add_node(bit_heap *heap, const graph_view *now, const pick *picks, node_id node,
                   uint32_t shift) {
    heap_reader reader = {heap, now, picks, {0}};
    return read_pending(&reader, read_node(&reader, node, shift));
}

bool heap_add_class(bit_heap *heap, const graph_view *now, const pick *picks, class_id owner,
                    uint32_t shift) {
    heap_reader reader = {heap, now, picks, {0}};
    return read_pending(&reader, read_class(&reader, (addend){owner, shift}));
}

part_id heap_draft_columns(const bit_heap *heap, proposals *offers) {
    id_list sums = {0};
    id_list bits = {0};
    for (uint32_t place = heap->columns.count; place-- > 0;) {
        const wire_list *column = &heap->columns.items[place];
        EACH(i, *column)
            array_push(&bits, wire_part(offers, column->items[i]));
        if (bits.count || sums.count)
            array_push(&sums, draft_gathered(offers, OP_SUM, &bits));
    }
    part_id whole = draft_gathered(offers, OP_ROW, &sums);
    array_free(&sums, &bits);
    return whole;
}

part_id heap_draft_rows(const bit_heap *heap, proposals *offers) {
    id_list rows = {0};
    id_list bits = {0};
    uint32_t height = heap_height(heap);
    for (uint32_t level = 0; level < height; level++) {
        for (uint32_t place = heap->columns.count; place-- > 0;) {
            wire bit = heap_bit(heap, place, level);
            if (!wire_is_zero(bit) || bits.count)
                array_push(&bits, wire_part(offers, bit));
        }
        array_push(&rows, draft_gathered(offers, OP_ROW, &bits));
    }
    part_id whole = draft_gathered(offers, OP_SUM, &rows);
    array_free(&rows, &bits);
    return whole;
}
