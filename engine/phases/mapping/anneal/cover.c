#include "engine/phases/mapping/anneal/cover.h"

#include "engine/base/hash.h"

enum { AND_TABLE = 0x8888, OR_TABLE = 0xeeee, XOR_TABLE = 0x6666 };

/* A value and the nets that have it, as it is and inverted. The first is the constant 0. */
typedef struct {
    net_id nets[2];
} value;

/* Twice a value's number, plus 1 if inverted. */
typedef uint32_t value_literal;

typedef struct {
    value_literal operands[3], outputs[2];
} covered_adder;

typedef struct {
    board *work;
    const cover_order *order;
    ARRAY(value) values;
    term_cone cone;
    id_list literals; /* by position in the cone */
    delay *arrivals;
    ARRAY(covered_adder) adders;
    id_table adder_index;
    id_list outputs; /* a literal for each bit */
} coverer;

static const part *smallest(const board *work, uint32_t shape) {
    const family *kind = &work->kit->families[shape];
    const part *best = kind->sizes;
    for (uint32_t i = 1; i < kind->size_count; i++) {
        const part *size = &kind->sizes[i];
        if (size->area < best->area ||
            (size->area == best->area && size->resistance < best->resistance))
            best = size;
    }
    return best;
}

static net_id net_of(coverer *cover, value_literal signal) {
    net_id *nets = cover->values.items[signal / 2].nets;
    if (nets[signal & 1] == NO_ID)
        nets[signal & 1] =
            board_add(cover->work, smallest(cover->work, SHAPE_INVERTER), &nets[!(signal & 1)]);
    return nets[signal & 1];
}

static value_literal new_value(coverer *cover, net_id id) {
    array_push(&cover->values, (value){{id, NO_ID}});
    return 2 * (cover->values.count - 1);
}

static value_literal input_value(const coverer *cover, uint32_t bit) {
    return 2 * (1 + bit) + cover->work->sources[bit].is_inverted;
}

static uint32_t inverter_cost(const coverer *cover, value_literal signal) {
    const net_id *nets = cover->values.items[signal / 2].nets;
    bool is_free = nets[signal & 1] != NO_ID || nets[0] < cover->work->input_count;
    return is_free ? 0 : cover->work->kit->least_cost[(small_truth)~truth_variable(0)];
}

static net_id place_form(coverer *cover, small_truth function, const value_literal *operands) {
    const cell_kit *kit = cover->work->kit;
    const cell_form *form = &kit->forms.items[kit->first_form[function]];
    net_id made[FORM_GATES] = {0};
    for (uint32_t i = 0; i < form->count; i++) {
        const form_gate *gate = &form->gates[i];
        net_id pins[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; pin < shape_pins(gate->shape); pin++)
            pins[pin] = gate->pins[pin] < SHAPE_PINS ? net_of(cover, operands[gate->pins[pin]])
                                                     : made[gate->pins[pin] - SHAPE_PINS];
        made[i] = board_add(cover->work, smallest(cover->work, gate->shape), pins);
    }
    return made[form->count - 1];
}

/* A function of two values, in whichever polarities cost least. */
static value_literal make_gate(coverer *cover, small_truth table, value_literal left,
                               value_literal right) {
    truth first = left < 2 ? 0 : truth_variable(0), second = right < 2 ? 0
                                                             : left / 2 == right / 2
                                                                 ? first
                                                                 : truth_variable(1);
    truth function = truth_compose(
        table, (truth[]){truth_invert_if(first, left & 1), truth_invert_if(second, right & 1)}, 2);
    if (truth_support(function) != 3)
        return (truth_support(function) == 1 ? left & ~1U
                : truth_support(function)    ? right & ~1U
                                             : 0) |
               (function & 1);
    uint32_t best = 0, least = NO_FORM;
    small_truth chosen = 0;
    for (uint32_t way = 0; way < 8; way++) {
        truth turned = truth_invert_if(function, way & 4);
        turned = way & 1 ? truth_flip(turned, 0) : turned;
        turned = way & 2 ? truth_flip(turned, 1) : turned;
        uint32_t cost = cover->work->kit->least_cost[(small_truth)turned] +
                        inverter_cost(cover, (left & ~1U) | (way & 1)) +
                        inverter_cost(cover, (right & ~1U) | (way >> 1 & 1));
        /* Adder cells need no inverters if all that they read is as it is. */
        cost += cover->order->uses_adder_cells && way & 4 ? COST_STEPS / 2 : 0;
        if (cost < least) {
            least = cost;
            best = way;
            chosen = (small_truth)turned;
        }
    }
    if (!chosen) {
        assert(table == XOR_TABLE);
        return make_gate(cover, AND_TABLE, make_gate(cover, OR_TABLE, left, right),
                         make_gate(cover, AND_TABLE, left, right) ^ 1);
    }
    value_literal operands[SHAPE_PINS] = {(left & ~1U) | (best & 1),
                                          (right & ~1U) | (best >> 1 & 1)};
    return new_value(cover, place_form(cover, chosen, operands)) | best >> 2;
}

