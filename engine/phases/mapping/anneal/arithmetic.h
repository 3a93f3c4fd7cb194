/* Powers, logarithms and random numbers that are quick, and alike on every machine: a saved
 * exploration must replay, whatever the C library. */
#pragma once

#include "engine/base/array.h"

#define LOG2_OF_E 1.4426950408889634

enum { EXPONENT_BIAS = 1023, MANTISSA_BITS = 52, GREATEST_EXPONENT = 1000 };

/* Within 0.02%, and continuous. */
static inline double power_of_two(double exponent) {
    double biased = exponent + EXPONENT_BIAS;
    biased =
        biased > EXPONENT_BIAS - GREATEST_EXPONENT ? biased : EXPONENT_BIAS - GREATEST_EXPONENT;
    biased =
        biased < EXPONENT_BIAS + GREATEST_EXPONENT ? biased : EXPONENT_BIAS + GREATEST_EXPONENT;
    int64_t whole = (int64_t)biased;
    double rest = biased - (double)whole, scale;
    uint64_t bits = (uint64_t)whole << MANTISSA_BITS;
    memcpy(&scale, &bits, sizeof scale);
    return scale * (1 + rest * 0.69314718 + rest * rest * (0.23049 + rest * 0.07636282));
}

/* Of a positive number. It keeps its precision near 1. */
static inline double log_of_two(double value) {
    uint64_t bits;
    double raised = value * 1.4142135623730951;
    memcpy(&bits, &raised, sizeof bits);
    int64_t exponent = (int64_t)(bits >> MANTISSA_BITS) - EXPONENT_BIAS;
    memcpy(&bits, &value, sizeof bits);
    bits -= (uint64_t)exponent << MANTISSA_BITS;
    memcpy(&value, &bits, sizeof value);
    double ratio = (value - 1) / (value + 1), square = ratio * ratio;
    return (double)exponent + 2 * LOG2_OF_E * ratio * (1 + square * (1.0 / 3 + square / 5));
}

/* The value `share` of the way from one positive number to another, on a log scale. */
static inline double geometric_between(double from, double to, double share) {
    return from * power_of_two(share * log_of_two(to / from));
}

typedef struct {
    uint64_t state;
} dice;

static inline uint32_t dice_bits(dice *source) {
    source->state = source->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(source->state >> 32);
}

static inline uint32_t dice_below(dice *source, uint32_t bound) {
    return (uint32_t)((uint64_t)dice_bits(source) * bound >> 32);
}

static inline bool dice_percent(dice *source, uint32_t chance) {
    return dice_below(source, 100) < chance;
}

/* Above 0, and at most 1. */
static inline double dice_fraction(dice *source) {
    return ((double)dice_bits(source) + 1) / 4294967296.0;
}
