/* A stage writes the array as (sum digits running rows...). The digits are the columns that no row
 * still to come reaches. They stay an addend of their own, which is how the finished array tells
 * its high half from its low half. */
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

/* Of rows that end alike, as a truncated product's do, the one that starts highest is first. */
static row_list rows_from_the_left(const graph_view *now, const array_site *site) {
    row_list rows = rows_of_site(now, site), sorted = {0};
    while (rows.count) {
        bit_heap row = array_pop(&rows);
        array_push(&sorted, row);
        uint32_t at = sorted.count - 1;
        for (; at && row_end(&sorted.items[at - 1]) < row_end(&row); at--)
            sorted.items[at] = sorted.items[at - 1];
        sorted.items[at] = row;
    }
    array_free(&rows);
    return sorted;
}

/* The start of the rows that lie wholly above all the others, or `otherwise` if none do. */
static uint32_t start_of_digits(const row_list *rows, uint32_t otherwise) {
    uint32_t start = UINT32_MAX, found = otherwise;
    EACH(i, *rows) {
        if (i && row_end(&rows->items[i]) <= start)
            found = start;
        start = LESSER(start, row_start(&rows->items[i]));
    }
    return found;
}

/* Takes rows from the front for as long as one full adder a column can add them. */
static uint32_t take_rows(const row_list *rows, bit_heap *taken) {
    uint32_t count = 0;
    for (; count < rows->count; count++) {
        bit_heap more = heap_copy(taken);
        heap_add_heap(&more, &rows->items[count], 0);
        bool fits = heap_height(&more) <= 3;
        heap_free(&more);
        if (!fits)
            break;
        heap_add_heap(taken, &rows->items[count], 0);
    }
    return count;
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
    uint32_t width = site->heap.columns.count;
    row_list rows = rows_from_the_left(&now->view, site), next = {0};
    bit_heap taken = heap_create(width);
    uint32_t count = take_rows(&rows, &taken);
    heap_sort(&taken);
    bool is_last = count == rows.count;
    uint32_t split =
        is_last ? start_of_digits(&rows, row_end(&array_last(&rows))) : row_end(&rows.items[count]);
    bit_heap added = add_columns(&(wire_builder){.offers = offers, .model = now->view.model},
                                 &taken, is_last ? width : split);
    array_push(&next, heap_columns(&added, split, width));
    array_push(&next, heap_columns(&added, 0, split));
    for (; count < rows.count; count++)
        array_push(&next, heap_copy(&rows.items[count]));
    rows_propose(site, &next, offers);
    heap_free(&taken);
    heap_free(&added);
    rows_free(&rows);
    rows_free(&next);
}

void search_left_to_right_row(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    EACH(i, *sites)
        if (site_is_tall(&sites->items[i], offers))
            place_row(now, &sites->items[i], offers);
}

uint32_t site_lowest_digit(const graph_view *now, const array_site *site) {
    if (heap_height(&site->heap) <= 2) {
        row_list rows = rows_from_the_left(now, site);
        uint32_t start = start_of_digits(&rows, site->heap.columns.count);
        rows_free(&rows);
        return start;
    }
    id_list heights = {0};
    EACH(column, site->heap.columns)
        array_push(&heights, site->heap.columns.items[column].count);
    uint32_t lowest = lowest_digit(SPAN_OF(heights));
    array_free(&heights);
    return lowest;
}