static const part *smallest_pair(const cell_kit *kit, uint32_t pins) {
    const part *best = NULL;
    EACH(i, kit->pairs)
        if (kit->pairs.items[i]->pin_count == pins &&
            (!best || kit->pairs.items[i]->area < best->area))
            best = kit->pairs.items[i];
    return best;
}

/* Uses the library's adder cell if it has one that gives the sum and the carry, or their inverses.
 */
static bool place_pair(coverer *cover, covered_adder *made, uint32_t count) {
    const part *first = smallest_pair(cover->work->kit, count);
    uint32_t as_is = 0, inverted = 0;
    for (uint32_t pin = 0; pin < count; pin++) {
        if (made->operands[pin] < 2)
            return false;
        as_is += inverter_cost(cover, made->operands[pin]);
        inverted += inverter_cost(cover, made->operands[pin] ^ 1);
    }
    if (!first)
        return false;
    const part *carry = shape_is_parity(first->shape) ? first->twin : first;
    if (count == 2 && (small_truth)truth_normal(carry->function) != AND_TABLE)
        return false;
    bool flips = count == 3 && inverted < as_is;
    net_id pins[SHAPE_PINS] = {0}, nets[2];
    for (uint32_t pin = 0; pin < count; pin++)
        pins[pin] = net_of(cover, made->operands[pin] ^ flips);
    for (uint32_t half = 0; half < 2; half++) {
        const part *placed = half ? first->twin : first;
        nets[half] = pins[count] = board_add(cover->work, placed, pins);
        made->outputs[placed == carry] =
            new_value(cover, nets[half]) ^ (placed->function & 1) ^ flips;
    }
    net_at(cover->work, nets[0])->twin = nets[1];
    net_at(cover->work, nets[1])->twin = nets[0];
    return true;
}

/* `operands` are in order of arrival, and a half adder's third is 0. */
static value_literal adder_output(coverer *cover, const value_literal *operands, uint32_t count,
                                  bool is_carry) {
    uint64_t hash = hash_mix(hash_mix(operands[0], operands[1]), operands[2]);
    EACH_HASHED(i, &cover->adder_index, hash)
        if (!memcmp(cover->adders.items[i].operands, operands,
                    sizeof cover->adders.items[i].operands))
            return cover->adders.items[i].outputs[is_carry];
    covered_adder made = {.operands = {operands[0], operands[1], operands[2]}};
    if (!cover->order->uses_adder_cells || !place_pair(cover, &made, count)) {
        value_literal half_sum = make_gate(cover, XOR_TABLE, operands[0], operands[1]);
        value_literal passes = cover->work->kit->is_for_area
                                   ? half_sum
                                   : make_gate(cover, OR_TABLE, operands[0], operands[1]);
        made.outputs[0] = make_gate(cover, XOR_TABLE, half_sum, operands[2]);
        value_literal both = make_gate(cover, AND_TABLE, operands[0], operands[1]);
        made.outputs[1] =
            make_gate(cover, OR_TABLE, both, make_gate(cover, AND_TABLE, passes, operands[2]));
    }
    id_table_add(&cover->adder_index, hash, cover->adders.count);
    array_push(&cover->adders, made);
    return made.outputs[is_carry];
}

