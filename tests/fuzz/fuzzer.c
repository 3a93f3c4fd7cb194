/* libFuzzer's entry points. $FUZZ_TARGET names the target. */
#include "tests/fuzz/damage.h"
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t count, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t count, size_t room);

static const char *target_name(void) {
    const char *name = getenv("FUZZ_TARGET");
    return name ? name : "commands";
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    fuzz_run(target_name(), (const char *)bytes, count);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t count, size_t room, unsigned seed) {
    text damaged = {0};
    if (strcmp(target_name(), "saved") == 0 && seed % 8 &&
        damage_saved((const char *)bytes, count, seed, &damaged) && damaged.count <= room) {
        count = damaged.count;
        memcpy(bytes, damaged.items, count);
    } else {
        count = LLVMFuzzerMutate(bytes, count, room);
    }
    array_free(&damaged);
    return count;
}
