/* The part of cutting.h for registers and latches. */
#include "engine/formats/verilog/cutting.h"

#include "engine/formats/project/places.h"
#include "engine/formats/verilog/elaboration.h"

/* A type is its family and a letter for each entry of its layout, as in $_DFFE_PN0P_. The entries
 * are the clock, an asynchronous reset, an asynchronous load, a set, a reset, an enable, and a
 * value. */
static const struct {
    const char *family, *layout;
} families[] = {
    {"$_DFF_", "C"},       {"$_DFF_", "CAv"},      {"$_DFFE_", "CE"},     {"$_DFFE_", "CAvE"},
    {"$_SDFF_", "CRv"},    {"$_SDFFE_", "CRvE"},   {"$_SDFFCE_", "CRvE"}, {"$_DFFSR_", "CSA"},
    {"$_DFFSRE_", "CSAE"}, {"$_ALDFF_", "CL"},     {"$_ALDFFE_", "CLE"},  {"$_DLATCH_", "E"},
    {"$_DLATCH_", "EAv"},  {"$_DLATCHSR_", "ESA"},
};

static const char *layout_of(const json_t *cell, const char **letters) {
    const char *type = yosys_type(cell);
    for (uint32_t i = 0; i < COUNT_OF(families); i++) {
        size_t length = strlen(families[i].family);
        *letters = type + LESSER(length, strlen(type));
        if (!strncmp(type, families[i].family, length) &&
            strlen(*letters) == strlen(families[i].layout) + 1)
            return families[i].layout;
    }
    return NULL;
}

/* A signal of the source that flip-flops drive. */
typedef struct {
    const char *name; /* in the written module */
    const json_t *signal;
    ARRAY(const json_t *) cells; /* by its bits; NULL where one is something else */
} named_register;

/* What is known of a net. */
typedef struct {
    const char *name; /* the best that it has */
    const json_t *signal;
    uint32_t place, rank;
    uint32_t input_bit, pin_bit; /* one more than each, or 0 */
    char initial;
} net_facts;

typedef struct {
    cutter *work;
    ARRAY(net_facts) nets;
    ARRAY(named_register) registers;
    json_t *numbers; /* of the registers, by their signals' names */
} gathering;

static json_t *ports_of(const gathering *found) {
    return json_object_get(found->work->module, "ports");
}

static net_facts *facts_of(const gathering *found, const json_t *bit) {
    size_t net = (size_t)json_integer_value(bit);
    return &found->nets.items[net < found->nets.count ? net : 0];
}

/* The signal that an always block assigns comes first, and then one that is a port. */
static uint32_t rank_of(const gathering *found, const char *name, const json_t *signal) {
    if (json_integer_value(json_object_get(signal, "hide_name")))
        return 1;
    return (yosys_attribute(signal, REGISTER_MARK) ? 6U : 2U) +
           (json_object_get(ports_of(found), name) ? 2U : 0U) + !strchr(name, '.');
}

static void read_signals(gathering *found) {
    const char *name;
    json_t *signal;
    array_resize(&found->nets, (size_t)found->work->last_net + 1);
    json_object_foreach(json_object_get(found->work->module, "netnames"), name, signal) {
        const json_t *bits = json_object_get(signal, "bits");
        const char *initial = yosys_attribute(signal, "init");
        size_t digits = initial ? strlen(initial) : 0;
        uint32_t rank = rank_of(found, name, signal);
        for (uint32_t place = 0; place < json_array_size(bits); place++) {
            net_facts *net = facts_of(found, json_array_get(bits, place));
            if (place < digits && strchr("01", initial[digits - 1 - place]))
                net->initial = initial[digits - 1 - place];
            if (rank > net->rank)
                *net = (net_facts){name, signal, place, rank, .initial = net->initial};
        }
    }
}

