#include "engine/phases/gates/recovery.h"

typedef enum {
    BY_FLOW,  /* a gate's cost is split among its expected users, so several can leave it at once */
    BY_GATES, /* the gates that the design would gain or lose, exactly */
    BY_AGE,   /* not by cost at all: the newest */
} measure;

/* A class may only take a choice whose operands come before it, so the order decides which choices
 * a pass can see; that is also what keeps the selection free of cycles. */
typedef struct {
    measure cost;
    bool by_deadline; /* the order is by required time, and spare classes are small, not early */
} pass_plan;

typedef struct {
    selection *chosen;
    const selection *seed;
    const delay *deadlines;
    cancel_flag cancel;
    bool *visited;
    float *flow;
    id_list pending, touched;
} recovery;

selection selection_of_seed(const selection *fastest) {
    const network *net = fastest->net;
    selection seed = selection_create(net);
    bool *original = allocate(net->id_limit, sizeof *original);
    for (class_id owner = 0; owner < net->id_limit; owner++) {
        if (fastest->taken[owner] == NO_ID)
            continue;
        const choice *oldest = &net->choices.items[net->first[owner]];
        bool whole = oldest->node == owner;
        for (uint32_t i = 0; i < oldest->arity; i++)
            whole = whole && original[oldest->operands[i]];
        original[owner] = whole;
        seed.taken[owner] = whole ? net->first[owner] : fastest->taken[owner];
    }
    free(original);
    selection_sort(&seed);
    return seed;
}

/* Gives a class that would be late the fastest choice or, if `reluctant`, leaves it its gate for as
 * long as faster operands would do. Returns whether any operand is now due sooner. */
static bool hurry(selection *mixed, const selection *fastest, class_id owner, bool reluctant) {
    delay *due = mixed->required;
    const choice *option = selected(mixed, owner);
    if (!reluctant || !choice_gates(option) ||
        choice_arrival(option, fastest->arrival) > due[owner])
        mixed->taken[owner] = fastest->taken[owner];
    option = selected(mixed, owner);
    bool changed = false;
    for (uint32_t i = 0; i < option->arity; i++) {
        changed |= due[owner] - option->latency < due[option->operands[i]];
        due[option->operands[i]] = LESSER(due[option->operands[i]], due[owner] - option->latency);
    }
    return changed;
}

static bool meets(const selection *chosen, const delay *deadlines) {
    EACH(bit, chosen->net->roots)
        if (chosen->arrival[chosen->net->roots.items[bit]] > deadlines[bit])
            return false;
    return true;
}

/* The seed, hurried wherever it would be late. Through every gate the earlier of deadline and seed
 * arrival falls, so the mixture has no cycle. */
static selection hurried_seed(const selection *seed, const selection *fastest,
                              const delay *deadlines, bool reluctant) {
    assert(seed->net == fastest->net && seed->order.count == fastest->order.count);
    const network *net = seed->net;
    selection mixed = selection_create(net);
    delay *due = mixed.required;
    memcpy(mixed.taken, seed->taken, net->id_limit * sizeof *mixed.taken);
    EACH(i, fastest->order)
        due[fastest->order.items[i]] = NEVER;
    EACH(bit, net->roots)
        due[net->roots.items[bit]] = LESSER(due[net->roots.items[bit]], deadlines[bit]);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t position = fastest->order.count; position-- > 0;) {
            class_id owner = (reluctant ? seed : fastest)->order.items[position];
            if (seed->arrival[owner] > due[owner])
                changed |= hurry(&mixed, fastest, owner, reluctant);
        }
    }
    selection_sort(&mixed);
    selection_require(&mixed, deadlines);
    assert(meets(&mixed, deadlines) || seed == fastest);
    return mixed;
}

/* A spare class goes right behind its operands, in time for any class that could use it. */
static void reorder(selection *chosen, bool by_deadline) {
    delay *keys = allocate(chosen->net->id_limit, sizeof *keys);
    EACH(i, chosen->order) {
        class_id owner = chosen->order.items[i];
        const choice *option = selected(chosen, owner);
        keys[owner] = choice_arrival(option, keys) - option->latency;
        if (chosen->uses[owner] && choice_gates(option))
            keys[owner] = (by_deadline ? chosen->required : chosen->arrival)[owner];
    }
    classes_sort(&chosen->order, keys);
    free(keys);
}

