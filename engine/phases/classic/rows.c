#include "engine/phases/classic/rows.h"

enum { NESTING_LIMIT = 8 };

uint32_t row_start(const bit_heap *row) {
    uint32_t column = 0;
    while (column < row->columns.count && !row->columns.items[column].count)
        column++;
    return column;
}

bit_heap heap_columns(const bit_heap *heap, uint32_t first, uint32_t end) {
    bit_heap part = heap_create(heap->columns.count);
    for (uint32_t column = first; column < end; column++)
        array_append(&part.columns.items[column], heap->columns.items[column]);
    return part;
}

static void insert_in_order(row_list *rows, bit_heap row) {
    array_push(rows, row);
    uint32_t at = rows->count - 1;
    for (; at && row_start(&rows->items[at - 1]) > row_start(&row); at--)
        rows->items[at] = rows->items[at - 1];
    rows->items[at] = row;
}

/* Where the graph knows no rows, the nth row is the nth bit of each column. */
static void slice(const bit_heap *heap, row_list *rows) {
    for (uint32_t level = 0; level < heap_height(heap); level++) {
        bit_heap row = heap_create(heap->columns.count);
        EACH(column, heap->columns)
            heap_add(&row, column, heap_bit(heap, column, level));
        insert_in_order(rows, row);
    }
}

/* The operands of the class's oldest sum, looking under a `trunc` that the width makes idle. */
static id_span addends_of(const graph_view *now, node_id node, uint32_t width) {
    id_span children = egraph_children(now->graph, node);
    if (egraph_symbol(now->graph, node) == OP_TRUNC &&
        analysis_constant(now->facts, children.items[0]) >= (int32_t)width)
        return (id_span){&children.items[1], 1};
    id_span nodes = egraph_class_nodes(now->graph, egraph_find(now->graph, node));
    symbol label = egraph_symbol(now->graph, node);
    for (uint32_t i = 0; label != OP_SUM && label != OP_ADD; i++) {
        if (i == nodes.count)
            return EMPTY_SPAN;
        node = nodes.items[i];
        label = egraph_symbol(now->graph, node);
    }
    return egraph_children(now->graph, node);
}

static bool read_rows(const graph_view *now, node_id node, uint32_t width, uint32_t depth,
                      row_list *rows) {
    const pick *picks = now->chosen->picks.items;
    bit_heap heap = heap_create(width);
    bool readable = node != NO_ID && heap_add_node(&heap, now, picks, node, 0);
    id_span addends = EMPTY_SPAN;
    if (readable && heap_height(&heap) > 1 && depth < NESTING_LIMIT)
        addends = addends_of(now, node, width);
    if (!addends.count)
        slice(&heap, rows);
    heap_free(&heap);
    EACH(i, addends)
        readable = readable && read_rows(now, picks[addends.items[i]].node, width, depth + 1, rows);
    return readable;
}

row_list rows_of_site(const graph_view *now, const array_site *site) {
    row_list rows = {0};
    bool readable = read_rows(now, site->node, site->heap.columns.count, 0, &rows);
    bit_heap whole = heap_create(site->heap.columns.count);
    uint32_t bits = 0;
    EACH(i, rows) {
        heap_add_heap(&whole, &rows.items[i], 0);
        bits += heap_bit_count(&rows.items[i]);
    }
    bool is_site =
        bits == heap_bit_count(&site->heap) && heap_identity(&whole) == heap_identity(&site->heap);
    heap_free(&whole);
    /* Another sum in the class may be an earlier stage, or hold constants that the site has added.
     */
    if (!readable || !is_site) {
        rows_free(&rows);
        slice(&site->heap, &rows);
    }
    return rows;
}

void rows_free(row_list *rows) {
    EACH(i, *rows)
        heap_free(&rows->items[i]);
    array_free(rows);
}

void rows_compress(wire_builder *builder, const bit_heap *rows, row_list *out) {
    assert(heap_height(&rows[0]) <= 1 && heap_height(&rows[1]) <= 1 && heap_height(&rows[2]) <= 1);
    uint32_t width = rows[0].columns.count;
    bit_heap sums = heap_create(width), carries = heap_create(width);
    for (uint32_t column = 0; column < width; column++) {
        adder_outputs added =
            wire_adder(builder, heap_bit(&rows[0], column, 0), heap_bit(&rows[1], column, 0),
                       heap_bit(&rows[2], column, 0));
        heap_add(&sums, column, added.sum);
        heap_add(&carries, column + 1, added.carry);
    }
    array_push(out, sums);
    array_push(out, carries);
}

void rows_propose(const array_site *site, const row_list *rows, proposals *offers) {
    id_list addends = {0};
    EACH(i, *rows)
        if (heap_height(&rows->items[i]))
            array_push(&addends, heap_draft_columns(&rows->items[i], offers));
    part_id width = draft_constant(offers, site->heap.columns.count);
    part_id total = proposal_draft(offers, OP_SUM, SPAN_OF(addends));
    propose(offers, site->node, proposal_draft(offers, OP_TRUNC, SPAN(width, total)));
    array_free(&addends);
}
