#include "views/circuit/numbering.h"

#include "engine/base/hash.h"

typedef struct {
    uint64_t key; /* first, for `key_order` */
    uint32_t number;
} numbered_adder;

static int key_order(const void *left, const void *right) {
    return COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

/* The same for a bit and its inverse. An adder's key is the sum of those of its operands. */
static uint64_t bit_key(const simulation *samples, term_id term) {
    sliced_value value = simulation_value(samples, term);
    uint64_t key = 1, flip = sliced_lane(value, samples->lanes, 0, 0) & 1 ? UINT64_MAX : 0;
    for (uint32_t lane = 0; lane < samples->lanes; lane++)
        key = hash_mix(key, sliced_lane(value, samples->lanes, 0, lane) ^ flip);
    return key;
}

static uint32_t plain_operand_count(const adder_cell *used) {
    bool is_plain = used->kind != FOUND_TRIANGLE && used->kind != FOUND_P_ADDER;
    return is_plain && used->number ? found_cell_type(used->kind)->input_count : 0;
}

typedef ARRAY(numbered_adder) adder_index;

static void index_adders(adder_index *known, const dot_diagram *diagram,
                         const simulation *samples) {
    EACH(index, diagram->adders) {
        const dot_adder *adder = &diagram->adders.items[index];
        array_push(known, (numbered_adder){.number = adder->number});
        for (uint32_t at = 0; at < adder->input_count; at++)
            array_last(known).key += bit_key(samples, diagram->dots.items[adder->inputs[at]].term);
    }
}

void cells_number_as_in(cell_map *map, const design *target, const diagram_set *set) {
    term_cone cone = {0};
    EACH(array, set->arrays)
        EACH(index, set->arrays.items[array].dots)
            term_cone_add(&cone, &target->terms, set->arrays.items[array].dots.items[index].term);
    EACH(index, map->cells)
        for (uint32_t at = 0; at < plain_operand_count(&map->cells.items[index]); at++)
            term_cone_add(&cone, &target->terms, map->cells.items[index].operands[at].term);
    simulation samples = sample_cone(target, &cone);
    adder_index known = {0};
    EACH(array, set->arrays)
        index_adders(&known, &set->arrays.items[array], &samples);
    array_sort(&known, key_order);
    uint32_t last = known.count;
    EACH(index, map->cells) {
        adder_cell *used = &map->cells.items[index];
        uint64_t key = 0;
        if (!plain_operand_count(used))
            continue;
        for (uint32_t at = 0; at < plain_operand_count(used); at++)
            key += bit_key(&samples, used->operands[at].term);
        numbered_adder *same =
            known.count ? bsearch(&key, known.items, known.count, sizeof *known.items, key_order)
                        : NULL;
        used->number = same && same->number ? same->number : ++last;
        if (same)
            same->number = 0;
    }
    array_free(&known);
    simulation_free(&samples);
    term_cone_free(&cone);
}
