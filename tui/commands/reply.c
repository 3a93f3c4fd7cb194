/* What handlers use to read their arguments and to fill in their replies. */
#include "tui/commands/command.h"

void reply_say(reply *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    text_format_list(&out->message, format, values);
    va_end(values);
    text_add(&out->message, "\n");
}

void reply_set(reply *out, const char *field, json_t *value) {
    json_put(out->fields, field, value);
}

bool argument_number(const char *typed, const char *what, uint32_t least, uint32_t most,
                     uint32_t *number, failure *error) {
    assert(least <= most);
    bool is_number = *typed && !typed[strspn(typed, "0123456789")];
    unsigned long long value = strtoull(typed, NULL, 10);
    if (!is_number || value < least || value > most)
        return fail(error, FAILURE_INPUT, "'%.60s' is not %s; give a whole number from %u to %u",
                    typed, what, least, most);
    *number = (uint32_t)value;
    return true;
}
