#include "engine/services/debugger/ingredients.h"

typedef struct {
    anchor_set *set;
    uint32_t time;
    term_cone built; /* the right side */
    term_cone known; /* the left side and the rows found so far */
} search;

static symbol label_of(const search *work, anchor_id pinned) {
    return term_symbol(work->set->terms, anchor_term(work->set, pinned));
}

/* How many cells of the right side a row would account for; -1 if it has one that is not there.
 * A carry may be missing, since the top column drops its own. */
static int32_t cells_brought(const search *work, node_id row) {
    term_cone cone = {0};
    term_cone_add(&cone, work->set->terms, anchor_term(work->set, row));
    int32_t count = 0;
    for (uint32_t at = 0; at < cone.order.count && count >= 0; at++) {
        term_id term = cone.order.items[at];
        symbol label = term_symbol(work->set->terms, term);
        if (!is_cell(label) || term_cone_position(&work->known, term) != NO_TERM)
            continue;
        if (term_cone_position(&work->built, term) != NO_TERM)
            count++;
        else if (label != OP_HA_CARRY && label != OP_FA_CARRY)
            count = -1;
    }
    term_cone_free(&cone);
    return count;
}

static node_id best_row(const search *work, anchor_id column) {
    const ledger *past = &work->set->past;
    node_id own = work->set->all.items[column].node, best = NO_ID;
    int32_t most = -1;
    for (node_id node = past->entries[own].first_member; node != NO_ID;
         node = past->entries[node].next_member) {
        if (past->image.nodes.items[node].label != OP_ROW ||
            ledger_joined(past, node, own) >= work->time)
            continue;
        int32_t count = cells_brought(work, node);
        if (count > most) {
            best = node;
            most = count;
        }
    }
    return best;
}

/* Whether it is a sum that the right side no longer has. */
static bool was_reduced(const search *work, anchor_id column) {
    symbol label = label_of(work, column);
    return (label == OP_SUM || label == OP_ADD) &&
           term_cone_position(&work->built, anchor_term(work->set, column)) == NO_TERM;
}

void ingredients_find(anchor_set *set, anchor_id left, anchor_id right, uint32_t time,
                      ingredient_list *out) {
    search work = {.set = set, .time = time};
    term_cone_add(&work.built, set->terms, anchor_term(set, right));
    term_cone_add(&work.known, set->terms, anchor_term(set, left));
    while (label_of(&work, left) == OP_TRUNC)
        left = anchor_operands(set, left).items[1];
    id_list columns = {0};
    if (label_of(&work, left) == OP_ROW || label_of(&work, left) == OP_ADD)
        array_append(&columns, anchor_operands(set, left));
    while (columns.count) {
        anchor_id column = array_pop(&columns);
        node_id row = was_reduced(&work, column) ? best_row(&work, column) : NO_ID;
        if (row == NO_ID || term_cone_position(&work.known, anchor_term(set, row)) != NO_TERM)
            continue;
        array_push(out, (ingredient){column, row});
        term_cone_add(&work.known, set->terms, anchor_term(set, row));
        array_append(&columns, anchor_operands(set, row));
    }
    array_free(&columns);
    term_cone_free(&work.known);
    term_cone_free(&work.built);
}
