/* resynthesise-cut: one sweep from the inputs finds how soon each class near the critical path
 * could settle if the classes before it were rewritten too; a sweep back keeps the rewrites that
 * matter. */
#include "engine/phases/gates/cuts.h"
#include "engine/phases/gates/goal.h"
#include "engine/phases/gates/searches.h"

enum {
    GATES_PER_CLASS = 6,
    /* A class with a little slack is sped up too, since that leaves room to regroup its readers. */
    REWRITE_SLACK = 2 * GATE_DELAY,
    CUT_SLACK = 4 * GATE_DELAY, /* with more, it is only ever a leaf */
};

typedef struct {
    pin_builder builder;
    const selection *fastest;
    form_table *forms;
    id_list order; /* by arrival */
    cut_store cuts;
    delay *due, *sooner;
    uint32_t *best_cut;       /* by class: an index in `cuts`, or NO_ID */
    const choice **best_gate; /* by class: its earliest choice as it stands */
} sweep;

/* The selected choice, and others that are nearly as early and read only earlier classes. */
static uint32_t usable_choices(const selection *fastest, class_id owner, const choice **out) {
    const network *net = fastest->net;
    uint32_t count = 1;
    out[0] = selected(fastest, owner);
    for (uint32_t index = net->first[owner]; index < net->first[owner + 1]; index++) {
        const choice *option = &net->choices.items[index];
        if (count < GATES_PER_CLASS && option != out[0] && choice_gates(out[0]) &&
            choice_gates(option) &&
            choice_arrival(option, fastest->arrival) - option->latency < fastest->arrival[owner])
            out[count++] = option;
    }
    return count;
}

static void set_root_deadlines(sweep *work) {
    EACH(i, work->order)
        work->due[work->order.items[i]] = NEVER;
    id_span roots = SPAN_OF(work->fastest->net->roots);
    EACH(bit, roots)
        work->due[roots.items[bit]] = work->fastest->required[roots.items[bit]];
}

static void tighten(sweep *work, class_id owner, delay due) {
    work->due[owner] = LESSER(work->due[owner], due);
}

static void tighten_operands(sweep *work, const choice *option, delay due) {
    for (uint32_t i = 0; i < option->arity; i++)
        tighten(work, option->operands[i], due - option->latency);
}

static void spread_deadlines(sweep *work) {
    set_root_deadlines(work);
    for (uint32_t position = work->order.count; position-- > 0;) {
        class_id owner = work->order.items[position];
        const choice *usable[GATES_PER_CLASS];
        uint32_t count =
            work->due[owner] < NEVER ? usable_choices(work->fastest, owner, usable) : 0;
        for (uint32_t i = 0; i < count; i++)
            tighten_operands(work, usable[i], work->due[owner] + (i ? GATE_DELAY : 0));
    }
}

static void choose_cut(sweep *work, class_id owner, cut_span cuts) {
    uint32_t gates = 0;
    EACH(i, cuts) {
        const cut *candidate = &cuts.items[i];
        delay arrivals[TRUTH_VARIABLES] = {0};
        for (uint32_t leaf = 0; leaf < candidate->count; leaf++)
            arrivals[leaf] = work->sooner[candidate->leaves[leaf]];
        /* Leaves that fill more than half a tree cannot be joined a level sooner. */
        if (candidate->load > (xor_is_slower(work->builder.now->view.model) ? 1 : 0.5F))
            continue;
        chain cost = form_cost(work->forms, candidate->function, arrivals);
        if (cost.latest < work->sooner[owner] ||
            (cost.latest == work->sooner[owner] && cost.gates < gates)) {
            work->sooner[owner] = cost.latest;
            work->best_cut[owner] = (uint32_t)(candidate - work->cuts.cuts.items);
            gates = cost.gates;
        }
    }
}

