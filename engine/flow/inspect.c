#include "engine/flow/inspect.h"

#include "engine/flow/stepper.h"
#include "engine/rules/libraries.h"
#include "engine/rules/smallest.h"

design *exploration_design(const exploration *run) {
    return run->target;
}

const design_source *exploration_source(const exploration *run) {
    return &run->source;
}

const options *exploration_options(const exploration *run) {
    return &run->settings;
}

const delay_model *exploration_model(const exploration *run) {
    return &run->model;
}

const rulebook *exploration_rules(const exploration *run) {
    return &run->rules;
}

cancel_flag exploration_cancel(const exploration *run) {
    return run->cancel;
}

bool exploration_is_plain(const exploration *run) {
    return run->settings.plain;
}

bool exploration_is_foreign(const exploration *run) {
    return run->settings.plain && (run->target->is_foreign || rulebook_has_unchecked(&run->rules));
}

uint32_t exploration_length(const exploration *run) {
    return run->history.count;
}

uint32_t exploration_present(const exploration *run) {
    return run->present;
}

const moment *exploration_moment(const exploration *run, uint32_t iteration) {
    assert(iteration < run->history.count);
    return run->history.items[iteration];
}

const moment *exploration_now(const exploration *run) {
    return exploration_moment(run, run->present);
}

graph_view exploration_shown(const exploration *run) {
    const moment *now = exploration_now(run);
    graph_view view = exploration_view(run, now);
    if (!view.facts && !now->state->with_best.picks.count)
        now->state->with_best = smallest_terms(view.graph);
    view.chosen = graph_state_picks(now->state);
    return view;
}

static rule_tally tally_at(const moment *at, rule_id id) {
    return id < at->tallies.count ? at->tallies.items[id] : (rule_tally){0};
}

rule_tally exploration_last_tally(const exploration *run, rule_id id) {
    return tally_at(exploration_now(run), id);
}

rule_tally exploration_total_tally(const exploration *run, rule_id id) {
    rule_tally total = {0};
    for (uint32_t iteration = 0; iteration <= run->present; iteration++) {
        rule_tally one = tally_at(run->history.items[iteration], id);
        total.matches += one.matches;
        total.rejected += one.rejected;
        total.no_ops += one.no_ops;
        total.fired += one.fired;
        total.added += one.added;
        total.merges += one.merges;
        total.bans += one.bans;
    }
    return total;
}

depth_profile exploration_depths(const exploration *run, const solution *found) {
    assert(found->words.count);
    term_store *terms = &run->target->terms;
    word_list bits = {0};
    words_split(terms, &found->words, &bits);
    term_cone cone = {0};
    EACH(i, bits)
        if (bits.items[i].term != NO_TERM)
            term_cone_add(&cone, terms, bits.items[i].term);
    delay *delays =
        term_cone_delays(&cone, terms, &(delay_model){GATE_DELAY, run->model.arrivals, false});
    depth_profile profile = {0};
    EACH(i, bits) {
        term_id bit = bits.items[i].term;
        delay settles =
            bit == NO_TERM ? found->delays.items[i] : delays[term_cone_position(&cone, bit)];
        array_push(&profile.depths, (uint32_t)((settles + GATE_DELAY / 2) / GATE_DELAY));
        array_push(&profile.is_estimate, bit == NO_TERM);
        profile.depth = GREATER(profile.depth, array_last(&profile.depths));
    }
    free(delays);
    term_cone_free(&cone);
    array_free(&bits);
    return profile;
}

void depth_profile_free(depth_profile *profile) {
    array_free(&profile->depths, &profile->is_estimate);
}

term_id exploration_written_word(const exploration *run, uint32_t index) {
    const term_store *terms = &run->target->terms;
    word whole = run->target->outputs.items[index];
    if (run->target->is_foreign || term_symbol(terms, whole.term) != OP_TRUNC)
        return whole.term;
    term_id inner = term_children(terms, whole.term).items[1];
    term_cone cone = {0};
    term_cone_add(&cone, terms, inner);
    value_range *ranges = term_cone_ranges(&cone, terms);
    bool is_idle = range_width(ranges[term_cone_position(&cone, inner)]) <= whole.width;
    free(ranges);
    term_cone_free(&cone);
    return is_idle ? inner : whole.term;
}

