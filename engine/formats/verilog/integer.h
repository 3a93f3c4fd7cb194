/* Signed integers of a fixed size, passed by value: wide enough for a coefficient times two
 * factors, each as wide as the widest word. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { INTEGER_LIMBS = 48, INTEGER_BITS = 32 * INTEGER_LIMBS };

/* Two's complement, least significant limb first. A zeroed one is 0. */
typedef struct {
    uint32_t limbs[INTEGER_LIMBS];
} integer;

static inline bool integer_bit(const integer *value, uint32_t place) {
    return value->limbs[place / 32] >> place % 32 & 1;
}

static inline void integer_set_bit(integer *value, uint32_t place) {
    value->limbs[place / 32] |= 1U << place % 32;
}

static inline bool integer_is_negative(const integer *value) {
    return integer_bit(value, INTEGER_BITS - 1);
}

integer integer_power_of_two(uint32_t exponent);
integer integer_add(integer left, integer right);
integer integer_negate(integer value);
integer integer_magnitude(integer value);
integer integer_multiply(integer left, integer right);
bool integer_is_less(integer left, integer right);

/* The low `width` bits, read as two's complement. */
integer integer_wrap(integer value, uint32_t width);

/* The number of bits below those that only repeat the sign: 0 for 0 and for -1. */
uint32_t integer_length(const integer *value);
uint32_t integer_count_ones(const integer *value);
