/* A backtracking machine. Each function tries every way to go on from its point in the program, and
 * returns false when the whole search is to end. */
#include "engine/egraph/group_index.h"
#include "engine/egraph/program.h"

enum {
    DIRECT_GROUP_SIZE = 3 /* the least that repays setting up `emit_group` */
};

/* A commutative step's use of its node's children. */
typedef struct {
    ARRAY(bool) taken;
    id_list left_over, sorted;
} selection;

typedef struct {
    const match_request *request;
    snapshot view;
    match_program program;
    const match_step *end;
    uint32_t *registers;
    id_span rests[PATTERN_VARIABLE_LIMIT];
    selection *selections; /* by step */
    uint32_t fresh_count;  /* of the nodes matched so far; one more if all matches are wanted */
    uint32_t room;         /* for matches in the batch */
    match_table batch;
    group_index index;
} machine;

static bool run_step(machine *state, const match_step *step);

static bool flush(machine *state) {
    state->batch.passed_over = MATCH_BATCH - state->room - state->batch.count;
    bool go_on = !cancelled(state->request->cancel) &&
                 state->request->take(&state->batch, state->request->context);
    state->batch.count = state->batch.runs.count = 0;
    state->room = MATCH_BATCH;
    return go_on;
}

static void store_rests(machine *state) {
    for (uint32_t left = state->batch.rests; left; left &= left - 1) {
        int variable = __builtin_ctz(left);
        state->registers[ROW_VARIABLES + variable] = state->batch.runs.count;
        array_push(&state->batch.runs, state->rests[variable].count);
        array_append(&state->batch.runs, state->rests[variable]);
    }
}

HOT bool emit(machine *state) {
    match_table *batch = &state->batch;
    if (batch->rests)
        store_rests(state);
    uint32_t *row = batch->cells.items + batch->count * batch->width;
    memcpy(row, state->registers, SHORT_ROW * sizeof *row);
    for (uint32_t cell = SHORT_ROW; cell < batch->width; cell++)
        row[cell] = state->registers[cell];
    batch->count += state->fresh_count > 0;
    return --state->room || flush(state);
}

HOT bool advance(machine *state, const match_step *step) {
    return step + 1 == state->end ? emit(state) : run_step(state, step + 1);
}

HOT bool bind(uint32_t *registers, operand place, class_id child) {
    if (place.bound)
        return registers[place.target] == child;
    registers[place.target] = child;
    return true;
}

static bool bind_rest(machine *state, operand place, id_span run) {
    id_span *rest = &state->rests[place.target - ROW_VARIABLES];
    if (place.bound)
        return spans_equal(*rest, run);
    *rest = run;
    return true;
}

/* Gives `children` to the step's operands from `index` on, in order. */
static bool match_sequence(machine *state, const match_step *step, uint32_t index,
                           id_span children) {
    const operand *operands = state->program.operands.items + step->first_operand;
    for (; index < step->operand_count && !operands[index].rest; index++) {
        if (!children.count || !bind(state->registers, operands[index], children.items[0]))
            return true;
        children = (id_span){children.items + 1, children.count - 1};
    }
    if (index == step->operand_count)
        return children.count || advance(state, step);
    bool last = index + 1 == step->operand_count;
    for (uint32_t length = last ? children.count : 0; length <= children.count; length++) {
        id_span after = {children.items + length, children.count - length};
        if (bind_rest(state, operands[index], (id_span){children.items, length}) &&
            !match_sequence(state, step, index + 1, after))
            return false;
    }
    return !cancelled(state->request->cancel);
}

/* As `bind_rest`, for a sorted run whose order means nothing. */
static bool bind_unordered_rest(machine *state, operand place, id_span run, id_list *sorted) {
    if (!place.bound)
        return bind_rest(state, place, run);
    sorted->count = 0;
    array_append(sorted, state->rests[place.target - ROW_VARIABLES]);
    sort_ids(sorted->items, sorted->count);
    return spans_equal(SPAN_OF(*sorted), run);
}

static bool match_left_over(machine *state, const match_step *step, id_span children) {
    selection *choice = &state->selections[step - state->program.steps.items];
    const operand *operands = state->program.operands.items + step->first_operand;
    choice->left_over.count = 0;
    EACH(i, children)
        if (!choice->taken.items[i])
            array_push(&choice->left_over, children.items[i]);
    for (uint32_t index = step->single_count; index < step->operand_count; index++) {
        id_span run = index == step->single_count ? SPAN_OF(choice->left_over) : EMPTY_SPAN;
        if (!bind_unordered_rest(state, operands[index], run, &choice->sorted))
            return true;
    }
    return advance(state, step);
}

