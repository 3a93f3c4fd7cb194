/* Finds the dots that a rewrite is about. */
#include "views/rewrites/rewrites.h"

#include "views/array/diagram.h"

enum { IS_DOT = 1, UNDER_LEFT = 2, UNDER_RIGHT = 4 };

/* Goes down by each class's oldest node, as the rewrite is printed, as far as the first dots. */
static void walk_to_dots(const egraph *graph, node_id root, uint8_t *flags, uint8_t side) {
    id_list pending = {0};
    array_append(&pending, egraph_children(graph, root));
    while (pending.count) {
        class_id owner = egraph_find(graph, array_pop(&pending));
        if (!(flags[owner] & (IS_DOT | side)))
            array_append(&pending,
                         egraph_children(graph, class_representative(graph, NULL, owner)));
        flags[owner] |= side;
    }
    array_free(&pending);
}

void change_light_dots(exploration *run, view_state *state, uint32_t index) {
    const egraph *graph = exploration_now(run)->state->graph;
    change made = changes_of(run, state)->items.items[index];
    const diagram_set *set = diagrams_of(run, state);
    uint8_t *flags = allocate(egraph_id_limit(graph), sizeof *flags);
    EACH(array, set->arrays)
        EACH(at, set->arrays.items[array].dots)
            if (set->arrays.items[array].dots.items[at].owner != NO_ID)
                flags[set->arrays.items[array].dots.items[at].owner] = IS_DOT;
    walk_to_dots(graph, made.joint.left, flags, UNDER_LEFT);
    walk_to_dots(graph, made.joint.right, flags, UNDER_RIGHT);
    flags[made.owner] |= UNDER_LEFT | UNDER_RIGHT;
    /* Of a whole array only what differs is news, if anything does. */
    state->lit.count = 0;
    for (int takes_all = !is_arithmetic(egraph_symbol(graph, made.joint.left));
         takes_all < 2 && !state->lit.count; takes_all++)
        for (class_id owner = 0; owner < egraph_id_limit(graph); owner++)
            if (flags[owner] & IS_DOT && flags[owner] != IS_DOT &&
                (takes_all || flags[owner] != (IS_DOT | UNDER_LEFT | UNDER_RIGHT)))
                array_push(&state->lit, owner);
    free(flags);
}