static void enlist(gathering *found, const json_t *cell) {
    const net_facts *net = facts_of(found, json_array_get(yosys_pin(cell, "Q"), 0));
    if (!net->name)
        return;
    if (!json_object_get(found->numbers, net->name)) {
        json_put(found->numbers, net->name, json_integer(found->registers.count));
        array_push(&found->registers, (named_register){.name = net->name, .signal = net->signal});
        array_resize(&array_last(&found->registers).cells,
                     json_array_size(json_object_get(net->signal, "bits")));
    }
    found->registers.items[json_integer_value(json_object_get(found->numbers, net->name))]
        .cells.items[net->place] = cell;
}

static json_t *pins_of(const named_register *held, const char *pin, json_int_t *spare_net) {
    json_t *bits = json_array();
    EACH(place, held->cells) {
        json_t *bit = json_array_get(yosys_pin(held->cells.items[place], pin), 0);
        json_push(bits, bit         ? json_incref(bit)
                        : spare_net ? json_integer(++*spare_net)
                                    : json_string("0"));
    }
    return bits;
}

/* An output that is nothing but flip-flops stays their name. */
static void declare_state(gathering *found, named_register *held) {
    cutter *work = found->work;
    json_t *own = json_object_get(ports_of(found), held->name);
    bool is_whole = true;
    EACH(place, held->cells)
        is_whole &= held->cells.items[place] != NULL;
    if (own && is_whole && !json_object_get(own, "role")) {
        json_put(own, "direction", json_string("input"));
        json_put(own, "role", json_integer(PORT_OUTPUT_REGISTER));
        held->name = yosys_name(held->name);
        return;
    }
    bool is_hidden = json_integer_value(json_object_get(held->signal, "hide_name"));
    held->name =
        cutter_name(work, is_hidden ? "register" : yosys_name(held->name), own ? "_reg" : "");
    cutter_add_port(work, held->name, PORT_REGISTER, false, pins_of(held, "Q", &work->last_net),
                    held->signal);
}

static void number_port_bits(gathering *found) {
    const char *name;
    json_t *declared;
    uint32_t inputs = 0;
    json_object_foreach(ports_of(found), name, declared) {
        const json_t *bits = json_object_get(declared, "bits");
        const char *direction = json_string_value(json_object_get(declared, "direction"));
        if (direction && !strcmp(direction, "output"))
            found->work->output_bits += (uint32_t)json_array_size(bits);
        else
            for (size_t place = 0; place < json_array_size(bits); place++)
                facts_of(found, json_array_get(bits, place))->input_bit = ++inputs;
    }
    found->nets.items[0].input_bit = 0;
}

/* A control that is no input or register gets a wire of its own. */
static control control_at(gathering *found, const named_register *held, json_t *pin,
                          const char *suffix) {
    net_facts *net = facts_of(found, json_array_get(pin, 0));
    if (net->input_bit)
        return (control){net->input_bit - 1, .is_used = true};
    if (!net->pin_bit || net == found->nets.items)
        net->pin_bit =
            1 + cutter_add_port(found->work, cutter_name(found->work, held->name, suffix),
                                PORT_WIRE, true, json_incref(pin), NULL);
    return (control){net->pin_bit - 1, .is_used = true, .is_computed = true};
}

static void read_controls(gathering *found, const named_register *held, const json_t *cell,
                          stored_bit *out) {
    static const struct {
        char entry;
        control_kind kind;
        const char *pin, *suffix;
    } entries[] = {{'C', CONTROL_CLOCK, "C", "_clock"}, {'A', CONTROL_LOAD, "R", "_clear"},
                   {'L', CONTROL_LOAD, "L", "_load"},   {'S', CONTROL_SET, "S", "_set"},
                   {'R', CONTROL_RESET, "R", "_reset"}, {'E', CONTROL_ENABLE, "E", "_enable"}};
    const char *letters, *layout = layout_of(cell, &letters);
    assert(layout);
    for (uint32_t i = 0; i < COUNT_OF(entries); i++) {
        const char *entry = strchr(layout, entries[i].entry);
        if (!entry)
            continue;
        out->controls[entries[i].kind] =
            control_at(found, held, yosys_pin(cell, entries[i].pin), entries[i].suffix);
        out->controls[entries[i].kind].is_low = letters[entry - layout] == 'N';
        if (entry[1] == 'v')
            *(entries[i].kind == CONTROL_LOAD ? &out->load_value : &out->reset_value) =
                letters[entry + 1 - layout] == '1';
    }
    out->reset_waits = !strncmp(yosys_type(cell), "$_SDFFCE_", strlen("$_SDFFCE_"));
}

