#include "engine/phases/classic/adders.h"

#include "engine/phases/arrays/prefix.h"
#include "engine/phases/classic/conversion.h"

static uint32_t highest_bit(uint32_t value) {
    assert(value);
    return 1U << (31 - __builtin_clz(value));
}

/* At the coarsest power-of-two boundary inside the span. */
static uint32_t sklansky_split(uint32_t high, uint32_t low) {
    return high & -highest_bit(high ^ low);
}

/* The upper part is the longest power of two that leaves a lower one. */
static uint32_t kogge_stone_split(uint32_t high, uint32_t low) {
    return high + 1 - highest_bit(high - low);
}

/* The upper part is the aligned block that ends at `high`; a whole block is halved. */
static uint32_t brent_kung_split(uint32_t high, uint32_t low) {
    uint32_t block_start = high & (high + 1);
    return block_start > low ? block_start : (high + low + 1) / 2;
}

static bit_heap ripple_add(wire_builder *builder, const bit_heap *rows) {
    bit_heap total = heap_create(rows->columns.count);
    wire carry = WIRE_ZERO;
    EACH(column, rows->columns) {
        adder_outputs added =
            wire_adder(builder, heap_bit(rows, column, 0), heap_bit(rows, column, 1), carry);
        heap_add(&total, column, added.sum);
        carry = added.carry;
    }
    return total;
}

adder_choice final_adder_of(const options *settings) {
    if (settings->adder != ADDER_AUTO || in_paper_and_full(settings))
        return (adder_choice)settings->adder;
    return settings->ruleset == RULESET_RIPPLE_ARRAY ? ADDER_RIPPLE : ADDER_SKLANSKY;
}

bit_heap add_two_rows(wire_builder *builder, const bit_heap *rows, adder_choice adder) {
    if (adder == ADDER_RIPPLE)
        return ripple_add(builder, rows);
    return prefix_add(builder, rows,
                      adder == ADDER_KOGGE_STONE  ? kogge_stone_split
                      : adder == ADDER_BRENT_KUNG ? brent_kung_split
                                                  : sklansky_split);
}

static void place_adders(const rule_context *now, proposals *offers, adder_choice adder) {
    const site_list *sites = array_sites(&now->view);
    wire_builder builder = {.offers = offers, .model = now->view.model};
    EACH(i, *sites) {
        const array_site *site = &sites->items[i];
        if (heap_height(&site->heap) > 2) {
            proposal_reject(offers, site->node, "the array is still more than two rows high");
            continue;
        }
        if (site_awaits_selection(now, site)) {
            proposal_reject(offers, site->node,
                            "only the low half needs an adder, and select-high-half places that");
            continue;
        }
        bit_heap total = add_two_rows(&builder, &site->heap, adder);
        site_propose(site, &total, offers);
        heap_free(&total);
    }
}

void search_ripple_adder(const rule_context *now, proposals *offers) {
    place_adders(now, offers, ADDER_RIPPLE);
}

void search_sklansky_adder(const rule_context *now, proposals *offers) {
    place_adders(now, offers, ADDER_SKLANSKY);
}

void search_kogge_stone_adder(const rule_context *now, proposals *offers) {
    place_adders(now, offers, ADDER_KOGGE_STONE);
}

void search_brent_kung_adder(const rule_context *now, proposals *offers) {
    place_adders(now, offers, ADDER_BRENT_KUNG);
}
