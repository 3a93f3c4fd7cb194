#include "views/export/excerpt.h"

typedef struct {
    const graph_state *state;
    excerpt_bounds bounds;
    excerpt part;
    id_list distances;   /* by class: edges from the top, or UNLIMITED beyond the cone */
    id_list taken;       /* by class: how many of its nodes are in the excerpt */
    ARRAY(bool) reached; /* by class */
    id_list met;         /* the reached classes, in order */
} chooser;

static void reach(chooser *choice, class_id owner) {
    if (!choice->reached.items[owner])
        array_push(&choice->met, owner);
    choice->reached.items[owner] = true;
}

static void measure_distances(chooser *choice) {
    const egraph *graph = choice->state->graph;
    uint32_t *distances = choice->distances.items;
    memset(distances, 0xff, choice->distances.count * sizeof *distances);
    id_list queue = {0};
    array_append(&queue, choice->met);
    EACH(index, queue)
        distances[queue.items[index]] = 0;
    EACH(index, queue) {
        class_id owner = queue.items[index];
        id_span members = egraph_class_nodes(graph, owner);
        for (uint32_t at = 0; at < members.count && distances[owner] < choice->bounds.depth; at++) {
            id_span children = egraph_children(graph, members.items[at]);
            EACH(child, children)
                if (distances[children.items[child]] == UNLIMITED) {
                    distances[children.items[child]] = distances[owner] + 1;
                    array_push(&queue, children.items[child]);
                }
        }
    }
    array_free(&queue);
}

/* The best node, or else the oldest, and then the others from the newest back. */
static node_id next_node(const chooser *choice, class_id owner) {
    id_span members = egraph_class_nodes(choice->state->graph, owner);
    node_id first = graph_state_best_node(choice->state, owner);
    first = first == NO_ID ? members.items[0] : first;
    uint32_t taken = choice->taken.items[owner];
    if (!taken)
        return first;
    node_id next = members.items[members.count - taken];
    return next > first ? next : members.items[members.count - taken - 1];
}

static bool take_node(chooser *choice, class_id owner) {
    const egraph *graph = choice->state->graph;
    if (choice->distances.items[owner] == UNLIMITED ||
        choice->taken.items[owner] == egraph_class_nodes(graph, owner).count)
        return false;
    node_id node = next_node(choice, owner);
    choice->taken.items[owner]++;
    choice->part.has_node.items[node] = true;
    choice->part.node_count++;
    id_span children = egraph_children(graph, node);
    EACH(child, children)
        reach(choice, children.items[child]);
    return true;
}

/* Gives each class in `open` one more node, and keeps there those that took one. A class that this
 * reaches gets its turn in the same sweep. */
static void sweep(chooser *choice, id_list *open, uint32_t most) {
    uint32_t kept = 0;
    EACH(index, *open) {
        class_id owner = open->items[index];
        uint32_t known = choice->met.count;
        if (choice->part.node_count >= most || take_node(choice, owner))
            open->items[kept++] = owner;
        array_append(open, ((id_span){choice->met.items + known, choice->met.count - known}));
    }
    open->count = kept;
}

excerpt excerpt_choose(const graph_state *state, excerpt_bounds bounds) {
    chooser choice = {.state = state, .bounds = bounds};
    uint32_t ids = egraph_id_limit(state->graph);
    array_resize(&choice.part.has_node, ids);
    array_resize(&choice.distances, ids);
    array_resize(&choice.taken, ids);
    array_resize(&choice.reached, ids);
    if (bounds.apex != NO_ID)
        reach(&choice, bounds.apex);
    else
        EACH(index, state->roots)
            reach(&choice, egraph_find(state->graph, state->roots.items[index]));
    measure_distances(&choice);

    id_list open = {0};
    array_append(&open, choice.met);
    /* The first sweep walks the best design, and must leave room for its rivals. */
    sweep(&choice, &open, bounds.nodes - bounds.nodes / 3);
    while (open.count && choice.part.node_count < bounds.nodes)
        sweep(&choice, &open, bounds.nodes);

    EACH(index, choice.met) {
        class_id owner = choice.met.items[index];
        array_push(choice.taken.items[owner] ? &choice.part.classes : &choice.part.stubs, owner);
    }
    array_free(&open, &choice.distances, &choice.taken, &choice.reached);
    array_free(&choice.met);
    return choice.part;
}

void excerpt_free(excerpt *part) {
    array_free(&part->classes, &part->stubs, &part->has_node);
}
