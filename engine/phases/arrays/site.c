#include "engine/phases/arrays/site.h"

void site_free(array_site *site) {
    heap_free(&site->heap);
    heap_free(&site->origin);
    EACH(i, site->rivals)
        heap_free(&site->rivals.items[i]);
    array_free(&site->rivals);
}

static void free_sites(site_list *sites) {
    EACH(i, *sites)
        site_free(&sites->items[i]);
    array_free(sites);
}

void array_details_free(void *details) {
    array_details *kept = details;
    free_sites(&kept->sites);
    free_sites(&kept->loose_rows);
    array_free(&kept->pinned);
    free(kept);
}

const array_details *array_details_of(const graph_view *now) {
    static const array_details none = {0};
    const array_details *details = view_details(now, &arrays_policy);
    return details ? details : &none;
}

const site_list *array_sites(const graph_view *now) {
    return &array_details_of(now)->sites;
}

bool site_propose(const array_site *site, const bit_heap *heap, proposals *offers) {
    assert(heap->columns.count == site->heap.columns.count);
    part_id total = heap_draft_columns(heap, offers);
    if (heap_can_overflow(heap)) {
        part_id width = draft_constant(offers, heap->columns.count);
        total = proposal_draft(offers, OP_TRUNC, SPAN(width, total));
    }
    return propose(offers, site->node, total);
}