static uint32_t add_word_port(gathering *found, const named_register *held, const char *pin,
                              const char *suffix) {
    return cutter_add_port(found->work, cutter_name(found->work, held->name, suffix), PORT_WIRE,
                           true, pins_of(held, pin, NULL), held->signal);
}

static void warn_of_latch(const gathering *found, const named_register *held, const json_t *cell,
                          string_list *warnings) {
    const project *sources = found->work->sources;
    source_place place = place_locate(sources, yosys_attribute(cell, "src"));
    text warning = {0};
    place_print(&warning,
                place.line ? place : place_locate(sources, yosys_attribute(held->signal, "src")));
    text_format(&warning, "warning: '%s' is a latch; if that is not meant, assign it on every path",
                held->name);
    array_push(warnings, text_release(&warning));
}

static void describe_register(gathering *found, const named_register *held, string_list *warnings) {
    uint32_t next = add_word_port(found, held, "D", "_next"), loaded = UINT32_MAX;
    bool has_warned = false;
    EACH(place, held->cells) {
        const json_t *cell = held->cells.items[place];
        if (!cell)
            continue;
        const net_facts *net = facts_of(found, json_array_get(yosys_pin(cell, "Q"), 0));
        stored_bit bit = {net->input_bit - 1, next + place, .initial = net->initial};
        if (!bit.initial)
            bit.initial = 'x';
        read_controls(found, held, cell, &bit);
        if (yosys_pin(cell, "AD") && loaded == UINT32_MAX)
            loaded = add_word_port(found, held, "AD", "_loaded");
        if (yosys_pin(cell, "AD"))
            bit.load_data = (control){loaded + place, .is_used = true, .is_computed = true};
        if (!bit.controls[CONTROL_CLOCK].is_used && !has_warned)
            warn_of_latch(found, held, cell, warnings);
        has_warned |= !bit.controls[CONTROL_CLOCK].is_used;
        array_push(&found->work->kept->bits, bit);
    }
}

static int by_name(const void *left, const void *right) {
    return strcmp(((const named_register *)left)->name, ((const named_register *)right)->name);
}

static int by_state(const void *left, const void *right) {
    return COMPARE(((const stored_bit *)left)->state, ((const stored_bit *)right)->state);
}

void cut_registers(cutter *work, string_list *warnings) {
    gathering found = {.work = work, .numbers = json_object()};
    json_t *cells = json_object_get(work->module, "cells"), *cell;
    const char *name, *letters;
    read_signals(&found);
    json_object_foreach(cells, name, cell) {
        if (layout_of(cell, &letters))
            enlist(&found, cell);
    }
    array_sort(&found.registers, by_name);
    EACH(index, found.registers)
        declare_state(&found, &found.registers.items[index]);
    number_port_bits(&found);
    EACH(index, found.registers) {
        describe_register(&found, &found.registers.items[index], warnings);
        array_free(&found.registers.items[index].cells);
    }
    array_sort(&work->kept->bits, by_state);
    void *later;
    json_object_foreach_safe(cells, later, name, cell) {
        if (layout_of(cell, &letters) &&
            facts_of(&found, json_array_get(yosys_pin(cell, "Q"), 0))->name)
            json_object_del(cells, name);
    }
    json_decref(found.numbers);
    array_free(&found.nets, &found.registers);
}
