/* Reads a module of one-bit wires, each a gate of two operands or the output of a library cell, and
 * assignments to the outputs. */
#include "engine/base/json.h"
#include "engine/proof/readback/scanner.h"
#include "engine/proof/readback/verilog_words.h"

#include <ctype.h>

/* A bit of a vector is known as "NAME INDEX", which no name can be. */
static void key_of(text *key, const char *name, bool is_selected, int64_t index) {
    key->count = 0;
    text_add(key, name);
    if (is_selected)
        text_format(key, " %lld", (long long)index);
}

static void read_reference(scanner *in, text *key) {
    char *name = duplicate_string(read_name(in));
    bool is_selected = take(in, "[");
    key_of(key, name, is_selected, is_selected ? scan_number(in) : 0);
    if (is_selected)
        expect(in, "]");
    free(name);
}

/* Inputs are defined at once. `outputs` gets the number of each output bit. */
static void read_port(scanner *in, const port *wanted, json_t *outputs, text *key) {
    static const char *const openings[PORT_ROLE_COUNT] = {"input wire ", "output reg ", "reg ",
                                                          "wire "};
    expect(in, wanted->is_output && !wanted->role ? "output wire " : openings[wanted->role]);
    bool is_signed =
             take(in, "signed ") || take(in, "`ifndef OPTIMULT_UNSIGNED_PORTS signed `endif"),
         is_vector = take(in, "[");
    int64_t msb = 0, lsb = 0;
    if (is_vector) {
        msb = scan_number(in);
        expect(in, ":");
        lsb = scan_number(in);
        expect(in, "]");
    }
    const char *name = read_name(in);
    bool is_same = is_named(name, wanted->name) && is_signed == wanted->is_signed &&
                   is_vector == wanted->is_vector && msb == wanted->msb && lsb == wanted->lsb;
    if (!scan_require(in, is_same, "a port is not as in the design"))
        return;
    for (uint32_t place = 0; place < wanted->width; place++) {
        uint32_t bit = wanted->first_bit + place;
        key_of(key, name, is_vector, msb < lsb ? lsb - place : lsb + place);
        if (!wanted->is_output)
            scan_define(in, text_string(key), literal_of(1 + bit));
        else if (json_object_set_new_nocheck(outputs, text_string(key), json_integer(bit)))
            memory_exhausted();
    }
}

static literal read_operand(scanner *in, text *key) {
    if (take(in, "1'b0"))
        return LITERAL_FALSE;
    if (take(in, "1'b1"))
        return LITERAL_TRUE;
    bool inverted = take(in, "~");
    read_reference(in, key);
    return scan_signal(in, text_string(key)) ^ inverted;
}

/* `undriven` has each output bit's number, and null for each wire that is only declared. */
static void read_wire(scanner *in, json_t *undriven, text *key) {
    char *name = duplicate_string(read_name(in));
    EACH(i, in->target->ports)
        scan_require(in, strcmp(name, in->target->ports.items[i].name) != 0,
                     "a wire has the name of a port");
    if (!take(in, "=")) {
        if (scan_require(in,
                         !json_object_get(undriven, name) && !json_object_get(in->signals, name),
                         "a signal is defined twice"))
            json_put(undriven, name, json_null());
        free(name);
        return;
    }
    literal left = read_operand(in, key);
    operator_kind kind = take(in, "& ") ? OP_AND : take(in, "| ") ? OP_OR : OP_XOR;
    if (kind == OP_XOR)
        expect(in, "^ ");
    literal right = read_operand(in, key);
    scan_define(in, name, scan_add_gate(in, kind, left, right));
    free(name);
}

static void read_assignment(scanner *in, json_t *unassigned, text *key) {
    read_reference(in, key);
    const json_t *bit = json_object_get(unassigned, text_string(key));
    if (!scan_require(in, json_is_integer(bit),
                      "something is assigned that is no output, or twice"))
        return;
    literal *output = &in->circuit->outputs.items[json_integer_value(bit)];
    json_object_del(unassigned, text_string(key));
    expect(in, "=");
    *output = read_operand(in, key);
}

