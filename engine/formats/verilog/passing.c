/* The part of cutting.h for what passes through as text: memories and black boxes. */
#include "engine/formats/verilog/cutting.h"

#include "engine/formats/project/places.h"
#include "engine/formats/verilog/elaboration.h"

/* An escaped name is the same as a plain one, and never a keyword. */
#define NAME "\\%s "

static const char *digits_of(const json_t *cell, const char *parameter) {
    const char *digits =
        json_string_value(json_object_get(json_object_get(cell, "parameters"), parameter));
    return digits ? digits : "";
}

static uint32_t number_of(const json_t *cell, const char *parameter) {
    return (uint32_t)strtoul(digits_of(cell, parameter), NULL, 2);
}

static bool flag_of(const json_t *cell, const char *parameter, uint32_t index) {
    const char *digits = digits_of(cell, parameter);
    return index < strlen(digits) && digits[strlen(digits) - 1 - index] == '1';
}

typedef struct {
    cutter *work;
    const json_t *cell;
    const char *name;
    uint32_t width, address_bits;
    int32_t offset;
} memory;

/* A wire for `count` bits of one of the memory's pins. No bits at all make the address 0. */
static const char *wire_for(const memory *held, const char *pin, uint32_t first, uint32_t count,
                            const char *purpose, uint32_t number) {
    json_t *bits = json_array();
    for (uint32_t bit = first; bit < first + count; bit++)
        json_push(bits, json_incref(json_array_get(yosys_pin(held->cell, pin), bit)));
    if (!count)
        json_push(bits, json_string("0"));
    text suffix = {0};
    text_format(&suffix, "_%s%u", purpose, number);
    const char *name = cutter_name(held->work, held->name, text_string(&suffix));
    cutter_add_port(held->work, name, PORT_WIRE, strcmp(pin, "RD_DATA") != 0, bits, NULL);
    array_free(&suffix);
    return name;
}

static void print_contents(text *out, const memory *held) {
    const char *digits = digits_of(held->cell, "INIT");
    size_t words = strlen(digits) / held->width;
    for (size_t address = 0; address < words; address++) {
        const char *value = digits + strlen(digits) - (address + 1) * held->width;
        if (strspn(value, "x") < held->width)
            text_format(out, "    initial " NAME "[%lld] = %u'b%.*s;\n", held->name,
                        (long long)address + held->offset, held->width, (int)held->width, value);
    }
}

/* One statement for each run of bits that have one enable. */
static void print_write(text *out, const memory *held, uint32_t number, uint32_t *enables) {
    const char *address = wire_for(held, "WR_ADDR", number * held->address_bits, held->address_bits,
                                   "write_address", number);
    const char *data =
        wire_for(held, "WR_DATA", number * held->width, held->width, "write_data", number);
    const json_t *nets = yosys_pin(held->cell, "WR_EN");
    for (uint32_t low = 0, end = 0, first = number * held->width; low < held->width; low = end) {
        const json_t *net = json_array_get(nets, first + low);
        while (end < held->width && json_equal(json_array_get(nets, first + end), net))
            end++;
        if (json_is_string(net) && *json_string_value(net) != '1')
            continue;
        text part = {0};
        if (end - low < held->width)
            text_format(&part, "[%u:%u]", end - 1, low);
        text_format(out, "        if (" NAME ") " NAME "[" NAME "]%s <= " NAME "%s;\n",
                    wire_for(held, "WR_EN", first + low, 1, "write_enable", (*enables)++),
                    held->name, address, text_string(&part), data, text_string(&part));
        array_free(&part);
    }
}

static bool share_clock(const memory *held, uint32_t one, uint32_t other) {
    const json_t *clocks = yosys_pin(held->cell, "WR_CLK");
    return json_equal(json_array_get(clocks, one), json_array_get(clocks, other)) &&
           flag_of(held->cell, "WR_CLK_POLARITY", one) ==
               flag_of(held->cell, "WR_CLK_POLARITY", other);
}

/* The ports of one clock are one block, in which the later write wins. */
static void print_writes(text *out, const memory *held) {
    uint32_t count = number_of(held->cell, "WR_PORTS"), enables = 0;
    for (uint32_t number = 0; number < count; number++) {
        uint32_t first = 0;
        while (!share_clock(held, first, number))
            first++;
        if (first < number)
            continue;
        array_push(&held->work->kept->memory_clocks, held->work->output_bits);
        text_format(out, "    always @(%s " NAME ") begin\n",
                    flag_of(held->cell, "WR_CLK_POLARITY", number) ? "posedge" : "negedge",
                    wire_for(held, "WR_CLK", number, 1, "clock", number));
        for (uint32_t other = number; other < count; other++)
            if (share_clock(held, other, number))
                print_write(out, held, other, &enables);
        text_add(out, "    end\n");
    }
}

