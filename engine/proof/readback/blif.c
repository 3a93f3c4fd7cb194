/* Reads a BLIF model whose covers have at most two inputs, each defined before it is used. */
#include "engine/base/strings.h"
#include "engine/proof/readback/scanner.h"

static void read_names(scanner *in, string_list *names) {
    while (scan_take(in, " "))
        string_list_add(names, scan_until(in, " \n#\\"));
    scan_require(in, scan_take(in, "\n"), "a name is broken");
}

static void read_ports(scanner *in, bool is_output, string_list *names) {
    if (scan_take(in, is_output ? ".outputs" : ".inputs"))
        read_names(in, names);
    uint32_t count = is_output ? in->target->output_count : in->target->input_count;
    scan_require(in, names->count == count, "it has other ports than the design");
    for (uint32_t bit = 0; !in->fault && bit < names->count; bit++)
        scan_require(in, scan_names_bit(in, names->items[bit], is_output, bit),
                     "a port is not as in the design");
}

/* A truth table over two inputs, the first being the lower bit of a row's number. */
static uint32_t read_cover(scanner *in, uint32_t inputs) {
    static const uint32_t columns[] = {0xa, 0xc};
    assert(inputs <= COUNT_OF(columns));
    uint32_t table = 0;
    while (!in->fault && *in->at != '.') {
        uint32_t cube = 0xf;
        for (uint32_t i = 0; i < inputs; i++) {
            if (scan_take(in, "1"))
                cube &= columns[i];
            else if (scan_take(in, "0"))
                cube &= ~columns[i];
            else
                scan_require(in, scan_take(in, "-"), "a cover is malformed");
        }
        scan_require(in, scan_take(in, inputs ? " 1\n" : "1\n"), "a cover is malformed");
        table |= cube;
    }
    return table;
}

static literal add_function(scanner *in, uint32_t table, literal first, literal second) {
    literal inverted = __builtin_popcount(table) == 2 ? table & 1 : __builtin_popcount(table) > 2;
    table ^= inverted ? 0xf : 0;
    if (table == 0x6)
        return scan_add_gate(in, OP_XOR, first, second) ^ inverted;
    if (__builtin_popcount(table) != 1)
        return (table == 0xa ? first : table == 0xc ? second : LITERAL_FALSE) ^ inverted;
    uint32_t row = (uint32_t)__builtin_ctz(table);
    return scan_add_gate(in, OP_AND, first ^ !(row & 1), second ^ !(row & 2)) ^ inverted;
}

static void read_gate(scanner *in) {
    string_list names = {0};
    read_names(in, &names);
    if (scan_require(in, names.count >= 1 && names.count <= 3, "a gate has too many inputs")) {
        literal operands[2] = {0};
        for (uint32_t i = 0; i + 1 < names.count; i++)
            operands[i] = scan_signal(in, names.items[i]);
        uint32_t table = read_cover(in, names.count - 1);
        scan_define(in, array_last(&names), add_function(in, table, operands[0], operands[1]));
    }
    string_list_free(&names);
}

void scan_blif(scanner *in) {
    while (scan_take(in, "#")) {
        const char *comment = scan_until(in, "\n");
        scan_require(in, !*comment || comment[strlen(comment) - 1] != '\\', "a comment runs on");
        scan_take(in, "\n");
    }
    string_list model = {0}, inputs = {0}, outputs = {0};
    if (scan_take(in, ".model"))
        read_names(in, &model);
    scan_require(in, model.count == 1, "the model has no name");
    read_ports(in, false, &inputs);
    read_ports(in, true, &outputs);
    EACH(bit, inputs)
        scan_define(in, inputs.items[bit], literal_of(1 + bit));
    while (scan_take(in, ".names"))
        read_gate(in);
    scan_require(in, scan_take(in, ".end\n"), "the model has no end");
    for (uint32_t bit = 0; !in->fault && bit < outputs.count; bit++)
        in->circuit->outputs.items[bit] = scan_signal(in, outputs.items[bit]);
    string_list_free(&model);
    string_list_free(&inputs);
    string_list_free(&outputs);
}
