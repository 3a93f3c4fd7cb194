#include "tests/support/random_verilog.h"

#include "engine/base/hash.h"
#include "engine/base/text.h"

enum { WIDEST_OPERAND = 9 };

typedef struct {
    uint64_t seed;
    text source;
    id_list widths; /* of v0, v1, ...: the inputs, then the wires */
    uint32_t parameters, functions;
} generator;

static uint32_t below(generator *make, uint32_t bound) {
    return random_below(&make->seed, bound);
}

#define ANY(make, ...)                                                                             \
    pick(make, (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static const char *pick(generator *make, const char *const *choices, uint32_t count) {
    return choices[below(make, count)];
}

static void add_constant(generator *make) {
    uint32_t width = 1 + below(make, WIDEST_OPERAND), all_ones = (1U << width) - 1;
    uint32_t power = 1U << below(make, width), any = below(make, all_ones + 1);
    const uint32_t values[] = {0, 1, power, all_ones, 1U << (width - 1), any, any};
    uint32_t value = values[below(make, COUNT_OF(values))], kind = below(make, 6);
    if (kind < 2 && make->parameters)
        text_format(&make->source, "P%u", below(make, make->parameters));
    else if (kind == 2)
        text_format(&make->source, "%u", value);
    else
        text_format(&make->source, "%u'%sd%u", width, ANY(make, "s", ""), value);
}

static void add_operand(generator *make) {
    /* The newest names are likelier, so that wires feed each other. */
    uint32_t first = below(make, make->widths.count), second = below(make, make->widths.count);
    uint32_t name = GREATER(first, second), high = below(make, make->widths.items[name]);
    switch (below(make, 14)) {
    case 0:
    case 1:
    case 2:
        add_constant(make);
        break;
    case 3:
        text_format(&make->source, "v%u[%u:%u]", name, high, below(make, high + 1));
        break;
    case 4:
        text_format(&make->source, "$signed({1'b0, v%u})", name);
        break;
    case 5:
        text_format(&make->source, "$signed({v%u, v%u[%u]})", first, name, high);
        break;
    case 6:
        text_format(&make->source, "v%u[v%u[0] + %u %s 2]", name, first, high / 2,
                    ANY(make, "+:", "-:"));
        break;
    default:
        text_format(&make->source, "v%u", name);
    }
}

static void add_expression(generator *make, uint32_t depth);

static void declare(generator *make, uint32_t width) {
    text_format(&make->source, "%s[%u:0]", below(make, 3) ? "signed " : "", width - 1);
}

static uint32_t result_width(generator *make) {
    uint32_t both = make->widths.items[0] + make->widths.items[1];
    const uint32_t widths[] = {1, both - 1, both, both + 3};
    return widths[below(make, COUNT_OF(widths))];
}

/* In a form, E is an expression, O an operand, C a constant, D a digit, N a number from 1, T a
 * type, F a function and W the wire being made. */
static void add_form(generator *make, const char *form, uint32_t depth) {
    for (const char *at = form; *at; at++) {
        if (*at == 'E' || *at == 'O')
            add_expression(make, *at == 'E' ? depth : 0);
        else if (*at == 'C')
            add_constant(make);
        else if (*at == 'D' || *at == 'N')
            text_format(&make->source, "%u", *at == 'D' ? below(make, 5) : 1 + below(make, 12));
        else if (*at == 'T')
            declare(make, 1 + below(make, 2 * WIDEST_OPERAND));
        else if (*at == 'F')
            text_format(&make->source, "f%u", below(make, make->functions));
        else if (*at == 'W')
            text_format(&make->source, "v%u", make->widths.count);
        else
            text_add_bytes(&make->source, at, 1);
    }
}

static void add_expression(generator *make, uint32_t depth) {
    if (!depth) {
        add_operand(make);
        return;
    }
    const char *form =
        ANY(make, "O * O", "O * O", "O * O", "O * O + E", "E - O * O", "E + E", "E + E", "E - E",
            "-E", "E * O", "E << D", "E >>> D", "E >> D", "E ^ E", "~E & E", "E | O",
            "O < O ? E : E", "$signed(E)", "$unsigned(E)", "O >>> v0", "O == O ? O : E", "N'(E)",
            "int'(O) * O", "E / N", "E % N", "E / -N", "E >> (C - 1)", "F(E, O)", "F(O, C + C)");
    text_add(&make->source, "(");
    add_form(make, form, depth - 1);
    text_add(&make->source, ")");
}

static void add_parameter(generator *make) {
    add_form(make, ANY(make, "  parameter ", "  localparam T ", "  localparam integer "), 0);
    text_format(&make->source, "P%u = ", make->parameters);
    add_form(make, ANY(make, "C", "C", "-C", "C + C", "C * C", "C << D", "$clog2(N)"), 0);
    text_add(&make->source, ";\n");
    make->parameters++;
}

static void add_function(generator *make) {
    add_form(make, "  function automatic T ", 0);
    text_format(&make->source, "f%u", make->functions);
    add_form(make, "(input T x, input T y);\n    ", 0);
    text_format(&make->source, "f%u = ", make->functions++);
    add_form(make, ANY(make, "x * y", "x - y * C", "x < y ? x : -y", "(x + y) >>> D"), 0);
    text_add(&make->source, ";\n  endfunction\n");
}

/* All loops share their index. */
static void add_loop(generator *make) {
    add_form(make, "  always @* begin\n    W = v0;\n    for (", 0);
    add_form(make,
             ANY(make, "k = 0; k < 3; k = k + 1", "k = 0; k < 3; k = k + 1'b1",
                 "k = -1; k < 2; k++", "k = 2; k >= 0; k = k - 1'b1", "k = 1; k < 5; k = k * 2'd2"),
             0);
    add_form(make, ")\n      W = ", 0);
    add_form(make, ANY(make, "W + O * k", "(W << 1) - O", "W + (O << k)", "v0[0] ? W + k : W ^ O"),
             0);
    text_add(&make->source, ";\n  end\n");
}

static void add_wire(generator *make) {
    uint32_t width = result_width(make), kind = below(make, 6);
    text_add(&make->source, kind < 2 ? "  reg " : "  wire ");
    declare(make, width);
    add_form(make, " W;\n", 0);
    if (kind == 0)
        add_loop(make);
    else if (kind == 1)
        add_form(make, "  always @* begin W = v0; W[v1[0] * 2 +: 3] = E; end\n", 1);
    else if (kind == 2)
        add_form(make,
                 ANY(make, "  scale #(.K(C)) uW(.x($signed(O)), .y(W));\n",
                     "  scale #(C + C) uW($unsigned(O), W);\n"),
                 0);
    else
        add_form(make, "  assign W = E;\n", 1);
    array_push(&make->widths, width);
}

static void add_ports(generator *make) {
    for (uint32_t inputs = 2 + below(make, 2); make->widths.count < inputs;) {
        uint32_t width = 1 + below(make, WIDEST_OPERAND);
        text_add(&make->source, "  input ");
        declare(make, width);
        add_form(make, " W,\n", 0);
        array_push(&make->widths, width);
    }
    for (uint32_t i = 0; i < 2; i++) {
        text_add(&make->source, "  output ");
        declare(make, result_width(make));
        text_add(&make->source, i ? " mixed);\n" : " plain,\n");
    }
}

char *random_module(uint64_t seed) {
    generator make = {.seed = seed};
    text_add(&make.source, "module generated(\n");
    add_ports(&make);
    text_add(&make.source, "  integer k;\n");
    for (uint32_t count = below(&make, 4); count > 0; count--)
        add_parameter(&make);
    for (uint32_t count = 1 + below(&make, 2); count > 0; count--)
        add_function(&make);
    for (uint32_t count = below(&make, 4); count > 0; count--)
        add_wire(&make);
    text_format(&make.source, "  assign plain = v0 * v%u;\n", below(&make, make.widths.count));
    add_form(&make, "  assign mixed = E;\nendmodule\n", 1 + below(&make, 2));
    if (strstr(text_string(&make.source), "scale"))
        add_form(&make,
                 "module scale #(parameter T K = 1) (input T x, output T y);\n"
                 "  assign y = x * K;\nendmodule\n",
                 0);
    array_free(&make.widths);
    return text_release(&make.source);
}
