/* Proves a file in which stored bits are a library's flip-flops. */
#include "engine/proof/readback/scanner.h"
#include "engine/proof/sweep.h"

typedef struct {
    xag_builder gates;
    const id_list *outputs; /* of the checked circuit, among those gates */
} reference;

static literal acts(const reference *wanted, control signal) {
    if (!signal.is_used)
        return LITERAL_FALSE;
    return (signal.is_computed ? wanted->outputs->items[signal.bit] : literal_of(1 + signal.bit)) ^
           signal.is_low;
}

static literal choose(reference *wanted, literal condition, literal then, literal otherwise) {
    literal first = builder_gate(&wanted->gates, OP_AND, condition, then);
    return builder_gate(&wanted->gates, OP_OR, first,
                        builder_gate(&wanted->gates, OP_AND, condition ^ 1, otherwise));
}

/* What the variable of a flip-flop that is this bit has to do. Its clear and its preset are never
 * to act together, so what the cell would do then does not matter. */
static void describe_bit(reference *wanted, const stored_bit *bit, bool stores_inverse,
                         literal *pins) {
    const control *controls = bit->controls;
    literal enabled =
        controls[CONTROL_ENABLE].is_used ? acts(wanted, controls[CONTROL_ENABLE]) : LITERAL_TRUE;
    literal resets = builder_gate(&wanted->gates, OP_AND, acts(wanted, controls[CONTROL_RESET]),
                                  bit->reset_waits ? enabled : LITERAL_TRUE);
    literal kept =
        choose(wanted, enabled, wanted->outputs->items[bit->next], literal_of(1 + bit->state));
    literal loads = acts(wanted, controls[CONTROL_LOAD]);
    literal to_one = choose(wanted, loads, bit->load_value, acts(wanted, controls[CONTROL_SET])),
            to_zero = bit->load_value ? LITERAL_FALSE : loads;
    pins[PIN_CLOCK] = acts(wanted, controls[CONTROL_CLOCK]);
    pins[PIN_DATA] = choose(wanted, resets, bit->reset_value, kept) ^ stores_inverse;
    pins[PIN_CLEAR] = stores_inverse ? to_one : to_zero;
    pins[PIN_PRESET] = stores_inverse ? to_zero : to_one;
}

/* With the outputs that `scanner.h` lists. */
static xag wanted_circuit(const design *target, claim_list claims, const xag *checked) {
    reference wanted = {builder_from(checked), NULL};
    id_list *outputs = &wanted.gates.circuit.outputs;
    wanted.outputs = outputs;
    for (uint32_t bit = 0; bit < target->input_count; bit++)
        array_push(outputs, literal_of(1 + bit));
    EACH(at, claims) {
        literal pins[FLIP_FLOP_PINS];
        describe_bit(&wanted, &target->kept.bits.items[claims.items[at].stored],
                     claims.items[at].stores_inverse, pins);
        array_append(outputs, ((id_span){pins, FLIP_FLOP_PINS}));
    }
    return builder_finish(&wanted.gates);
}

static bool can_be_flip_flops(const storage *kept, claim_list claims) {
    EACH(at, claims) {
        uint32_t index = claims.items[at].stored;
        if (index >= kept->bits.count || (at && index <= claims.items[at - 1].stored))
            return false;
        const stored_bit *bit = &kept->bits.items[index];
        if (!bit->controls[CONTROL_CLOCK].is_used || bit->initial != 'x' || bit->load_data.is_used)
            return false;
    }
    return true;
}

static bool prove_same(const design *target, claim_list claims, const xag *checked, xag *copy,
                       cancel_flag cancel, failure *error) {
    xag wanted = wanted_circuit(target, claims, checked);
    EACH(bit, copy->outputs)
        if (copy->outputs.items[bit] == NO_LITERAL)
            copy->outputs.items[bit] = wanted.outputs.items[bit] = LITERAL_FALSE;
    bool is_same = readback_same(&wanted, copy, cancel, error);
    xag_free(&wanted);
    return is_same;
}

bool readback_flip_flops(const text *contents, const design *target, const cell_library *library,
                         claim_list claims, const xag *checked, cancel_flag cancel,
                         failure *error) {
    if (!can_be_flip_flops(&target->kept, claims))
        return fail(error, FAILURE_CHECK, "a flip-flop stands for storage that it cannot be");
    xag copy = {.input_count = target->input_count};
    while (copy.outputs.count < flip_flop_output(target, claims.count, 0))
        array_push(&copy.outputs, NO_LITERAL);
    scanner in = {.target = target, .circuit = &copy, .library = library, .claims = claims};
    bool is_right = scan_file(&in, FORMAT_VERILOG, contents, error) &&
                    prove_same(target, claims, checked, &copy, cancel, error);
    xag_free(&copy);
    return is_right;
}
