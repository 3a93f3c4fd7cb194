#include "engine/logic/terms/cut.h"

#include "engine/logic/terms/simulate.h"

int cut_leaf_order(const void *left, const void *right) {
    const cut *a = left, *b = right;
    uint32_t leaf = 0;
    while (leaf < a->count && a->leaves[leaf] == b->leaves[leaf])
        leaf++;
    if (a->count != b->count || leaf == a->count)
        return COMPARE(a->count, b->count);
    return COMPARE(a->leaves[leaf], b->leaves[leaf]);
}

static bool merge_leaves(const cut *left, const cut *right, cut *out) {
    if (count_ones(left->filter | right->filter) > TRUTH_VARIABLES)
        return false;
    uint32_t i = 0, j = 0;
    for (out->count = 0; i < left->count || j < right->count; out->count++) {
        if (out->count == TRUTH_VARIABLES)
            return false;
        uint32_t first = i < left->count ? left->leaves[i] : UINT32_MAX;
        uint32_t second = j < right->count ? right->leaves[j] : UINT32_MAX;
        out->leaves[out->count] = LESSER(first, second);
        i += first <= second;
        j += second <= first;
    }
    out->filter = left->filter | right->filter;
    return true;
}

truth cut_function_over(const cut *part, const cut *whole) {
    truth function = part->function;
    assert(!(part->filter & ~whole->filter));
    uint32_t place = whole->count;
    for (uint32_t leaf = part->count; leaf-- > 0;) {
        do
            place--;
        while (whole->leaves[place] != part->leaves[leaf]);
        function = truth_swap(function, leaf, place);
    }
    return function;
}

void cut_drop_unused_leaves(cut *made) {
    uint32_t kept = 0;
    made->filter = 0;
    for (uint32_t leaf = 0; leaf < made->count; leaf++) {
        if (!truth_depends(made->function, leaf))
            continue;
        made->function = truth_swap(made->function, kept, leaf);
        made->filter |= cut_of_leaf(made->leaves[leaf]).filter;
        made->leaves[kept++] = made->leaves[leaf];
    }
    made->count = kept;
}

void cuts_combine(symbol label, const cut_span *operands, cut_visitor *visit, void *context) {
    uint32_t arity = (uint32_t)operator_of(label)->arity;
    assert(operator_of(label)->on_bits && arity >= 2);
    cut pair = {0}, made = {0}, none = {0};
    cut_span thirds = arity > 2 ? operands[2] : (cut_span){&none, 1};
    for (const cut *first = operands[0].items; first < operands[0].items + operands[0].count;
         first++)
        EACH(i, operands[1]) {
            const cut *parts[] = {first, &operands[1].items[i], thirds.items};
            if (!merge_leaves(parts[0], parts[1], &pair))
                continue;
            for (; parts[2] < thirds.items + thirds.count; parts[2]++) {
                if (!merge_leaves(&pair, parts[2], &made))
                    continue;
                truth in[3] = {0};
                for (uint32_t at = 0; at < arity; at++)
                    in[at] = cut_function_over(parts[at], &made);
                simulate_gate(label, in, in + 1, in + 2, 1, &made.function);
                visit(&made, parts, context);
            }
        }
}
