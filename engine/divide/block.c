#include "engine/divide/block.h"

#include "engine/flow/delivery.h"
#include "engine/formats/source.h"

#include <stdio.h>

typedef struct {
    block_shape shape;
    design *gates;
} block;

typedef ARRAY(block) block_list;

static void free_blocks(void *table) {
    block_list *blocks = table;
    EACH(i, *blocks)
        design_free(blocks->items[i].gates);
    array_free(blocks);
    free(blocks);
}

static design *optimise(block_shape shape, cancel_flag cancel) {
    char name[32];
    if (shape.right_width)
        snprintf(name, sizeof name, "umul%ux%u", shape.left_width, shape.right_width);
    else
        snprintf(name, sizeof name, "usqr%u", shape.left_width);
    options settings = options_default(false);
    settings.ruleset = shape.ruleset;
    settings.divide_width = OPTION_NONE;
    settings.undo_memory = settings.provenance = 0;

    failure ignored;
    design *target = design_load(name, NULL, cancel, &ignored), *gates = NULL;
    exploration *run = target ? exploration_create(target, &settings, cancel, &ignored) : NULL;
    if (run && exploration_finish(run, &ignored) && exploration_sequel(run) == SEQUEL_DONE) {
        design optimised = *target;
        optimised.outputs = exploration_best(run)->words;
        gates = design_copy(&optimised);
    }
    exploration_free(run);
    return gates;
}

const design *block_of_shape(const scene *now, block_shape shape) {
    cache_slot *slot = &now->caches[CACHE_BLOCKS];
    if (!slot->table)
        *slot = (cache_slot){allocate(1, sizeof(block_list)), free_blocks};
    block_list *blocks = slot->table;
    EACH(i, *blocks)
        if (!memcmp(&blocks->items[i].shape, &shape, sizeof shape))
            return blocks->items[i].gates;
    design *gates = optimise(shape, now->cancel);
    if (gates)
        array_push(blocks, (block){shape, gates});
    return gates;
}
