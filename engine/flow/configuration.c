#include "engine/flow/configuration.h"

#include "engine/rules/libraries.h"

#include <ctype.h>

enum { LATEST_ARRIVAL = 10000 };

/* The input bits that a name stands for: a whole port, or one bit. */
static bool find_inputs(const design *target, const char *name, size_t length, uint32_t *first,
                        uint32_t *count) {
    EACH(i, target->ports) {
        const port *input = &target->ports.items[i];
        if (!input->is_output && is_spelt(input->name, name, length)) {
            *first = input->first_bit;
            *count = input->width;
            return true;
        }
    }
    int32_t bit = design_find_bit(target, false, name, length);
    *first = (uint32_t)bit;
    *count = 1;
    return bit >= 0;
}

/* `stage_ps` is 0 without a library. */
static bool parse_arrival(const design *target, const char *item, size_t length, float stage_ps,
                          delay *arrivals, failure *error) {
    size_t name_length = strcspn(item, "=");
    char *end = NULL;
    bool has_time = name_length < length && isdigit((unsigned char)item[name_length + 1]);
    double gates = has_time ? (double)strtol(item + name_length + 1, &end, 10) : 0;
    if (end && end + strlen("ps") == item + length && !strncmp(end, "ps", strlen("ps"))) {
        if (stage_ps <= 0)
            return fail(error, FAILURE_INPUT,
                        "arrival: a time in ps needs a library; first set liberty or map");
        gates /= stage_ps;
        end += strlen("ps");
    }
    if (end != item + length || gates > LATEST_ARRIVAL)
        return fail(
            error, FAILURE_INPUT,
            "arrival: cannot read '%.*s'; write INPUT=GATES, such as p[3]=2, with 0 to %d gates",
            (int)LESSER(length, 60), item, LATEST_ARRIVAL);
    uint32_t first, count;
    if (!find_inputs(target, item, name_length, &first, &count))
        return fail(error, FAILURE_INPUT, "arrival: %s has no input '%.*s'", target->name,
                    (int)LESSER(name_length, 60), item);
    for (uint32_t bit = first; bit < first + count; bit++)
        arrivals[bit] = (delay)(gates * GATE_DELAY + 0.5);
    return true;
}

/* Replaces `arrivals` with what a text such as "c=4,p[7]=2" gives each input bit, over the design's
 * own. */
static bool arrivals_parse(const design *target, const char *source, float stage_ps,
                           delay_list *arrivals, failure *error) {
    static const char separators[] = ", \t";
    arrivals->count = 0;
    array_append(arrivals, target->outside.arrivals);
    for (source += strspn(source, separators); *source; source += strspn(source, separators)) {
        size_t length = strcspn(source, separators);
        array_resize(arrivals, target->input_count);
        if (!parse_arrival(target, source, length, stage_ps, arrivals->items, error))
            return false;
        source += length;
    }
    return true;
}

static bool phases_accept(memo *known, const options *settings, const design *target,
                          const delay_model *model, failure *error) {
    if (settings->plain)
        return true;
    for (phase_id id = phase_wanted_from(0, known, target, settings); id < phase_count();
         id = phase_wanted_from(id + 1, known, target, settings))
        if (phase_at(id)->policy->accepts &&
            !phase_at(id)->policy->accepts(known, settings, model, error))
            return false;
    return true;
}

bool model_update(exploration *run, const options *before, failure *error) {
    const options *after = &run->settings;
    /* A saved exploration goes on without its library for as long as nothing needs it. */
    if (before && before->map == after->map && before->delay_target == after->delay_target &&
        mapping_conditions(before) == mapping_conditions(after))
        return true;
    bool has_library = *after->liberty || after->map;
    const cell_library *library = has_library ? library_of(&run->memo, after, error) : NULL;
    if (has_library && !library)
        return false;
    /* A delay target is in gates, so it keeps the paper's model. */
    delay_model updated = {.xor_delay = library && after->delay_target == OPTION_NONE
                                            ? library->xor_delay
                                            : GATE_DELAY,
                           .keeps_adders = after->map};
    if (!arrivals_parse(run->target, after->arrival, library ? library->stage_ps : 0,
                        &updated.arrivals, error) ||
        !phases_accept(&run->memo, after, run->target, &updated, error)) {
        array_free(&updated.arrivals);
        return false;
    }
    array_free(&run->model.arrivals);
    run->model = updated;
    return true;
}

delay_model model_copy(const delay_model *model) {
    delay_model copy = *model;
    array_unshare(&copy.arrivals);
    return copy;
}

bool models_agree(const delay_model *left, const delay_model *right) {
    return left->xor_delay == right->xor_delay && left->keeps_adders == right->keeps_adders &&
           arrays_equal(&left->arrivals, &right->arrivals);
}

static id_list enabled_rules(const exploration *run) {
    id_list enabled = {0};
    EACH(id, run->rules)
        if (!run->rules.items[id]->retired && rule_is_enabled(run->rules.items[id], &run->settings))
            array_push(&enabled, id);
    return enabled;
}

static bool configurations_agree(const configuration *left, const configuration *right) {
    return arrays_equal(&left->enabled, &right->enabled) &&
           options_agree(&left->settings, &right->settings) &&
           models_agree(&left->model, &right->model);
}

bool configuration_is_current(const exploration *run, const configuration *past) {
    configuration current = {run->settings, run->model, enabled_rules(run)};
    bool same = configurations_agree(&current, past);
    array_free(&current.enabled);
    return same;
}

static uint32_t index_of(exploration *run, const configuration *wanted) {
    EACH(i, run->configurations)
        if (run->configurations.items[i]->settings.provenance == wanted->settings.provenance &&
            configurations_agree(run->configurations.items[i], wanted))
            return i;
    configuration *kept = allocate(1, sizeof *kept);
    kept->settings = wanted->settings;
    kept->model = model_copy(&wanted->model);
    array_append(&kept->enabled, wanted->enabled);
    array_push(&run->configurations, kept);
    return run->configurations.count - 1;
}

uint32_t configuration_intern(exploration *run) {
    configuration current = {run->settings, run->model, enabled_rules(run)};
    uint32_t index = index_of(run, &current);
    array_free(&current.enabled);
    return index;
}

uint32_t configuration_with_provenance(exploration *run, uint32_t index) {
    assert(index < run->configurations.count);
    configuration traced = *run->configurations.items[index];
    traced.settings.provenance = true;
    return index_of(run, &traced);
}

void configuration_free(configuration *past) {
    array_free(&past->model.arrivals, &past->enabled);
    free(past);
}
