#include "engine/formats/writers/verilog.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

/* Those of Verilog-2005 and SystemVerilog-2017, and three that Icarus Verilog adds. */
static const char keywords[] =
    " accept_on alias always always_comb always_ff always_latch and assert assign assume"
    " automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex"
    " casez cell chandle checker class clocking cmos config const constraint context continue"
    " cover covergroup coverpoint cross deassign default defparam design disable dist do edge"
    " else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup"
    " endinterface endmodule endpackage endprimitive endprogram endproperty endsequence"
    " endspecify endtable endtask enum event eventually expect export extends extern final"
    " first_match for force foreach forever fork forkjoin function generate genvar global highz0"
    " highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include"
    " initial inout input inside instance int integer interconnect interface intersect join"
    " join_any join_none large let liblist library local localparam logic longint macromodule"
    " matches medium modport module nand negedge nettype new nexttime nmos nor noshowcancelled"
    " not notif0 notif1 null or output package packed parameter pmos posedge primitive priority"
    " program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect"
    " pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg"
    " reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always"
    " s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal"
    " showcancelled signed small soft solve specify specparam static string strong strong0"
    " strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this"
    " throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior"
    " trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var"
    " vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within"
    " wone wor wreal xnor xor ";

static bool is_keyword(const char *name) {
    size_t length = strlen(name);
    for (const char *at = keywords; (at = strstr(at + 1, name));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

void verilog_print_name(text *out, const char *name) {
    bool plain = strspn(name, LETTERS) && !name[strspn(name, LETTERS DIGITS "$")];
    if (plain && !is_keyword(name)) {
        text_add(out, name);
        return;
    }
    /* A module named after a file may hold what even an escaped identifier cannot. */
    text_add(out, "\\");
    for (const char *at = name; *at; at++)
        text_add_bytes(out, (unsigned char)*at > ' ' ? at : "_", 1);
    text_add(out, " ");
}

static void print_declared(text *out, const port *declared) {
    if (declared->is_vector)
        text_format(out, "[%d:%d] ", declared->msb, declared->lsb);
    verilog_print_name(out, declared->name);
}

void verilog_print_ports(text *out, const design *target, const char *signed_mark) {
    const char *joint = "";
    text_add(out, "module ");
    verilog_print_name(out, target->name);
    text_add(out, " (");
    EACH(index, target->ports) {
        const port *next = &target->ports.items[index];
        if (next->role > PORT_OUTPUT_REGISTER)
            continue;
        text_format(out, "%s\n    %s %s", joint,
                    next->role        ? "output reg"
                    : next->is_output ? "output wire"
                                      : "input wire",
                    next->is_signed ? signed_mark : "");
        print_declared(out, next);
        joint = ",";
    }
    text_add(out, "\n);\n");
    EACH(index, target->ports) {
        const port *next = &target->ports.items[index];
        if (next->role <= PORT_OUTPUT_REGISTER)
            continue;
        text_add(out, next->role == PORT_REGISTER ? "    reg " : "    wire ");
        print_declared(out, next);
        text_add(out, ";\n");
    }
}

void verilog_print_bit(text *out, const design *target, bool is_output, uint32_t bit) {
    assert(bit < (is_output ? target->output_count : target->input_count));
    const port *owner = design_port_of(target, is_output, bit);
    verilog_print_name(out, owner->name);
    if (owner->is_vector)
        text_format(out, "[%d]", port_index(owner, bit));
}

static bool prefix_clashes(const design *target, const text *prefix) {
    const char *verbatim = text_string(&target->kept.verbatim);
    for (const char *at = verbatim; (at = strchr(at, '\\')); at++)
        if (!strncmp(at + 1, text_string(prefix), prefix->count) &&
            strspn(at + 1 + prefix->count, DIGITS))
            return true;
    EACH(index, target->ports) {
        const char *name = target->ports.items[index].name;
        if (strncmp(name, text_string(prefix), strlen(text_string(prefix))) != 0)
            continue;
        const char *rest = name + strlen(text_string(prefix));
        if (strspn(rest, DIGITS))
            return true;
    }
    return false;
}

char *verilog_wire_prefix(const design *target) {
    text prefix = {0};
    text_add(&prefix, "n");
    while (prefix_clashes(target, &prefix))
        text_add(&prefix, "_");
    return text_release(&prefix);
}

static void print_literal(text *out, const design *target, const char *prefix, literal signal) {
    uint32_t wire = literal_wire(signal);
    if (wire == 0) {
        text_format(out, "1'b%u", signal);
        return;
    }
    if (literal_inverted(signal))
        text_add(out, "~");
    if (wire <= target->input_count)
        verilog_print_bit(out, target, false, wire - 1);
    else
        text_format(out, "%s%u", prefix, wire - target->input_count);
}

void verilog_print_netlist(text *out, const netlist *circuit, const design *target,
                           register_style style) {
    assert(circuit->outputs.count == target->output_count);
    char *prefix = verilog_wire_prefix(target);
    verilog_print_ports(out, target, "signed ");
    EACH(index, circuit->drivers) {
        gate next = netlist_gate(circuit, netlist_first_driven(circuit) + index);
        text_format(out, "    wire %s%u = ", prefix, index + 1);
        print_literal(out, target, prefix, next.left);
        text_format(out, " %s ", operator_of(next.kind)->name);
        print_literal(out, target, prefix, next.right);
        text_add(out, ";\n");
    }
    EACH(bit, circuit->outputs) {
        text_add(out, "    assign ");
        verilog_print_bit(out, target, true, bit);
        text_add(out, " = ");
        print_literal(out, target, prefix, circuit->outputs.items[bit]);
        text_add(out, ";\n");
    }
    storage_print(out, target, style);
    text_add(out, "endmodule\n");
    free(prefix);
}
