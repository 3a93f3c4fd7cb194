#include "engine/base/strings.h"

void string_list_add(string_list *list, const char *string) {
    array_push(list, duplicate_string(string));
}

bool string_list_has(const string_list *list, const char *string) {
    EACH(index, *list)
        if (strcmp(list->items[index], string) == 0)
            return true;
    return false;
}

void string_list_free(string_list *list) {
    EACH(index, *list)
        free(list->items[index]);
    array_free(list);
}

void string_list_join(text *out, const string_list *list, uint32_t first) {
    for (uint32_t i = first; i < list->count; i++)
        text_format(out, "%s%s", i > first ? " " : "", list->items[i]);
}
