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

/* What a file may do with one of the design's ports. */
typedef struct {
    bool is_net;      /* it is a register, but of flip-flops, so cells drive it */
    bool is_optional; /* nothing but flip-flops has to do with it */
} port_terms;

/* Inputs are defined at once. `outputs` gets the number of each bit that is to be driven. */
static void read_port(scanner *in, const port *wanted, bool is_net, json_t *outputs, text *key) {
    static const char *const openings[PORT_ROLE_COUNT] = {"input wire ", "output reg ", "reg ",
                                                          "wire "};
    if (is_net)
        expect(in, wanted->role == PORT_REGISTER ? "wire " : "output wire ");
    else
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
        if (is_net)
            json_put(outputs, text_string(key), json_integer(named_net_output(in->target, bit)));
        else if (!wanted->is_output)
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
    if (!scan_require(in, cell && !cell->flip_flop,
                      "its syntax is wrong, or it has a cell that the library lacks") ||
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

/* A flip-flop, whose inputs are driven only later in the file. */
typedef struct {
    const library_cell *cell;
    json_t *inputs; /* for each pin, a signal's name or a constant */
} open_flip_flop;

typedef ARRAY(open_flip_flop) flip_flop_list;

static void read_flip_flop_pin(scanner *in, const open_flip_flop *open, const json_t *variables,
                               json_t *undriven, text *key) {
    const library_cell *cell = open->cell;
    expect(in, ".");
    char *pin = duplicate_string(read_name(in));
    const char *formula = NULL;
    bool is_input = false;
    for (uint32_t i = 0; i < cell->output_count; i++)
        formula = strcmp(cell->outputs[i].name, pin) ? formula : cell->outputs[i].formula;
    for (uint32_t i = 0; i < cell->input_count; i++)
        is_input |= cell->inputs[i].name && !strcmp(cell->inputs[i].name, pin);
    scan_require(in, (formula || is_input) && !json_object_get(open->inputs, pin),
                 "a flip-flop has no such pin, or has it twice");
    expect(in, "(");
    literal constant = formula            ? NO_LITERAL
                       : take(in, "1'b0") ? LITERAL_FALSE
                       : take(in, "1'b1") ? LITERAL_TRUE
                                          : NO_LITERAL;
    if (constant == NO_LITERAL)
        read_reference(in, key);
    expect(in, ")");
    if (!in->fault)
        json_put(open->inputs, pin,
                 constant == NO_LITERAL ? json_string_nocheck(text_string(key))
                                        : json_integer(constant));
    if (!in->fault && formula)
        drive(in, undriven, text_string(key), scan_formula(in, formula, variables));
    free(pin);
}

static void read_flip_flop(scanner *in, flip_flop_list *read, json_t *undriven, text *key) {
    const library_cell *cell = cell_library_find(in->library, read_name(in));
    if (!scan_require(in, cell && cell->flip_flop, "a register is no flip-flop of the library") ||
        !cell)
        return;
    flip_flop_claim claim = in->claims.items[read->count];
    literal stored =
        literal_of(1 + in->target->kept.bits.items[claim.stored].state) ^ claim.stores_inverse;
    json_t *variables = json_object();
    json_put(variables, cell->flip_flop->variables[0], json_integer(stored));
    json_put(variables, cell->flip_flop->variables[1], json_integer(stored ^ 1));
    array_push(read, (open_flip_flop){cell, json_object()});
    read_name(in);
    expect(in, "(");
    do
        read_flip_flop_pin(in, &array_last(read), variables, undriven, key);
    while (take(in, ","));
    expect(in, ")");
    json_decref(variables);
}

static void close_flip_flop(scanner *in, open_flip_flop open, uint32_t claim) {
    const char *pin;
    json_t *source, *signals = json_object();
    json_object_foreach(open.inputs, pin, source) {
        json_put(signals, pin,
                 json_is_string(source) ? json_integer(scan_signal(in, json_string_value(source)))
                                        : json_incref(source));
    }
    for (flip_flop_pin job = 0; job < FLIP_FLOP_PINS; job++) {
        const char *formula = open.cell->flip_flop->formulas[job];
        literal acts = formula ? scan_formula(in, formula, signals) : LITERAL_FALSE;
        in->circuit->outputs.items[flip_flop_output(in->target, claim, job)] = acts;
    }
    json_decref(signals);
    json_decref(open.inputs);
}

static port_terms *terms_of(port_terms *all, const design *target, bool is_output, uint32_t bit) {
    return &all[design_port_of(target, is_output, bit) - target->ports.items];
}

/* By port, for `free`. `rest` gets the stored bits that are no flip-flops. */
static port_terms *find_terms(scanner *in, storage *rest) {
    const design *target = in->target;
    port_terms *all = allocate(target->ports.count, sizeof *all);
    uint32_t claim = 0;
    EACH(i, target->ports)
        all[i].is_optional =
            in->claims.count && target->ports.items[i].role > PORT_OUTPUT_REGISTER &&
            !strstr(text_string(&target->kept.verbatim), target->ports.items[i].name);
    EACH(at, in->claims)
        terms_of(all, target, false, target->kept.bits.items[in->claims.items[at].stored].state)
            ->is_net = true;
    EACH(i, target->kept.bits) {
        const stored_bit *bit = &target->kept.bits.items[i];
        if (claim < in->claims.count && in->claims.items[claim].stored == i) {
            claim++;
            continue;
        }
        array_push(&rest->bits, *bit);
        scan_require(in, !terms_of(all, target, false, bit->state)->is_net,
                     "a register is only partly flip-flops");
        terms_of(all, target, true, bit->next)->is_optional = false;
        for (control_kind kind = 0; kind <= CONTROL_COUNT; kind++) {
            control signal = kind < CONTROL_COUNT ? bit->controls[kind] : bit->load_data;
            if (signal.is_used)
                terms_of(all, target, signal.is_computed, signal.bit)->is_optional = false;
        }
    }
    return all;
}

static bool is_declared_next(scanner *in, const port *wanted) {
    const char *start = in->at;
    bool is_wire = take(in, "wire ");
    if (is_wire && take(in, "[")) {
        scan_until(in, "]");
        expect(in, "]");
    }
    bool is_next = is_wire && is_named(read_name(in), wanted->name);
    in->at = start;
    return is_next;
}

/* Of a register's name, only the bits that are flip-flops have to be driven, and only if it is
 * read. */
static void excuse_unread_nets(scanner *in, const port_terms *all, json_t *undriven) {
    const design *target = in->target;
    bool *is_stored = allocate(target->input_count, sizeof *is_stored);
    EACH(i, target->kept.bits)
        is_stored[target->kept.bits.items[i].state] = true;
    const char *name;
    json_t *place;
    void *later;
    json_object_foreach_safe(undriven, later, name, place) {
        if (json_integer_value(place) < named_net_output(target, 0) || !json_is_integer(place))
            continue;
        uint32_t bit = (uint32_t)json_integer_value(place) - named_net_output(target, 0);
        if (!is_stored[bit] ||
            all[design_port_of(target, false, bit) - target->ports.items].is_optional)
            json_object_del(undriven, name);
    }
    free(is_stored);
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

static void read_ports(scanner *in, const port_terms *all, json_t *unassigned, text *key) {
    const char *joint = "(";
    EACH(i, in->target->ports) {
        if (in->target->ports.items[i].role > PORT_OUTPUT_REGISTER)
            continue;
        expect(in, joint);
        read_port(in, &in->target->ports.items[i], all[i].is_net, unassigned, key);
        joint = ",";
    }
    expect(in, ");");
    EACH(i, in->target->ports) {
        const port *own = &in->target->ports.items[i];
        if (own->role <= PORT_OUTPUT_REGISTER ||
            (all[i].is_optional && (all[i].is_net || own->is_output) && !is_declared_next(in, own)))
            continue;
        read_port(in, own, all[i].is_net, unassigned, key);
        expect(in, ";");
    }
}

static void read_logic(scanner *in, json_t *unassigned, text *key) {
    flip_flop_list flip_flops = {0};
    while (!in->fault && !is_logic_over(in)) {
        if (take(in, "wire "))
            read_wire(in, unassigned, key);
        else if (take(in, "assign "))
            read_assignment(in, unassigned, key);
        else if (flip_flops.count < in->claims.count)
            read_flip_flop(in, &flip_flops, unassigned, key);
        else
            read_instance(in, unassigned, key);
        expect(in, ";");
    }
    scan_require(in, flip_flops.count == in->claims.count, "a flip-flop is missing");
    EACH(claim, flip_flops)
        close_flip_flop(in, flip_flops.items[claim], claim);
    array_free(&flip_flops);
}

void scan_verilog(scanner *in) {
    json_t *unassigned = json_object();
    text key = {0};
    storage rest = {.verbatim = in->target->kept.verbatim};
    port_terms *all = find_terms(in, &rest);
    expect(in, "module ");
    scan_require(in, is_named(read_name(in), in->target->name), "the module has another name");
    read_ports(in, all, unassigned, &key);
    read_logic(in, unassigned, &key);
    scan_storage(in, &rest);
    expect(in, "endmodule");
    skip_space(in);
    excuse_unread_nets(in, all, unassigned);
    scan_require(in, !json_object_size(unassigned), "an output is not assigned");
    json_decref(unassigned);
    array_free(&key, &rest.bits);
    free(all);
}
