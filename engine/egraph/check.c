/* The invariants of a rebuilt graph. */
#include "engine/egraph/graph.h"

static bool is_live(const egraph *graph, node_id node) {
    return !(graph->store.nodes.items[node].head & HEAD_DEAD);
}

static const char *check_children(const egraph *graph, node_id node) {
    id_span children = egraph_children(graph, node);
    bool sorted = is_commutative(graph, egraph_symbol(graph, node));
    EACH(i, children) {
        if (children.items[i] >= node)
            return "a child is not older than its parent";
        if (is_live(graph, node) && egraph_find(graph, children.items[i]) != children.items[i])
            return "a live node has a child that is not canonical";
        if (sorted && i > 0 && children.items[i - 1] > children.items[i])
            return "the children of a commutative node are not sorted";
    }
    return NULL;
}

static const char *check_node(const egraph *graph, node_id node) {
    class_id owner = egraph_find(graph, node);
    if (owner > node || egraph_find(graph, owner) != owner)
        return "a class is not named by its oldest node";
    const char *broken = check_children(graph, node);
    if (broken)
        return broken;
    node_id twin = egraph_lookup(graph, egraph_symbol(graph, node), egraph_children(graph, node));
    if (is_live(graph, node))
        return twin == node ? NULL : "a live node is not the one that its key finds";
    return twin < node && egraph_find(graph, twin) == owner
               ? NULL
               : "a dead node has no older twin in its class";
}

static const char *check_classes(const egraph *graph, uint32_t live_count) {
    uint32_t listed = 0;
    EACH(i, graph->classes) {
        class_id owner = graph->classes.items[i];
        id_span nodes = egraph_class_nodes(graph, owner);
        if (i > 0 && graph->classes.items[i - 1] >= owner)
            return "the classes are not in ascending order";
        if (!nodes.count || nodes.items[0] != owner)
            return "a class does not begin with the node that names it";
        EACH(k, nodes) {
            if (!is_live(graph, nodes.items[k]) || egraph_find(graph, nodes.items[k]) != owner)
                return "a class lists a node that is dead or belongs elsewhere";
            if (k > 0 && nodes.items[k - 1] >= nodes.items[k])
                return "the nodes of a class are not in ascending order";
        }
        listed += nodes.count;
    }
    return listed == live_count ? NULL : "a live node is in no class";
}

const char *egraph_check(const egraph *graph) {
    if (!graph->rebuilt)
        return "the graph has changed since it was rebuilt";
    uint32_t live_count = 0;
    EACH(node, graph->store.nodes) {
        const char *broken = check_node(graph, node);
        if (broken)
            return broken;
        live_count += is_live(graph, node);
    }
    if (live_count != graph->store.live_count)
        return "the count of live nodes is wrong";
    if (graph->settings.provenance &&
        graph->history.unions.count + graph->classes.count != egraph_id_limit(graph))
        return "the recorded unions are not a spanning forest of the classes";
    return check_classes(graph, live_count);
}
