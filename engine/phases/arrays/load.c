#include "engine/phases/arrays/load.h"

enum {
    UNBUFFERED_FANOUT = 4,
    DELAY_PER_DOUBLING = GATE_DELAY / 2,
};

typedef struct {
    uint32_t fanout, unseen_users;
    delay after; /* the most that buffers add between it and the top of the cone */
} class_load;

static delay buffer_delay(uint32_t fanout) {
    delay added = 0;
    for (uint32_t driven = UNBUFFERED_FANOUT; driven < fanout; driven *= 2)
        added += DELAY_PER_DOUBLING;
    return added;
}

delay cone_buffer_delay(const pick_cone *cone, const egraph *graph, const pick *picks) {
    class_load *loads = allocate(egraph_id_limit(graph), sizeof *loads);
    EACH(i, cone->members) {
        id_span children = egraph_children(graph, picks[cone->members.items[i]].node);
        EACH(j, children)
            loads[children.items[j]].unseen_users = ++loads[children.items[j]].fanout;
    }
    id_list ready = {0};
    EACH(i, cone->members)
        if (!loads[cone->members.items[i]].fanout)
            array_push(&ready, cone->members.items[i]);
    delay most = 0;
    while (ready.count) {
        class_id owner = array_pop(&ready);
        delay from_here = loads[owner].after + buffer_delay(loads[owner].fanout);
        most = GREATER(most, from_here);
        id_span children = egraph_children(graph, picks[owner].node);
        EACH(j, children) {
            class_load *child = &loads[children.items[j]];
            child->after = GREATER(child->after, from_here);
            if (!--child->unseen_users)
                array_push(&ready, children.items[j]);
        }
    }
    array_free(&ready);
    free(loads);
    return most;
}
