#include "engine/services/saving/storage.h"

static const char *const control_names[CONTROL_COUNT] = {"clock", "load", "set", "reset", "enable"};
static const char *const initial_names[] = {"0", "1", "x"};

static void put_control(json_t *object, const char *name, control signal) {
    if (signal.is_used)
        json_put(object, name,
                 json_pack("{si sb sb}", "bit", signal.bit, "computed", signal.is_computed, "low",
                           signal.is_low));
}

void put_storage(json_t *object, const design *target) {
    if (storage_is_empty(&target->kept))
        return;
    json_t *bits = json_array();
    json_put(object, "registers", bits);
    json_put(object, "verbatim", json_text(text_string(&target->kept.verbatim)));
    EACH(index, target->kept.bits) {
        const stored_bit *bit = &target->kept.bits.items[index];
        json_t *entry = json_pack("{si si sb sb sb ss#}", "state", bit->state, "next", bit->next,
                                  "load_value", bit->load_value, "reset_value", bit->reset_value,
                                  "reset_waits", bit->reset_waits, "initial", &bit->initial, 1);
        json_push(bits, entry);
        for (control_kind kind = 0; kind < CONTROL_COUNT; kind++)
            put_control(entry, control_names[kind], bit->controls[kind]);
        put_control(entry, "load_data", bit->load_data);
    }
}

static uint32_t read_bit(saved_reader *in, const json_t *object, const char *name, bool is_output) {
    return (uint32_t)saved_number(
        in, object, name, 0,
        (int64_t)(is_output ? in->target->output_count : in->target->input_count) - 1);
}

static control read_control(saved_reader *in, const json_t *object) {
    if (!object)
        return (control){0};
    bool is_computed = saved_flag(in, object, "computed");
    return (control){read_bit(in, object, "bit", is_computed), true, is_computed,
                     saved_flag(in, object, "low")};
}

/* The writer takes the bits of a word that lie side by side as one part of it. */
static bool lies_beside(const design *target, const stored_bit *bit, uint32_t output) {
    const port *state = design_port_of(target, false, bit->state),
               *wire = design_port_of(target, true, output);
    return wire->role == PORT_WIRE && wire->width == state->width &&
           output - wire->first_bit == bit->state - state->first_bit;
}

static bool is_well_formed(const design *target, const stored_bit *bit) {
    const storage *kept = &target->kept;
    port_role role = design_port_of(target, false, bit->state)->role;
    bool has_enable = bit->controls[CONTROL_ENABLE].is_used;
    return (role == PORT_REGISTER || role == PORT_OUTPUT_REGISTER) &&
           lies_beside(target, bit, bit->next) &&
           (!bit->load_data.is_used ||
            (bit->load_data.is_computed && lies_beside(target, bit, bit->load_data.bit))) &&
           (has_enable || (bit->controls[CONTROL_CLOCK].is_used && !bit->reset_waits)) &&
           (!kept->bits.count || array_last(&kept->bits).state < bit->state);
}

void restore_storage(saved_reader *in, const json_t *object) {
    if (!json_object_get(object, "registers"))
        return;
    text_add(&in->target->kept.verbatim, saved_string(in, object, "verbatim"));
    const json_t *bits = saved_list(in, object, "registers");
    EACH_SAVED(in, index, bits) {
        const json_t *entry = json_array_get(bits, index);
        stored_bit bit = {read_bit(in, entry, "state", false),
                          read_bit(in, entry, "next", true),
                          .load_data = read_control(in, json_object_get(entry, "load_data")),
                          .load_value = saved_flag(in, entry, "load_value"),
                          .reset_value = saved_flag(in, entry, "reset_value"),
                          .reset_waits = saved_flag(in, entry, "reset_waits"),
                          .initial = *initial_names[saved_choice(
                              in, entry, "initial", initial_names, COUNT_OF(initial_names))]};
        for (control_kind kind = 0; kind < CONTROL_COUNT; kind++)
            bit.controls[kind] = read_control(in, json_object_get(entry, control_names[kind]));
        if (!in->damaged && saved_require(in, is_well_formed(in->target, &bit),
                                          "register bit %u is malformed", index))
            array_push(&in->target->kept.bits, bit);
    }
}
