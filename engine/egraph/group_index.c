#include "engine/egraph/group_index.h"

static int by_child(const void *left, const void *right) {
    const child_use *one = left, *other = right;
    return one->child != other->child ? id_order(&one->child, &other->child)
                                      : id_order(&one->place, &other->place);
}

static void sort_group(child_use *uses, const snapshot *view, place_run group) {
    size_t count = 0;
    for (uint32_t place = group.begin; place < group.end; place++)
        for (uint32_t i = 0; i < INLINE_CHILDREN; i++)
            uses[count++] = (child_use){view->store.nodes.items[place].children[i], place};
    qsort(uses, count, sizeof *uses, by_child);
}

static const child_use *first_from(use_run uses, class_id child) {
    while (uses.begin < uses.end) {
        const child_use *middle = uses.begin + (uses.end - uses.begin) / 2;
        if (middle->child < child)
            uses.begin = middle + 1;
        else
            uses.end = middle;
    }
    return uses.begin;
}

use_run group_index_find(group_index *index, const snapshot *view, place_run group,
                         class_id child) {
    if (!index->uses) {
        size_t places = view->store.nodes.count;
        index->uses = reallocate(NULL, places * INLINE_CHILDREN, sizeof *index->uses);
        index->is_sorted = allocate(places, sizeof *index->is_sorted);
    }
    child_use *uses = index->uses + (size_t)group.begin * INLINE_CHILDREN;
    if (!index->is_sorted[group.begin])
        sort_group(uses, view, group);
    index->is_sorted[group.begin] = true;
    const child_use *end = index->uses + (size_t)group.end * INLINE_CHILDREN;
    use_run found = {.begin = first_from((use_run){uses, end}, child)};
    for (found.end = found.begin; found.end < end && found.end->child == child;)
        found.end++;
    return found;
}

void group_index_free(group_index *index) {
    free(index->uses);
    free(index->is_sorted);
}
