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

uint64_t cut_variable(uint32_t leaf) {
    static const uint64_t tables[CUT_LEAF_LIMIT] = {
        0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
        0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
    };
    return tables[leaf];
}

bool cut_is_parity(const cut *found) {
    uint64_t parity = 0;
    for (uint32_t leaf = 0; leaf < found->leaf_count; leaf++)
        parity ^= cut_variable(leaf);
    return found->table == parity || found->table == ~parity;
}

int cut_leaf_order(const void *left_cut, const void *right_cut) {
    const cut *left = left_cut, *right = right_cut;
    if (left->leaf_count != right->leaf_count)
        return COMPARE(left->leaf_count, right->leaf_count);
    for (uint32_t leaf = 0; leaf < left->leaf_count; leaf++)
        if (left->leaves[leaf] != right->leaves[leaf])
            return COMPARE(left->leaves[leaf], right->leaves[leaf]);
    return 0;
}

static int cut_order(const void *left, const void *right) {
    int order = cut_leaf_order(left, right);
    return order ? order : COMPARE(((const cut *)left)->root, ((const cut *)right)->root);
}

static bool add_leaves(cut *whole, const cut *part) {
    for (uint32_t index = 0, at = 0; index < part->leaf_count; index++) {
        while (at < whole->leaf_count && whole->leaves[at] < part->leaves[index])
            at++;
        if (at < whole->leaf_count && whole->leaves[at] == part->leaves[index])
            continue;
        if (whole->leaf_count == CUT_LEAF_LIMIT)
            return false;
        for (uint32_t moved = whole->leaf_count++; moved > at; moved--)
            whole->leaves[moved] = whole->leaves[moved - 1];
        whole->leaves[at] = part->leaves[index];
    }
    return true;
}

uint64_t cut_table_over(const cut *part, const cut *whole) {
    uint64_t table = part->table;
    for (uint32_t from = part->leaf_count, to = whole->leaf_count; from-- > 0;) {
        while (whole->leaves[--to] != part->leaves[from])
            continue;
        uint64_t moved = cut_variable(from) & ~cut_variable(to);
        uint32_t distance = (1U << to) - (1U << from);
        table = (table & ~(moved | moved << distance)) | (table & moved) << distance |
                (table >> distance & moved);
    }
    return table;
}

static uint64_t evaluate(symbol label, const uint64_t *in) {
    switch (label) {
    case OP_AND:
    case OP_HA_CARRY:
        return in[0] & in[1];
    case OP_OR:
        return in[0] | in[1];
    case OP_FA_CARRY:
        return (in[0] & in[1]) | (in[2] & (in[0] | in[1]));
    default:
        return in[0] ^ in[1] ^ in[2];
    }
}

static bool is_on_inputs(const enumeration *work, const cut *found) {
    for (uint32_t leaf = 0; leaf < found->leaf_count; leaf++)
        if (!is_leaf(term_symbol(work->terms, work->cone->order.items[found->leaves[leaf]])))
            return false;
    return true;
}

/* `joined` has the leaves of all the parts. */
static void consider(enumeration *work, symbol label, cut joined, const cut *parts,
                     uint32_t count) {
    uint32_t first = work->starts.items[joined.root];
    bool is_primary = is_on_inputs(work, &joined);
    if (!is_primary &&
        (joined.leaf_count > WIDE_LEAVES || work->cuts.count - first >= CUTS_PER_TERM))
        return;
    bool is_widening = count == 2 && parts[0].leaf_count == 2 && parts[1].leaf_count == 2;
    uint64_t tables[3] = {0};
    for (uint32_t index = 0; index < count; index++) {
        tables[index] = cut_table_over(&parts[index], &joined);
        is_widening |= parts[index].leaf_count > NARROW_LEAVES;
    }
    joined.table = evaluate(label, tables);
    if (joined.leaf_count > NARROW_LEAVES && !is_primary && !cut_is_parity(&joined) &&
        !(is_widening && label != OP_XOR && !is_cell(label)))
        return;
    for (uint32_t index = first; index < work->cuts.count; index++)
        if (!cut_leaf_order(&work->cuts.items[index], &joined))
            return;
    array_push(&work->cuts, joined);
}

/* Tries each choice of one cut per operand, from the operand at `chosen` on. */
static void combine(enumeration *work, term_id term, const cut *joined, cut *parts,
                    uint32_t chosen) {
    id_span children = term_children(work->terms, term);
    if (chosen == children.count) {
        consider(work, term_symbol(work->terms, term), *joined, parts, chosen);
        return;
    }
    uint32_t position = term_cone_position(work->cone, children.items[chosen]);
    for (uint32_t index = work->starts.items[position]; index < work->starts.items[position + 1];
         index++) {
        cut wider = *joined;
        parts[chosen] = work->cuts.items[index];
        if (add_leaves(&wider, &parts[chosen]))
            combine(work, term, &wider, parts, chosen + 1);
    }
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
            array_last(&work->cuts).table ^= UINT64_MAX;
            array_last(&work->cuts).root = NO_ID;
        }
    } else if (symbol_operator(label) == OP_CONSTANT) {
        array_push(&work->cuts,
                   (cut){.root = position, .table = label == SYMBOL_ONE ? UINT64_MAX : 0});
    } else {
        array_push(&work->cuts, (cut){{position}, 1, position, cut_variable(0)});
        if (is_gate(label) || is_cell(label))
            combine(work, term, &(cut){.root = position}, (cut[3]){0}, 0);
    }
}

cut_list cuts_find(const term_store *terms, const term_cone *cone) {
    enumeration work = {.terms = terms, .cone = cone};
    EACH(position, cone->order)
        add_cuts(&work, position);
    uint32_t kept = 0;
    EACH(index, work.cuts)
        if (work.cuts.items[index].root != NO_ID && work.cuts.items[index].leaf_count > 1)
            work.cuts.items[kept++] = work.cuts.items[index];
    work.cuts.count = kept;
    array_sort(&work.cuts, cut_order);
    array_free(&work.starts);
    return work.cuts;
}
