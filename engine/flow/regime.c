#include "engine/flow/regime.h"

#include <ctype.h>

enum {
    LATEST_ARRIVAL = 10000
};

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

bool model_update(delay_model *model, const design *target, const options *before,
                  const options *after, cancel_flag cancel, failure *error) {
    delay_model updated = {.xor_delay = before ? model->xor_delay : GATE_DELAY};
    (void)cancel;
    if (!arrivals_parse(target, after->arrival, &updated.arrivals, error)) {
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

bool regime_is_current(const exploration *run, const regime *past) {
    id_list enabled = enabled_rules(run);
    bool same = arrays_equal(&enabled, &past->enabled) &&
                options_agree(&run->settings, &past->settings) &&
                models_agree(&run->model, &past->model);
    array_free(&enabled);
    return same;
}

uint32_t regime_intern(exploration *run) {
    EACH(i, run->regimes)
        if (run->regimes.items[i]->settings.provenance == run->settings.provenance &&
            regime_is_current(run, run->regimes.items[i]))
            return i;
    regime *fresh = allocate(1, sizeof *fresh);
    fresh->settings = run->settings;
    fresh->model.xor_delay = run->model.xor_delay;
    array_append(&fresh->model.arrivals, run->model.arrivals);
    fresh->enabled = enabled_rules(run);
    array_push(&run->regimes, fresh);
    return run->regimes.count - 1;
}

void regime_free(regime *past) {
    array_free(&past->model.arrivals);
    array_free(&past->enabled);
    free(past);
}
