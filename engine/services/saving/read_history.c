/* Reads a saved exploration's moments, and checks that they follow one another as steps do. */
#include "engine/services/saving/reader.h"

enum { MOST_BANS = 1 << 20 };

#define MOST_MATCHES (INT64_C(1) << 53)

static void read_solution(saved_reader *in, const json_t *object) {
    solution found = {.gates = saved_count(in, object, "gates")};
    if (json_object_get(object, "cells"))
        found.cells = restore_cells(in, json_object_get(object, "cells"), &found.words);
    else
        restore_words(in, object, &found.words);
    saved_delays(in, object, "delays", &found.delays);
    char *end;
    found.unfinished = strtoull(saved_string(in, object, "unfinished"), &end, 10);
    saved_require(in, !*end && found.delays.count == in->target->output_count,
                  "a design's figures are malformed");
    array_push(&in->designs, found);
}

static solution design_named(saved_reader *in, const json_t *object, const char *name) {
    int64_t index = saved_number(in, object, name, 0, (int64_t)in->designs.count - 1);
    return in->damaged ? (solution){0} : solution_copy(&in->designs.items[index]);
}

/* A file of another release may have fewer or more of them. */
static void *read_phase_state(saved_reader *in, const json_t *object, const char *name,
                              phase_id id) {
    const json_t *list = saved_list(in, object, name);
    const phase_policy *policy = phase_at(id)->policy;
    char *state = phase_state_copy(id, NULL);
    for (uint32_t i = 0; i < LESSER(json_array_size(list), policy->state_field_count); i++) {
        state_field field = policy->state_fields[i];
        int32_t value = (int32_t)saved_integer(in, json_array_get(list, i), name, 0, field.most);
        memcpy(state + field.offset, &value, sizeof value);
    }
    return state;
}

static rule_id rule_named(saved_reader *in, const json_t *object, const char *name) {
    return saved_reference(in, json_object_get(object, name), name, SPAN_OF(in->rules));
}

static void read_tallies(saved_reader *in, const json_t *list, moment *at) {
    array_resize(&at->tallies, in->run->rules.count);
    EACH_SAVED(in, index, list) {
        const json_t *object = json_array_get(list, index);
        rule_id id = rule_named(in, object, "rule");
        for (uint32_t field = 0; !in->damaged && field < TALLY_FIELD_COUNT; field++) {
            const tally_field *count = &saved_tally_fields[field];
            int64_t value = saved_number(in, object, count->name, 0, MOST_MATCHES);
            memcpy((char *)&at->tallies.items[id] + count->offset, &value, sizeof value);
        }
    }
}

static void read_bans(saved_reader *in, const json_t *list, moment *at) {
    array_resize(&at->bans, in->run->rules.count);
    EACH_SAVED(in, index, list) {
        const json_t *object = json_array_get(list, index);
        rule_id id = rule_named(in, object, "rule");
        rule_ban ban = {saved_count(in, object, "until"),
                        (uint32_t)saved_number(in, object, "times", 0, MOST_BANS),
                        (uint64_t)saved_number(in, object, "matches", 0, MOST_MATCHES)};
        if (!in->damaged)
            at->bans.items[id] = ban;
    }
}

static double read_duration(saved_reader *in, const json_t *object, const char *name) {
    return (double)saved_number(in, object, name, 0, INT64_MAX) / MICROSECONDS;
}

static void read_pin(saved_reader *in, const json_t *object, moment *at) {
    pinned_cell placed = {rule_named(in, object, "rule"), NO_ID,
                          .round = saved_count(in, object, "round"),
                          .reachable = saved_count(in, object, "reachable"),
                          .unaided = saved_count(in, object, "unaided")};
    if (json_object_get(object, "column"))
        placed.column = saved_count(in, object, "column");
    const json_t *bits = saved_list(in, object, "bits");
    const cell_type *type = in->damaged ? NULL : in->run->rules.items[placed.compressor]->cell;
    if (!saved_require(in,
                       type && type->input_count == json_array_size(bits) &&
                           placed.compressor == at->act.rule,
                       "a placed compressor does not fit its rule"))
        return;
    EACH_SAVED(in, index, bits)
        placed.inputs[index] =
            saved_reference(in, json_array_get(bits, index), "bits", SPAN_OF(in->terms));
    array_push(&at->pins, placed);
}

static void read_act(saved_reader *in, const json_t *object, moment *at) {
    at->act = WHOLE_STEP;
    if (at->iteration)
        array_append(&at->pins, in->run->history.items[at->iteration - 1]->pins);
    if (!json_object_get(object, "only_rule"))
        return;
    at->act = (manual_act){ACT_APPLY, rule_named(in, object, "only_rule"), EVERY_REWRITE};
    if (json_object_get(object, "match"))
        at->act.choice.number = saved_count(in, object, "match");
    if (json_object_get(object, "class"))
        at->act.choice.owner = saved_count(in, object, "class");
    if (json_object_get(object, "placed")) {
        at->act.kind = ACT_PLACE;
        read_pin(in, json_object_get(object, "placed"), at);
    } else if (json_object_get(object, "pins_left")) {
        at->act.kind = ACT_UNPIN;
        at->pins.count = (uint32_t)saved_number(in, object, "pins_left", 0, at->pins.count);
    }
}

