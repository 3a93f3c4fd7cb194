/* A stage writes the array as (sum digits running rows...). The first addend has the columns that
 * no row still to come reaches, which are digits once their last carries are in. Keeping it apart
 * is how the finished array tells its high half from its low half. */
#include "engine/phases/classic/left_to_right.h"

#include "engine/phases/classic/digits.h"
#include "engine/phases/classic/rows.h"
#include "engine/phases/classic/trees.h"

/* One more than its highest column. */
static uint32_t row_end(const bit_heap *row) {
    uint32_t end = row->columns.count;
    while (end && !row->columns.items[end - 1].count)
        end--;
    return end;
}

static bool has_adder_output(const graph_view *now, const bit_heap *heap) {
    id_list bits = heap_classes(heap);
    bool found = false;
    EACH(i, bits)
        found |= is_cell(egraph_symbol(now->graph, now->chosen->picks.items[bits.items[i]].node));
    array_free(&bits);
    return found;
}

/* Adds a row to those of a stage, if one full adder a column can still add them. */
static bool take_row(bit_heap *taken, const bit_heap *row) {
    EACH(column, row->columns)
        if (taken->columns.items[column].count + row->columns.items[column].count > 3)
            return false;
    heap_add_heap(taken, row, 0);
    return true;
}

/* Takes the running rows and the digits, and returns the bits still to come, with the most
 * significant row's last in each column. */
static bit_heap take_running_rows(const graph_view *now, const array_site *site, bit_heap *taken) {
    row_list rows = rows_of_site(now, site);
    bit_heap waiting = heap_create(site->heap.columns.count);
    /* With more rows than the array is high, the other factor is the shorter and gives the rows. */
    bool is_turned = rows.count > heap_height(&site->heap) && !has_adder_output(now, &site->heap);
    EACH(i, rows) {
        const bit_heap *row = &rows.items[is_turned ? rows.count - 1 - i : i];
        if (!has_adder_output(now, row) || !take_row(taken, row))
            heap_add_heap(&waiting, row, 0);
    }
    rows_free(&rows);
    return waiting;
}

/* Removes the most significant row: a bit from the first tallest column, and from each above it.
 * The graph's own rows will not do, since a signed array's are packed towards one side. */
static bit_heap peel_row(bit_heap *waiting) {
    bit_heap row = heap_create(waiting->columns.count);
    uint32_t height = heap_height(waiting), column = 0;
    while (waiting->columns.items[column].count < height)
        column++;
    for (; column < waiting->columns.count; column++) {
        wire_list *bits = &waiting->columns.items[column];
        wire bit = bits->count ? array_pop(bits) : WIRE_ZERO;
        /* A constant belongs to no row, and must not take the place of a bit that does. */
        if (wire_is_one(bit) && bits->count) {
            bit = array_last(bits);
            array_last(bits) = WIRE_ONE;
        }
        heap_add(&row, column, bit);
    }
    return row;
}

/* Columns below `reach` are left two high. One above it may be left three high, for a full adder
 * in the next stage: a half adder there would send a carry on into the digits. */
static bit_heap add_columns(wire_builder *builder, const bit_heap *taken, uint32_t reach) {
    bit_heap next = heap_create(taken->columns.count);
    EACH(column, taken->columns) {
        const wire_list *bits = &taken->columns.items[column];
        bool has_carry = next.columns.items[column].count;
        if (bits->count == 3 || (bits->count == 2 && has_carry && column < reach)) {
            adder_outputs added =
                wire_adder(builder, bits->items[0], bits->items[1], heap_bit(taken, column, 2));
            heap_add(&next, column, added.sum);
            heap_add(&next, column + 1, added.carry);
        } else {
            EACH(i, *bits)
                heap_add(&next, column, bits->items[i]);
        }
    }
    return next;
}

static void place_row(const rule_context *now, const array_site *site, proposals *offers) {
    uint32_t width = site->heap.columns.count, split = width;
    bit_heap taken = heap_create(width), waiting = take_running_rows(&now->view, site, &taken);
    row_list next = {0};
    while (heap_height(&waiting)) {
        bit_heap row = peel_row(&waiting);
        if (!next.count)
            split = row_end(&row);
        if (!next.count && take_row(&taken, &row))
            heap_free(&row);
        else
            array_push(&next, row);
    }
    heap_sort(&taken);
    bit_heap added = add_columns(&(wire_builder){.offers = offers, .model = now->view.model},
                                 &taken, next.count ? split : width);
    array_push(&next, heap_columns(&added, 0, split));
    array_push(&next, heap_columns(&added, split, width));
    rows_propose(site, &next, offers);
    heap_free(&taken);
    heap_free(&waiting);
    heap_free(&added);
    rows_free(&next);
}

void search_left_to_right_row(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    EACH(i, *sites)
        if (site_is_tall(&sites->items[i], offers))
            place_row(now, &sites->items[i], offers);
}

/* The start of the first row that lies wholly above the ones before it. */
static uint32_t start_of_high_half(const graph_view *now, const array_site *site) {
    row_list rows = rows_of_site(now, site);
    uint32_t at = 0;
    for (uint32_t end = 0; at < rows.count && (!at || row_start(&rows.items[at]) < end); at++)
        end = GREATER(end, row_end(&rows.items[at]));
    uint32_t start = at < rows.count ? row_start(&rows.items[at]) : site->heap.columns.count;
    rows_free(&rows);
    return start;
}

uint32_t site_lowest_digit(const graph_view *now, const array_site *site) {
    if (heap_height(&site->heap) <= 2)
        return start_of_high_half(now, site);
    id_list heights = {0};
    EACH(column, site->heap.columns)
        array_push(&heights, site->heap.columns.items[column].count);
    uint32_t lowest = lowest_digit(SPAN_OF(heights));
    array_free(&heights);
    return lowest;
}
