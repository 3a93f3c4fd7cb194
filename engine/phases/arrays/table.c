#include "engine/phases/arrays/table.h"

#include "engine/phases/arrays/ripple.h"
#include "engine/phases/arrays/site.h"

static symbol picked_symbol(const rule_context *now, class_id owner) {
    return egraph_symbol(now->view.graph, now->view.chosen->picks.items[owner].node);
}

static bool is_sum_of_bits(const rule_context *now, node_id node) {
    id_span children = egraph_children(now->view.graph, node);
    bool is_one = egraph_symbol(now->view.graph, node) == OP_SUM;
    EACH(i, children)
        is_one = is_one && !is_arithmetic(picked_symbol(now, children.items[i])) &&
                 analysis_is_bit(now->view.facts, children.items[i]);
    return is_one;
}

/* Whether a row's columns are all bits, sums of bits, or rows, which `row-of-rows` sees to. */
static bool has_plain_columns(const rule_context *now, node_id row) {
    id_span columns = egraph_children(now->view.graph, row);
    EACH(i, columns) {
        node_id column = now->view.chosen->picks.items[columns.items[i]].node;
        symbol label = egraph_symbol(now->view.graph, column);
        bool is_bit = !is_arithmetic(label) && analysis_is_bit(now->view.facts, columns.items[i]);
        if (!is_bit && label != OP_ROW && !is_sum_of_bits(now, column))
            return false;
    }
    return true;
}

void search_sum_of_rows(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    EACH(i, *sites) {
        const array_site *site = &sites->items[i];
        if (egraph_symbol(now->view.graph, site->array) == OP_ROW
                ? has_plain_columns(now, site->array)
                : is_sum_of_bits(now, site->array))
            continue;
        value_range range =
            analysis_range(now->view.facts, egraph_find(now->view.graph, site->array));
        if (range_width(range) <= site->heap.columns.count && !heap_can_overflow(&site->heap))
            propose(offers, site->array, heap_draft_columns(&site->heap, offers));
        else
            site_propose(site, &site->heap, offers);
    }
}

static void add_nodes(id_list *found, const egraph *graph, id_span classes, symbol label) {
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(graph, classes.items[i]);
        EACH(j, nodes)
            if (egraph_symbol(graph, nodes.items[j]) == label)
                array_push(found, nodes.items[j]);
    }
}

/* Single adders are worth watching beside a plan only in a small array; in a large one they never
 * win. */
static bool has_large_plan(const array_details *details) {
    enum { SMALL_ARRAY_BITS = 40 };
    bool is_large = false;
    EACH(i, details->sites)
        is_large |= heap_bit_count(&details->sites.items[i].heap) > SMALL_ARRAY_BITS ||
                    heap_bit_count(&details->sites.items[i].origin) > SMALL_ARRAY_BITS;
    return is_large && details->order == FOLLOW_PLANS;
}

/* The nodes with a label at which the rules on columns match. A plan needs none of them. */
static id_list nodes_in_scope(const rule_context *now, symbol label) {
    id_list found = {0};
    const array_details *details = array_details_of(&now->view);
    if (egraph_node_count(now->view.graph) < SMALL_GRAPH_NODES &&
        (now->is_by_name || !has_large_plan(details))) {
        add_nodes(&found, now->view.graph, egraph_classes(now->view.graph), label);
        return found;
    }
    for (uint32_t i = 0; details->order != FOLLOW_PLANS && i < details->sites.count; i++) {
        node_id array = details->sites.items[i].array;
        class_id whole = egraph_find(now->view.graph, array);
        bool is_row = egraph_symbol(now->view.graph, array) == OP_ROW;
        add_nodes(&found, now->view.graph,
                  is_row ? egraph_children(now->view.graph, array) : SPAN(whole), label);
    }
    for (uint32_t i = 0; label == OP_ADD && i < found.count; i++) {
        id_span operands = egraph_children(now->view.graph, found.items[i]);
        EACH(j, operands)
            if (picked_symbol(now, operands.items[j]) == OP_ADD)
                array_push(&found, now->view.chosen->picks.items[operands.items[j]].node);
    }
    return found;
}

