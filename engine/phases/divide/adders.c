#include "engine/phases/divide/adders.h"

#include "engine/logic/cells/cell.h"
#include "engine/logic/terms/cut.h"

enum { CUTS_KEPT = 24, WIDEST_CUT = 3 };

literal signal_of_class(const egraph *graph, class_id owner) {
    bool is_inverted = false;
    for (owner = egraph_find(graph, owner); egraph_symbol(graph, owner) == OP_NOT;
         is_inverted ^= true)
        owner = egraph_find(graph, egraph_children(graph, owner).items[0]);
    return literal_of(owner) | is_inverted;
}

typedef struct {
    cut_list all;
    uint32_t *firsts; /* by class, and one more */
    cut_list fresh;
} cut_table;

static void keep_cut(cut *made, const cut *const *parts, void *context) {
    (void)parts;
    cut_table *table = context;
    cut_drop_unused_leaves(made);
    bool is_new = made->count <= WIDEST_CUT && table->fresh.count < CUTS_KEPT;
    for (uint32_t at = 0; is_new && at < table->fresh.count; at++)
        is_new = cut_leaf_order(&table->fresh.items[at], made) != 0;
    if (is_new)
        array_push(&table->fresh, *made);
}

/* An inverter has its operand's cuts, so that no leaf is an inverter. */
static void invert_cuts(cut_list *out, cut_span operand) {
    assert(operand.items);
    EACH(at, operand) {
        cut inverse = operand.items[at];
        inverse.function = truth_invert_if(inverse.function, true);
        array_push(out, inverse);
    }
}

static cut_table enumerate_cuts(const egraph *graph) {
    cut_table table = {.firsts =
                           allocate((size_t)egraph_id_limit(graph) + 1, sizeof *table.firsts)};
    for (class_id owner = 0; owner < egraph_id_limit(graph); owner++) {
        symbol label = egraph_symbol(graph, owner);
        table.fresh.count = 0;
        if (egraph_find(graph, owner) == owner && label != OP_NOT)
            array_push(&table.fresh, cut_of_leaf(owner));
        if (egraph_find(graph, owner) == owner && is_gate(label)) {
            cut_span operands[2] = {0};
            id_span children = egraph_children(graph, owner);
            EACH(at, children) {
                class_id child = egraph_find(graph, children.items[at]);
                operands[at] = (cut_span){table.all.items + table.firsts[child],
                                          table.firsts[child + 1] - table.firsts[child]};
            }
            if (label == OP_NOT)
                invert_cuts(&table.fresh, operands[0]);
            else
                cuts_combine(label, operands, keep_cut, &table);
        }
        EACH(at, table.fresh)
            table.fresh.items[at].root = owner;
        array_append(&table.all, table.fresh);
        table.firsts[owner + 1] = table.all.count;
    }
    return table;
}

/* The sum, or the carry, of a cut's leaves with those of `inverted` inverted. */
static truth adder_function(uint32_t count, uint32_t inverted, bool is_carry) {
    truth bits[WIDEST_CUT] = {0};
    for (uint32_t at = 0; at < count; at++)
        bits[at] = truth_invert_if(truth_variable(at), inverted >> at & 1);
    return is_carry ? (bits[0] & bits[1]) | (bits[2] & (bits[0] | bits[1]))
                    : bits[0] ^ bits[1] ^ bits[2];
}

/* The cut's root or its inverse, whichever has that function; else NO_LITERAL. */
static literal as_signal(const cut *made, truth function) {
    return truth_normal(made->function) != truth_normal(function)
               ? NO_LITERAL
               : literal_of(made->root) | (made->function != function);
}

static found_adder adder_on(const cut *sum, uint32_t inverted, literal carry) {
    found_adder found = {.input_count = sum->count,
                         .sum = as_signal(sum, adder_function(sum->count, inverted, false)),
                         .carry = carry};
    for (uint32_t at = 0; at < sum->count; at++)
        found.inputs[at] = literal_of(sum->leaves[at]) | (inverted >> at & 1);
    return found;
}

/* A full adder with all its signals inverted is one too, so it is listed with the fewer inverters.
 */
static void pair_up(adder_list *found, cut_span alike) {
    uint32_t count = alike.items->count;
    EACH(sum, alike) {
        if (as_signal(&alike.items[sum], adder_function(count, 0, false)) == NO_LITERAL)
            continue;
        array_push(found, adder_on(&alike.items[sum], 0, NO_LITERAL));
        EACH(carry, alike)
            for (uint32_t inverted = 0; inverted < 1U << count; inverted++) {
                literal signal =
                    as_signal(&alike.items[carry], adder_function(count, inverted, true));
                if (signal != NO_LITERAL && (count < WIDEST_CUT || count_ones(inverted) < 2))
                    array_push(found, adder_on(&alike.items[sum], inverted, signal));
            }
    }
}

static int by_leaves(const void *left, const void *right) {
    int order = cut_leaf_order(left, right);
    return order ? order : COMPARE(((const cut *)left)->root, ((const cut *)right)->root);
}

static int by_sum(const void *left, const void *right) {
    const found_adder *one = left, *other = right;
    const uint32_t keys[][2] = {{literal_wire(one->sum), literal_wire(other->sum)},
                                {one->carry == NO_LITERAL, other->carry == NO_LITERAL},
                                {other->input_count, one->input_count},
                                {one->carry, other->carry},
                                {one->inputs[0], other->inputs[0]},
                                {one->inputs[1], other->inputs[1]},
                                {one->inputs[2], other->inputs[2]}};
    uint32_t at = 0;
    while (at + 1 < COUNT_OF(keys) && keys[at][0] == keys[at][1])
        at++;
    return COMPARE(keys[at][0], keys[at][1]);
}

adder_list adders_find(const egraph *graph) {
    cut_table table = enumerate_cuts(graph);
    cut_list *cuts = &table.fresh;
    adder_list found = {0};
    cuts->count = 0;
    EACH(at, table.all)
        if (table.all.items[at].count > 1 &&
            egraph_symbol(graph, table.all.items[at].root) != OP_NOT)
            array_push(cuts, table.all.items[at]);
    array_sort(cuts, by_leaves);
    for (uint32_t first = 0, end = 0; first < cuts->count; first = end) {
        while (end < cuts->count && !cut_leaf_order(&cuts->items[first], &cuts->items[end]))
            end++;
        pair_up(&found, (cut_span){&cuts->items[first], end - first});
    }
    array_sort(&found, by_sum);
    array_free(&table.all, &table.fresh);
    free(table.firsts);
    return found;
}
