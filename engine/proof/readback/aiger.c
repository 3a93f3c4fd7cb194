/* Reads binary or ASCII AIGER without latches, whose variables are numbered in order. */
#include "engine/proof/readback/scanner.h"

/* A number below `bound`, and the separator after it. */
static uint32_t read_field(scanner *in, int64_t bound, const char *separator) {
    int64_t number = scan_number(in);
    return scan_require(in, number >= 0 && number < bound && scan_take(in, separator),
                        "a number is out of place")
               ? (uint32_t)number
               : 0;
}

static void expect_field(scanner *in, uint32_t wanted, const char *separator) {
    scan_require(in, read_field(in, UINT32_MAX, separator) == wanted, "a number is out of place");
}

/* What is left of `from` after a difference in seven-bit groups. */
static literal read_difference(scanner *in, literal from) {
    uint64_t difference = 0;
    bool continues = true;
    for (uint32_t shift = 0; continues && shift < 32 && in->at < in->end; shift += 7) {
        continues = *in->at & 0x80;
        difference |= (uint64_t)(*in->at++ & 0x7f) << shift;
    }
    return scan_require(in, !continues && difference <= from, "a gate is malformed")
               ? from - (literal)difference
               : 0;
}

static void read_and(scanner *in, bool binary) {
    literal own = literal_of(xag_wire_count(in->circuit));
    if (!binary)
        expect_field(in, own, " ");
    literal left = binary ? read_difference(in, own) : read_field(in, own, " ");
    literal right = binary ? read_difference(in, left) : read_field(in, own, "\n");
    if (scan_require(in, left < own, "a gate reads itself"))
        scan_add_gate(in, OP_AND, left, right);
}

static void read_symbols(scanner *in, bool is_output, uint32_t count) {
    for (uint32_t bit = 0; !in->fault && bit < count; bit++) {
        scan_require(in, scan_take(in, is_output ? "o" : "i"), "a port has no name");
        expect_field(in, bit, " ");
        scan_require(
            in, scan_names_bit(in, scan_until(in, "\n"), is_output, bit) && scan_take(in, "\n"),
            "a port is not as in the design");
    }
}

void scan_aiger(scanner *in, bool binary) {
    uint32_t inputs = in->target->input_count, outputs = in->target->output_count;
    scan_require(in, scan_take(in, binary ? "aig " : "aag "), "it has no header");
    uint32_t last = read_field(in, INT32_MAX, " ");
    expect_field(in, inputs, " ");
    expect_field(in, 0, " ");
    expect_field(in, outputs, " ");
    expect_field(in, last - inputs, "\n");
    for (uint32_t bit = 0; !binary && bit < inputs; bit++)
        expect_field(in, literal_of(1 + bit), "\n");
    for (uint32_t bit = 0; bit < outputs; bit++)
        in->circuit->outputs.items[bit] = read_field(in, 2 * ((int64_t)last + 1), "\n");
    while (!in->fault && xag_wire_count(in->circuit) <= last)
        read_and(in, binary);
    read_symbols(in, false, inputs);
    read_symbols(in, true, outputs);
    if (scan_take(in, "c\n"))
        in->at = in->end;
}