class_id exploration_word_class(const exploration *run, uint32_t index) {
    const graph_state *state = exploration_now(run)->state;
    class_id written = run->settings.plain ? graph_find_term(state->graph, &run->target->terms,
                                                             exploration_written_word(run, index))
                                           : NO_ID;
    return written == NO_ID ? egraph_find(state->graph, state->roots.items[index]) : written;
}

bool exploration_check_circuit(const exploration *run, const char *what, failure *error) {
    return !run->target->is_foreign ||
           fail(
               error, FAILURE_INPUT,
               "%s is for circuits, and this term is in another language; 'extract' gives its smallest form",
               what);
}

class_id exploration_output_class(const exploration *run, uint32_t bit) {
    assert(bit < run->target->output_count);
    const graph_state *state = exploration_now(run)->state;
    uint32_t root = 0;
    for (; bit >= state->widths.items[root]; root++)
        bit -= state->widths.items[root];
    class_id whole = state->roots.items[root];
    if (!state->facts)
        return whole;
    node_id node = graph_state_picks(state)->picks.items[whole].node;
    while (node != NO_ID && egraph_symbol(state->graph, node) == OP_TRUNC)
        node = graph_state_picks(state)
                   ->picks.items[egraph_children(state->graph, node).items[1]]
                   .node;
    if (node == NO_ID || egraph_symbol(state->graph, node) != OP_ROW)
        return whole;
    id_span row = egraph_children(state->graph, node);
    for (uint32_t place = 0; place <= bit; place++)
        if (place >= row.count || !analysis_is_bit(state->facts, row.items[row.count - 1 - place]))
            return whole;
    return row.items[row.count - 1 - bit];
}

/* Appends the operators other than gates and rows that a design still has. */
static void list_leftovers(text *out, const term_store *terms, const moment *now) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, &now->best.words);
    id_list left = {0};
    EACH(at, cone.order) {
        symbol label = term_symbol(terms, cone.order.items[at]);
        if (is_arithmetic(label) || (is_closed(label) && moment_makes_gates(now)))
            array_push(&left, label);
    }
    term_cone_free(&cone);
    array_sort(&left, id_order);
    EACH(i, left)
        if (!i || left.items[i] != left.items[i - 1])
            text_format(out, "%s'%s'", i ? ", " : "", operator_of(left.items[i])->name);
    array_free(&left);
}

void exploration_describe_stuck(text *out, const exploration *run) {
    enum { RULES_NAMED = 6 };
    const moment *now = exploration_now(run);
    bool is_mapping = phase_at(now->phase)->level == ON_CELLS;
    text_format(out, "cannot reach %s: %s ended (%s) with %s", is_mapping ? "cells" : "gates",
                moment_phase(now)->name, stop_names[now->stop], is_mapping ? "gates" : "");
    list_leftovers(out, &run->target->terms, now);
    text_add(out, " left in the best design");
    if (now->stop != STOP_SATURATED && now->stop != STOP_SETTLED)
        text_format(out, "; raise %s", stop_names[now->stop]);
    if (run->settings.round_limit != OPTION_NONE)
        text_add(out, "; raise round-limit");
    uint32_t disabled = 0;
    EACH(id, run->rules) {
        const rule *entry = run->rules.items[id];
        if (!entry->retired && entry->user_switch == RULE_SWITCHED_OFF && moment_runs(now, entry) &&
            disabled++ < RULES_NAMED)
            text_format(out, "%s%s", disabled > 1 ? ", " : "; enable ", entry->name);
    }
    if (disabled > RULES_NAMED)
        text_format(out, " and %u more", disabled - RULES_NAMED);
    text_add(out, "; 'why RULE' says what holds a rule back");
}

bool exploration_time(const exploration *run, const mapped_netlist *cells, timing_report *out,
                      failure *error) {
    const configuration *under =
        run->configurations.items[exploration_now(run)->configuration_index];
    EACH(i, run->configurations)
        if (mapping_conditions(&under->settings) != cells->lineage.conditions &&
            run->configurations.items[i]->settings.map)
            under = run->configurations.items[i];
    *out = (timing_report){0};
    if (!timing_setup_of((memo *)&run->memo, &under->settings, &under->model, &out->setup, error))
        return false;
    if (pipelining_arrivals(run, cells))
        out->setup.arrivals = pipelining_arrivals(run, cells);
    out->bound = mapped_bind(cells, out->setup.library, error);
    out->wires = out->bound ? mapped_time(cells, out->bound, &out->setup) : NULL;
    return out->wires;
}

void timing_report_free(timing_report *report) {
    free(report->bound);
    free(report->wires);
}