static void push_operands(id_list *pending, const choice *option) {
    for (uint32_t i = 0; i < option->arity; i++)
        array_push(pending, option->operands[i]);
}

/* Takes a choice out of the design, and returns the gates that go with it. */
static uint32_t release(recovery *work, const choice *option) {
    uint32_t gates = choice_gates(option);
    push_operands(&work->pending, option);
    while (work->pending.count) {
        class_id owner = array_pop(&work->pending);
        assert(work->chosen->uses[owner]);
        if (--work->chosen->uses[owner] == 0) {
            gates += choice_gates(selected(work->chosen, owner));
            push_operands(&work->pending, selected(work->chosen, owner));
        }
    }
    return gates;
}

/* Puts a choice into the design and returns the gates that come with it; stops beyond `limit`. */
static uint32_t acquire(recovery *work, const choice *option, uint32_t limit) {
    uint32_t gates = choice_gates(option);
    work->touched.count = 0;
    push_operands(&work->pending, option);
    while (work->pending.count && gates <= limit) {
        class_id owner = array_pop(&work->pending);
        array_push(&work->touched, owner);
        if (work->chosen->uses[owner]++ == 0) {
            gates += choice_gates(selected(work->chosen, owner));
            push_operands(&work->pending, selected(work->chosen, owner));
        }
    }
    work->pending.count = 0;
    return gates;
}

static uint32_t gates_added(recovery *work, const choice *option, uint32_t limit) {
    uint32_t gates = acquire(work, option, limit);
    EACH(i, work->touched)
        work->chosen->uses[work->touched.items[i]]--;
    return gates;
}

/* Later than any deadline if the pass has not reached all of its operands. */
static delay arrival_if_visible(const recovery *work, const choice *option) {
    for (uint32_t i = 0; i < option->arity; i++)
        if (!work->visited[option->operands[i]])
            return NEVER + 1;
    return choice_arrival(option, work->chosen->arrival);
}

static float choice_flow(const recovery *work, const choice *option) {
    float flow = (float)choice_gates(option);
    for (uint32_t i = 0; i < option->arity; i++)
        flow += work->flow[option->operands[i]];
    return flow;
}

/* Among equals the newest wins, so that rounds wander across a plateau. */
static void take_fewest_gates(recovery *work, class_id owner) {
    selection *chosen = work->chosen;
    const network *net = chosen->net;
    delay earliest = choice_arrival(selected(chosen, owner), chosen->arrival);
    uint32_t fewest = release(work, selected(chosen, owner));
    for (uint32_t index = net->first[owner]; index < net->first[owner + 1]; index++) {
        const choice *option = &net->choices.items[index];
        delay arrival = arrival_if_visible(work, option);
        if (arrival > chosen->required[owner])
            continue;
        uint32_t gates = gates_added(work, option, fewest);
        if (gates < fewest || (gates == fewest && arrival <= earliest)) {
            fewest = gates;
            earliest = arrival;
            chosen->taken[owner] = index;
        }
    }
    acquire(work, selected(chosen, owner), UINT32_MAX);
}

/* With `early`, flow only decides among the earliest choices. */
static void take_least_flow(recovery *work, class_id owner, bool early) {
    selection *chosen = work->chosen;
    const network *net = chosen->net;
    delay best_arrival = choice_arrival(selected(chosen, owner), chosen->arrival);
    float least = choice_flow(work, selected(chosen, owner));
    for (uint32_t index = net->first[owner]; index < net->first[owner + 1]; index++) {
        const choice *option = &net->choices.items[index];
        delay arrival = arrival_if_visible(work, option);
        if (arrival > chosen->required[owner])
            continue;
        float flow = choice_flow(work, option);
        bool by_time = early ? arrival != best_arrival : flow == least;
        if (by_time ? arrival < best_arrival : flow < least) {
            least = flow;
            best_arrival = arrival;
            chosen->taken[owner] = index;
        }
    }
}