/* Gives each operand from `index` on a child that is not taken, trying equal children once. */
static bool match_selection(machine *state, const match_step *step, uint32_t index,
                            id_span children) {
    if (index == step->single_count)
        return match_left_over(state, step, children);
    bool *taken = state->selections[step - state->program.steps.items].taken.items;
    operand place = state->program.operands.items[step->first_operand + index];
    class_id tried = NO_ID;
    EACH(i, children) {
        if (taken[i] || children.items[i] == tried)
            continue;
        tried = children.items[i];
        if (!bind(state->registers, place, tried))
            continue;
        taken[i] = true;
        if (!match_selection(state, step, index + 1, children))
            return false;
        taken[i] = false;
    }
    return !cancelled(state->request->cancel);
}

static bool match_variadic(machine *state, const match_step *step, const node_record *record) {
    id_span children = record_children(record, state->view.store.pool.items);
    bool has_rest = step->single_count < step->operand_count;
    if ((record->head & LABEL_MASK) != step->label || children.count < step->single_count ||
        (!has_rest && children.count > step->single_count))
        return true;
    if (!step->commutative)
        return match_sequence(state, step, 0, children);
    array_resize(&state->selections[step - state->program.steps.items].taken, children.count);
    return match_selection(state, step, 0, children);
}

HOT bool match_pair(machine *state, const match_step *step, class_id first, class_id second) {
    return !bind(state->registers, step->pair[0], first) ||
           !bind(state->registers, step->pair[1], second) || advance(state, step);
}

HOT bool match_record(machine *state, const match_step *step, const node_record *record) {
    if (!step->narrow)
        return match_variadic(state, step, record);
    if (record->head != step->head)
        return true;
    class_id first = record->children[0], second = record->children[1];
    return match_pair(state, step, first, second) &&
           (!step->commutative || first == second || match_pair(state, step, second, first));
}

/* As `match_record`, minding whether the node is fresh. */
HOT bool match_place(machine *state, const match_step *step, uint32_t place) {
    bool fresh = state->view.fresh[place];
    state->fresh_count += fresh;
    bool go_on = match_record(state, step, &state->view.store.nodes.items[place]);
    state->fresh_count -= fresh;
    return go_on;
}

/* The innermost loop of most searches: a direct step over a group that fits in the batch. */
HOT void emit_group(machine *state, const match_step *step, place_run group, bool commutative) {
    uint32_t start[SHORT_ROW];
    memcpy(start, state->registers, sizeof start);
    const operand one = step->pair[0], other = step->pair[1];
    const uint32_t head = step->head, width = state->batch.width;
    const uint32_t wanted[] = {state->registers[one.target], state->registers[other.target]};
    const uint32_t masks[] = {-(uint32_t)one.bound, -(uint32_t)other.bound};
    const bool any_fresh = state->fresh_count > 0;
    const bool *fresh = state->view.fresh;
    uint32_t *cells = state->batch.cells.items, count = state->batch.count, matched = 0;
    for (uint32_t place = group.begin; place < group.end; place++) {
        const node_record record = state->view.store.nodes.items[place];
        for (int swap = 0; swap <= commutative; swap++) {
            class_id first = record.children[swap], second = record.children[!swap];
            if (record.head != head || (swap && first == second) ||
                ((first ^ wanted[0]) & masks[0]) | ((second ^ wanted[1]) & masks[1]))
                continue;
            matched++;
            if (!any_fresh && !fresh[place])
                continue;
            uint32_t *row = cells + (size_t)count++ * width;
            memcpy(row, start, sizeof start);
            row[one.target] = first;
            row[other.target] = second;
        }
    }
    state->batch.count = count;
    state->room -= matched;
}

/* Emits as much of the group at a time as is sure to fit in the batch. */
static bool run_direct(machine *state, const match_step *step, place_run group) {
    while (group.begin < group.end) {
        uint32_t fitting = LESSER(state->room >> step->commutative, group.end - group.begin);
        place_run part = {group.begin, group.begin + fitting};
        if (!fitting) {
            if (!match_place(state, step, part.end++))
                return false;
        } else if (step->commutative) {
            emit_group(state, step, part, true);
        } else {
            emit_group(state, step, part, false);
        }
        if (!state->room && !flush(state))
            return false;
        group.begin = part.end;
    }
    return true;
}

/* Looks up a term whose variables are all bound, from its leaves up, instead of searching for it.
 */
static bool run_determined(machine *state, const match_step *top) {
    const node_store *store = &state->view.store;
    const match_step *last = top + top->determined_count - 1;
    uint32_t *registers = state->registers, slot;
    class_id wanted = registers[top->source];
    bool fresh = false;
    for (const match_step *step = last; step >= top; step--) {
        node_key key = pair_key(step->head, step->commutative, registers[step->pair[0].target],
                                registers[step->pair[1].target]);
        uint32_t place = store_probe(store, key, &slot);
        if (place == NO_ID || (step == top && store->nodes.items[place].owner != wanted))
            return true;
        registers[step->source] = store->nodes.items[place].owner;
        fresh |= state->view.fresh[place];
    }
    state->fresh_count += fresh;
    bool go_on = advance(state, last);
    state->fresh_count -= fresh;
    return go_on;
}

