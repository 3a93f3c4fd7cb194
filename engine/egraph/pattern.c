#include "engine/egraph/matcher.h"

uint32_t pattern_add(pattern *shape, pattern_kind kind, uint32_t value, id_span children) {
    assert(kind == PATTERN_NODE || (value < PATTERN_VARIABLE_LIMIT && !children.count));
    array_push(&shape->parts,
               (pattern_part){kind, value, shape->children.count, children.count, false});
    array_append(&shape->children, children);
    return shape->parts.count - 1;
}

id_span pattern_children(const pattern *shape, uint32_t part) {
    assert(part < shape->parts.count);
    const pattern_part *parent = &shape->parts.items[part];
    return (id_span){shape->children.items + parent->first_child, parent->child_count};
}

bool patterns_equal(const pattern *left, const pattern *right) {
    bool same = left->parts.count == right->parts.count;
    for (uint32_t part = 0; same && part < left->parts.count; part++) {
        const pattern_part *one = &left->parts.items[part], *other = &right->parts.items[part];
        same = one->kind == other->kind && one->value == other->value &&
               one->is_computed == other->is_computed &&
               spans_equal(pattern_children(left, part), pattern_children(right, part));
    }
    return same;
}

void pattern_free(pattern *shape) {
    array_free(&shape->parts, &shape->children);
}

id_span match_binding(const match_table *table, const uint32_t *row, uint32_t variable) {
    if (table->variables >> variable & 1)
        return (id_span){&row[ROW_VARIABLES + variable], 1};
    if (!(table->rests >> variable & 1))
        return EMPTY_SPAN;
    const uint32_t *run = &table->runs.items[row[ROW_VARIABLES + variable]];
    return (id_span){run + 1, run[0]};
}

match match_at(const match_table *table, uint32_t index) {
    assert(index < table->count);
    const uint32_t *row = match_row(table, index);
    match found = {.owner = row[ROW_OWNER], .node = row[ROW_NODE]};
    for (uint32_t variable = 0; ROW_VARIABLES + variable < table->width; variable++)
        found.bindings[variable] = match_binding(table, row, variable);
    return found;
}

void match_table_add(match_table *table, const match_table *source, uint32_t index) {
    id_span row = {match_row(source, index), source->width};
    table->width = source->width;
    table->variables = source->variables;
    table->rests = source->rests;
    table->longest_run = source->longest_run;
    table->count++;
    array_append(&table->cells, row);
    uint32_t *cells = table->cells.items + table->cells.count - row.count + ROW_VARIABLES;
    for (uint32_t left = source->rests; left; left &= left - 1) {
        uint32_t variable = (uint32_t)__builtin_ctz(left);
        id_span run = match_binding(source, row.items, variable);
        cells[variable] = table->runs.count;
        array_push(&table->runs, run.count);
        array_append(&table->runs, run);
    }
}

void match_table_free(match_table *table) {
    array_free(&table->cells, &table->runs);
    table->count = 0;
}

typedef struct {
    match_visitor visit;
    void *context;
} visit_request;

static bool visit_batch(const match_table *batch, void *context) {
    const visit_request *request = context;
    EACH(i, *batch) {
        match found = match_at(batch, i);
        if (!request->visit(&found, request->context))
            return false;
    }
    return true;
}

void pattern_search(const pattern *shape, const egraph *graph, cancel_flag cancel,
                    match_visitor visit, void *context) {
    snapshot view = snapshot_take(graph, cancel);
    matcher_run(shape, &(match_request){.view = &view,
                                        .cancel = cancel,
                                        .take = visit_batch,
                                        .context = &(visit_request){visit, context}});
    snapshot_free(&view);
}

/* Pushes the classes that a part stands for. False if the graph lacks it. */
static bool push_classes(const pattern *shape, uint32_t part, const egraph *graph,
                         const match *found, id_list *stack) {
    const pattern_part *top = &shape->parts.items[part];
    if (top->kind != PATTERN_NODE) {
        array_append(stack, found->bindings[top->value]);
        return top->kind == PATTERN_REST || found->bindings[top->value].count == 1;
    }
    uint32_t base = stack->count;
    id_span children = pattern_children(shape, part);
    EACH(i, children)
        if (!push_classes(shape, children.items[i], graph, found, stack))
            return false;
    node_id node =
        egraph_lookup(graph, top->value, (id_span){stack->items + base, stack->count - base});
    stack->count = base;
    array_push(stack, node);
    return node != NO_ID;
}

class_id pattern_lookup(const pattern *shape, const egraph *graph, const match *found) {
    id_list stack = {0};
    array_reserve(&stack, shape->parts.count);
    bool held = push_classes(shape, shape->parts.count - 1, graph, found, &stack);
    class_id owner = held && stack.count == 1 ? egraph_find(graph, stack.items[0]) : NO_ID;
    array_free(&stack);
    return owner;
}