static void read_moment(saved_reader *in, const json_t *object, moment *at) {
    at->phase = (phase_id)saved_number(in, object, "phase", 0, phase_count() - 1);
    at->is_joint = json_object_get(object, "joint");
    at->round = saved_count(in, object, "round");
    at->round_iteration = saved_count(in, object, "round_iteration");
    at->nodes = saved_count(in, object, "nodes");
    at->classes = saved_count(in, object, "classes");
    at->stop = saved_choice(in, object, "stop", stop_names, STOP_COUNT);
    at->next = saved_choice(in, object, "next", saved_actions, NEXT_COUNT);
    at->configuration_index =
        (uint32_t)saved_number(in, object, "regime", 0, (int64_t)in->run->configurations.count - 1);
    read_act(in, object, at);
    if (at->iteration && at->round_iteration > 1)
        at->round_choices = in->run->history.items[at->iteration - 1]->round_choices;
    at->round_choices += act_is_choice(at->act);
    at->has_stand_in = json_object_get(object, "stand_in");
    at->seed = design_named(in, object, "seed");
    at->latest = design_named(in, object, "latest");
    at->best = design_named(in, object, "best");
    if (at->next == NEXT_RESTART || at->next == NEXT_PHASE)
        at->next_seed = design_named(in, object, "next_seed");
    at->round_improved = saved_flag(in, object, "round_improved");
    at->entry_gates = saved_count(in, object, "base_gates");
    at->phase_state = read_phase_state(in, object, "notes", at->phase);
    if (json_array_size(saved_list(in, object, "next_notes")))
        at->next_phase_state = read_phase_state(in, object, "next_notes", at->phase);
    const json_t *witnesses = saved_list(in, object, "witnesses");
    EACH_SAVED(in, index, witnesses)
        array_push(&at->witnesses, saved_reference(in, json_array_get(witnesses, index),
                                                   "witnesses", SPAN_OF(in->terms)));
    read_tallies(in, saved_list(in, object, "tallies"), at);
    read_bans(in, saved_list(in, object, "bans"), at);
    at->search_seconds = read_duration(in, object, "search_microseconds");
    at->apply_seconds = read_duration(in, object, "apply_microseconds");
    at->rebuild_seconds = read_duration(in, object, "rebuild_microseconds");
}

static bool has_arithmetic(const term_store *terms, const word_list *words) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, words);
    bool is_so = false;
    EACH(at, cone.order)
        is_so |= is_arithmetic(term_symbol(terms, cone.order.items[at]));
    term_cone_free(&cone);
    return is_so;
}

/* Before phase 2 a design has the specification's words; in it, one word for each bit. */
static bool suits_phase(const exploration *run, const solution *found, phase_id phase) {
    const word_list *specified = &run->target->outputs;
    if (found->cells &&
        (phase_at(phase)->level != ON_CELLS || found->cells->lineage.born >= run->history.count))
        return false;
    if (phase_at(phase)->level >= ON_BITS && !run->settings.plain)
        return found->words.count == run->target->output_count &&
               ((found->unfinished && phase_at(phase)->level != ON_CELLS) ||
                !has_arithmetic(&run->target->terms, &found->words));
    bool same = found->words.count == specified->count;
    EACH(index, *specified)
        same = same && found->words.items[index].width == specified->items[index].width;
    return same;
}

static bool is_coherent(const exploration *run, const moment *at) {
    phase_id next_phase = moment_coming_phase(at);
    bool restarts = at->next_seed.words.count > 0;
    return (at->stop == STOP_NONE) == (at->next == NEXT_ITERATE) && next_phase < phase_count() &&
           (!at->is_joint || (phase_at(at->phase)->level == ON_WORDS && !run->settings.plain)) &&
           at->classes && at->classes <= at->nodes && suits_phase(run, &at->seed, at->phase) &&
           suits_phase(run, &at->latest, at->phase) && suits_phase(run, &at->best, at->phase) &&
           (!restarts || (!run->settings.plain && suits_phase(run, &at->next_seed, next_phase)));
}

static bool follows(const exploration *run, const moment *at) {
    if (!at->iteration)
        return at->round == 1 && !at->round_iteration && at->stop == STOP_NONE &&
               at->act.kind == ACT_STEP;
    const moment *before = run->history.items[at->iteration - 1];
    if (at->round_iteration == before->round_iteration + 1)
        return at->phase == before->phase && at->round == before->round &&
               words_equal(&at->seed.words, &before->seed.words);
    return at->round_iteration == 1 && !run->settings.plain &&
           (at->phase == before->phase ? at->round == before->round + 1
                                       : at->phase > before->phase && at->round == 1);
}

void restore_history(saved_reader *in, const json_t *file) {
    exploration *run = in->run;
    const json_t *designs = saved_list(in, file, "designs"),
                 *moments = saved_list(in, file, "history");
    EACH_SAVED(in, index, designs)
        read_solution(in, json_array_get(designs, index));
    EACH_SAVED(in, index, moments) {
        array_push(&run->history, allocate(1, sizeof(moment)));
        moment *at = array_last(&run->history);
        at->iteration = index;
        read_moment(in, json_array_get(moments, index), at);
        saved_require(in, !in->damaged && is_coherent(run, at) && follows(run, at),
                      "iteration %u does not fit its history", index);
    }
    run->present = (uint32_t)saved_number(in, file, "present", 0, (int64_t)run->history.count - 1);
}
