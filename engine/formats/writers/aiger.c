#include "engine/formats/writers/aiger.h"

/* Seven bits to a byte, lowest first; the top bit says that more follow. */
static void print_difference(text *out, uint32_t difference) {
    do {
        char byte = (char)((difference & 0x7f) | (difference > 0x7f ? 0x80 : 0));
        text_add_bytes(out, &byte, 1);
        difference >>= 7;
    } while (difference);
}

static void print_ands(text *out, const netlist *ands, bool binary) {
    text_format(out, "%s %u %u 0 %u %u\n", binary ? "aig" : "aag", netlist_wire_count(ands) - 1,
                ands->input_count, ands->outputs.count, ands->drivers.count);
    for (uint32_t wire = 1; !binary && wire <= ands->input_count; wire++)
        text_format(out, "%u\n", literal_of(wire));
    EACH(bit, ands->outputs)
        text_format(out, "%u\n", ands->outputs.items[bit]);
    EACH(index, ands->drivers) {
        gate next = netlist_gate(ands, netlist_first_driven(ands) + index);
        literal output = literal_of(netlist_first_driven(ands) + index);
        literal high = GREATER(next.left, next.right), low = LESSER(next.left, next.right);
        if (binary) {
            print_difference(out, output - high);
            print_difference(out, high - low);
        } else {
            text_format(out, "%u %u %u\n", output, high, low);
        }
    }
}

text aiger_graph(const netlist *circuit, const literal *inputs, bool binary) {
    text graph = {0};
    netlist ands = netlist_to_ands(circuit, inputs);
    print_ands(&graph, &ands, binary);
    netlist_free(&ands);
    return graph;
}
