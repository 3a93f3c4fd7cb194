#include "engine/formats/writers/cells.h"

#include "engine/formats/writers/print.h"
#include "engine/formats/writers/verilog.h"

/* OpenSTA cannot read `signed`, and skips a line that begins with a directive. */
static const char hidden_sign[] = "\n`ifndef OPTIMULT_UNSIGNED_PORTS signed `endif\n        ";

/* A bit of one of the design's ports. */
typedef struct {
    bool is_known, is_output;
    uint32_t bit;
} port_bit;

typedef struct {
    text *out;
    const mapped_netlist *cells;
    const library_cell **bound;
    const design *target;
    char *prefix;
    port_bit *names; /* by wire: the bit that it is written as, if it is any */
    bool *is_live;
} cell_writer;

static void print_wire(const cell_writer *writer, uint32_t wire) {
    const mapped_netlist *cells = writer->cells;
    port_bit name = writer->names[wire];
    if (name.is_known)
        verilog_print_bit(writer->out, writer->target, name.is_output, name.bit);
    else if (wire < FIRST_INPUT_WIRE)
        text_format(writer->out, "1'b%u", wire);
    else
        text_format(writer->out, "%s%u", writer->prefix,
                    wire < mapped_first_gate(cells) ? cells->gates.count + wire
                                                    : wire - mapped_first_gate(cells) + 1);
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

/* As synthesis tools name it: acc_reg[3]. */
static void print_instance_name(const cell_writer *writer, uint32_t state) {
    const port *owner = design_port_of(writer->target, false, state);
    text name = {0};
    text_format(&name, "%s_reg", owner->name);
    if (owner->is_vector)
        text_format(&name, "[%d]", port_index(owner, state));
    while (design_uses_name(writer->target, text_string(&name)))
        text_add(&name, "_");
    verilog_print_name(writer->out, text_string(&name));
    array_free(&name);
}

static void print_flip_flop(const cell_writer *writer, const mapped_flip_flop *used) {
    const library_cell *cell = writer->bound[used->name];
    text_add(writer->out, "    ");
    verilog_print_name(writer->out, cell->name);
    text_add(writer->out, " ");
    print_instance_name(writer, used->state);
    text_add(writer->out, " (");
    for (flip_flop_pin pin = 0; pin < FLIP_FLOP_PINS; pin++)
        if (used->ends[pin] != NO_WIRE)
            print_connection(writer, cell->inputs[pin].name, used->ends[pin], !pin);
    print_connection(writer, cell->outputs[used->output].name, FIRST_INPUT_WIRE + used->state,
                     false);
    text_add(writer->out, ");\n");
}

typedef void bit_visitor(cell_writer *writer, port_bit name, uint32_t wire);

/* Visits each bit that the netlist has to drive. */
static void each_driven_bit(cell_writer *writer, bit_visitor *visit) {
    const mapped_netlist *cells = writer->cells;
    EACH(i, cells->flip_flops)
        if (cells->flip_flops.items[i].ends[END_NAMED] != NO_WIRE)
            visit(writer, (port_bit){true, false, cells->flip_flops.items[i].state},
                  cells->flip_flops.items[i].ends[END_NAMED]);
    EACH(bit, cells->outputs)
        if (!mapped_output_is_spare(cells, bit))
            visit(writer, (port_bit){true, true, bit}, cells->outputs.items[bit]);
}

static void offer_name(cell_writer *writer, port_bit name, uint32_t wire) {
    if (wire >= FIRST_INPUT_WIRE && !writer->names[wire].is_known)
        writer->names[wire] = name;
}

static void print_assignment(cell_writer *writer, port_bit name, uint32_t wire) {
    port_bit own = writer->names[wire];
    if (own.is_known && own.is_output == name.is_output && own.bit == name.bit)
        return;
    text_add(writer->out, "    assign ");
    verilog_print_bit(writer->out, writer->target, name.is_output, name.bit);
    text_add(writer->out, " = ");
    print_wire(writer, wire);
    text_add(writer->out, ";\n");
}

static void name_wires(cell_writer *writer) {
    for (uint32_t bit = 0; bit < writer->cells->input_count; bit++) {
        const mapped_flip_flop *source = mapped_flip_flop_on(writer->cells, FIRST_INPUT_WIRE + bit);
        if (!source || (!source->gives_inverse && source->ends[END_NAMED] == NO_WIRE))
            offer_name(writer, (port_bit){true, false, bit}, FIRST_INPUT_WIRE + bit);
    }
    each_driven_bit(writer, offer_name);
}

/* A register of flip-flops is a net, and a signal that nothing is written as is left out. */
static void print_declarations(const cell_writer *writer) {
    const mapped_netlist *cells = writer->cells;
    design *declared = allocate(1, sizeof *declared);
    declared->name = duplicate_string(writer->target->name);
    EACH(index, writer->target->ports) {
        port own = writer->target->ports.items[index];
        bool is_cells = false, is_named = false;
        for (uint32_t place = 0; !own.is_output && place < own.width; place++) {
            uint32_t wire = FIRST_INPUT_WIRE + own.first_bit + place;
            const mapped_flip_flop *source = mapped_flip_flop_on(cells, wire);
            is_cells |= source != NULL;
            is_named |= source && (!source->gives_inverse || source->ends[END_NAMED] != NO_WIRE);
        }
        if (own.is_output ? mapped_output_is_spare(cells, own.first_bit) : is_cells && !is_named)
            continue;
        own.is_output |= is_cells;
        own.role = !is_cells ? own.role : own.role == PORT_REGISTER ? PORT_WIRE : PORT_OWN;
        design_add_port(declared, own);
    }
    verilog_print_ports(writer->out, declared, hidden_sign);
    design_free(declared);
    for (uint32_t wire = FIRST_INPUT_WIRE; wire < mapped_wire_count(cells); wire++) {
        if (writer->names[wire].is_known || (mapped_driver(cells, wire) && !writer->is_live[wire]))
            continue;
        text_add(writer->out, "    wire ");
        print_wire(writer, wire);
        text_add(writer->out, ";\n");
    }
}

static void print_other_storage(const cell_writer *writer) {
    design rest = *writer->target;
    rest.kept = (storage){.verbatim = rest.kept.verbatim};
    EACH(i, writer->target->kept.bits)
        if (!mapped_flip_flop_on(writer->cells,
                                 FIRST_INPUT_WIRE + writer->target->kept.bits.items[i].state))
            array_push(&rest.kept.bits, writer->target->kept.bits.items[i]);
    storage_print(writer->out, &rest, REGISTERS_WITH_IF);
    array_free(&rest.kept.bits);
}

void cells_print(text *out, const mapped_netlist *cells, const library_cell **bound,
                 const design *target, const char *header) {
    assert(cells->input_count == target->input_count &&
           cells->outputs.count == target->output_count);
    cell_writer writer = {out,
                          cells,
                          bound,
                          target,
                          verilog_wire_prefix(target),
                          allocate(mapped_wire_count(cells), sizeof(port_bit)),
                          mapped_find_live(cells)};
    name_wires(&writer);
    print_comment(out, "// ", header);
    print_declarations(&writer);
    EACH(index, cells->flip_flops)
        print_flip_flop(&writer, &cells->flip_flops.items[index]);
    assert(cells->gates.items || !cells->gates.count);
    EACH(index, cells->gates)
        if (!cells->gates.items[index].is_second &&
            writer.is_live[mapped_first_gate(cells) + index])
            print_instance(&writer, index, bound[cells->gates.items[index].name]);
    each_driven_bit(&writer, print_assignment);
    print_other_storage(&writer);
    text_add(out, "endmodule\n");
    free(writer.prefix);
    free(writer.names);
    free(writer.is_live);
}
