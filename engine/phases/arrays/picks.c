#include "engine/phases/arrays/picks.h"

#include "engine/egraph/extract.h"
#include "engine/phases/arrays/wire.h"

/* The fields of a cost, the least significant first. */
typedef enum {
    FIELD_HEIGHT,
    FIELD_ARRIVAL,
    FIELD_IS_NUMBER,
    FIELD_TRUNCS,
    FIELD_WAITING_BITS, /* that are read from numbers */
    FIELD_PRODUCTS,     /* and negations */
    FIELD_COUNT,
} cost_field;

static const uint32_t field_starts[FIELD_COUNT + 1] = {0, 16, 40, 41, 47, 55, 63};

static uint32_t field_limit(cost_field field) {
    return (1U << (field_starts[field + 1] - field_starts[field])) - 1;
}

static uint32_t field_of(uint64_t cost, cost_field field) {
    return (uint32_t)(cost >> field_starts[field]) & field_limit(field);
}

static uint64_t node_cost_of(void *context, symbol label, id_span children, const uint64_t *costs) {
    uint32_t fields[FIELD_COUNT] = {0};
    delay arrivals[OPERAND_LIMIT] = {0};
    EACH(i, children) {
        uint64_t cost = costs[children.items[i]];
        for (cost_field field = 0; field < FIELD_TRUNCS; field++)
            fields[field] = GREATER(fields[field], field_of(cost, field));
        for (cost_field field = FIELD_TRUNCS; field < FIELD_COUNT; field++)
            fields[field] += field_of(cost, field);
        arrivals[LESSER(i, OPERAND_LIMIT - 1)] = (delay)field_of(cost, FIELD_ARRIVAL);
    }
    fields[FIELD_HEIGHT]++;
    fields[FIELD_TRUNCS] += label == OP_TRUNC;
    fields[FIELD_WAITING_BITS] +=
        label == OP_PICK || (operator_of(label)->on_bits && fields[FIELD_IS_NUMBER]);
    fields[FIELD_PRODUCTS] += label == OP_MULTIPLY || label == OP_NEGATE;
    /* No rule but its own can read it. */
    if (symbol_operator(label) == OP_DEFINED_WORD)
        fields[FIELD_PRODUCTS] = field_limit(FIELD_PRODUCTS);
    if (!is_arithmetic(label))
        fields[FIELD_ARRIVAL] = (uint32_t)delay_of(context, label, arrivals);
    fields[FIELD_IS_NUMBER] |=
        is_arithmetic(label) || (symbol_operator(label) == OP_CONSTANT && label > SYMBOL_ONE);
    uint64_t cost = 0;
    for (cost_field field = 0; field < FIELD_COUNT; field++)
        cost |= (uint64_t)LESSER(fields[field], field_limit(field)) << field_starts[field];
    return cost;
}

static bool is_finished_bit(const graph_view *now, const pick *best) {
    return !best->unfinished && egraph_symbol(now->graph, best->node) != OP_ROW;
}

bool picks_finish_node(const graph_view *now, const pick *picks, node_id node) {
    symbol label = egraph_symbol(now->graph, node);
    if (symbol_operator(label) == OP_CONSTANT)
        return label <= SYMBOL_ONE;
    if (is_arithmetic(label) && label != OP_ROW)
        return false;
    id_span children = egraph_children(now->graph, node);
    EACH(i, children)
        if (!is_finished_bit(now, &picks[children.items[i]]))
            return false;
    return true;
}

void picks_from_leaves(const graph_view *now, extraction *out) {
    uint32_t limit = egraph_id_limit(now->graph);
    node_id *nodes = allocate(limit, sizeof *nodes);
    uint64_t *costs = allocate(limit, sizeof *costs);
    egraph_extract(now->graph, node_cost_of, (void *)now->model, nodes, costs);
    array_resize(&out->picks, limit);
    EACH(owner, out->picks)
        out->picks.items[owner] = (pick){
            .node = nodes[owner],
            .arrival = (delay)field_of(costs[owner], FIELD_ARRIVAL),
            .size = field_of(costs[owner], FIELD_HEIGHT),
            .unfinished = field_of(costs[owner], FIELD_IS_NUMBER) +
                          field_of(costs[owner], FIELD_WAITING_BITS) +
                          field_of(costs[owner], FIELD_PRODUCTS),
        };
    EACH(owner, out->picks)
        if (nodes[owner] != NO_ID && egraph_symbol(now->graph, nodes[owner]) == OP_ROW &&
            picks_finish_node(now, out->picks.items, nodes[owner]))
            out->picks.items[owner].unfinished = 0;
    free(nodes);
    free(costs);
}

bool pick_cone_holds(const pick_cone *cone, class_id owner) {
    return owner < cone->holds.count && cone->holds.items[owner];
}

static void admit(pick_cone *cone, class_id owner) {
    if (!cone->holds.items[owner])
        array_push(&cone->members, owner);
    cone->holds.items[owner] = true;
}

void pick_cone_add(pick_cone *cone, const egraph *graph, const pick *picks, class_id root) {
    array_resize(&cone->holds, egraph_id_limit(graph));
    uint32_t next = cone->members.count;
    for (admit(cone, root); next < cone->members.count; next++) {
        node_id node = picks[cone->members.items[next]].node;
        assert(node != NO_ID);
        cone->gates += operator_area(egraph_symbol(graph, node));
        id_span children = egraph_children(graph, node);
        EACH(i, children)
            admit(cone, children.items[i]);
    }
}

void pick_cone_clear(pick_cone *cone) {
    while (cone->members.count)
        cone->holds.items[array_pop(&cone->members)] = false;
    cone->gates = 0;
}

void pick_cone_free(pick_cone *cone) {
    array_free(&cone->holds, &cone->members);
}
