#include "engine/formats/verilog/integer.h"

integer integer_power_of_two(uint32_t exponent) {
    integer power = {0};
    integer_set_bit(&power, exponent);
    return power;
}

integer integer_add(integer left, integer right) {
    uint64_t carry = 0;
    for (uint32_t i = 0; i < INTEGER_LIMBS; i++, carry >>= 32) {
        carry += (uint64_t)left.limbs[i] + right.limbs[i];
        left.limbs[i] = (uint32_t)carry;
    }
    return left;
}

integer integer_negate(integer value) {
    for (uint32_t i = 0; i < INTEGER_LIMBS; i++)
        value.limbs[i] = ~value.limbs[i];
    return integer_add(value, integer_power_of_two(0));
}

integer integer_magnitude(integer value) {
    return integer_is_negative(&value) ? integer_negate(value) : value;
}

integer integer_multiply(integer left, integer right) {
    integer product = {0}, multiplier = integer_magnitude(left);
    for (uint32_t i = 0; i < INTEGER_LIMBS; i++) {
        uint64_t carry = 0;
        for (uint32_t j = 0; multiplier.limbs[i] && i + j < INTEGER_LIMBS; j++, carry >>= 32) {
            carry += (uint64_t)multiplier.limbs[i] * right.limbs[j] + product.limbs[i + j];
            product.limbs[i + j] = (uint32_t)carry;
        }
    }
    return integer_is_negative(&left) ? integer_negate(product) : product;
}

bool integer_is_less(integer left, integer right) {
    integer difference = integer_add(left, integer_negate(right));
    return integer_is_negative(&difference);
}

integer integer_wrap(integer value, uint32_t width) {
    uint32_t sign = integer_bit(&value, width - 1) ? UINT32_MAX : 0;
    uint32_t above = UINT32_MAX << width % 32;
    for (uint32_t i = width / 32; i < INTEGER_LIMBS; i++, above = UINT32_MAX)
        value.limbs[i] = (value.limbs[i] & ~above) | (sign & above);
    return value;
}

uint32_t integer_length(const integer *value) {
    uint32_t sign = integer_is_negative(value) ? UINT32_MAX : 0;
    for (uint32_t i = INTEGER_LIMBS; i-- > 0;)
        if (value->limbs[i] != sign)
            return 32 * (i + 1) - (uint32_t)__builtin_clz(value->limbs[i] ^ sign);
    return 0;
}

uint32_t integer_count_ones(const integer *value) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < INTEGER_LIMBS; i++)
        count += (uint32_t)__builtin_popcount(value->limbs[i]);
    return count;
}
