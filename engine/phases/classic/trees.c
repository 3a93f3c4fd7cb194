#include "engine/phases/classic/trees.h"

#include "engine/phases/classic/rows.h"

bool site_is_tall(const array_site *site, proposals *offers) {
    if (heap_height(&site->heap) <= 2)
        proposal_reject(offers, site->node, "two rows are left, which is the final adder's job");
    return heap_height(&site->heap) > 2;
}

/* Compresses some rows from the front of a list, and returns how many. */
typedef uint32_t (*row_compressor)(wire_builder *builder, const bit_heap *rows, uint32_t left,
                                   row_list *out);

static uint32_t three_to_two(wire_builder *builder, const bit_heap *rows, uint32_t left,
                             row_list *out) {
    if (left < 3)
        return 0;
    rows_compress(builder, rows, out);
    return 3;
}

static uint32_t four_to_two(wire_builder *builder, const bit_heap *rows, uint32_t left,
                            row_list *out) {
    if (left < 4)
        return three_to_two(builder, rows, left, out);
    row_list inner = {0};
    rows_compress(builder, rows, &inner);
    array_push(&inner, heap_copy(&rows[3]));
    rows_compress(builder, inner.items, out);
    rows_free(&inner);
    return 4;
}

static void place_by_rows(const rule_context *now, proposals *offers, row_compressor compress,
                          uint32_t most_groups) {
    const site_list *sites = array_sites(&now->view);
    wire_builder builder = {.offers = offers, .model = now->view.model};
    EACH(i, *sites) {
        if (!site_is_tall(&sites->items[i], offers))
            continue;
        row_list rows = rows_of_site(&now->view, &sites->items[i]), next = {0};
        uint32_t taken = 0;
        for (uint32_t group = 0; group < LESSER(most_groups, rows.count); group++)
            taken += compress(&builder, rows.items + taken, rows.count - taken, &next);
        for (; taken < rows.count; taken++)
            array_push(&next, heap_copy(&rows.items[taken]));
        rows_propose(&sites->items[i], &next, offers);
        rows_free(&rows);
        rows_free(&next);
    }
}

void search_array_row(const rule_context *now, proposals *offers) {
    place_by_rows(now, offers, three_to_two, 1);
}

void search_wallace_stage(const rule_context *now, proposals *offers) {
    place_by_rows(now, offers, three_to_two, UINT32_MAX);
}

void search_4_2_stage(const rule_context *now, proposals *offers) {
    place_by_rows(now, offers, four_to_two, UINT32_MAX);
}

/* The greatest of 2, 4, 6, 9, 13... that is below `height`. */
static uint32_t dadda_height_below(uint32_t height) {
    assert(height > 2);
    uint32_t target = 2;
    while (target * 3 / 2 < height)
        target = target * 3 / 2;
    return target;
}

static bit_heap dadda_stage(wire_builder *builder, const bit_heap *heap) {
    uint32_t target = dadda_height_below(heap_height(heap));
    bit_heap next = heap_create(heap->columns.count);
    EACH(column, heap->columns) {
        const wire *bit = heap->columns.items[column].items;
        uint32_t left = heap->columns.items[column].count;
        while (left >= 2 && left + next.columns.items[column].count > target) {
            bool takes_three = left >= 3 && left + next.columns.items[column].count > target + 1;
            adder_outputs added =
                wire_adder(builder, bit[0], bit[1], takes_three ? bit[2] : WIRE_ZERO);
            heap_add(&next, column, added.sum);
            heap_add(&next, column + 1, added.carry);
            bit += 2 + takes_three;
            left -= 2U + takes_three;
        }
        for (; left; left--)
            heap_add(&next, column, *bit++);
    }
    return next;
}

void search_dadda_stage(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    wire_builder builder = {.offers = offers, .model = now->view.model};
    EACH(i, *sites) {
        if (!site_is_tall(&sites->items[i], offers))
            continue;
        bit_heap next = dadda_stage(&builder, &sites->items[i].heap);
        site_propose(&sites->items[i], &next, offers);
        heap_free(&next);
    }
}
