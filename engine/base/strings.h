/* A list of strings that owns them. A zeroed one is empty. */
#pragma once

#include "engine/base/array.h"

typedef ARRAY(char *) string_list;

/* Appends a copy. */
void string_list_add(string_list *list, const char *string);
bool string_list_has(const string_list *list, const char *string);
void string_list_free(string_list *list);
