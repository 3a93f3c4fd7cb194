#include "engine/logic/cells/cell.h"

// clang-format off
const cell_type cell_types[] = {
    [CELL_NOT] = {"inverter", "NOT", 1, 1, .area = 0,
        .outputs = {{"", .operation = OP_NOT, .function = 0x1}}},
    [CELL_AND] = {"AND gate", "AND", 2, 1, .area = 1,
        .outputs = {{"", .delays = {{0, 1}, {0, 1}}, .operation = OP_AND, 0x8, 1}}},
    [CELL_OR] = {"OR gate", "OR", 2, 1, .area = 1,
        .outputs = {{"", .delays = {{0, 1}, {0, 1}}, .operation = OP_OR, 0xe, 1}}},
    [CELL_XOR] = {"XOR gate", "XOR", 2, 1, .area = 1,
        .outputs = {{"", .delays = {{1, 0}, {1, 0}}, .operation = OP_XOR, 0x6, 1}}},
    [CELL_HALF_ADDER] = {"half adder", "HA", 2, 2, .area = 2,
        .outputs = {{"sum", 0, 's', .delays = {{1, 0}, {1, 0}}, .operation = OP_HA_SUM, 0x6, 1},
                    {"carry", 1, 'k', .delays = {{0, 1}, {0, 1}}, .operation = OP_HA_CARRY, 0x8, 1}},
        .expansion = {{'s', OP_XOR, "ab"}, {'k', OP_AND, "ab"}}},
    /* Its carry is timed as its unshared form's, which a netlist takes wherever that is sooner. */
    [CELL_FULL_ADDER] = {"full adder", "FA", 3, 2, .area = 5,
        .outputs = {{"sum", 0, 's', .delays = {{2, 0}, {2, 0}, {1, 0}}, .operation = OP_FA_SUM, 0x96, 2},
                    {"carry", 1, 'k', .delays = {{0, 3}, {0, 3}, {0, 2}}, .operation = OP_FA_CARRY, 0xe8, 3}},
        .expansion = {{'g', OP_AND, "ab"}, {'h', OP_XOR, "ab"}, {'s', OP_XOR, "hc"},
                      {'p', OP_AND, "ch"}, {'k', OP_OR, "gp"}},
        .unshared = &cell_types[CELL_SIX_GATE_ADDER]},
    [CELL_SIX_GATE_ADDER] = {"full adder", "FA", 3, 2, .area = 6,
        .outputs = {{"sum", 0, 's', .delays = {{2, 0}, {2, 0}, {1, 0}}},
                    {"carry", 1, 'k', .delays = {{0, 3}, {0, 3}, {0, 2}}}},
        .expansion = {{'h', OP_HA_SUM, "ab"}, {'g', OP_HA_CARRY, "ab"}, {'o', OP_OR, "ab"},
                      {'p', OP_AND, "co"}, {'s', OP_XOR, "hc"}, {'k', OP_OR, "gp"}}},
    /* The gates of two full adders, with the XORs as a tree. The first four bits are worth twice
     * `cout`, plus 1 if their parity `p` is odd, and else twice `d`. */
    [CELL_4_2] = {"fused 4:2 compressor", "CP", 5, 3, .area = 10,
        .outputs = {{"sum", 0, 's', .delays = {{3, 0}, {3, 0}, {3, 0}, {3, 0}, {1, 0}}},
                    {"carry", 1, 'k', .delays = {{2, 2}, {2, 2}, {2, 2}, {2, 2}, {0, 2}}},
                    {"cout", 1, 'o', .delays = {{0, 3}, {0, 3}, {0, 2}}, .goes_sideways = true}},
        .expansion = {{'f', OP_XOR, "ab"}, {'g', OP_XOR, "cd"}, {'p', OP_XOR, "fg"},
                      {'o', OP_FA_CARRY, "abc"}, {'s', OP_XOR, "pe"}, {'u', OP_AND, "pe"},
                      {'n', OP_NOT, "p"}, {'v', OP_AND, "nd"}, {'k', OP_OR, "uv"}}},
    [CELL_TRIANGLE] = {"triangle adder", "TA", 3, 3, .area = 4,
        .input_columns = {0, 0, 1},
        .outputs = {{"0", 0, .signal = 's'}, {"1", 1, .signal = 't'}, {"2", 2, .signal = 'u'}},
        .expansion = {{'s', OP_HA_SUM, "ab"}, {'k', OP_HA_CARRY, "ab"}, {'t', OP_HA_SUM, "kc"},
                      {'u', OP_HA_CARRY, "kc"}}},
    [CELL_P_ADDER] = {"P-adder", "PA", 6, 4, .area = 14,
        .input_columns = {0, 0, 1, 1, 1, 2},
        .outputs = {{"0", 0, .signal = 's'}, {"1", 1, .signal = 't'}, {"2", 2, .signal = 'u'}, {"3", 3, .signal = 'v'}},
        .expansion = {{'s', OP_HA_SUM, "ab"}, {'h', OP_HA_CARRY, "ab"}, {'i', OP_FA_SUM, "cde"},
                      {'j', OP_FA_CARRY, "cde"}, {'t', OP_HA_SUM, "hi"}, {'k', OP_HA_CARRY, "hi"},
                      {'u', OP_FA_SUM, "fkj"}, {'v', OP_FA_CARRY, "fkj"}}},
};
// clang-format on

const uint32_t cell_type_count = COUNT_OF(cell_types);
