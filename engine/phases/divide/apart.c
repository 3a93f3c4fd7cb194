/* The search that optimises the next parts, and the rules that bring what it found into the graph.
 */
#include "engine/phases/divide/apart.h"

#include "engine/phases/divide/divide.h"
#include "engine/phases/divide/findings.h"
#include "engine/phases/parts/assembly.h"

/* An iteration takes shapes until they come to this many textbook gates, or to this share of all.
 */
enum { GATES_PER_ITERATION = 1000, ITERATIONS_PER_LEVEL = 24 };

/* NO_ID if every part has its result. */
static uint32_t next_level(const timetable *table, uint32_t *budget) {
    uint32_t level = NO_ID, all_gates = 0;
    EACH(index, table->items) {
        const part_times *times = &table->items.items[index];
        all_gates += times->twin == index ? times->before.gates : 0;
        if (!times->result)
            level = LESSER(level, table->parts->items.items[index].level);
    }
    *budget = GREATER(all_gates / ITERATIONS_PER_LEVEL, (uint32_t)GATES_PER_ITERATION);
    return level;
}

static const derivation *optimise_part(const rule_context *now, const timetable *table,
                                       uint32_t index) {
    options settings;
    design *shape = part_as_timed(now, table, index, &settings);
    return derive_once(now, table->parts->items.items[index].shape, shape, &settings);
}

static void optimise_level(const rule_context *now, timetable *table, uint32_t level,
                           uint32_t budget, term_store *terms, apart_findings *found) {
    bool *fresh = allocate(table->items.count, sizeof *fresh);
    uint32_t spent = 0;
    bool has_any = false;
    EACH(index, table->items) {
        const design_part *part = &table->parts->items.items[index];
        part_times *times = &table->items.items[index];
        if (times->result || part->level != level || cancelled(now->view.cancel))
            continue;
        if (fresh[times->twin]) {
            times->result = table->items.items[times->twin].result;
        } else if (spent < budget) {
            times->result = optimise_part(now, table, index);
            spent += times->result ? times->before.gates : 0;
        }
        has_any |= fresh[index] = times->result;
        if (fresh[index])
            array_push(&found->lemmas,
                       lemma_pack(terms, part->word, SPAN_OF(part->leaves), times->result));
    }
    if (has_any)
        assemble(&found->made, table, fresh, &now->view.target->outputs, terms);
    else
        found->sums_wait = "the enabled rules do not bring the next sums down to gates";
    free(fresh);
}

/* Fewer gates or an earlier output, and neither more gates nor a later one. */
static bool is_better(const derivation *logic, uint32_t most_gates) {
    const surroundings *outside = &logic->shape->outside;
    uint32_t gates;
    delay_list times = derivation_times(logic, &outside->arrivals, &gates);
    bool loses = gates > most_gates, gains = gates < most_gates;
    EACH(bit, times) {
        loses |= times.items[bit] > outside->deadlines.items[bit];
        gains |= times.items[bit] < outside->deadlines.items[bit];
    }
    array_free(&times);
    return gains && !loses;
}

static void optimise_control(const rule_context *now, timetable *table, term_store *terms,
                             apart_findings *found) {
    const control_logic *control = &table->parts->control;
    options settings;
    design *logic = control_as_timed(now, table, &settings);
    table->control = derive_once(now, UINT64_MAX, logic, &settings);
    if (!table->control || !is_better(table->control, control->gates) ||
        !assemble(&found->made, table, NULL, &now->view.target->outputs, terms)) {
        table->control = control->as_it_came;
        found->control_waits = "no better form was found that is neither deeper nor larger";
    }
    array_push(&found->lemmas, lemma_pack(terms, term_constant(terms, 0), SPAN_OF(control->inputs),
                                          table->control));
}

void *apart_search(const round_context *round, const search_sources *sources, failure *error) {
    (void)error;
    const rule_context *now = sources->rules;
    apart_findings *found = allocate(1, sizeof *found);
    if (!prepass_does(now, JOB_APART)) {
        found->sums_wait = found->control_waits =
            "this design is optimised as one; see the option apart";
        return found;
    }
    timetable table = timetable_of(now);
    if (table.control_is_done || !table.parts->control.gates)
        found->control_waits = "no control logic is left to optimise";
    else if (context_runs_rule(&round->rules, RULE_OPTIMISE_CONTROL))
        optimise_control(now, &table, sources->terms, found);
    uint32_t budget, level = next_level(&table, &budget);
    /* If the control logic stays, the sums go on at once: an idle iteration would end the phase. */
    if (found->made.words.count)
        found->sums_wait = "the control logic comes first, as it says when operands arrive";
    else if (level == NO_ID)
        found->sums_wait = "every sum has its gates already";
    else if (context_runs_rule(&round->rules, RULE_OPTIMISE_SUM))
        optimise_level(now, &table, level, budget, sources->terms, found);
    timetable_free(&table);
    return found;
}

void apart_findings_free(void *findings) {
    apart_findings *found = findings;
    assembly_free(&found->made);
    array_free(&found->lemmas);
    free(found);
}

static void offer(const rule_context *now, proposals *offers, const replacement_list *changes,
                  const char *obstacle) {
    const term_store *terms = &now->view.target->terms;
    if (obstacle)
        proposal_reject(offers, array_last(&now->view.roots), obstacle);
    term_cone originals = {0}, made = {0};
    for (uint32_t i = 0; i < changes->count; i++) {
        term_cone_add(&originals, terms, changes->items[i].original);
        term_cone_add(&made, terms, changes->items[i].made);
    }
    node_id *nodes = graph_find_cone(now->view.graph, terms, &originals);
    part_id *drafts = draft_cone(offers, terms, &made, NULL);
    for (uint32_t i = 0; i < changes->count; i++) {
        node_id node = nodes[term_cone_position(&originals, changes->items[i].original)];
        if (node != NO_ID &&
            !propose(offers, node, drafts[term_cone_position(&made, changes->items[i].made)]))
            break;
    }
    free(nodes);
    free(drafts);
    term_cone_free(&originals);
    term_cone_free(&made);
}

/* In a later phase the findings are that phase's. */
static const apart_findings *findings_of(const rule_context *now) {
    static const apart_findings none = {.sums_wait = "the pre-pass is over",
                                        .control_waits = "the pre-pass is over"};
    return now->findings && now->view.chosen && now->view.chosen->maker == &divide_policy
               ? now->findings
               : &none;
}

void search_sums_apart(const rule_context *now, proposals *offers) {
    offer(now, offers, &findings_of(now)->made.sums, findings_of(now)->sums_wait);
}

void search_control_apart(const rule_context *now, proposals *offers) {
    offer(now, offers, &findings_of(now)->made.control, findings_of(now)->control_waits);
}
