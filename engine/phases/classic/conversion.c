/* Q is the digits so far as a binary number, and a carry from below would make it Q + 1. Both forms
 * are kept as two decision signals a column, which each digit updates in all columns at once.
 *
 * Each rule drafts the conversion from the first digit on, and finds in the graph the gates that
 * earlier steps have placed. */
#include "engine/phases/classic/conversion.h"

#include "engine/phases/classic/adders.h"
#include "engine/phases/classic/digits.h"
#include "engine/phases/classic/left_to_right.h"
#include "engine/phases/classic/rows.h"

typedef struct {
    wire parity;    /* of the column's own digit */
    wire gains;     /* the later digits send it a carry */
    wire undecided; /* they have all been 1, so the next carry would reach it */
} decision;

/* Updates the columns above a digit that is 2 if it has a carry and 1 if it has a sum. */
static void take_digit(wire_builder *builder, decision *above, uint32_t count,
                       adder_outputs digit) {
    for (decision *column = above; column < above + count; column++) {
        wire carry = wire_and(builder, column->undecided, digit.carry);
        column->gains = wire_or(builder, column->gains, carry);
        column->undecided = wire_and(builder, column->undecided, digit.sum);
    }
}

/* Adds the columns from `lowest` up to `out`: as Q + 1 where `carry` is 1, and else as Q. */
static void convert(wire_builder *builder, const bit_heap *digits, uint32_t lowest, wire carry,
                    bit_heap *out) {
    uint32_t width = digits->columns.count;
    decision *columns = allocate(width, sizeof *columns);
    for (uint32_t column = width; column-- > lowest;) {
        adder_outputs digit = wire_adder(builder, heap_bit(digits, column, 0),
                                         heap_bit(digits, column, 1), WIRE_ZERO);
        take_digit(builder, columns + column + 1, width - column - 1, digit);
        columns[column] = (decision){digit.sum, WIRE_ZERO, WIRE_ONE};
    }
    for (uint32_t column = lowest; column < width; column++) {
        wire bit = wire_xor(builder, columns[column].parity, columns[column].gains);
        wire flips = wire_and(builder, columns[column].undecided, carry);
        heap_add(out, column, wire_xor(builder, bit, flips));
    }
    free(columns);
}

/* Digits of one bit each are a binary number already. */
static bool has_digit_of_two_bits(const array_site *site, uint32_t lowest) {
    for (uint32_t column = lowest; column < site->heap.columns.count; column++)
        if (site->heap.columns.items[column].count > 1)
            return true;
    return false;
}

static const char no_digit[] = "no digit of two bits has left the array at the top";

void search_convert_digit(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    wire_builder builder = {.offers = offers, .model = now->view.model};
    EACH(i, *sites) {
        const array_site *site = &sites->items[i];
        uint32_t lowest = site_lowest_digit(&now->view, site);
        if (!has_digit_of_two_bits(site, lowest)) {
            proposal_reject(offers, site->node, no_digit);
        } else if (heap_height(&site->heap) <= 2) {
            proposal_reject(offers, site->node,
                            "all rows are added, and the last digits are select-high-half's job");
        } else {
            bit_heap converted = heap_columns(&site->heap, 0, lowest);
            convert(&builder, &site->heap, lowest, WIRE_ZERO, &converted);
            site_propose(site, &converted, offers);
            heap_free(&converted);
        }
    }
}

static const char *obstacle_to_selection(const rule_context *now, const array_site *site) {
    if (heap_height(&site->heap) > 2)
        return "the array is still more than two rows high";
    if (!has_digit_of_two_bits(site, site_lowest_digit(&now->view, site)))
        return no_digit;
    if (!context_runs_rule(now, RULE_CONVERT_DIGIT))
        return "convert-digit is off, so there is no Q or Q + 1 to select";
    return NULL;
}

bool site_awaits_selection(const rule_context *now, const array_site *site) {
    return context_runs_rule(now, RULE_SELECT_HIGH_HALF) && !obstacle_to_selection(now, site);
}

static void select_high_half(const rule_context *now, const array_site *site, proposals *offers) {
    wire_builder builder = {.offers = offers, .model = now->view.model};
    uint32_t lowest = site_lowest_digit(&now->view, site);
    bit_heap low_half = heap_columns(&site->heap, 0, lowest);
    bit_heap added = add_two_rows(&builder, &low_half, final_adder_of(now->settings));
    bit_heap product = heap_columns(&added, 0, lowest);
    convert(&builder, &site->heap, lowest, heap_bit(&added, lowest, 0), &product);
    site_propose(site, &product, offers);
    heap_free(&low_half);
    heap_free(&added);
    heap_free(&product);
}

void search_select_high_half(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    EACH(i, *sites) {
        const char *obstacle = obstacle_to_selection(now, &sites->items[i]);
        if (obstacle)
            proposal_reject(offers, sites->items[i].node, obstacle);
        else
            select_high_half(now, &sites->items[i], offers);
    }
}