static void improve(sweep *work, class_id owner) {
    const choice *usable[GATES_PER_CLASS];
    uint32_t count = usable_choices(work->fastest, owner, usable);
    work->best_cut[owner] = NO_ID;
    work->sooner[owner] = NEVER;
    for (uint32_t i = 0; i < count; i++)
        if (choice_arrival(usable[i], work->sooner) < work->sooner[owner]) {
            work->sooner[owner] = choice_arrival(usable[i], work->sooner);
            work->best_gate[owner] = usable[i];
        }
    assert(work->sooner[owner] <= work->fastest->arrival[owner]);
    delay slack = work->due[owner] - work->fastest->arrival[owner];
    if (!choice_gates(usable[0]) || slack >= CUT_SLACK)
        return;
    cut_span cuts = cuts_enumerate(&work->cuts, owner, usable, count);
    if (slack < REWRITE_SLACK)
        choose_cut(work, owner, cuts);
}

/* Afterwards a class needs its rewrite if it is due before it arrives. */
static void keep_needed(sweep *work) {
    set_root_deadlines(work);
    id_span roots = SPAN_OF(work->fastest->net->roots);
    const surroundings *outside = work->fastest->net->outside;
    delay latest = gate_extraction_of(&work->builder.now->view)->wanted.target;
    EACH(bit, roots)
        latest = GREATER(latest,
                         work->sooner[roots.items[bit]] + output_tail(outside, bit) - GATE_DELAY);
    EACH(bit, roots)
        tighten(work, roots.items[bit], latest - output_tail(outside, bit));
    for (uint32_t position = work->order.count; position-- > 0;) {
        class_id owner = work->order.items[position];
        if (work->due[owner] >= work->fastest->arrival[owner])
            continue;
        if (work->best_cut[owner] == NO_ID) {
            tighten_operands(work, work->best_gate[owner], work->due[owner]);
            continue;
        }
        const cut *best = &work->cuts.cuts.items[work->best_cut[owner]];
        delay slack = work->due[owner] - work->sooner[owner];
        for (uint32_t leaf = 0; leaf < best->count; leaf++)
            tighten(work, best->leaves[leaf], work->sooner[best->leaves[leaf]] + slack);
    }
}

static void propose_cut(sweep *work, class_id owner) {
    if (work->best_cut[owner] == NO_ID) {
        if (choice_gates(selected(work->fastest, owner)) && is_late(work->fastest, owner))
            proposal_reject(work->builder.offers, selected(work->fastest, owner)->node,
                            "no cut of up to six signals gives it an earlier form");
        return;
    }
    const cut *best = &work->cuts.cuts.items[work->best_cut[owner]];
    pin leaves[TRUTH_VARIABLES] = {0};
    for (uint32_t leaf = 0; leaf < best->count; leaf++)
        leaves[leaf] = (pin){best->leaves[leaf], false, work->sooner[best->leaves[leaf]]};
    propose_pin(&work->builder, owner,
                form_build(work->forms, &work->builder, best->function, leaves));
}

static void run_sweep(sweep *work) {
    proposals *offers = work->builder.offers;
    array_append(&work->order, work->fastest->order);
    classes_sort(&work->order, work->fastest->arrival);
    spread_deadlines(work);
    EACH(i, work->order) {
        if (proposals_closed(offers))
            return;
        improve(work, work->order.items[i]);
    }
    keep_needed(work);
    EACH(i, work->order) {
        class_id owner = work->order.items[i];
        if (work->due[owner] < work->fastest->arrival[owner] && !proposals_closed(offers))
            propose_cut(work, owner);
    }
}

void search_cuts(const rule_context *now, proposals *offers) {
    const gate_extraction *extracted = gate_extraction_for(now, offers, WORK_ON_DELAY);
    if (!extracted)
        return;
    uint32_t limit = extracted->net.id_limit;
    sweep work = {.builder = {now, offers, &extracted->fastest},
                  .fastest = &extracted->fastest,
                  .forms = forms_of(now),
                  .due = allocate(limit, sizeof(delay)),
                  .sooner = allocate(limit, sizeof(delay)),
                  .best_cut = allocate(limit, sizeof(uint32_t)),
                  .best_gate = allocate(limit, sizeof(const choice *))};
    work.cuts = cut_store_create(work.fastest, work.sooner);
    run_sweep(&work);
    cut_store_free(&work.cuts);
    array_free(&work.order);
    free(work.due);
    free(work.sooner);
    free(work.best_cut);
    free(work.best_gate);
}
