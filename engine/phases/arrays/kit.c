#include "engine/phases/arrays/kit.h"

#include "engine/base/hash.h"

bool cell_is_only_adders(const cell_type *type) {
    bool is_so = !cell_is_adder(type);
    EACH_GATE(next, type)
        is_so = is_so && is_cell(next->operation);
    return is_so;
}

const kit_part *kit_part_of(const compressor_kit *kit, const cell_type *type) {
    EACH(i, kit->parts)
        if (kit->parts.items[i].type == type)
            return &kit->parts.items[i];
    return NULL;
}

/* NO_ID if it is not enabled. */
static rule_id placer_of(const rule_context *now, const rule *entry) {
    const char *name = entry->placed_by ? entry->placed_by : entry->name;
    EACH(i, now->enabled)
        if (!strcmp(rulebook_name(now->rules, now->enabled.items[i]), name))
            return now->enabled.items[i];
    return NO_ID;
}

static void add_part(compressor_kit *kit, const rule *entry, rule_id placer) {
    uint32_t turn = 0;
    while (turn < kit->placers.count && kit->placers.items[turn] != placer)
        turn++;
    if (turn == kit->placers.count)
        array_push(&kit->placers, placer);
    array_push(&kit->parts, (kit_part){entry->cell, entry->action.id, turn});
}

/* Adders that the planner can place one by one gain nothing from coming as a block. */
static bool adds_nothing(const compressor_kit *kit, const cell_type *type) {
    return kit_part_of(kit, type) ||
           (cell_is_only_adders(type) && kit_part_of(kit, &cell_types[CELL_FULL_ADDER]));
}

static void add_parts(compressor_kit *kit, const rule_context *now, rule_id left_out, bool adders) {
    EACH(i, now->enabled) {
        const rule *entry = now->rules->items[now->enabled.items[i]];
        if (!entry->cell || cell_is_adder(entry->cell) != adders || entry->action.id == left_out)
            continue;
        rule_id placer = placer_of(now, entry);
        if (placer == NO_ID || adds_nothing(kit, entry->cell))
            continue;
        add_part(kit, entry, placer);
        kit->has_half_adder |= entry->cell->input_count == 2;
        kit->has_full_adder |= entry->cell->input_count == 3;
    }
}

static void release_kit(void *answer) {
    compressor_kit *kit = answer;
    array_free(&kit->parts, &kit->placers);
    free(kit);
}

/* The placers were found in the order adders first. */
static void reverse_turns(compressor_kit *kit) {
    uint32_t last = kit->placers.count - 1;
    EACH(i, kit->parts)
        kit->parts.items[i].turn = last - kit->parts.items[i].turn;
    for (uint32_t turn = 0; turn < kit->placers.count / 2; turn++) {
        rule_id moved = kit->placers.items[turn];
        kit->placers.items[turn] = kit->placers.items[last - turn];
        kit->placers.items[last - turn] = moved;
    }
}

const compressor_kit *kit_of(const rule_context *now, rule_id left_out) {
    memo_key key = {"kit", hash_mix(1, left_out)};
    EACH(i, now->enabled)
        key.question = hash_mix(key.question, now->enabled.items[i]);
    compressor_kit *kit = memo_find(now->memo, key);
    if (kit)
        return kit;
    kit = allocate(1, sizeof *kit);
    add_parts(kit, now, left_out, true);
    add_parts(kit, now, left_out, false);
    reverse_turns(kit);
    EACH(i, kit->parts)
        kit->key = hash_mix(kit->key + 1, kit->parts.items[i].source);
    return memo_keep(now->memo, key, kit, release_kit);
}
