#include "engine/services/saving/reader.h"

bool saved_require(saved_reader *in, bool holds, const char *format, ...) {
    if (holds || in->damaged)
        return !in->damaged;
    text fault = {0};
    va_list values;
    va_start(values, format);
    text_format_list(&fault, format, values);
    va_end(values);
    failure_set(in->error, FAILURE_INPUT,
                "%s: this saved exploration is damaged: %s; use another copy, or start again from "
                "the design",
                in->file, text_string(&fault));
    array_free(&fault);
    in->damaged = true;
    return false;
}

static bool require_field(saved_reader *in, bool holds, const char *name) {
    return saved_require(in, holds, "\"%s\" is missing or has a value that it cannot have", name);
}

int64_t saved_integer(saved_reader *in, const json_t *value, const char *name, int64_t least,
                      int64_t most) {
    int64_t number = json_integer_value(value);
    return require_field(in, json_is_integer(value) && number >= least && number <= most, name)
               ? number
               : least;
}

uint32_t saved_reference(saved_reader *in, const json_t *value, const char *name, id_span table) {
    int64_t index = saved_integer(in, value, name, 0, (int64_t)table.count - 1);
    return in->damaged ? 0 : table.items[index];
}

int64_t saved_number(saved_reader *in, const json_t *object, const char *name, int64_t least,
                     int64_t most) {
    return saved_integer(in, json_object_get(object, name), name, least, most);
}

uint32_t saved_count(saved_reader *in, const json_t *object, const char *name) {
    return (uint32_t)saved_number(in, object, name, 0, INT32_MAX);
}

bool saved_flag(saved_reader *in, const json_t *object, const char *name) {
    const json_t *value = json_object_get(object, name);
    return require_field(in, json_is_boolean(value), name) && json_is_true(value);
}

const char *saved_string(saved_reader *in, const json_t *object, const char *name) {
    const char *string = json_string_value(json_object_get(object, name));
    return require_field(in, string != NULL, name) && string ? string : "";
}

const json_t *saved_list(saved_reader *in, const json_t *object, const char *name) {
    const json_t *list = json_object_get(object, name);
    return require_field(in, json_is_array(list), name) ? list : NULL;
}

uint32_t saved_choice(saved_reader *in, const json_t *object, const char *name,
                      const char *const *choices, uint32_t count) {
    const char *string = saved_string(in, object, name);
    for (uint32_t index = 0; index < count; index++)
        if (strcmp(string, choices[index]) == 0)
            return index;
    require_field(in, false, name);
    return 0;
}

void saved_delays(saved_reader *in, const json_t *object, const char *name, delay_list *out) {
    const json_t *list = saved_list(in, object, name);
    EACH_SAVED(in, index, list)
        array_push(out, (delay)saved_integer(in, json_array_get(list, index), name, 0, NEVER));
}

void saved_arrivals(saved_reader *in, const json_t *object, delay_list *out) {
    enum { LATEST_ARRIVAL = 10000 * GATE_DELAY };
    saved_delays(in, object, "arrivals", out);
    bool valid = !out->count || out->count == in->target->input_count;
    EACH(bit, *out)
        valid = valid && out->items[bit] <= LATEST_ARRIVAL;
    saved_require(in, valid, "its arrival times do not fit its inputs");
}
