#include "engine/logic/terms/storage.h"

bool stored_bits_act_alike(const stored_bit *left, const stored_bit *right) {
    bool are_alike = left->reset_waits == right->reset_waits &&
                     left->load_data.is_used == right->load_data.is_used;
    for (control_kind kind = 0; kind < CONTROL_COUNT; kind++)
        are_alike &= controls_equal(left->controls[kind], right->controls[kind]);
    return are_alike;
}

storage storage_copy(const storage *original) {
    storage copy = {0};
    array_append(&copy.bits, original->bits);
    text_add(&copy.verbatim, text_string(&original->verbatim));
    text_add(&copy.stubs, text_string(&original->stubs));
    array_append(&copy.memory_clocks, original->memory_clocks);
    return copy;
}

void storage_free(storage *kept) {
    array_free(&kept->bits, &kept->verbatim, &kept->stubs, &kept->memory_clocks);
}