bool cut_memory(cutter *work, const json_t *cell) {
    if (strchr(digits_of(cell, "RD_CLK_ENABLE"), '1') ||
        strchr(digits_of(cell, "RD_WIDE_CONTINUATION"), '1') ||
        strchr(digits_of(cell, "WR_WIDE_CONTINUATION"), '1') || !number_of(cell, "WIDTH") ||
        (number_of(cell, "WR_PORTS") && strchr(digits_of(cell, "WR_CLK_ENABLE"), '0')))
        return place_refuse(
            work->sources, yosys_attribute(cell, "src"), work->error,
            "this memory cannot be passed through; write it a word at a time, on a clock edge");
    memory held = {work,
                   cell,
                   cutter_name(work, yosys_name(digits_of(cell, "MEMID")), ""),
                   number_of(cell, "WIDTH"),
                   number_of(cell, "ABITS"),
                   (int32_t)number_of(cell, "OFFSET")};
    text *out = &work->kept->verbatim;
    text_format(out, "    reg [%u:0] " NAME "[%d:%lld];\n", held.width - 1, held.name, held.offset,
                (long long)held.offset + number_of(cell, "SIZE") - 1);
    print_contents(out, &held);
    for (uint32_t number = 0; number < number_of(cell, "RD_PORTS"); number++) {
        const char *data =
            wire_for(&held, "RD_DATA", number * held.width, held.width, "read_data", number);
        text_format(out, "    assign " NAME "= " NAME "[" NAME "];\n", data, held.name,
                    wire_for(&held, "RD_ADDR", number * held.address_bits, held.address_bits,
                             "read_address", number));
    }
    print_writes(out, &held);
    return true;
}

/* Yosys gives a number as its bits, and adds a space to a string that could be taken for some. */
static void print_parameter(text *out, const char *value) {
    enum { INTEGER_BITS = 32 };
    size_t length = strlen(value), digits = strspn(value, "01xz");
    char *end;
    bool is_real = strchr(value, '.') && (strtod(value, &end), !*end);
    if (length == INTEGER_BITS && strspn(value, "01") == length) {
        text_format(out, "%d", (int32_t)strtoul(value, NULL, 2));
    } else if (length && digits == length) {
        text_format(out, "%zu'b%s", length, value);
    } else if (is_real) {
        text_add(out, value);
    } else {
        length -= length && digits + strspn(value + digits, " ") == length;
        text_add(out, "\"");
        for (const char *at = value; at < value + length; at++)
            text_format(out, *at < ' ' || strchr("\"\\", *at) ? "\\%03o" : "%c",
                        (unsigned char)*at);
        text_add(out, "\"");
    }
}

static void print_parameters(text *out, const json_t *cell, json_t *stub) {
    const char *name, *joint = "#(";
    json_t *value;
    json_object_foreach(json_object_get(cell, "parameters"), name, value) {
        text_format(out, "%s." NAME "(", joint, yosys_name(name));
        print_parameter(out, json_is_string(value) ? json_string_value(value) : "0");
        text_add(out, ")");
        json_put(stub, yosys_name(name), json_null());
        joint = ", ";
    }
    text_add(out, *joint == ',' ? ") " : "");
}

/* An output that nothing reads, or that is tied, still needs nets of its own. */
static json_t *nets_for(cutter *work, const json_t *bits, bool is_driven_by_box) {
    json_t *nets = json_array();
    for (size_t i = 0; i < json_array_size(bits); i++) {
        json_t *bit = json_array_get(bits, i);
        json_push(nets, is_driven_by_box && !json_is_integer(bit) ? json_integer(++work->last_net)
                                                                  : json_incref(bit));
    }
    return nets;
}

bool cut_black_box(cutter *work, const char *name, const json_t *cell, json_t *stubs) {
    const char *type = yosys_name(yosys_type(cell)), *pin, *joint = "";
    const char *instance = cutter_name(work, *name == '$' ? "instance" : yosys_name(name), "");
    text *out = &work->kept->verbatim, suffix = {0};
    json_t *bits;
    if (!json_object_get(stubs, type))
        json_put(stubs, type, json_object());
    json_t *stub = json_object_get(stubs, type);
    text_format(out, "    " NAME, type);
    print_parameters(out, cell, stub);
    text_format(out, NAME "(", instance);
    json_object_foreach(json_object_get(cell, "connections"), pin, bits) {
        const char *direction =
            json_string_value(json_object_get(json_object_get(cell, "port_directions"), pin));
        if (!json_array_size(bits))
            continue;
        if (!direction || !strcmp(direction, "inout")) {
            array_free(&suffix);
            return place_refuse(work->sources, yosys_attribute(cell, "src"), work->error,
                                "'%s' of black box '%s' is neither an input nor an output",
                                yosys_name(pin), type);
        }
        bool gives = !strcmp(direction, "output");
        suffix.count = 0;
        text_format(&suffix, "_%s", yosys_name(pin));
        const char *wire = cutter_name(work, instance, text_string(&suffix));
        cutter_add_port(work, wire, PORT_WIRE, !gives, nets_for(work, bits, gives), NULL);
        text_format(out, "%s." NAME "(" NAME ")", joint, yosys_name(pin), wire);
        json_put(stub, yosys_name(pin),
                 json_integer((gives ? -1 : 1) * (json_int_t)json_array_size(bits)));
        joint = ", ";
    }
    text_add(out, ");\n");
    array_free(&suffix);
    return true;
}

/* A stub has null for each parameter, and for each pin its width: negative for an output. */
void print_stubs(text *out, json_t *stubs) {
    const char *type, *name;
    json_t *stub, *width;
    json_object_foreach(stubs, type, stub) {
        text parameters = {0};
        const char *joint = "";
        text_format(out, "module " NAME "(", type);
        json_object_foreach(stub, name, width) {
            json_int_t bits = json_integer_value(width);
            if (!bits) {
                text_format(&parameters, " parameter " NAME "= 0;", name);
                continue;
            }
            text_format(out, "%s%s [%lld:0] " NAME, joint, bits < 0 ? "output" : "input",
                        llabs(bits) - 1, name);
            joint = ", ";
        }
        text_format(out, ");%s endmodule\n", text_string(&parameters));
        array_free(&parameters);
    }
}