static void drive(scanner *in, json_t *undriven, const char *name, literal signal) {
    const json_t *place = json_object_get(undriven, name);
    if (!scan_require(in, place,
                      "a cell drives something that is no wire or output, or has a driver"))
        return;
    if (json_is_integer(place))
        in->circuit->outputs.items[json_integer_value(place)] = signal;
    json_object_del(undriven, name);
    scan_define(in, name, signal);
}

/* Its inputs come first, and each is driven by now. */
static void read_instance(scanner *in, json_t *undriven, text *key) {
    const library_cell *cell = in->library ? cell_library_find(in->library, read_name(in)) : NULL;
    if (!scan_require(in, cell, "its syntax is wrong, or it has a cell that the library lacks") ||
        !cell)
        return;
    json_t *inputs = json_object(), *connected = json_object();
    read_name(in);
    expect(in, "(");
    do {
        expect(in, ".");
        char *pin = duplicate_string(read_name(in));
        const char *formula = NULL;
        bool is_input = false;
        for (uint32_t i = 0; i < cell->output_count; i++)
            formula = strcmp(cell->outputs[i].name, pin) ? formula : cell->outputs[i].formula;
        for (uint32_t i = 0; i < cell->input_count; i++)
            is_input |= !strcmp(cell->inputs[i].name, pin);
        scan_require(in, (formula || is_input) && !json_object_get(connected, pin),
                     "a cell has no such pin, or has it twice");
        expect(in, "(");
        read_reference(in, key);
        expect(in, ")");
        if (!in->fault)
            json_put(connected, pin, json_null());
        if (!in->fault && formula)
            drive(in, undriven, text_string(key), scan_formula(in, formula, inputs));
        else if (!in->fault)
            json_put(inputs, pin, json_integer(scan_signal(in, text_string(key))));
        free(pin);
    } while (take(in, ","));
    expect(in, ")");
    json_decref(inputs);
    json_decref(connected);
}

static bool is_logic_over(scanner *in) {
    const char *verbatim = text_string(&in->target->kept.verbatim);
    const char *const starts[] = {"endmodule", "initial ", "always @",
                                  verbatim + strspn(verbatim, " ")};
    skip_space(in);
    for (uint32_t i = 0; i < COUNT_OF(starts); i++)
        if (*starts[i] && !strncmp(in->at, starts[i], strlen(starts[i])))
            return true;
    return false;
}

void scan_verilog(scanner *in) {
    json_t *unassigned = json_object();
    text key = {0};
    expect(in, "module ");
    scan_require(in, is_named(read_name(in), in->target->name), "the module has another name");
    const char *joint = "(";
    EACH(i, in->target->ports) {
        if (in->target->ports.items[i].role > PORT_OUTPUT_REGISTER)
            continue;
        expect(in, joint);
        read_port(in, &in->target->ports.items[i], unassigned, &key);
        joint = ",";
    }
    expect(in, ");");
    EACH(i, in->target->ports) {
        if (in->target->ports.items[i].role <= PORT_OUTPUT_REGISTER)
            continue;
        read_port(in, &in->target->ports.items[i], unassigned, &key);
        expect(in, ";");
    }
    while (!in->fault && !is_logic_over(in)) {
        if (take(in, "wire "))
            read_wire(in, unassigned, &key);
        else if (take(in, "assign "))
            read_assignment(in, unassigned, &key);
        else
            read_instance(in, unassigned, &key);
        expect(in, ";");
    }
    scan_storage(in);
    expect(in, "endmodule");
    skip_space(in);
    scan_require(in, !json_object_size(unassigned), "an output is not assigned");
    json_decref(unassigned);
    array_free(&key);
}