/* Chains the first three bits, the earliest innermost, and adds the others as a sum. */
static part_id draft_chain(proposals *offers, const wire_list *bits) {
    part_id chain = bits->items[0].part;
    id_list rest = {0};
    for (uint32_t i = 1; i < bits->count; i++) {
        if (i < 3)
            chain = proposal_draft(offers, OP_ADD, SPAN(chain, bits->items[i].part));
        else
            array_push(&rest, bits->items[i].part);
    }
    if (rest.count)
        chain = proposal_draft(offers, OP_ADD, SPAN(chain, draft_gathered(offers, OP_SUM, &rest)));
    array_free(&rest);
    return chain;
}

/* Brings two equal bits to the front, for `add-same`. False if there are none. */
static bool lead_with_twins(wire_list *bits) {
    EACH(second, *bits)
        for (uint32_t first = 0; first < second; first++) {
            wire twin = bits->items[first];
            if (twin.part != bits->items[second].part)
                continue;
            bits->items[first] = bits->items[0];
            bits->items[second] = bits->items[1];
            bits->items[0] = bits->items[1] = twin;
            return true;
        }
    return false;
}

static void offer_chains(const rule_context *now, node_id sum, proposals *offers) {
    id_span children = egraph_children(now->view.graph, sum);
    wire_list bits = {0};
    EACH(i, children)
        array_push(&bits, (wire){children.items[i],
                                 now->view.chosen->picks.items[children.items[i]].arrival});
    wires_sort(&bits);
    propose(offers, sum, draft_chain(offers, &bits));
    if (lead_with_twins(&bits))
        propose(offers, sum, draft_chain(offers, &bits));
    array_free(&bits);
}

void search_sum_of_bits(const rule_context *now, proposals *offers) {
    id_list sums = nodes_in_scope(now, OP_SUM);
    const array_details *details = array_details_of(&now->view);
    if (!sums.count && details->order == FOLLOW_PLANS && details->sites.count)
        proposal_reject(
            offers, details->sites.items[0].array,
            "an array this large is left to whole stages; 'set ruleset paper' goes by columns");
    for (uint32_t i = 0; i < sums.count && !proposals_closed(offers); i++) {
        if (!is_sum_of_bits(now, sums.items[i]))
            proposal_reject(offers, sums.items[i], "not all of its operands are bits");
        else if (egraph_children(now->view.graph, sums.items[i]).count > 1)
            offer_chains(now, sums.items[i], offers);
    }
    array_free(&sums);
}

static void offer_added_rows(const rule_context *now, node_id addition, class_id addend,
                             class_id other, proposals *offers) {
    id_list rows = {0}, columns = {0};
    add_nodes(&rows, now->view.graph, SPAN(other), OP_ROW);
    EACH(i, rows) {
        columns.count = 0;
        array_append(&columns, egraph_children(now->view.graph, rows.items[i]));
        if (!columns.count)
            continue;
        part_id lowest = proposal_draft(offers, OP_ADD, SPAN(addend, array_last(&columns)));
        array_last(&columns) = lowest;
        propose(offers, addition, proposal_draft(offers, OP_ROW, SPAN_OF(columns)));
    }
    array_free(&rows, &columns);
}

void search_row_add(const rule_context *now, proposals *offers) {
    id_list additions = nodes_in_scope(now, OP_ADD);
    for (uint32_t i = 0; i < additions.count && !proposals_closed(offers); i++) {
        const uint32_t *operands = egraph_children(now->view.graph, additions.items[i]).items;
        offer_added_rows(now, additions.items[i], operands[0], operands[1], offers);
        offer_added_rows(now, additions.items[i], operands[1], operands[0], offers);
    }
    array_free(&additions);
}

