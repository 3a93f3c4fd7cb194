#include "engine/rules/compressor_reader.h"

enum { HIGHEST_COLUMN = 3 };

/* What is known of one signal of the expansion. */
typedef struct {
    uint32_t pins; /* a mask of those that it depends on */
    pin_delay ways[CELL_INPUTS];
    uint32_t depth;
} signal_timing;

typedef struct {
    rule_reader *reader;
    const side_reading *right;
    uint8_t pin_of[PATTERN_VARIABLE_LIMIT];
    cell_type cell;
    uint32_t gate_count;
    signal_timing signals[CELL_SIGNALS];
} cell_builder;

static uint32_t length_of(pin_delay way) {
    return way.xors + way.gates;
}

/* Whether one way is the slower under every delay model: an XOR is never faster than an AND. */
static bool outlasts(pin_delay way, pin_delay other) {
    return way.xors >= other.xors && length_of(way) >= length_of(other);
}

static void time_gate(cell_builder *work, const cell_gate *made) {
    signal_timing *own = &work->signals[signal_index(made->signal)];
    for (uint32_t i = 0; made->operands[i]; i++) {
        uint32_t index = signal_index(made->operands[i]);
        const signal_timing *source = &work->signals[index];
        pin_delay step = operator_output(made->operation)->delays[i];
        /* A full adder gives its fast pin to whichever operand turns out to be the latest. */
        work->cell.has_rough_delays |= made->operands[2] && index >= work->cell.input_count;
        for (uint32_t pin = 0; pin < work->cell.input_count; pin++) {
            if (!mask_has(source->pins, pin))
                continue;
            pin_delay way = {(uint8_t)(source->ways[pin].xors + step.xors),
                             (uint8_t)(source->ways[pin].gates + step.gates)};
            pin_delay *known = &own->ways[pin];
            work->cell.has_rough_delays |= !outlasts(way, *known) && !outlasts(*known, way);
            if (outlasts(way, *known) || length_of(way) > length_of(*known))
                *known = way;
            own->depth = GREATER(own->depth, length_of(way));
        }
        own->pins |= source->pins;
    }
}

static bool is_later(const cell_builder *work, uint8_t signal, uint8_t other) {
    uint32_t depth = work->signals[signal_index(signal)].depth,
             other_depth = work->signals[signal_index(other)].depth;
    return depth != other_depth ? depth > other_depth : signal > other;
}

/* The signal of a part of the right side; 0 on failure. Equal gates are made once. */
static uint8_t signal_of(cell_builder *work, uint32_t part) {
    const pattern_part *node = &work->right->shape->parts.items[part];
    if (node->kind != PATTERN_NODE)
        return (uint8_t)('a' + work->pin_of[node->value]);
    if (!operator_of(node->value)->on_bits)
        return refuse(work->reader, work->right->places[part],
                      "a compressor's bits are made of gates and adder cells on its variables");
    cell_gate made = {.operation = node->value};
    id_span operands = pattern_children(work->right->shape, part);
    EACH(i, operands) {
        uint8_t operand = signal_of(work, operands.items[i]);
        if (!operand)
            return 0;
        uint32_t at = i;
        for (; at && is_later(work, made.operands[at - 1], operand); at--)
            made.operands[at] = made.operands[at - 1];
        made.operands[at] = operand;
    }
    EACH_GATE(known, &work->cell)
        if (known->operation == made.operation &&
            !memcmp(known->operands, made.operands, sizeof made.operands))
            return known->signal;
    if (work->gate_count + 1 == CELL_GATES)
        return refuse(work->reader, work->right->places[part],
                      "a compressor may have at most %d gates", CELL_GATES - 1);
    made.signal = (uint8_t)('a' + work->cell.input_count + work->gate_count);
    work->cell.expansion[work->gate_count++] = made;
    work->cell.area += operator_area(made.operation);
    time_gate(work, &made);
    return made.signal;
}

/* Outputs are in order of column, and in a column those that go sideways come last. */
static bool add_output(cell_builder *work, uint32_t part, uint32_t column) {
    cell_type *cell = &work->cell;
    const char *place = work->right->places[part];
    uint8_t signal = signal_of(work, part);
    if (!signal)
        return false;
    if (cell->output_count == CELL_OUTPUTS || column > HIGHEST_COLUMN)
        return refuse(work->reader, place, "a compressor gives at most %d bits, in %d columns",
                      CELL_OUTPUTS, HIGHEST_COLUMN + 1);
    if (!column && cell->output_count && !cell->outputs[0].column)
        return refuse(work->reader, place,
                      "a compressor leaves one bit in its own column, and this is a second");
    const signal_timing *timing = &work->signals[signal_index(signal)];
    cell_output made = {.column = (uint8_t)column,
                        .signal = signal,
                        .goes_sideways = column && !mask_has(timing->pins, cell->input_count - 1)};
    memcpy(made.delays, timing->ways, sizeof made.delays);
    uint32_t at = cell->output_count++;
    for (; at && 2 * cell->outputs[at - 1].column + cell->outputs[at - 1].goes_sideways >
                     2 * made.column + made.goes_sideways;
         at--)
        cell->outputs[at] = cell->outputs[at - 1];
    cell->outputs[at] = made;
    return true;
}

