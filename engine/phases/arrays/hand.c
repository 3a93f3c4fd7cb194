#include "engine/phases/arrays/hand.h"

#include "engine/phases/arrays/forms.h"
#include "engine/phases/arrays/site.h"
#include "engine/rules/rulebook.h"

static const cell_type *type_of(const rule_context *now, const pinned_cell *placed) {
    return now->rules->items[placed->compressor]->cell;
}

/* False if the graph lacks one. Arrivals play no part in what a cell drafts. */
static bool find_inputs(const rule_context *now, const pinned_cell *placed, wire *inputs) {
    const term_store *terms = &now->view.target->terms;
    for (uint32_t i = 0; i < type_of(now, placed)->input_count; i++) {
        term_id bit = placed->inputs[i];
        inputs[i] = term_symbol(terms, bit) == SYMBOL_ONE
                        ? WIRE_ONE
                        : (wire){graph_find_term(now->view.graph, terms, bit), 0};
        if (inputs[i].part == NO_ID)
            return false;
    }
    return true;
}

id_list pinned_outputs(const rule_context *now, uint32_t round) {
    id_list classes = {0};
    wire_builder builder = {proposals_create(now->view.graph), now->view.model, 0};
    EACH(at, *now->pins) {
        const pinned_cell *placed = &now->pins->items[at];
        wire inputs[CELL_INPUTS] = {0}, outputs[CELL_OUTPUTS] = {0};
        if (placed->round != round || !find_inputs(now, placed, inputs))
            continue;
        wire_cell(&builder, type_of(now, placed), inputs, outputs);
        for (uint32_t i = 0; i < type_of(now, placed)->output_count; i++)
            if (!part_is_draft(outputs[i].part))
                array_push(&classes, outputs[i].part);
    }
    proposals_destroy(builder.offers);
    return classes;
}

uint32_t pins_kept(pick_cone *cone, const egraph *graph, const pick *picks, const bit_heap *heap,
                   id_span pinned) {
    pick_cone_clear(cone);
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column])
            if (!wire_is_one(heap->columns.items[column].items[i]))
                pick_cone_add(cone, graph, picks, heap->columns.items[column].items[i].part);
    uint32_t kept = 0;
    EACH(i, pinned)
        kept += pick_cone_holds(cone, pinned.items[i]);
    return kept;
}

/* Takes the bits out of a column if it has them all. */
static bool take_bits(wire_list *column, const wire *bits, uint32_t count) {
    wire_list left = *column;
    array_unshare(&left);
    uint32_t taken = 0;
    for (uint32_t at = 0; taken < count && at < left.count; at++)
        if (left.items[at].part == bits[taken].part) {
            memmove(&left.items[at], &left.items[at + 1], (--left.count - at) * sizeof *bits);
            taken++;
            at = UINT32_MAX;
        }
    wire_list *dropped = taken == count ? column : &left;
    array_free(dropped);
    if (taken == count)
        *column = left;
    return taken == count;
}

static bool offer_placed(const rule_context *now, const array_site *site, bit_heap *heap,
                         const wire *inputs, proposals *offers) {
    const cell_type *type = type_of(now, now->placing);
    EACH(column, heap->columns) {
        if ((now->placing->column != NO_ID && column != now->placing->column) ||
            !take_bits(&heap->columns.items[column], inputs, type->input_count))
            continue;
        wire outputs[CELL_OUTPUTS] = {0};
        wire_cell(&(wire_builder){offers, now->view.model, 0}, type, inputs, outputs);
        for (uint32_t i = 0; i < type->output_count; i++)
            heap_add(heap, column + type->outputs[i].column, outputs[i]);
        site_propose(site, heap, offers);
        return true;
    }
    return false;
}

/* Such as the AND array, when Booth's is the chosen one. */
static bool offer_in_other_form(const rule_context *now, const array_site *site, const wire *inputs,
                                proposals *offers) {
    const graph_view *view = &now->view;
    const pick *picks = view->chosen->picks.items;
    id_span pinned = SPAN_OF(array_details_of(view)->pinned);
    pick_cone cone = {0};
    uint32_t kept = pins_kept(&cone, view->graph, picks, &site->heap, pinned);
    form_list forms = word_forms(view->graph, egraph_find(view->graph, site->node));
    bool is_offered = false;
    for (uint32_t i = forms.count; i-- > 0 && !is_offered && !site->stage;) {
        bit_heap heap;
        if (!form_read(view, picks, forms.items[i], &heap))
            continue;
        is_offered = egraph_symbol(view->graph, forms.items[i].array) != OP_ROW &&
                     pins_kept(&cone, view->graph, picks, &heap, pinned) == kept &&
                     offer_placed(now, site, &heap, inputs, offers);
        heap_free(&heap);
    }
    pick_cone_free(&cone);
    array_free(&forms);
    return is_offered;
}

void search_by_hand(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    wire inputs[CELL_INPUTS] = {0};
    bool is_over = !find_inputs(now, now->placing, inputs);
    for (uint32_t i = 0; i < sites->count && !is_over; i++) {
        bit_heap heap = heap_copy(&sites->items[i].heap);
        is_over = offer_placed(now, &sites->items[i], &heap, inputs, offers);
        heap_free(&heap);
    }
    for (uint32_t i = 0; i < sites->count && !is_over; i++)
        is_over = offer_in_other_form(now, &sites->items[i], inputs, offers);
}
