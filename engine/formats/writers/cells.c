#include "engine/formats/writers/cells.h"

#include "engine/formats/writers/print.h"
#include "engine/formats/writers/verilog.h"

/* OpenSTA cannot read `signed`, and skips a line that begins with a directive. */
static const char hidden_sign[] = "\n`ifndef OPTIMULT_UNSIGNED_PORTS signed `endif\n        ";

typedef struct {
    text *out;
    const mapped_netlist *cells;
    const design *target;
    char *prefix;
    uint32_t *output_of; /* by wire: one more than the output bit that a cell drives directly */
} cell_writer;

static void print_wire(const cell_writer *writer, uint32_t wire) {
    if (writer->output_of[wire])
        verilog_print_bit(writer->out, writer->target, true, writer->output_of[wire] - 1);
    else if (wire < FIRST_INPUT_WIRE)
        text_format(writer->out, "1'b%u", wire);
    else if (wire < mapped_first_gate(writer->cells))
        verilog_print_bit(writer->out, writer->target, false, wire - FIRST_INPUT_WIRE);
    else
        text_format(writer->out, "%s%u", writer->prefix,
                    wire - mapped_first_gate(writer->cells) + 1);
}

static void print_connection(const cell_writer *writer, const char *pin, uint32_t wire,
                             bool is_first) {
    text_add(writer->out, is_first ? "." : ", .");
    verilog_print_name(writer->out, pin);
    text_add(writer->out, "(");
    print_wire(writer, wire);
    text_add(writer->out, ")");
}

static void print_instance(const cell_writer *writer, uint32_t index, const library_cell *cell) {
    const mapped_netlist *cells = writer->cells;
    const mapped_gate *next = &cells->gates.items[index];
    uint32_t wire = mapped_first_gate(cells) + index;
    text_add(writer->out, "    ");
    verilog_print_name(writer->out, cell->name);
    text_format(writer->out, " %s%u_cell (", writer->prefix, index + 1);
    for (uint32_t pin = 0; pin < cell->input_count; pin++)
        print_connection(writer, cell->inputs[pin].name, next->pins[pin], !pin);
    print_connection(writer, cell->outputs[next->output].name, wire, !cell->input_count);
    if (index + 1 < cells->gates.count && next[1].is_second)
        print_connection(writer, cell->outputs[next[1].output].name, wire + 1, false);
    text_add(writer->out, ");\n");
}

void cells_print(text *out, const mapped_netlist *cells, const library_cell **bound,
                 const design *target, const char *header) {
    assert(cells->input_count == target->input_count &&
           cells->outputs.count == target->output_count);
    cell_writer writer = {out, cells, target, verilog_wire_prefix(target),
                          allocate(mapped_wire_count(cells), sizeof(uint32_t))};
    EACH(bit, cells->outputs)
        if (mapped_driver(cells, cells->outputs.items[bit]) &&
            !writer.output_of[cells->outputs.items[bit]])
            writer.output_of[cells->outputs.items[bit]] = bit + 1;
    print_comment(out, "// ", header);
    verilog_print_ports(out, target, hidden_sign);
    EACH(index, cells->gates)
        if (!writer.output_of[mapped_first_gate(cells) + index])
            text_format(out, "    wire %s%u;\n", writer.prefix, index + 1);
    assert(cells->gates.items || !cells->gates.count);
    EACH(index, cells->gates)
        if (!cells->gates.items[index].is_second)
            print_instance(&writer, index, bound[cells->gates.items[index].name]);
    EACH(bit, cells->outputs) {
        if (writer.output_of[cells->outputs.items[bit]] == bit + 1)
            continue;
        text_add(out, "    assign ");
        verilog_print_bit(out, target, true, bit);
        text_add(out, " = ");
        print_wire(&writer, cells->outputs.items[bit]);
        text_add(out, ";\n");
    }
    storage_print(out, target, REGISTERS_WITH_IF);
    text_add(out, "endmodule\n");
    free(writer.prefix);
    free(writer.output_of);
}
