#include "engine/phases/mapping/chain.h"

#include <pthread.h>

static void state_free(board_state *gone) {
    mapped_release(gone->cells);
    gone->cells = NULL;
    array_free(&gone->origins, &gone->bits, &gone->places);
}

static void keep_state(chain *own) {
    const board *work = own->work;
    board_state *kept = &own->result;
    state_free(kept);
    kept->cells = board_export(work, &kept->origins);
    array_resize(&kept->bits, FIRST_INPUT_WIRE);
    EACH(i, work->order)
        array_push(&kept->bits, net_at(work, work->order.items[i])->bit);
    array_append(&kept->places, own->trees.bits.places);
}

static void consider(const board *work, double progress, void *context) {
    chain *own = context;
    /* A start may be the smallest design already. */
    double first_kept = own->aim.area_share < GREATEST_AREA_SHARE || progress > 0 ? 0.9 : 0;
    mapped_figures now = {work->delay, (float)work->area, 0, work->overloads};
    if (progress >= first_kept &&
        (!own->result.cells || figures_prefer(own->settings, now, own->result.cells->figures)))
        keep_state(own);
}

static void run_chain(void *context) {
    chain *own = context;
    if (!own->work)
        return;
    anneal(own->work, &own->aim, &own->order, own->keeps_best ? consider : NULL, own);
    if (!own->result.cells)
        keep_state(own);
}

static void *run_guarded(void *context) {
    chain *own = context;
    own->ran = memory_guard(run_chain, own);
    return NULL;
}

void chains_run(chain *chains, uint32_t count, bool in_parallel) {
    assert(count == 2);
    pthread_t helper;
    bool is_helped = in_parallel && pthread_create(&helper, NULL, run_guarded, &chains[1]) == 0;
    run_guarded(&chains[0]);
    if (is_helped)
        pthread_join(helper, NULL);
    else
        run_guarded(&chains[1]);
    if (!chains[0].ran || !chains[1].ran)
        memory_exhausted();
}

void chain_free(chain *done) {
    board_free(done->work);
    earlier_design_free(&done->basis);
    trees_free(&done->trees);
    state_free(&done->result);
}

bool chain_has_swapped(const chain *done) {
    EACH(number, done->result.places)
        if (done->result.places.items[number] != number)
            return true;
    return false;
}

mapped_netlist *chain_take(chain *done, term_store *terms) {
    mapped_netlist *cells = done->result.cells;
    mapped_lineage *lineage = &cells->lineage;
    done->result.cells = NULL;
    if (!done->order.trees) {
        if (done->is_fresh) {
            array_append(&lineage->basis, done->basis.bits);
            array_append(&lineage->witnesses, done->basis.witnesses);
        }
        return cells;
    }
    id_list renamed = {0};
    earlier_design basis =
        trees_rebuild(&done->trees, SPAN_OF(done->result.places), terms, &renamed);
    lineage->basis = basis.bits;
    lineage->witnesses = basis.witnesses;
    EACH(wire, done->result.bits) {
        tree_bit bit = done->result.bits.items[wire];
        if (bit.number)
            array_push(&lineage->marks,
                       (tree_mark){wire, renamed.items[bit.number], bit.is_inverted});
    }
    array_free(&renamed);
    return cells;
}