static bool add_outputs(cell_builder *work, uint32_t part, uint32_t column) {
    const pattern_part *parts = work->right->shape->parts.items;
    symbol label = parts[part].kind == PATTERN_NODE ? parts[part].value : OP_COUNT;
    id_span operands = pattern_children(work->right->shape, part);
    if (label == OP_SHIFT && symbol_operator(parts[operands.items[1]].value) == OP_CONSTANT &&
        parts[operands.items[1]].kind == PATTERN_NODE)
        return add_outputs(work, operands.items[0],
                           column + symbol_payload(parts[operands.items[1]].value));
    if (label != OP_SUM && label != OP_ADD && label != OP_ROW)
        return label == SYMBOL_ZERO || add_output(work, part, column);
    EACH(i, operands)
        if (!add_outputs(work, operands.items[i],
                         column + (label == OP_ROW ? operands.count - 1 - i : 0)))
            return false;
    return true;
}

static bool build(cell_builder *work) {
    work->cell = (cell_type){.input_count = work->reader->syntax->variable_count};
    work->gate_count = 0;
    memset(work->signals, 0, sizeof work->signals);
    for (uint32_t pin = 0; pin < work->cell.input_count; pin++)
        work->signals[pin].pins = 1U << pin;
    uint32_t root = pattern_root(work->right->shape);
    return add_outputs(work, root, 0) &&
           ((work->cell.output_count > 1 && !work->cell.outputs[0].column) ||
            refuse(work->reader, work->right->places[root],
                   "a compressor gives a sum in its own column and carries above it, as in "
                   "(row CARRY SUM)"));
}

/* The planner gives a compressor its bits in order of arrival, so the slowest pin comes first. */
static void order_pins(cell_builder *work) {
    const cell_type *cell = &work->cell;
    uint32_t slowness[CELL_INPUTS] = {0};
    for (uint32_t pin = 0; pin < cell->input_count; pin++)
        for (uint32_t i = 0; i < cell->output_count; i++)
            slowness[pin] += length_of(cell->outputs[i].delays[pin]);
    for (uint32_t pin = 0; pin < cell->input_count; pin++) {
        work->pin_of[pin] = 0;
        for (uint32_t other = 0; other < cell->input_count; other++)
            if (slowness[other] > slowness[pin] ||
                (slowness[other] == slowness[pin] && other < pin))
                work->pin_of[pin]++;
    }
}

static bool check_left(rule_reader *reader, const side_reading *left) {
    uint32_t root = pattern_root(left->shape), count = reader->syntax->variable_count;
    id_span operands = pattern_children(left->shape, root);
    bool fits = left->shape->parts.items[root].kind == PATTERN_NODE &&
                !reader->syntax->further.count && left->shape->parts.items[root].value == OP_SUM &&
                operands.count == count;
    EACH(i, operands)
        fits = fits && left->shape->parts.items[operands.items[i]].kind == PATTERN_VARIABLE;
    if (!fits || count < 2 || count > CELL_INPUTS)
        return refuse(reader, left->places[root],
                      "a compressor's left side is a sum of 2 to %d different variables, as in "
                      "(sum ?a ?b ?c)",
                      CELL_INPUTS);
    return true;
}

static void name_parts(cell_type *cell) {
    static const char *const names[CELL_OUTPUTS] = {"sum", "carry", "cout", "cout2", "cout3"};
    for (uint32_t i = 0; i < cell->output_count; i++)
        cell->outputs[i].name = names[i];
    if (cell_is_adder(cell))
        cell->label = cell->input_count == 2 ? "HA" : "FA";
    else
        cell->label = cell->outputs[cell->output_count - 1].column > 1 ? "CT" : "CP";
}

/* The term language's own adders have more to them than their gates. */
static const cell_type *known_adder(const cell_type *cell) {
    const cell_gate *gates = cell->expansion;
    bool is_one = is_cell(gates[0].operation) && is_cell(gates[1].operation) && !gates[2].signal &&
                  operator_cell(gates[0].operation) == operator_cell(gates[1].operation) &&
                  operator_cell(gates[0].operation)->input_count == cell->input_count;
    return is_one ? operator_cell(gates[0].operation) : NULL;
}

bool compressor_read(rule_reader *reader, const side_reading *left, const side_reading *right) {
    rule_syntax *syntax = reader->syntax;
    if (!check_left(reader, left))
        return false;
    cell_builder work = {.reader = reader, .right = right};
    for (uint8_t variable = 0; variable < (uint8_t)syntax->variable_count; variable++) {
        work.pin_of[variable] = variable;
        array_resize(&syntax->terms, variable + 1U);
        pattern_add(&array_last(&syntax->terms), PATTERN_VARIABLE, variable, EMPTY_SPAN);
        array_push(&syntax->guards,
                   syntax_add_test(syntax, (guard_test){GUARD_BIT, false, {variable}}));
    }
    if (!build(&work))
        return false;
    order_pins(&work);
    build(&work);
    name_parts(&work.cell);
    syntax->cell = duplicate(&work.cell, 1, sizeof work.cell);
    syntax->adder = known_adder(&work.cell);
    return true;
}