static value_literal cover_term(coverer *cover, term_id term) {
    symbol label = term_symbol(cover->order->terms, term);
    id_span children = term_children(cover->order->terms, term);
    assert((is_leaf(label) || is_gate(label) || is_cell(label)) && children.count <= 3);
    if (is_leaf(label))
        return symbol_operator(label) == OP_INPUT ? input_value(cover, symbol_payload(label))
                                                  : symbol_payload(label);
    uint64_t ranks[3] = {0};
    EACH(i, children) {
        uint32_t at = term_cone_position(&cover->cone, children.items[i]), place = i;
        uint64_t rank = (uint64_t)cover->arrivals[at] << 32 | cover->literals.items[at];
        for (; place && ranks[place - 1] > rank; place--)
            ranks[place] = ranks[place - 1];
        ranks[place] = rank;
    }
    value_literal operands[3] = {(uint32_t)ranks[0], (uint32_t)ranks[1], (uint32_t)ranks[2]};
    if (label == OP_NOT)
        return operands[0] ^ 1;
    if (is_cell(label))
        return adder_output(cover, operands, children.count,
                            label == OP_HA_CARRY || label == OP_FA_CARRY);
    return make_gate(cover,
                     label == OP_AND  ? AND_TABLE
                     : label == OP_OR ? OR_TABLE
                                      : XOR_TABLE,
                     operands[0], operands[1]);
}

static void note_origin(coverer *cover, term_id term, value_literal signal) {
    net_id id = cover->values.items[signal / 2].nets[0];
    if (id == NO_ID || !is_gate_net(cover->work, id))
        return;
    net *at = net_at(cover->work, id);
    if (at->origin.term == NO_TERM)
        at->origin = (net_origin){term, signal & 1, MOVE_MATCH};
}

/* A tree's bit gets a net of its own, through which alone its compressor reads it. */
static void isolate(coverer *cover, value_literal signal, uint32_t number) {
    net_id id = cover->values.items[signal / 2].nets[0];
    net *at = id != NO_ID && is_gate_net(cover->work, id) ? net_at(cover->work, id) : NULL;
    if (at && !at->sink_count && !at->bit.number)
        at->bit = (tree_bit){number, signal & 1};
}

static void end_at(coverer *cover, net_id port, value_literal signal) {
    if (signal < 2)
        net_at(cover->work, port)->origin.is_inverted = signal;
    else
        board_end_at(cover->work, port, net_of(cover, signal));
}

/* 1 while it acts; `otherwise` if there is none. */
static value_literal control_value(const coverer *cover, control signal, bool otherwise) {
    if (!signal.is_used)
        return otherwise;
    return (signal.is_computed ? cover->outputs.items[signal.bit]
                               : input_value(cover, signal.bit)) ^
           signal.is_low;
}

static value_literal make_choice(coverer *cover, value_literal condition, value_literal then,
                                 value_literal otherwise) {
    if (then < 2)
        return make_gate(cover, AND_TABLE, condition ^ 1, otherwise ^ then) ^ then;
    value_literal first = make_gate(cover, AND_TABLE, condition, then);
    return make_gate(cover, OR_TABLE, first, make_gate(cover, AND_TABLE, condition ^ 1, otherwise));
}

/* The enable and the reset that waits for the clock are logic before the data pin. */
static value_literal data_value(coverer *cover, const stored_bit *bit) {
    value_literal enable = control_value(cover, bit->controls[CONTROL_ENABLE], true),
                  reset = control_value(cover, bit->controls[CONTROL_RESET], false),
                  data = cover->outputs.items[bit->next];
    if (bit->reset_waits)
        data = make_choice(cover, reset, bit->reset_value, data);
    data = make_choice(cover, enable, data, input_value(cover, bit->state));
    return bit->reset_waits ? data : make_choice(cover, reset, bit->reset_value, data);
}

static void cover_flip_flop(coverer *cover, uint32_t index) {
    const register_plan *registers = cover->work->registers;
    const planned_flip_flop *own = &registers->flip_flops.items[index];
    const stored_bit *bit = &registers->target->kept.bits.items[own->use.stored];
    bool inverts = own->use.stores_inverse;
    value_literal ends[FLIP_FLOP_ENDS] = {[PIN_CLOCK] = control_value(
                                              cover, bit->controls[CONTROL_CLOCK], false),
                                          [END_NAMED] = input_value(cover, bit->state)},
                  load = control_value(cover, bit->controls[CONTROL_LOAD], false),
                  set = control_value(cover, bit->controls[CONTROL_SET], false);
    ends[PIN_DATA] = data_value(cover, bit) ^ inverts;
    /* Cells differ in what they do when both pins act, so the two never do. */
    ends[PIN_CLEAR + inverts] = bit->load_value ? 0 : load;
    ends[PIN_PRESET - inverts] = make_choice(cover, load, bit->load_value, set);
    for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
        if (flip_flop_has_port(cover->work, index, end))
            end_at(cover, flip_flop_port(cover->work, index, end),
                   ends[end] ^ (end != END_NAMED && own->cell->flip_flop->is_low[end]));
}

