#include "engine/egraph/apply.h"

iteration_outcome limit_reached(const egraph *graph, const iteration_plan *plan) {
    if (plan->node_limit && graph->store.live_count >= plan->node_limit)
        return ITERATION_NODE_LIMIT;
    if (plan->byte_limit && egraph_bytes(graph) >= plan->byte_limit)
        return ITERATION_BYTE_LIMIT;
    return ITERATION_GREW;
}

bool application_may_go_on(const application *work) {
    work->result->outcome = cancelled(work->plan->cancel) ? ITERATION_CANCELLED
                                                          : limit_reached(work->graph, work->plan);
    return work->result->outcome == ITERATION_GREW;
}

void application_blame(const application *work, node_id matched) {
    work->result->outcome = ITERATION_UNSOUND;
    work->result->culprit = work->cause;
    work->result->culprit_node = matched;
}
