#include "engine/base/json.h"

void json_put(json_t *object, const char *field, json_t *value) {
    if (json_object_set_new_nocheck(object, field, value) != 0)
        memory_exhausted();
}

void json_push(json_t *list, json_t *value) {
    if (json_array_append_new(list, value) != 0)
        memory_exhausted();
}

json_t *json_text(const char *string) {
    json_t *value = json_string(string);
    if (value)
        return value;
    char *ascii = duplicate_string(string);
    for (char *letter = ascii; *letter; letter++)
        if (*letter & 0x80)
            *letter = '?';
    value = json_string(ascii);
    free(ascii);
    return value;
}

json_t *json_ids(id_span ids) {
    json_t *list = json_array();
    EACH(index, ids)
        json_push(list, json_integer(ids.items[index]));
    return list;
}

static int append_bytes(const char *bytes, size_t count, void *out) {
    text_add_bytes(out, bytes, count);
    return 0;
}

void json_append(text *out, const json_t *value) {
    if (json_dump_callback(value, append_bytes, out, JSON_COMPACT | JSON_ENCODE_ANY) != 0)
        memory_exhausted();
}
