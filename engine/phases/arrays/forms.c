#include "engine/phases/arrays/forms.h"

#include "engine/phases/arrays/picks.h"

static int by_age(const void *left, const void *right) {
    const word_form *a = left, *b = right;
    return a->array != b->array ? COMPARE(a->array, b->array) : COMPARE(a->node, b->node);
}

form_list word_forms(const egraph *graph, class_id owner) {
    form_list forms = {0};
    id_span nodes = egraph_class_nodes(graph, owner);
    EACH(i, nodes) {
        node_id node = nodes.items[i];
        if (egraph_symbol(graph, node) != OP_TRUNC) {
            array_push(&forms, (word_form){node, node});
            continue;
        }
        class_id operand = egraph_children(graph, node).items[1];
        id_span arrays = operand == owner ? EMPTY_SPAN : egraph_class_nodes(graph, operand);
        EACH(j, arrays)
            array_push(&forms, (word_form){node, arrays.items[j]});
    }
    array_sort(&forms, by_age);
    return forms;
}

static bool has_only_finished_bits(const bit_heap *heap, const pick *picks) {
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column]) {
            wire bit = heap->columns.items[column].items[i];
            if (!wire_is_one(bit) && picks[bit.part].unfinished)
                return false;
        }
    return true;
}

bool form_read(const graph_view *now, const pick *picks, word_form form, bit_heap *heap) {
    value_range range = analysis_range(now->facts, egraph_find(now->graph, form.node));
    *heap = heap_create(range_width(range));
    if (!heap_add_node(heap, now, picks, form.array, 0) || !has_only_finished_bits(heap, picks)) {
        heap_free(heap);
        return false;
    }
    heap_sort(heap);
    return true;
}

bool form_is_finished(const graph_view *now, const pick *picks, word_form form) {
    return picks_finish_node(now, picks, form.node);
}
