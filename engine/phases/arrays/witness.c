#include "engine/phases/arrays/witness.h"

#include "engine/phases/arrays/forms.h"
#include "engine/phases/arrays/picks.h"
#include "engine/phases/arrays/plan.h"

/* The classes that are outputs, are truncated, or have bits picked from them. */
static id_list find_words(const graph_view *now) {
    id_list words = {0};
    array_append(&words, now->roots);
    id_span classes = egraph_classes(now->graph);
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(now->graph, classes.items[i]);
        EACH(j, nodes) {
            symbol label = egraph_symbol(now->graph, nodes.items[j]);
            if (label == OP_TRUNC)
                array_push(&words, classes.items[i]);
            if (label == OP_PICK)
                array_push(&words, egraph_children(now->graph, nodes.items[j]).items[1]);
        }
    }
    array_sort(&words, id_order);
    return words;
}

static uint32_t count_unused(const bit_heap *heap, const pick_cone *design_cone) {
    id_list classes = heap_classes(heap);
    uint32_t unused = 0;
    EACH(i, classes)
        unused += !pick_cone_holds(design_cone, classes.items[i]);
    array_free(&classes);
    return unused;
}

/* The form two bits high that the design uses most of, the newest of equals. Failing that, a row.
 */
static bit_heap adder_operands(const graph_view *now, const form_list *forms,
                               const pick_cone *design_cone) {
    bit_heap best = {0};
    uint64_t best_rank = UINT64_MAX;
    EACH(i, *forms) {
        bit_heap heap;
        if (!form_read(now, now->chosen->picks.items, forms->items[i], &heap))
            continue;
        uint64_t rank = (uint64_t)(heap_height(&heap) < 2) << 32 | count_unused(&heap, design_cone);
        if (heap_height(&heap) <= 2 && rank <= best_rank) {
            heap_free(&best);
            best = heap_copy(&heap);
            best_rank = rank;
        }
        heap_free(&heap);
    }
    return best;
}

static term_id heap_as_term(const graph_view *now, const bit_heap *heap, term_store *terms) {
    id_list classes = heap_classes(heap), bits = {0}, sums = {0};
    graph_terms(now->graph, now->chosen, SPAN_OF(classes), terms, &bits);
    for (uint32_t column = heap->columns.count; column-- > 0;) {
        term_id pair[2];
        for (uint32_t level = 2; level-- > 0;) {
            wire bit = heap_bit(heap, column, level);
            pair[level] =
                wire_is_constant(bit) ? term_constant(terms, wire_is_one(bit)) : array_pop(&bits);
        }
        array_push(&sums, term_make(terms, OP_SUM, (id_span){pair, 2}));
    }
    term_id row = term_make(terms, OP_ROW, SPAN_OF(sums));
    array_free(&classes, &bits, &sums);
    return term_make(terms, OP_TRUNC, SPAN(term_constant(terms, heap->columns.count), row));
}

static void witness_word(const graph_view *now, class_id owner, const pick_cone *design_cone,
                         term_store *terms, id_list *out) {
    form_list forms = word_forms(now->graph, owner);
    bool is_finished = false;
    EACH(i, forms)
        is_finished |= form_is_finished(now, now->chosen->picks.items, forms.items[i]);
    if (is_finished && forms.count > 1) {
        bit_heap rows = adder_operands(now, &forms, design_cone);
        array_push(out, heap_as_term(now, &rows, terms));
        heap_free(&rows);
    }
    array_free(&forms);
}

void arrays_witnesses(const graph_view *now, term_store *terms, id_list *out) {
    pick_cone design_cone = {0};
    EACH(i, now->roots)
        pick_cone_add(&design_cone, now->graph, now->chosen->picks.items, now->roots.items[i]);
    id_list words = find_words(now);
    EACH(i, words)
        if (!i || words.items[i] != words.items[i - 1])
            witness_word(now, words.items[i], &design_cone, terms, out);
    array_free(&words);
    pick_cone_free(&design_cone);
}

/* Tells which two rows a finished form adds up, and counts its gates. */
static uint64_t rows_under(const graph_view *now, const form_list *forms, node_id row,
                           uint32_t *gates) {
    pick_cone cone = {0};
    id_span bits = egraph_children(now->graph, row);
    EACH(i, bits)
        pick_cone_add(&cone, now->graph, now->chosen->picks.items, bits.items[i]);
    bit_heap rows = adder_operands(now, forms, &cone);
    uint64_t identity = heap_identity(&rows);
    *gates = cone.gates;
    heap_free(&rows);
    pick_cone_free(&cone);
    return identity;
}

static delay row_arrival(const graph_view *now, node_id row) {
    delay latest = 0;
    id_span bits = egraph_children(now->graph, row);
    EACH(i, bits)
        latest = GREATER(latest, now->chosen->picks.items[bits.items[i]].arrival);
    return latest;
}

static node_id rival_row(const graph_view *now, class_id owner, uint32_t rank) {
    const pick *chosen = &now->chosen->picks.items[owner];
    form_list forms = word_forms(now->graph, owner);
    uint64_t trees[RUNNERS_UP + 1] = {0};
    uint32_t gates, fewest = UINT32_MAX, known = 1;
    node_id found = NO_ID;
    trees[0] = rows_under(now, &forms, chosen->node, &gates);
    EACH(i, forms) {
        node_id row = forms.items[i].node;
        if (!form_is_finished(now, now->chosen->picks.items, forms.items[i]) ||
            row_arrival(now, row) > chosen->arrival)
            continue;
        uint64_t tree = rows_under(now, &forms, row, &gates);
        uint32_t place = 0;
        while (place < known && trees[place] != tree)
            place++;
        if (place == known && known < COUNT_OF(trees))
            trees[known++] = tree;
        if (place == rank && gates < fewest) {
            fewest = gates;
            found = row;
        }
    }
    array_free(&forms);
    return found;
}

bool arrays_pick_rival(const graph_view *now, uint32_t rank, pick *picks) {
    bool has_any = false;
    EACH(i, now->roots) {
        class_id root = now->roots.items[i];
        node_id row = egraph_symbol(now->graph, picks[root].node) == OP_ROW
                          ? rival_row(now, root, rank)
                          : NO_ID;
        has_any |= row != NO_ID;
        if (row != NO_ID)
            picks[root].node = row;
    }
    return has_any;
}
