#include "tests/fuzz/damage.h"

#include "engine/base/hash.h"
#include "engine/base/json.h"

static uint32_t member_count(const json_t *holder) {
    return (uint32_t)(json_array_size(holder) + json_object_size(holder));
}

static const char *key_at(json_t *object, uint32_t index) {
    void *cursor = json_object_iter(object);
    while (index--)
        cursor = json_object_iter_next(object, cursor);
    return json_object_iter_key(cursor);
}

static json_t *member_at(json_t *holder, uint32_t index) {
    return json_is_array(holder) ? json_array_get(holder, index)
                                 : json_object_get(holder, key_at(holder, index));
}

static json_t *other_number(json_int_t number, uint64_t *random) {
    static const json_int_t extremes[] = {-1, 0, 1, 2, 64, 1000, 1 << 20, INT32_MAX, INT32_MIN};
    if (random_below(random, 2) || number < INT32_MIN || number > INT32_MAX)
        return json_integer(extremes[random_below(random, COUNT_OF(extremes))]);
    return json_integer(number + random_below(random, 7) - 3);
}

/* Changes the first word, as of "& 4 7", or the last character. */
static json_t *other_string(const char *string, uint64_t *random) {
    static const char *const words[] = {
        "~",     "&",         "|",          "^",      "ha-s",    "fa-c",   "+",        "*",
        "<<",    "row",       "sum",        "trunc",  "neg",     "pick",   "constant", "done",
        "none",  "restart",   "next-phase", "stuck",  "1",       "off",    "input",    "paper",
        "booth", "saturated", "function",   "symbol", "integer", "defined"};
    if (random_below(random, 2) || !*string)
        return json_sprintf("%s%s", words[random_below(random, COUNT_OF(words))],
                            string + strcspn(string, " "));
    return json_sprintf("%.*s%u", (int)strlen(string) - 1, string, random_below(random, 10));
}

/* NULL stands for removing the member. */
static json_t *replacement(json_t *holder, const json_t *member, uint64_t *random) {
    uint32_t choice = random_below(random, 8);
    if (!choice)
        return NULL;
    if (choice > 1 && json_is_integer(member))
        return other_number(json_integer_value(member), random);
    if (choice > 1 && json_is_string(member))
        return other_string(json_string_value(member), random);
    if (choice > 1 && json_is_boolean(member))
        return json_boolean(json_is_false(member));
    return json_deep_copy(member_at(holder, random_below(random, member_count(holder))));
}

static void damage(json_t *holder, uint64_t *random) {
    uint32_t index = random_below(random, member_count(holder));
    while (member_count(member_at(holder, index)) && random_below(random, 12)) {
        holder = member_at(holder, index);
        index = random_below(random, member_count(holder));
    }
    json_t *value = replacement(holder, member_at(holder, index), random);
    if (json_is_array(holder) && value)
        json_array_set_new(holder, index, value);
    else if (json_is_array(holder))
        json_array_remove(holder, index);
    else if (value)
        json_object_set_new(holder, key_at(holder, index), value);
    else
        json_object_del(holder, key_at(holder, index));
}

bool damage_saved(const char *bytes, size_t count, uint64_t seed, text *out) {
    json_t *file = json_loadb(bytes, count, 0, NULL);
    json_object_del(file, "checksum");
    bool is_object = json_object_size(file) > 0;
    if (is_object) {
        damage(file, &seed);
        json_append(out, file);
    }
    json_decref(file);
    return is_object;
}
