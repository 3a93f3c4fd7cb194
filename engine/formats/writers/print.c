#include "engine/formats/writers/print.h"

#include "engine/formats/writers/aiger.h"
#include "engine/formats/writers/verilog.h"

#include <strings.h>

/* A name for each input bit, then for each output bit. */
typedef ARRAY(char *) name_list;

/* Tools take a Verilog comment that begins with one of these as an order. */
static bool is_directive(const char *line) {
    static const char *const openings[] = {
        "0in",      "altera",   "ambit",     "bluespec",  "cadence", "cds",      "coverage",
        "dc_",      "exemplar", "formality", "leda",      "lint",    "mentor",   "novas",
        "pragma",   "psl",      "quartus",   "rtl_synth", "slang",   "spyglass", "surefire",
        "synop",    "synplify", "synthesis", "translate", "vcs",     "verible",  "verilator",
        "verilint", "verilog",  "vivado",    "xilinx",    "yosys"};
    line += strspn(line, " \t");
    for (uint32_t i = 0; i < COUNT_OF(openings); i++)
        if (!strncasecmp(line, openings[i], strlen(openings[i])))
            return true;
    return false;
}

void print_comment(text *out, const char *marker, const char *lines) {
    while (lines && *lines) {
        size_t length = strcspn(lines, "\r\n");
        /* In BLIF a final backslash would draw the next line into the comment. */
        const char *guard = length && lines[length - 1] == '\\' ? "." : "";
        const char *lead = *marker == '/' && is_directive(lines) ? "module " : "";
        text_format(out, "%s%s%.*s%s\n", marker, lead, (int)length, lines, guard);
        lines += length + (lines[length] != '\0');
    }
}

/* These formats have no escapes: what would end a name or a line becomes `?`, as in Yosys. */
static void print_flat_name(text *out, const char *name) {
    for (const char *at = name; *at; at++)
        text_add_bytes(out, (unsigned char)*at <= ' ' || strchr("#\\", *at) ? "?" : at, 1);
}

static bool is_taken(const name_list *names, const char *name) {
    EACH(index, *names)
        if (names->items[index] && strcmp(names->items[index], name) == 0)
            return true;
    return false;
}

static void name_port(name_list *names, const design *target, const port *owner, bool may_clash) {
    for (uint32_t bit = owner->first_bit; bit < owner->first_bit + owner->width; bit++) {
        text name = {0};
        print_flat_name(&name, owner->name);
        if (owner->width > 1)
            text_format(&name, "[%d]", port_index(owner, bit));
        while (may_clash && is_taken(names, text_string(&name)))
            text_add(&name, "?");
        names->items[(owner->is_output ? target->input_count : 0) + bit] = text_release(&name);
    }
}

/* A port called `a[0]` may stand beside a vector `a`. Such ports are named last, and give way. */
static name_list name_bits(const design *target) {
    name_list names = {0};
    array_resize(&names, target->input_count + target->output_count);
    for (int may_clash = 0; may_clash < 2; may_clash++)
        EACH(index, target->ports) {
            const port *owner = &target->ports.items[index];
            if ((strpbrk(owner->name, "[?#\\") != NULL) == may_clash)
                name_port(&names, target, owner, may_clash);
        }
    return names;
}

static void free_names(name_list *names) {
    EACH(index, *names)
        free(names->items[index]);
    array_free(names);
}

static void print_aiger(text *out, const netlist *circuit, const name_list *names, bool binary) {
    text graph = aiger_graph(circuit, NULL, binary);
    text_add_bytes(out, graph.items, graph.count);
    array_free(&graph);
    EACH(index, *names) {
        bool is_input = index < circuit->input_count;
        text_format(out, "%c%u %s\n", is_input ? 'i' : 'o',
                    is_input ? index : index - circuit->input_count, names->items[index]);
    }
}

typedef struct {
    text *out;
    const netlist *circuit;
    const name_list *names;
    char *prefix;
} blif_writer;

static void print_blif_wire(const blif_writer *blif, uint32_t wire) {
    uint32_t inputs = blif->circuit->input_count;
    if (wire > 0 && wire <= inputs)
        text_format(blif->out, " %s", blif->names->items[wire - 1]);
    else
        text_format(blif->out, " %s%u", blif->prefix, wire ? wire - inputs : 0);
}

static void print_blif_gate(const blif_writer *blif, uint32_t wire) {
    gate driver = netlist_gate(blif->circuit, wire);
    text_add(blif->out, ".names");
    print_blif_wire(blif, literal_wire(driver.left));
    print_blif_wire(blif, literal_wire(driver.right));
    print_blif_wire(blif, wire);
    int left = !literal_inverted(driver.left), right = !literal_inverted(driver.right);
    if (driver.kind == OP_AND)
        text_format(blif->out, "\n%d%d 1\n", left, right);
    else if (driver.kind == OP_OR)
        text_format(blif->out, "\n%d- 1\n-%d 1\n", left, right);
    else
        text_format(blif->out, "\n%d%d 1\n%d%d 1\n", left, !right, !left, right);
}

static void print_blif_output(const blif_writer *blif, uint32_t bit) {
    literal signal = blif->circuit->outputs.items[bit];
    text_add(blif->out, ".names");
    if (literal_wire(signal))
        print_blif_wire(blif, literal_wire(signal));
    text_format(blif->out, " %s\n", blif->names->items[blif->circuit->input_count + bit]);
    if (literal_wire(signal))
        text_format(blif->out, "%d 1\n", !literal_inverted(signal));
    else if (signal == LITERAL_TRUE)
        text_add(blif->out, "1\n");
}

static void print_blif(text *out, const netlist *circuit, const design *target,
                       const name_list *names) {
    blif_writer blif = {out, circuit, names, verilog_wire_prefix(target)};
    text_add(out, ".model ");
    print_flat_name(out, target->name);
    EACH(index, *names) {
        if (index == 0 || index == circuit->input_count)
            text_add(out, index < circuit->input_count ? "\n.inputs" : "\n.outputs");
        text_format(out, " %s", names->items[index]);
    }
    text_add(out, "\n");
    EACH(index, circuit->drivers)
        print_blif_gate(&blif, netlist_first_driven(circuit) + index);
    EACH(bit, circuit->outputs)
        print_blif_output(&blif, bit);
    text_add(out, ".end\n");
    free(blif.prefix);
}

void netlist_print(text *out, const netlist *circuit, const design *target, netlist_format format,
                   const char *header) {
    assert(circuit->outputs.count == target->output_count);
    name_list names = name_bits(target);
    switch (format) {
    case FORMAT_VERILOG:
        print_comment(out, "// ", header);
        verilog_print_netlist(out, circuit, target, REGISTERS_WITH_IF);
        break;
    case FORMAT_BLIF:
        print_comment(out, "# ", header);
        print_blif(out, circuit, target, &names);
        break;
    case FORMAT_AIGER:
    case FORMAT_ASCII_AIGER:
        print_aiger(out, circuit, &names, format == FORMAT_AIGER);
        text_add(out, "c\n");
        print_comment(out, "", header);
    }
    free_names(&names);
}
