#include "engine/formats/verilog/rtl.h"

#include "engine/formats/verilog/constructs.h"

enum { NET_LIMIT = 1 << 24 };

typedef struct {
    const char *type;
    rtl_kind kind;
    const char *pins[3];
} yosys_cell;

static const yosys_cell yosys_cells[] = {
    {"$_NOT_", RTL_NOT, {"A"}},
    {"$_AND_", RTL_AND, {"A", "B"}},
    {"$_OR_", RTL_OR, {"A", "B"}},
    {"$_XOR_", RTL_XOR, {"A", "B"}},
    {"$_XNOR_", RTL_XNOR, {"A", "B"}},
    {"$_MUX_", RTL_MUX, {"A", "B", "S"}},
    {"$_BUF_", RTL_OR, {"A"}},
    {"$add", RTL_ADD, {"A", "B"}},
    {"$sub", RTL_SUBTRACT, {"A", "B"}},
    {"$neg", RTL_SUBTRACT, {NULL, "A"}},
    {"$mul", RTL_MULTIPLY, {"A", "B"}},
    {"$mux", RTL_MUX, {"A", "B", "S"}},
    {"optimult_quotient", RTL_QUOTIENT, {"A", "B"}},
    {"optimult_remainder", RTL_REMAINDER, {"A", "B"}},
};

static uint32_t net_of(rtl_module *flat, const json_t *bit) {
    json_int_t number = json_integer_value(bit);
    if (number <= NET_ONE || number >= NET_LIMIT)
        return json_is_string(bit) && *json_string_value(bit) == '1' ? NET_ONE : NET_ZERO;
    flat->net_count = GREATER(flat->net_count, (uint32_t)number + 1);
    return (uint32_t)number;
}

static void append_nets(rtl_module *flat, id_list *nets, const json_t *bits) {
    for (size_t i = 0; i < json_array_size(bits); i++)
        array_push(nets, net_of(flat, json_array_get(bits, i)));
}

/* A sign does, and so does the select of a multiplexer. */
static bool top_bit_repeats(const json_t *cell, const char *pin) {
    if (*pin == 'S')
        return true;
    const char *name = *pin == 'A' ? "A_SIGNED" : "B_SIGNED";
    const char *value =
        json_string_value(json_object_get(json_object_get(cell, "parameters"), name));
    return value && strchr(value, '1');
}

static rtl_cell read_pins(rtl_module *flat, const yosys_cell *type, const json_t *cell) {
    const json_t *connections = json_object_get(cell, "connections");
    rtl_cell read = {.kind = type->kind, .source = yosys_attribute(cell, "src")};
    append_nets(flat, &read.output, json_object_get(connections, "Y"));
    for (uint32_t i = 0; i < COUNT_OF(read.inputs); i++) {
        id_list *nets = &read.inputs[i];
        const char *pin = type->pins[i];
        if (pin)
            append_nets(flat, nets, json_object_get(connections, pin));
        bool repeats = pin && nets->count && top_bit_repeats(cell, pin);
        uint32_t filler = repeats ? array_last(nets) : NET_ZERO;
        while (nets->count < read.output.count)
            array_push(nets, filler);
        nets->count = read.output.count;
    }
    return read;
}

static bool read_cell(rtl_module *flat, const project *sources, const json_t *cell,
                      failure *error) {
    const char *type = yosys_type(cell), *source = yosys_attribute(cell, "src");
    for (uint32_t i = 0; i < COUNT_OF(yosys_cells); i++)
        if (!strcmp(type, yosys_cells[i].type)) {
            array_push(&flat->cells, read_pins(flat, &yosys_cells[i], cell));
            return true;
        }
    if (*type == '$')
        return place_refuse(sources, source, error,
                            "this makes a %s cell, which is neither logic nor storage; remove it",
                            type);
    return place_refuse(sources, source, error, "module '%s' is not defined; give its file too",
                        yosys_name(type));
}

void rtl_cell_free(rtl_cell *cell) {
    for (uint32_t i = 0; i < COUNT_OF(cell->inputs); i++)
        array_free(&cell->inputs[i]);
    array_free(&cell->output);
}

typedef enum { UNSEEN, OPEN, PLACED } visit_state;

typedef struct {
    uint32_t cell;
    uint32_t inputs_done; /* counted over all its input nets */
} visit;

/* A depth-first search from the outputs, with a stack of its own since chains can be long. */
typedef struct {
    const rtl_module *flat;
    uint32_t *drivers; /* by net: one more than its cell's index, or 0 */
    visit_state *states;
    ARRAY(visit) path;
    id_list order;
} ordering;

/* False if the net's driver is on the path already. */
static bool enter(ordering *search, uint32_t net) {
    uint32_t driver = search->drivers[net];
    if (!driver || search->states[driver - 1] == PLACED)
        return true;
    bool is_new = search->states[driver - 1] == UNSEEN;
    search->states[driver - 1] = OPEN;
    array_push(&search->path, (visit){driver - 1, 0});
    return is_new;
}

