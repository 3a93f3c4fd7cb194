#include "engine/formats/writers/behaviour.h"

#include "engine/formats/writers/verilog.h"
#include "engine/logic/terms/demand.h"

/* Each term becomes a wire as wide as the outputs need it. */
typedef struct {
    text *out;
    const design *target;
    term_cone cone;
    term_demand *demands;
    char *prefix;
} module_writer;

static uint32_t width_of(const module_writer *writer, term_id term) {
    return writer->demands[term_cone_position(&writer->cone, term)].width;
}

static void print_wire(const module_writer *writer, term_id term) {
    text_format(writer->out, "%s%u", writer->prefix, term_cone_position(&writer->cone, term));
}

static void print_bit(const module_writer *writer, term_id term, uint32_t bit) {
    if (bit >= width_of(writer, term)) {
        text_add(writer->out, "1'b0");
        return;
    }
    print_wire(writer, term);
    text_format(writer->out, "[%u]", bit);
}

/* In `form`, each digit stands for that operand. */
static void print_form(const module_writer *writer, const char *form, id_span operands) {
    for (; *form; form++)
        if (*form >= '0' && *form <= '2')
            print_wire(writer, operands.items[*form - '0']);
        else
            text_add_bytes(writer->out, form, 1);
}

/* A factor as wide as its product may be sign-extended, which Yosys sees only if it is signed. */
static void print_product(const module_writer *writer, id_span factors, uint32_t width) {
    if (width_of(writer, factors.items[0]) < width && width_of(writer, factors.items[1]) < width) {
        print_form(writer, "0 * 1", factors);
        return;
    }
    EACH(index, factors) {
        text_format(writer->out, "%s$signed({%s", index ? " * " : "",
                    width_of(writer, factors.items[index]) < width ? "1'b0, " : "");
        print_wire(writer, factors.items[index]);
        text_add(writer->out, "})");
    }
}

static void print_sum(const module_writer *writer, term_id term) {
    const term_store *terms = &writer->target->terms;
    symbol label = term_symbol(terms, term);
    id_span operands = term_children(terms, term);
    bool is_concatenation = label == OP_ROW && operands.count;
    EACH(index, operands)
        is_concatenation &= width_of(writer, operands.items[index]) <= 1;
    const char *separator = is_concatenation ? "{" : "";
    EACH(index, operands) {
        uint32_t column = operand_column(terms, term, index);
        if ((int)index == operator_of(label)->amount_at || column >= width_of(writer, term))
            continue;
        bool is_shifted = column && !is_concatenation;
        text_format(writer->out, "%s%s", separator, is_shifted ? "(" : "");
        print_wire(writer, operands.items[index]);
        if (is_shifted)
            text_format(writer->out, " << %u)", column);
        separator = is_concatenation ? ", " : " + ";
    }
    text_add(writer->out, is_concatenation ? "}" : *separator ? "" : "0");
}

static void print_value(const module_writer *writer, term_id term) {
    static const char *const forms[OP_COUNT] = {
        [OP_NOT] = "~0",           [OP_AND] = "0 & 1",
        [OP_OR] = "0 | 1",         [OP_XOR] = "0 ^ 1",
        [OP_HA_SUM] = "0 ^ 1",     [OP_HA_CARRY] = "0 & 1",
        [OP_FA_SUM] = "0 ^ 1 ^ 2", [OP_FA_CARRY] = "0 & 1 | 2 & (0 | 1)",
        [OP_TRUNC] = "1",          [OP_NEGATE] = "-1",
    };
    const term_store *terms = &writer->target->terms;
    symbol label = term_symbol(terms, term);
    id_span operands = term_children(terms, term);
    if (symbol_operator(label) == OP_CONSTANT)
        text_format(writer->out, "%u", symbol_payload(label));
    else if (symbol_operator(label) == OP_INPUT)
        verilog_print_bit(writer->out, writer->target, false, symbol_payload(label));
    else if (forms[label])
        print_form(writer, forms[label], operands);
    else if (label == OP_PICK)
        print_bit(writer, operands.items[1], term_amount(terms, term));
    else if (label == OP_MULTIPLY)
        print_product(writer, operands, width_of(writer, term));
    else
        print_sum(writer, term);
}

static void print_outputs(const module_writer *writer) {
    uint32_t next = 0;
    EACH(index, writer->target->outputs) {
        word output = writer->target->outputs.items[index];
        for (uint32_t bit = 0; bit < output.width; bit++) {
            text_add(writer->out, "    assign ");
            verilog_print_bit(writer->out, writer->target, true, next++);
            text_add(writer->out, " = ");
            print_bit(writer, output.term, bit);
            text_add(writer->out, ";\n");
        }
    }
}

void behaviour_print(text *out, const design *original) {
    design *target = design_copy(original);
    target->outputs.count = 0;
    words_open_shapes(&target->terms, &original->terms, &original->outputs, &target->outputs);
    module_writer writer = {.out = out, .target = target, .prefix = verilog_wire_prefix(target)};
    term_cone_add_words(&writer.cone, &target->terms, &target->outputs);
    writer.demands = term_cone_demands(&writer.cone, target);
    verilog_print_ports(out, target, "signed ");
    EACH(position, writer.cone.order) {
        if (!writer.demands[position].width)
            continue;
        text_format(out, "    wire [%u:0] %s%u = ", writer.demands[position].width - 1,
                    writer.prefix, position);
        print_value(&writer, writer.cone.order.items[position]);
        text_add(out, ";\n");
    }
    print_outputs(&writer);
    text_add(out, "endmodule\n");
    term_cone_free(&writer.cone);
    free(writer.demands);
    free(writer.prefix);
    design_free(target);
}