static void take_newest(recovery *work, class_id owner) {
    const network *net = work->chosen->net;
    for (uint32_t index = net->first[owner]; index < net->first[owner + 1]; index++)
        if (arrival_if_visible(work, &net->choices.items[index]) <= NEVER)
            work->chosen->taken[owner] = index;
}

static void visit(recovery *work, class_id owner, pass_plan plan) {
    selection *chosen = work->chosen;
    uint32_t uses = chosen->uses[owner];
    if (chosen->net->first[owner + 1] - chosen->net->first[owner] > 1) {
        if (plan.cost == BY_AGE)
            take_newest(work, owner);
        else if (uses && plan.cost == BY_GATES)
            take_fewest_gates(work, owner);
        else
            take_least_flow(work, owner, !uses && !plan.by_deadline);
    }
    const choice *option = selected(chosen, owner);
    chosen->arrival[owner] = choice_arrival(option, chosen->arrival);
    work->visited[owner] = true;
    work->flow[owner] = choice_flow(work, option);
    if (plan.cost == BY_FLOW)
        work->flow[owner] /= (float)GREATER(1U, GREATER(uses, work->seed->uses[owner]));
    else if (uses)
        work->flow[owner] = 0;
}

static void run_pass(recovery *work, pass_plan plan) {
    selection *chosen = work->chosen;
    if (cancelled(work->cancel))
        return;
    reorder(chosen, plan.by_deadline);
    memset(work->visited, 0, chosen->net->id_limit * sizeof *work->visited);
    EACH(i, chosen->order) {
        if (cancelled(work->cancel))
            return;
        visit(work, chosen->order.items[i], plan);
    }
    selection_require(chosen, work->deadlines);
}

static recovery recovery_begin(selection *chosen, const selection *seed, const delay *deadlines,
                               cancel_flag cancel) {
    return (recovery){.chosen = chosen,
                      .seed = seed,
                      .deadlines = deadlines,
                      .cancel = cancel,
                      .visited = allocate(seed->net->id_limit, sizeof(bool)),
                      .flow = allocate(seed->net->id_limit, sizeof(float))};
}

static void recovery_end(recovery *work) {
    array_free(&work->pending, &work->touched);
    free(work->visited);
    free(work->flow);
}

selection selection_of_newest(const selection *seed, const delay *deadlines, cancel_flag cancel) {
    selection chosen = hurried_seed(seed, seed, deadlines, false);
    recovery work = recovery_begin(&chosen, seed, deadlines, cancel);
    run_pass(&work, (pass_plan){.cost = BY_AGE});
    recovery_end(&work);
    return chosen;
}

static void shrink(selection *chosen, const selection *seed, const delay *deadlines,
                   bool begin_by_flow, cancel_flag cancel) {
    enum { EXACT_PASS_LIMIT = 6 };
    if (chosen->net->choices.count == chosen->order.count)
        return;
    recovery work = recovery_begin(chosen, seed, deadlines, cancel);
    if (begin_by_flow)
        run_pass(&work, (pass_plan){.cost = BY_FLOW});
    uint32_t before = UINT32_MAX;
    for (uint32_t pass = 0; pass < EXACT_PASS_LIMIT && chosen->gates < before; pass++) {
        before = pass ? chosen->gates : UINT32_MAX;
        run_pass(&work, (pass_plan){.cost = BY_GATES, .by_deadline = pass % 2});
    }
    recovery_end(&work);
}

/* A late seed is hurried both near the outputs and near the inputs: either may be cheaper. */
selection recover_area(const selection *seed, const selection *fastest, const delay *deadlines,
                       cancel_flag cancel) {
    selection reluctant = hurried_seed(seed, fastest, deadlines, true);
    shrink(&reluctant, seed, deadlines, false, cancel);
    if (meets(seed, deadlines) || cancelled(cancel))
        return reluctant;
    selection eager = hurried_seed(seed, fastest, deadlines, false);
    shrink(&eager, seed, deadlines, true, cancel);
    bool is_smaller = eager.gates < reluctant.gates;
    selection smaller = is_smaller ? eager : reluctant;
    selection_free(is_smaller ? &reluctant : &eager);
    return smaller;
}
