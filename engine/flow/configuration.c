#include "engine/flow/configuration.h"

#include "engine/logic/liberty/library.h"

#include <ctype.h>

enum { LATEST_ARRIVAL = 10000 };

/* The input bits that a name stands for: a whole port, or one bit. */
static bool find_inputs(const design *target, const char *name, size_t length, uint32_t *first,
                        uint32_t *count) {
    EACH(i, target->ports) {
        const port *input = &target->ports.items[i];
        if (!input->is_output && strlen(input->name) == length &&
            !memcmp(input->name, name, length)) {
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

static bool parse_arrival(const design *target, const char *item, size_t length, delay *arrivals,
                          failure *error) {
    size_t name_length = strcspn(item, "=");
    char *end = NULL;
    bool has_time = name_length < length && isdigit((unsigned char)item[name_length + 1]);
    long gates = has_time ? strtol(item + name_length + 1, &end, 10) : 0;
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
        arrivals[bit] = (delay)gates * GATE_DELAY;
    return true;
}

bool arrivals_parse(const design *target, const char *source, delay_list *arrivals,
                    failure *error) {
    static const char separators[] = ", \t";
    arrivals->count = 0;
    for (source += strspn(source, separators); *source; source += strspn(source, separators)) {
        size_t length = strcspn(source, separators);
        array_resize(arrivals, target->input_count);
        if (!parse_arrival(target, source, length, arrivals->items, error))
            return false;
        source += length;
    }
    return true;
}

/* A delay target is in gates, so it keeps the paper's model. */
static bool read_xor_delay(const options *settings, delay *xor_delay, failure *error) {
    *xor_delay = GATE_DELAY;
    if (!*settings->liberty)
        return true;
    cell_library *library = cell_library_read(settings->liberty, error);
    if (!library)
        return false;
    if (settings->delay_target == OPTION_NONE)
        *xor_delay = library->xor_delay;
    cell_library_free(library);
    return true;
}

bool model_update(delay_model *model, const design *target, const options *before,
                  const options *after, failure *error) {
    delay_model updated = {.xor_delay = model->xor_delay};
    bool same_library = before && !strcmp(before->liberty, after->liberty) &&
                        before->delay_target == after->delay_target;
    if (!arrivals_parse(target, after->arrival, &updated.arrivals, error) ||
        (!same_library && !read_xor_delay(after, &updated.xor_delay, error))) {
        array_free(&updated.arrivals);
        return false;
    }
    array_free(&model->arrivals);
    *model = updated;
    return true;
}

bool models_agree(const delay_model *left, const delay_model *right) {
    return left->xor_delay == right->xor_delay && arrays_equal(&left->arrivals, &right->arrivals);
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
    kept->model.xor_delay = wanted->model.xor_delay;
    array_append(&kept->model.arrivals, wanted->model.arrivals);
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
