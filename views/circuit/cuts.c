#include "views/circuit/cuts.h"

enum {
    NARROW_LEAVES = 3,
    WIDE_LEAVES = 5,
    CUTS_PER_TERM = 24,
};

typedef struct {
    const term_store *terms;
    const term_cone *cone;
    cut_list cuts;
    id_list starts; /* by position: its first cut */
} enumeration;

bool cut_is_parity(const cut *found) {
    uint64_t parity = 0;
    for (uint32_t leaf = 0; leaf < found->count; leaf++)
        parity ^= truth_variable(leaf);
    return found->function == parity || found->function == ~parity;
}

static int cut_order(const void *left, const void *right) {
    int order = cut_leaf_order(left, right);
    return order ? order : COMPARE(((const cut *)left)->root, ((const cut *)right)->root);
}

static bool is_on_inputs(const enumeration *work, const cut *found) {
    for (uint32_t leaf = 0; leaf < found->count; leaf++)
        if (!is_leaf(term_symbol(work->terms, work->cone->order.items[found->leaves[leaf]])))
            return false;
    return true;
}

static void consider(cut *made, const cut *const *parts, void *context) {
    enumeration *work = context;
    made->root = work->starts.count - 1;
    uint32_t first = array_last(&work->starts);
    symbol label = term_symbol(work->terms, work->cone->order.items[made->root]);
    bool is_primary = is_on_inputs(work, made);
    if (!is_primary && (made->count > WIDE_LEAVES || work->cuts.count - first >= CUTS_PER_TERM))
        return;
    bool is_widening = (parts[0]->count == 2 && parts[1]->count == 2) ||
                       GREATER(parts[0]->count, parts[1]->count) > NARROW_LEAVES;
    if (made->count > NARROW_LEAVES && !is_primary && !cut_is_parity(made) &&
        !(is_widening && label != OP_XOR && !is_cell(label)))
        return;
    for (uint32_t index = first; index < work->cuts.count; index++)
        if (!cut_leaf_order(&work->cuts.items[index], made))
            return;
    array_push(&work->cuts, *made);
}

/* The operands' cuts are copied, since the list that holds them grows. */
static void combine(enumeration *work, term_id term) {
    id_span children = term_children(work->terms, term);
    cut_span operands[3] = {0};
    EACH(index, children) {
        const uint32_t *start =
            &work->starts.items[term_cone_position(work->cone, children.items[index])];
        uint32_t count = start[1] - start[0];
        operands[index] =
            (cut_span){duplicate(work->cuts.items + start[0], count, sizeof(cut)), count};
    }
    cuts_combine(term_symbol(work->terms, term), operands, consider, work);
    EACH(index, children)
        free((cut *)operands[index].items);
}

static void add_cuts(enumeration *work, uint32_t position) {
    term_id term = work->cone->order.items[position];
    symbol label = term_symbol(work->terms, term);
    array_push(&work->starts, work->cuts.count);
    if (label == OP_NOT) {
        uint32_t operand =
            term_cone_position(work->cone, term_children(work->terms, term).items[0]);
        for (uint32_t index = work->starts.items[operand]; index < work->starts.items[operand + 1];
             index++) {
            array_push(&work->cuts, work->cuts.items[index]);
            array_last(&work->cuts).function ^= UINT64_MAX;
            array_last(&work->cuts).root = NO_ID;
        }
    } else if (symbol_operator(label) == OP_CONSTANT) {
        array_push(&work->cuts,
                   (cut){.root = position, .function = label == SYMBOL_ONE ? UINT64_MAX : 0});
    } else {
        array_push(&work->cuts, cut_of_leaf(position));
        array_last(&work->cuts).root = position;
        if (is_gate(label) || is_cell(label))
            combine(work, term);
    }
}

cut_list cuts_find(const term_store *terms, const term_cone *cone) {
    enumeration work = {.terms = terms, .cone = cone};
    EACH(position, cone->order)
        add_cuts(&work, position);
    uint32_t kept = 0;
    EACH(index, work.cuts)
        if (work.cuts.items[index].root != NO_ID && work.cuts.items[index].count > 1)
            work.cuts.items[kept++] = work.cuts.items[index];
    work.cuts.count = kept;
    array_sort(&work.cuts, cut_order);
    array_free(&work.starts);
    return work.cuts;
}