/* Tries only those nodes of a group that have the child which an earlier step has bound. */
static bool run_indexed(machine *state, const match_step *step, place_run group) {
    use_run uses =
        group_index_find(&state->index, &state->view, group, state->registers[step->known_child]);
    for (const child_use *use = uses.begin; use < uses.end; use++)
        if ((use == uses.begin || use->place != use[-1].place) &&
            !match_place(state, step, use->place))
            return false;
    return !cancelled(state->request->cancel);
}

static bool run_step(machine *state, const match_step *step) {
    place_run group =
        snapshot_group(&state->view, state->registers[step->source], symbol_operator(step->label));
    if (step->determined_count && group.end - group.begin >= LARGE_GROUP)
        return run_determined(state, step);
    if (step->known_child && group.end - group.begin >= INDEXED_GROUP)
        return run_indexed(state, step, group);
    if (step->direct && group.end - group.begin >= DIRECT_GROUP_SIZE)
        return run_direct(state, step, group) && !cancelled(state->request->cancel);
    for (uint32_t place = group.begin; place < group.end; place++)
        if (!match_place(state, step, place))
            return false;
    return !cancelled(state->request->cancel);
}

static bool run_roots(machine *state) {
    const match_step *step = state->program.steps.items;
    const uint32_t *range = &state->view.root_starts[symbol_operator(step->label)];
    const uint8_t *focus = state->request->focus;
    for (uint32_t i = range[0]; i < range[1]; i++) {
        if (i % POLL_INTERVAL == 0 && cancelled(state->request->cancel))
            return false;
        root_entry root = state->view.roots[i];
        const node_record *record = &state->view.store.nodes.items[root.place];
        if (focus && !focus[record->owner])
            continue;
        state->registers[ROW_NODE] = root.node;
        state->registers[ROW_OWNER] = record->owner;
        if (!match_place(state, step, root.place))
            return false;
    }
    return state->room == MATCH_BATCH || flush(state);
}

static match_table empty_batch(const match_program *program) {
    match_table batch = {
        .width = ROW_VARIABLES, .variables = program->variables, .rests = program->rests};
    for (uint32_t used = program->variables | program->rests; used; used >>= 1)
        batch.width++;
    array_reserve(&batch.cells, MATCH_BATCH * batch.width + REGISTER_UNUSED);
    return batch;
}

static bool match_every_class(uint32_t variable, const match_request *request) {
    uint32_t registers[REGISTER_INNER] = {0};
    machine state = {
        .request = request, .registers = registers, .fresh_count = 1, .room = MATCH_BATCH};
    state.batch = empty_batch(&(match_program){.variables = 1U << variable});
    const node_store *store = &request->view->store;
    bool go_on = true;
    for (uint32_t place = 0; go_on && place < store->nodes.count; place++) {
        class_id owner = store->nodes.items[place].owner;
        if ((place && owner == store->nodes.items[place - 1].owner) ||
            (request->focus && !request->focus[owner]))
            continue;
        registers[ROW_NODE] = registers[ROW_OWNER] = registers[ROW_VARIABLES + variable] = owner;
        go_on = emit(&state);
    }
    go_on = go_on && (state.room == MATCH_BATCH || flush(&state));
    match_table_free(&state.batch);
    return go_on;
}

bool matcher_run(const pattern *shape, const match_request *request) {
    if (cancelled(request->cancel))
        return false;
    if (!shape->parts.count || array_last(&shape->parts).kind == PATTERN_REST)
        return true;
    if (array_last(&shape->parts).kind == PATTERN_VARIABLE)
        return match_every_class(array_last(&shape->parts).value, request);
    machine state = {.request = request,
                     .view = *request->view,
                     .fresh_count = !request->only_fresh,
                     .room = MATCH_BATCH};
    state.program = program_compile(shape, state.view.commutative);
    state.end = state.program.steps.items + state.program.steps.count;
    state.registers = allocate(state.program.register_count, sizeof *state.registers);
    state.selections = allocate(state.program.steps.count, sizeof *state.selections);
    state.batch = empty_batch(&state.program);
    state.batch.longest_run = state.batch.rests ? state.view.most_children : 0;
    bool finished = run_roots(&state);
    EACH(i, state.program.steps) {
        array_free(&state.selections[i].taken, &state.selections[i].left_over);
        array_free(&state.selections[i].sorted);
    }
    group_index_free(&state.index);
    free(state.selections);
    free(state.registers);
    match_table_free(&state.batch);
    program_free(&state.program);
    return finished;
}
