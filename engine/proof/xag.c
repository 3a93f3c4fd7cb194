#include "engine/proof/xag.h"

#include "engine/logic/terms/simulate.h"

xag xag_of(const netlist *circuit) {
    xag copy = {.input_count = circuit->input_count};
    EACH(i, circuit->drivers)
        array_push(&copy.gates, netlist_gate(circuit, netlist_first_driven(circuit) + i));
    array_append(&copy.outputs, circuit->outputs);
    return copy;
}

xag xag_build(const design *target, const word_list *bits, const delay_model *model) {
    netlist built = netlist_build(target, bits, model);
    xag copy = xag_of(&built);
    netlist_free(&built);
    return copy;
}

void xag_free(xag *circuit) {
    array_free(&circuit->gates, &circuit->outputs);
}

VECTORISED void xag_simulate(const xag *circuit, uint64_t *planes, uint32_t lanes) {
    assert(lanes);
    EACH(index, circuit->gates) {
        gate next = circuit->gates.items[index];
        uint64_t *restrict out = planes + (size_t)(xag_first_gate(circuit) + index) * lanes;
        const uint64_t *left = planes + (size_t)literal_wire(next.left) * lanes;
        const uint64_t *right = planes + (size_t)literal_wire(next.right) * lanes;
        uint64_t flip_left = -(uint64_t)literal_inverted(next.left);
        uint64_t flip_right = -(uint64_t)literal_inverted(next.right);
        uint64_t when_both = next.kind == OP_XOR ? 0 : UINT64_MAX;
        uint64_t when_one = next.kind == OP_AND ? 0 : UINT64_MAX;
        for (uint32_t lane = 0; lane < lanes; lane++) {
            uint64_t first = left[lane] ^ flip_left, second = right[lane] ^ flip_right;
            out[lane] = (first & second & when_both) | ((first ^ second) & when_one);
        }
    }
}