/* A row whose columns are each read as a small heap of their own. */
typedef struct {
    const rule_context *now;
    const array_site *site;
    ARRAY(bit_heap) columns; /* the least significant first */
    bool changed;
} nested_row;

static bit_heap join_columns(const nested_row *row) {
    bit_heap whole = heap_create(row->site->heap.columns.count);
    EACH(place, row->columns)
        heap_add_heap(&whole, &row->columns.items[place], place);
    return whole;
}

static ripple_estimate estimate_row(const nested_row *row) {
    if (array_details_of(&row->now->view)->order == FOLLOW_PROGRESS)
        return (ripple_estimate){0};
    bit_heap whole = join_columns(row);
    ripple_estimate estimate = ripple_finish(&whole, row->now->view.model, NULL);
    heap_free(&whole);
    return estimate;
}

/* Takes a row that the column is equal to, if the whole is then faster, or as fast and further on.
 */
static void try_row(nested_row *row, uint32_t place, node_id option, ripple_estimate *best) {
    const rule_context *now = row->now;
    bit_heap *column = &row->columns.items[place], before = *column;
    *column = heap_create(before.columns.count);
    bool taken = heap_add_node(column, &now->view, now->view.chosen->picks.items, option, 0);
    if (taken) {
        ripple_estimate estimate = estimate_row(row);
        int order = ripple_compare(estimate, *best);
        taken = (order ? order : heap_compare_progress(column, &before)) < 0;
        *best = taken ? estimate : *best;
    }
    heap_free(taken ? &before : column);
    *column = taken ? *column : before;
    row->changed |= taken;
}

/* The forms of a column that have an adder in them: rows, and sums that have a row as an operand.
 */
static void add_reduced_forms(id_list *found, const rule_context *now, class_id column) {
    id_span nodes = egraph_class_nodes(now->view.graph, column);
    EACH(i, nodes) {
        symbol label = egraph_symbol(now->view.graph, nodes.items[i]);
        id_span operands = egraph_children(now->view.graph, nodes.items[i]);
        bool has_row = label == OP_ROW;
        for (uint32_t j = 0; (label == OP_SUM || label == OP_ADD) && j < operands.count; j++)
            has_row |= picked_symbol(now, operands.items[j]) == OP_ROW;
        if (has_row)
            array_push(found, nodes.items[i]);
    }
}

static void offer_lifted_carries(const rule_context *now, const array_site *site,
                                 proposals *offers) {
    id_span children = egraph_children(now->view.graph, site->array);
    nested_row row = {now, site, {0}, false};
    for (uint32_t place = 0; place < LESSER(children.count, site->heap.columns.count); place++) {
        class_id column = children.items[children.count - 1 - place];
        array_push(&row.columns, heap_create(site->heap.columns.count - place));
        heap_add_class(&array_last(&row.columns), &now->view, now->view.chosen->picks.items, column,
                       0);
        row.changed |= picked_symbol(now, column) == OP_ROW;
    }
    id_list rows = {0};
    ripple_estimate best = estimate_row(&row);
    EACH(place, row.columns) {
        uint32_t first = rows.count;
        add_reduced_forms(&rows, now, children.items[children.count - 1 - place]);
        for (uint32_t i = first; i < rows.count; i++)
            try_row(&row, place, rows.items[i], &best);
    }
    bit_heap whole = join_columns(&row);
    if (row.changed)
        site_propose(site, &whole, offers);
    else if (rows.count)
        proposal_reject(offers, site->array, "the rows in its columns would make it slower");
    heap_free(&whole);
    EACH(place, row.columns)
        heap_free(&row.columns.items[place]);
    array_free(&row.columns, &rows);
}

void search_row_of_rows(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    for (uint32_t i = 0; i < sites->count && !proposals_closed(offers); i++)
        if (egraph_symbol(now->view.graph, sites->items[i].array) == OP_ROW)
            offer_lifted_carries(now, &sites->items[i], offers);
}
