#include "engine/logic/cells/shape.h"

#define SHAPE(name, pins, formula)                                                                 \
    { {name, pins, false, true, NO_AMOUNT}, formula }

/* Saved files know a shape by its name and the order of its pins. */
// clang-format off
const cell_shape cell_shapes[SHAPE_COUNT] = {
    SHAPE("low", 0, "0"),                   SHAPE("high", 0, "0~"),
    SHAPE("buffer", 1, "a"),                SHAPE("inverter", 1, "a~"),
    SHAPE("and2", 2, "ab&"),                SHAPE("nand2", 2, "ab&~"),
    SHAPE("or2", 2, "ab|"),                 SHAPE("nor2", 2, "ab|~"),
    SHAPE("xor2", 2, "ab^"),                SHAPE("xnor2", 2, "ab^~"),
    SHAPE("and2b", 2, "a~b&"),              SHAPE("nand2b", 2, "a~b&~"),
    SHAPE("and3", 3, "ab&c&"),              SHAPE("nand3", 3, "ab&c&~"),
    SHAPE("or3", 3, "ab|c|"),               SHAPE("nor3", 3, "ab|c|~"),
    SHAPE("xor3", 3, "ab^c^"),              SHAPE("xnor3", 3, "ab^c^~"),
    SHAPE("maj3", 3, "ab&ab|c&|"),          SHAPE("maji3", 3, "ab&ab|c&|~"),
    SHAPE("and3b", 3, "a~b&c&"),            SHAPE("nand3b", 3, "a~b&c&~"),
    SHAPE("or3b", 3, "a~b|c|"),             SHAPE("nor3b", 3, "a~b|c|~"),
    SHAPE("mux2", 3, "ac~&bc&|"),           SHAPE("muxi2", 3, "ac~&bc&|~"),
    SHAPE("ao21", 3, "ab&c|"),              SHAPE("aoi21", 3, "ab&c|~"),
    SHAPE("oa21", 3, "ab|c&"),              SHAPE("oai21", 3, "ab|c&~"),
    SHAPE("ao21b", 3, "ab&c~|"),            SHAPE("aoi21b", 3, "ab&c~|~"),
    SHAPE("oa21b", 3, "ab|c~&"),            SHAPE("oai21b", 3, "ab|c~&~"),
    SHAPE("and4", 4, "ab&cd&&"),            SHAPE("nand4", 4, "ab&cd&&~"),
    SHAPE("or4", 4, "ab|cd||"),             SHAPE("nor4", 4, "ab|cd||~"),
    SHAPE("and4b", 4, "a~b&cd&&"),          SHAPE("nand4b", 4, "a~b&cd&&~"),
    SHAPE("or4b", 4, "a~b|cd||"),           SHAPE("nor4b", 4, "a~b|cd||~"),
    SHAPE("and4bb", 4, "ab|~cd&&"),         SHAPE("nand4bb", 4, "ab|~cd&&~"),
    SHAPE("ao22", 4, "ab&cd&|"),            SHAPE("aoi22", 4, "ab&cd&|~"),
    SHAPE("oa22", 4, "ab|cd|&"),            SHAPE("oai22", 4, "ab|cd|&~"),
    SHAPE("ao211", 4, "ab&cd||"),           SHAPE("aoi211", 4, "ab&cd||~"),
    SHAPE("oa211", 4, "ab|cd&&"),           SHAPE("oai211", 4, "ab|cd&&~"),
    SHAPE("ao31", 4, "ab&c&d|"),            SHAPE("aoi31", 4, "ab&c&d|~"),
    SHAPE("oa31", 4, "ab|c|d&"),            SHAPE("oai31", 4, "ab|c|d&~"),
    SHAPE("ao2bb2", 4, "ab|~cd&|"),         SHAPE("aoi2bb2", 4, "ab|~cd&|~"),
    SHAPE("aoai211", 4, "ab&c|d&~"),        SHAPE("oaoi211", 4, "ab|c&d|~"),
};
// clang-format on

uint32_t shape_named(const char *name, size_t length) {
    uint32_t shape = 0;
    while (shape < SHAPE_COUNT && (strlen(cell_shapes[shape].info.name) != length ||
                                   memcmp(cell_shapes[shape].info.name, name, length) != 0))
        shape++;
    return shape;
}

truth shape_evaluate(uint32_t shape, const truth *pins) {
    assert(shape < SHAPE_COUNT);
    truth stack[SHAPE_STACK + 1] = {0}, *top = stack;
    for (const char *at = cell_shapes[shape].formula; *at; at++) {
        if (*at == '~') {
            *top = ~*top;
        } else if (strchr("&|^", *at)) {
            assert(top > stack + 1);
            top--;
            *top = truth_gate(operator_named(at, 1), top[0], top[1]);
        } else {
            *++top = *at == '0' ? 0 : pins[*at - 'a'];
        }
    }
    return *top;
}

small_truth shape_function(uint32_t shape) {
    truth pins[SHAPE_PINS];
    for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
        pins[pin] = truth_variable(pin);
    return (small_truth)shape_evaluate(shape, pins);
}

uint32_t shape_gates(uint32_t shape) {
    uint32_t gates = 0;
    for (const char *at = cell_shapes[shape].formula; *at; at++)
        gates += strchr("&|^", *at) != NULL;
    return gates;
}

int32_t shape_delay(uint32_t shape, const int32_t *pins, int32_t gate_delay, int32_t xor_delay) {
    assert(shape >= SHAPE_FIRST_OPERATOR && shape < SHAPE_COUNT);
    int32_t stack[SHAPE_STACK + 1] = {0}, *top = stack;
    for (const char *at = cell_shapes[shape].formula; *at; at++) {
        if (strchr("&|^", *at)) {
            assert(top > stack + 1);
            top--;
            *top = GREATER(top[0], top[1]) + (*at == '^' ? xor_delay : gate_delay);
        } else if (*at != '~') {
            *++top = pins[*at - 'a'];
        }
    }
    return *top;
}

bool pin_order(uint32_t count, uint32_t index, uint8_t order[SHAPE_PINS]) {
    assert(count <= SHAPE_PINS);
    for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
        order[pin] = (uint8_t)pin;
    for (uint32_t pin = 0; pin + 1 < count; pin++) {
        uint32_t other = pin + index % (count - pin);
        uint8_t held = order[pin];
        order[pin] = order[other];
        order[other] = held;
        index /= count - pin;
    }
    return !index;
}

uint32_t shape_of(small_truth function, uint32_t count, uint8_t order[SHAPE_PINS]) {
    for (uint32_t index = 0; pin_order(count, index, order); index++) {
        truth pins[SHAPE_PINS];
        for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
            pins[pin] = truth_variable(order[pin]);
        for (uint32_t shape = 0; shape < SHAPE_COUNT; shape++)
            if (shape_pins(shape) == count && (small_truth)shape_evaluate(shape, pins) == function)
                return shape;
    }
    return NO_SHAPE;
}
