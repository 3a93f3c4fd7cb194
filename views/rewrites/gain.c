#include "views/rewrites/gain.h"

static int deepest_first(const void *left, const void *right) {
    const depth_change *one = left, *other = right;
    return one->was != other->was ? COMPARE(other->was, one->was) : COMPARE(other->bit, one->bit);
}

depth_change_list depth_changes(const exploration *run) {
    const moment *now = exploration_now(run);
    depth_profile was = exploration_depths(run, &exploration_moment(run, now->iteration - 1)->best);
    depth_profile is = exploration_depths(run, &now->best);
    depth_change_list moved = {0};
    EACH(bit, is.depths)
        if (is.depths.items[bit] != was.depths.items[bit])
            array_push(&moved,
                       (depth_change){bit, was.depths.items[bit], is.depths.items[bit],
                                      was.is_estimate.items[bit], is.is_estimate.items[bit]});
    array_sort(&moved, deepest_first);
    depth_profile_free(&was);
    depth_profile_free(&is);
    return moved;
}

void depth_change_print(text *out, const design *target, depth_change moved) {
    text_format(out, "%s went from %s%u to %s%u", figure_output(target, moved.bit).string,
                moved.was_estimate ? "~" : "", moved.was, moved.is_estimate ? "~" : "", moved.is);
}

void causes_of(change_list *list, depth_change moved, id_list *out) {
    if (moved.is_estimate || !moment_is_on_bits(exploration_now(list->run))) {
        EACH(index, list->items)
            if (list->items.items[index].is_used)
                array_push(out, index);
    } else if (moved.is < moved.was) {
        changes_behind_gain(list, moved.bit, out);
    }
}

rule_id chief_rule(const change_list *list, id_span indices) {
    const egraph *graph = list->book.view.graph;
    uint32_t *counts = allocate(exploration_rules(list->run)->count, sizeof *counts);
    rule_id chief = NO_ID;
    equality newest_row = {.right = 0, .cause.rule = NO_ID};
    EACH(at, indices) {
        equality joint = list->items.items[indices.items[at]].joint;
        if (++counts[joint.cause.rule] > (chief == NO_ID ? 0 : counts[chief]))
            chief = joint.cause.rule;
        if (egraph_symbol(graph, joint.right) == OP_ROW && joint.right >= newest_row.right)
            newest_row = joint;
    }
    free(counts);
    return newest_row.cause.rule != NO_ID ? newest_row.cause.rule : chief;
}
