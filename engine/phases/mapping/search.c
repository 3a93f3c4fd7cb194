#include "engine/phases/mapping/search.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/compare.h"
#include "engine/phases/mapping/anneal/cover.h"
#include "engine/phases/mapping/chain.h"
#include "engine/phases/mapping/starts.h"
#include "engine/rules/libraries.h"

/* Bits change places only in this first part of the cooling, because no move looks through them. */
#define SWAPPING_ENDS 0.3

/* Hot gates are larger than an adder cell that cold ones would beat, and would not come out of it
 * again. */
#define PACKING_BEGINS 0.75

enum { SIZING_MOVES = 1 << MOVE_RESIZE | 1 << MOVE_BUFFER | 1 << MOVE_SHIFT };

typedef struct {
    const round_context *round;
    const search_sources *sources;
    timing_setup setup;
    const cell_kit *kit;
    register_plan registers;
    step_plan plan;
    start_list starts;
    uint32_t allowed, steps;
    chain chains[CHAINS];
} search;

static void release_kit(void *kit) {
    kit_free(kit);
}

static const cell_kit *kit_of(memo *known, const options *settings, const timing_setup *setup,
                              failure *error) {
    bool is_for_area = settings->time_target == OPTION_MAX;
    memo_key key = {"kit", hash_mix((uintptr_t)setup->library,
                                    2 * (uint64_t)settings->wire_load + is_for_area)};
    cell_kit *kit = memo_find(known, key);
    if (kit)
        return kit;
    kit = kit_create(setup->library, setup->wire_load, is_for_area, error);
    return kit ? memo_keep(known, key, kit, release_kit) : NULL;
}

bool mapping_accepts(memo *known, const options *settings, const delay_model *model,
                     failure *error) {
    timing_setup setup;
    return timing_setup_of(known, settings, model, &setup, error) &&
           kit_of(known, settings, &setup, error);
}

static bool allows(const search *step, uint32_t rule_index) {
    return step->allowed >> rule_index & 1;
}

static bool shuns_adder_cells(const search *step) {
    return step->kit->is_for_area && !kit_has_small_adder(step->kit);
}

static void open_chain(search *step, uint32_t index) {
    const rule_context *now = &step->round->rules;
    chain *own = &step->chains[index];
    own->settings = now->settings;
    own->work = board_create(step->kit, &step->setup, &step->registers);
    own->work->random.state = hash_mix(step->steps + 1, (uint64_t)index << 32);
    own->aim = objective_of(now->settings);
    own->order = (anneal_order){step->plan.from,
                                step->plan.to,
                                step->plan.moves,
                                (step->allowed & ((1U << MOVE_RESIZE) - 1)) | SIZING_MOVES,
                                NULL,
                                now->view.cancel,
                                step->plan.heat};
    if (shuns_adder_cells(step) && step->plan.from < PACKING_BEGINS)
        own->order.allowed &= ~(1U << MOVE_PACK);
    own->keeps_best = step->plan.to >= 1 && step->plan.stage != STAGE_TRADE;
    if (step->plan.stage == STAGE_TRADE)
        own->aim.area_share = step->plan.area_share;
}

static void find_trees(search *step, chain *own) {
    trees_find(&own->trees, step->sources->terms, &own->basis);
    own->order.trees = own->trees.positions.count > 2 ? &own->trees.bits : NULL;
}

static void begin_at_start(search *step, uint32_t index, start chosen, bool may_swap) {
    chain *own = &step->chains[index];
    chosen.uses_adder_cells &= !shuns_adder_cells(step);
    bool is_own_tree =
        chosen.source == START_EARLIER && !chosen.earlier && step->sources->has_adders;
    bool is_wanted = chosen.source == START_SEED
                         ? allows(step, MOVE_MATCH)
                         : allows(step, RULE_CHOOSE_ARCHITECTURE) ||
                               (is_own_tree && allows(step, MOVE_SWAP_BITS));
    if (!is_wanted || !start_design(chosen, step->round, step->sources, &own->basis))
        return;
    open_chain(step, index);
    /* Opened cells are no terms of the e-graph. */
    own->is_fresh = chosen.source != START_SEED || step->round->seed->cells;
    if (may_swap && allows(step, MOVE_SWAP_BITS) && !chosen.uses_adder_cells &&
        own->aim.area_share < GREATEST_AREA_SHARE)
        find_trees(step, own);
    board_cover(own->work, &(cover_order){step->sources->terms, &own->basis.bits,
                                          step->round->rules.view.model, chosen.uses_adder_cells,
                                          own->order.trees ? own->trees.numbers.items : NULL});
}

