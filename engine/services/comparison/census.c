#include "engine/services/comparison/census.h"

#include "engine/flow/stepper.h"
#include "engine/phases/arrays/heap.h"

/* Once there is a final adder, the tree is what its two rows are made of. */
static void add_tree(term_cone *cone, const term_store *terms, const moment *at) {
    EACH(i, at->witnesses)
        term_cone_add(cone, terms, at->witnesses.items[i]);
    if (at->best.unfinished || !at->witnesses.count)
        term_cone_add_words(cone, terms, &at->best.words);
}

/* An adder in the top column has no carry, so adders are counted by their sums. */
static tree_census count_cells(const term_store *terms, const moment *at) {
    term_cone cone = {0};
    add_tree(&cone, terms, at);
    uint32_t *chain = allocate(cone.order.count, sizeof *chain);
    tree_census census = {0};
    EACH(position, cone.order) {
        symbol label = term_symbol(terms, cone.order.items[position]);
        id_span children = term_children(terms, cone.order.items[position]);
        EACH(i, children)
            chain[position] =
                GREATER(chain[position], chain[term_cone_position(&cone, children.items[i])]);
        chain[position] += is_cell(label);
        census.stages = GREATER(census.stages, chain[position]);
        census.full_adders += label == OP_FA_SUM;
        census.half_adders += label == OP_HA_SUM;
    }
    free(chain);
    term_cone_free(&cone);
    return census;
}

tree_census tree_census_of(const exploration *run) {
    tree_census census = {0};
    uint32_t stages_placed = 0;
    for (uint32_t iteration = 0; iteration <= run->present; iteration++) {
        const moment *at = run->history.items[iteration];
        if (phase_at(at->phase)->level != ON_WORDS)
            continue;
        uint32_t cells_before = census.full_adders + census.half_adders;
        census = count_cells(&run->target->terms, at);
        stages_placed += census.full_adders + census.half_adders > cells_before;
    }
    if (!in_paper_and_full(&run->settings))
        census.stages = stages_placed;
    return census;
}

design_figures design_figures_of(const exploration *run) {
    if (!run || run->settings.plain)
        return (design_figures){0};
    graph_view now = exploration_view(run, exploration_now(run));
    bit_heap array = heap_create(now.widths.items[0]);
    heap_add_class(&array, &now, now.chosen->picks.items, now.roots.items[0], 0);
    depth_profile profile = exploration_depths(run, exploration_best(run));
    const moment *at = exploration_now(run);
    bool is_pinned = at->pins.count && at->best.unfinished && !moment_is_on_bits(at);
    design_figures found = {.depth = profile.depth,
                            .gates = at->best.gates,
                            .bits = heap_bit_count(&array),
                            .height = heap_height(&array),
                            .reach = is_pinned ? array_last(&at->pins).reachable : profile.depth,
                            .tree = tree_census_of(run),
                            .is_known = true};
    heap_free(&array);
    depth_profile_free(&profile);
    return found;
}