static coverer begin_cover(board *work, const cover_order *order) {
    assert(work->nets.count == work->first_gate);
    coverer cover = {.work = work, .order = order};
    new_value(&cover, NO_ID);
    for (net_id input = 0; input < work->input_count; input++)
        new_value(&cover, input);
    return cover;
}

static void finish_cover(coverer *cover) {
    EACH(bit, cover->outputs)
        end_at(cover, cover->work->input_count + bit, cover->outputs.items[bit]);
    EACH(index, cover->work->registers->flip_flops)
        cover_flip_flop(cover, index);
    board_sort(cover->work);
    term_cone_free(&cover->cone);
    id_table_free(&cover->adder_index);
    array_free(&cover->values, &cover->literals, &cover->adders, &cover->outputs);
    free(cover->arrivals);
}

void board_cover(board *work, const cover_order *order) {
    coverer cover = begin_cover(work, order);
    term_cone_add_words(&cover.cone, order->terms, order->bits);
    cover.arrivals = term_cone_delays(&cover.cone, order->terms, order->model);
    EACH(at, cover.cone.order) {
        term_id term = cover.cone.order.items[at];
        value_literal signal = cover_term(&cover, term);
        note_origin(&cover, term, signal);
        if (order->numbers && order->numbers[at])
            isolate(&cover, signal, order->numbers[at]);
        array_push(&cover.literals, signal);
    }
    EACH(bit, *order->bits)
        array_push(
            &cover.outputs,
            cover.literals.items[term_cone_position(&cover.cone, order->bits->items[bit].term)]);
    finish_cover(&cover);
}

static value_literal make_function(coverer *cover, truth function, const value_literal *operands,
                                   uint32_t count) {
    if (!count--)
        return function & 1;
    value_literal high =
        make_function(cover, truth_cofactor(function, count, true), operands, count);
    return make_choice(
        cover, operands[count], high,
        make_function(cover, truth_cofactor(function, count, false), operands, count));
}

/* Fills in a value for each output. No cell can have a constant on a pin, which a register that has
 * moved on may leave there. */
static void place_cell(coverer *cover, const library_cell *cell, const value_literal *operands,
                       value_literal *outputs) {
    const part *first = kit_part(cover->work->kit, cell, 0);
    net_id pins[SHAPE_PINS + 1] = {0}, nets[LIBRARY_OUTPUTS] = {0};
    for (uint32_t pin = 0; pin < cell->input_count; pin++)
        first = operands[pin] < 2 ? NULL : first;
    for (uint32_t pin = 0; first && pin < cell->input_count; pin++)
        pins[pin] = net_of(cover, operands[pin]);
    for (uint32_t index = 0; index < cell->output_count; index++) {
        if (first)
            nets[index] = pins[cell->input_count] =
                board_add(cover->work, index ? first->twin : first, pins);
        outputs[index] = first ? new_value(cover, nets[index])
                               : make_function(cover, shape_function(cell->outputs[index].shape),
                                               operands, cell->input_count);
    }
    for (uint32_t index = 0; first && first->twin && index < LIBRARY_OUTPUTS; index++)
        net_at(cover->work, nets[index])->twin = nets[!index];
}

static value_literal value_of(const coverer *cover, literal signal) {
    return cover->literals.items[literal_wire(signal)] ^ literal_inverted(signal);
}

void board_cover_cells(board *work, const netlist *circuit, const mapped_netlist *cells,
                       const library_cell **bound) {
    const cover_order no_terms = {0};
    coverer cover = begin_cover(work, &no_terms);
    value_literal operands[SHAPE_PINS] = {0}, outputs[LIBRARY_OUTPUTS] = {0};
    array_push(&cover.literals, 0);
    for (uint32_t bit = 0; bit < circuit->input_count; bit++)
        array_push(&cover.literals, input_value(&cover, bit));
    EACH(at, circuit->drivers) {
        wire_driver driver = circuit->drivers.items[at];
        id_span pins = netlist_pins(circuit, driver.instance);
        EACH(pin, pins)
            operands[pin] = value_of(&cover, pins.items[pin]);
        if (!driver.output)
            place_cell(
                &cover,
                bound[cells->gates.items[circuit->instances.items[driver.instance].label].name],
                operands, outputs);
        array_push(&cover.literals, outputs[driver.output]);
    }
    EACH(bit, circuit->outputs)
        array_push(&cover.outputs, value_of(&cover, circuit->outputs.items[bit]));
    finish_cover(&cover);
}