static bool begin_at_netlist(search *step, uint32_t index, const mapped_netlist *held,
                             bool may_swap) {
    chain *own = &step->chains[index];
    open_chain(step, index);
    if (own->aim.target_ps > 0)
        own->aim.area_share = held->lineage.area_share;
    term_id *terms = mapped_terms(held, step->sources->terms);
    net_id *nets = board_import(own->work, held, terms);
    if (nets && may_swap && held->lineage.marks.count && allows(step, MOVE_SWAP_BITS)) {
        array_append(&own->basis.bits, held->lineage.basis);
        array_append(&own->basis.witnesses, held->lineage.witnesses);
        find_trees(step, own);
    }
    for (uint32_t i = 0; own->order.trees && i < held->lineage.marks.count; i++) {
        tree_mark mark = held->lineage.marks.items[i];
        uint32_t position = term_cone_position(&own->trees.cone, mark.term);
        if (position != NO_TERM && nets[mark.wire] != NO_ID &&
            is_gate_net(own->work, nets[mark.wire]))
            net_at(own->work, nets[mark.wire])->bit =
                (tree_bit){own->trees.numbers.items[position], mark.is_inverted};
    }
    bool imported = nets;
    free(nets);
    free(terms);
    if (!imported) {
        chain_free(own);
        *own = (chain){0};
    }
    return imported;
}

static void begin_chains(search *step, bool may_swap) {
    const mapped_netlist *held = step->round->held;
    bool swaps_now = step->plan.stage == STAGE_COOL ? step->plan.from < SWAPPING_ENDS
                                                    : step->plan.stage == STAGE_STARTS;
    for (uint32_t index = 0; index < CHAINS; index++) {
        uint32_t place = step->plan.index * CHAINS + index;
        start chosen = step->plan.stage == STAGE_STARTS && place < step->starts.count
                           ? step->starts.items[place]
                           : (start){START_SEED};
        if (chosen.source != START_SEED || !held ||
            !begin_at_netlist(step, index, held, may_swap && swaps_now))
            begin_at_start(step, index, chosen, may_swap);
    }
}

/* In the middle of a cooling the smooth delay tells more than the true one. */
static double smooth_cost(const chain *own, double area_share) {
    const board *work = own->work;
    return (1 - area_share) * log_of_two(GREATER(work->smooth_delay, 1e-9)) +
           area_share * log_of_two(GREATER(work->area, 1e-9)) + work->overloads;
}

static chain *better_chain(search *step) {
    chain *first = &step->chains[0], *second = &step->chains[1];
    if (!first->work || !second->work)
        return first->work ? first : second->work ? second : NULL;
    double share = (first->aim.area_share + second->aim.area_share) / 2;
    bool prefers_second =
        first->keeps_best
            ? start_prefer(first->settings, second->result.cells->figures, second->order.trees,
                           first->result.cells->figures, first->order.trees)
            : smooth_cost(second, share) < smooth_cost(first, share);
    return prefers_second ? second : first;
}

/* A tree's bit may have a reader that the search for trees took for the final adder. */
static bool swaps_are_harmless(const search *step, const mapped_netlist *cells) {
    const graph_view *view = &step->round->rules.view;
    word_list words = {0};
    failure ignored;
    mapped_words(cells, step->sources->terms, &words);
    bool is_right =
        words_match_specification(view->target, &words, false, view->cancel, &ignored) &&
        words_match_specification(view->target, &cells->lineage.basis, false, view->cancel,
                                  &ignored);
    array_free(&words);
    return is_right;
}