static bool place_drivers(ordering *search, uint32_t net) {
    bool acyclic = enter(search, net);
    while (acyclic && search->path.count) {
        visit *top = &array_last(&search->path);
        const rtl_cell *cell = &search->flat->cells.items[top->cell];
        uint32_t next = top->inputs_done++, pins = COUNT_OF(cell->inputs);
        if (next < pins * cell->output.count) {
            acyclic = enter(search, cell->inputs[next % pins].items[next / pins]);
        } else {
            search->states[top->cell] = PLACED;
            array_push(&search->order, array_pop(&search->path).cell);
        }
    }
    return acyclic;
}

static bool refuse_loop(const ordering *search, const project *sources, failure *error) {
    const char *source = NULL;
    for (uint32_t i = search->path.count; i-- > 0 && !place_locate(sources, source).line;)
        source = search->flat->cells.items[search->path.items[i].cell].source;
    return constructs_refuse_loop(sources, source, error);
}

static void keep_in_order(rtl_module *flat, const ordering *search) {
    rtl_cell *all = duplicate(flat->cells.items, flat->cells.count, sizeof *all);
    EACH(i, flat->cells)
        if (search->states[i] != PLACED)
            rtl_cell_free(&all[i]);
    flat->cells.count = 0;
    EACH(i, search->order)
        array_push(&flat->cells, all[search->order.items[i]]);
    free(all);
}

static bool sort_cells(rtl_module *flat, const project *sources, failure *error) {
    ordering search = {flat,
                       allocate(flat->net_count, sizeof *search.drivers),
                       allocate(flat->cells.count, sizeof *search.states),
                       {0},
                       {0}};
    EACH(i, flat->cells)
        EACH(j, flat->cells.items[i].output)
            search.drivers[flat->cells.items[i].output.items[j]] = i + 1;
    search.drivers[NET_ZERO] = search.drivers[NET_ONE] = 0;
    bool sorted = true;
    for (uint32_t i = 0; sorted && i < flat->outputs.count; i++)
        sorted =
            place_drivers(&search, flat->outputs.items[i]) || refuse_loop(&search, sources, error);
    if (sorted)
        keep_in_order(flat, &search);
    free(search.drivers);
    free(search.states);
    array_free(&search.path, &search.order);
    return sorted;
}

/* An input that is also assigned ends up on a constant net, or on that of another input. */
static bool check_inputs(const rtl_module *flat, const project *sources, failure *error) {
    bool *is_driven = allocate(flat->net_count, sizeof *is_driven), clash = false;
    is_driven[NET_ZERO] = is_driven[NET_ONE] = true;
    EACH(i, flat->cells)
        EACH(j, flat->cells.items[i].output)
            is_driven[flat->cells.items[i].output.items[j]] = true;
    EACH(i, flat->inputs) {
        clash |= is_driven[flat->inputs.items[i]];
        is_driven[flat->inputs.items[i]] = true;
    }
    free(is_driven);
    return !clash || place_refuse(sources, NULL, error,
                                  "an input is assigned, or shares a signal with another driver; "
                                  "assign each bit in one place");
}

/* The low bits of a sum or a product depend only on the low bits of its operands. */
static void cut_unread_bits(rtl_module *flat) {
    bool *is_read = allocate(flat->net_count, sizeof *is_read);
    EACH(i, flat->outputs)
        is_read[flat->outputs.items[i]] = true;
    for (uint32_t i = flat->cells.count; i-- > 0;) {
        rtl_cell *cell = &flat->cells.items[i];
        while (!rtl_is_division(cell) && cell->output.count && !is_read[array_last(&cell->output)])
            cell->output.count--;
        for (uint32_t pin = 0; pin < COUNT_OF(cell->inputs); pin++) {
            cell->inputs[pin].count = cell->output.count;
            EACH(j, cell->inputs[pin])
                is_read[cell->inputs[pin].items[j]] = true;
        }
    }
    free(is_read);
}

bool rtl_read(rtl_module *flat, const project *sources, json_t *module, failure *error) {
    if (!constructs_check(sources, module, error))
        return false;
    flat->net_count = NET_ONE + 1;
    const char *name;
    json_t *item;
    json_object_foreach(json_object_get(module, "ports"), name, item) {
        const char *direction = json_string_value(json_object_get(item, "direction"));
        append_nets(flat,
                    direction && !strcmp(direction, "output") ? &flat->outputs : &flat->inputs,
                    json_object_get(item, "bits"));
    }
    json_object_foreach(json_object_get(module, "cells"), name, item) {
        if (!read_cell(flat, sources, item, error))
            return false;
    }
    if (!check_inputs(flat, sources, error) || !sort_cells(flat, sources, error))
        return false;
    cut_unread_bits(flat);
    return true;
}

void rtl_free(rtl_module *flat) {
    EACH(i, flat->cells)
        rtl_cell_free(&flat->cells.items[i]);
    array_free(&flat->cells, &flat->inputs, &flat->outputs);
}
