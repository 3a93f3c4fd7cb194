#include "engine/proof/multilinear.h"

#include "engine/base/hash.h"

enum { FIRST_SLOT_COUNT = 16 };

coefficient coefficient_power(uint32_t exponent, uint32_t width) {
    assert(exponent < width && width <= LIMB_LIMIT * LIMB_BITS);
    coefficient power = {0};
    uint32_t place = limbs_for(width) * LIMB_BITS - width + exponent;
    power.limbs[place / LIMB_BITS] = 1U << place % LIMB_BITS;
    return power;
}

void coefficient_add(uint32_t *total, const uint32_t *addend, int32_t factor, uint32_t limb_count) {
    assert(limb_count <= LIMB_LIMIT);
    int64_t carry = 0;
    for (uint32_t limb = 0; limb < limb_count; limb++) {
        carry += total[limb] + (int64_t)addend[limb] * factor;
        total[limb] = (uint32_t)carry;
        carry = (carry - total[limb]) / (INT64_C(1) << LIMB_BITS);
    }
}

static id_span wires_at(const multilinear *sum, uint32_t start) {
    return (id_span){sum->words.items + start + 1, sum->words.items[start]};
}

/* The slot that holds one more than the monomial's start, or the empty one where that belongs. */
static uint32_t *slot_of(const multilinear *sum, id_span wires) {
    uint64_t at = 0;
    EACH(index, wires)
        at = hash_mix(at, wires.items[index]);
    for (;; at++) {
        uint32_t *slot = &sum->slots.items[at & (sum->slots.count - 1)];
        if (!*slot)
            return slot;
        id_span held = wires_at(sum, *slot - 1);
        if (held.count == wires.count &&
            (!held.count || memcmp(held.items, wires.items, held.count * sizeof *held.items) == 0))
            return slot;
    }
}

static void grow_slots(multilinear *sum) {
    uint32_t count = GREATER(FIRST_SLOT_COUNT, 2 * sum->slots.count);
    sum->slots.count = 0;
    array_resize(&sum->slots, count);
    EACH(index, sum->monomials)
        *slot_of(sum, wires_at(sum, sum->monomials.items[index])) = sum->monomials.items[index] + 1;
}

void multilinear_add(multilinear *sum, monomial addend, int32_t factor) {
    assert(sum->limb_count);
    if (2 * sum->monomials.count >= sum->slots.count)
        grow_slots(sum);
    uint32_t *slot = slot_of(sum, addend.wires);
    if (!*slot) {
        *slot = sum->words.count + 1;
        array_push(&sum->monomials, sum->words.count);
        array_push(&sum->words, addend.wires.count);
        array_append(&sum->words, addend.wires);
        array_resize(&sum->words, sum->words.count + sum->limb_count);
    }
    coefficient_add(sum->words.items + *slot + addend.wires.count, addend.limbs, factor,
                    sum->limb_count);
}

bool multilinear_at(const multilinear *sum, uint32_t index, monomial *found) {
    assert(index < sum->monomials.count);
    found->wires = wires_at(sum, sum->monomials.items[index]);
    found->limbs = found->wires.items + found->wires.count;
    for (uint32_t limb = 0; limb < sum->limb_count; limb++)
        if (found->limbs[limb])
            return true;
    return false;
}

bool multilinear_is_zero(const multilinear *sum) {
    monomial found;
    EACH(index, sum->monomials)
        if (multilinear_at(sum, index, &found))
            return false;
    return true;
}

void multilinear_free(multilinear *sum) {
    array_free(&sum->monomials, &sum->words, &sum->slots);
}