/* False if it has to be done again without swaps. */
static bool run_step(search *step, bool may_swap, findings *found) {
    const round_context *round = step->round;
    begin_chains(step, may_swap);
    chains_run(step->chains, CHAINS, round->rules.settings->threads != 1);
    chain *won = better_chain(step);
    bool has_swapped = won && chain_has_swapped(won);
    mapped_netlist *cells = won ? chain_take(won, step->sources->terms) : NULL;
    bool is_right = !has_swapped || swaps_are_harmless(step, cells);
    if (cells && is_right) {
        found->cells = mapped_share(cells);
        cells->lineage.parent =
            round->held && !cells->lineage.basis.count ? round->held->lineage.born : 0;
        cells->lineage.area_share = (float)won->aim.area_share;
        uint32_t place = step->plan.index * CHAINS + (uint32_t)(won - step->chains);
        if (won->is_fresh && (step->plan.stage != STAGE_STARTS || !place))
            found->sole_rule = MOVE_MATCH;
        else if (won->is_fresh && allows(step, RULE_CHOOSE_ARCHITECTURE) &&
                 !(has_swapped && place == 1))
            found->sole_rule = RULE_CHOOSE_ARCHITECTURE;
        else if (won->is_fresh || has_swapped)
            found->sole_rule = MOVE_SWAP_BITS;
        array_append(&found->origins, won->result.origins);
    }
    mapped_release(cells);
    for (uint32_t index = 0; index < CHAINS; index++) {
        chain_free(&step->chains[index]);
        step->chains[index] = (chain){0};
    }
    return is_right;
}

/* A rule that is applied by name does its own kind of step, wherever the schedule stands. */
static step_plan plan_by_name(const search *step, uint32_t start_steps) {
    const round_context *round = step->round;
    bool is_whole = allows(step, RULE_CHOOSE_ARCHITECTURE) || allows(step, MOVE_SWAP_BITS);
    uint32_t index = allows(step, MOVE_SWAP_BITS) ? 0 : step->steps % start_steps;
    if (!round->held || is_whole)
        return schedule_step(round->rules.settings, round->entry_gates, start_steps, index);
    return step->plan.stage == STAGE_COOL
               ? step->plan
               : schedule_step(round->rules.settings, round->entry_gates, start_steps, UINT32_MAX);
}

void *mapping_search(const round_context *round, const search_sources *sources, failure *error) {
    const options *settings = round->rules.settings;
    search step = {.round = round, .sources = sources};
    if (!timing_setup_of(round->rules.memo, settings, round->rules.view.model, &step.setup, error))
        return NULL;
    step.kit = kit_of(round->rules.memo, settings, &step.setup, error);
    if (!step.kit)
        return NULL;
    step.registers =
        register_plan_create(round->rules.view.target, &step.setup, step.kit->is_for_area);
    for (uint32_t index = 0; index < MAPPING_RULE_COUNT; index++)
        step.allowed |= (uint32_t)context_runs_rule(&round->rules, mapping_rule_table[index].name)
                        << index;
    uint32_t conditions = mapping_conditions(settings);
    bool goes_on = round->held && round->held->lineage.conditions == conditions;
    if (goes_on)
        step.steps =
            GREATER(round->held->lineage.steps,
                    round->iterations ? 0 : (uint32_t)((const mapping_state *)round->state)->steps);
    step.starts = starts_of(settings, sources);
    uint32_t start_steps = step.starts.count / CHAINS;
    step.plan = schedule_step(settings, round->entry_gates, start_steps, step.steps);
    if (sources->is_by_name)
        step.plan = plan_by_name(&step, start_steps);

    findings *found = allocate(1, sizeof *found);
    *found = (findings){.reason = round->held ? "this step has no start for it to try"
                                              : "match-cells has not yet put the design into cells",
                        .competes = goes_on && step.plan.stage == STAGE_STARTS,
                        .steps = step.steps + 1,
                        .allowed = step.allowed,
                        .sole_rule = NO_ID};
    if (step.allowed && !run_step(&step, true, found))
        run_step(&step, false, found);
    if (found->cells) {
        found->cells->lineage.steps = found->steps;
        found->cells->lineage.start_steps = start_steps;
        found->cells->lineage.conditions = conditions;
    }
    array_free(&step.starts);
    register_plan_free(&step.registers);
    return found;
}

void findings_free(void *found) {
    findings *gone = found;
    mapped_release(gone->cells);
    array_free(&gone->origins);
    free(gone);
}
