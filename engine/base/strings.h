/* A list of strings that owns them. A zeroed one is empty. */
#pragma once

#include "engine/base/text.h"

typedef ARRAY(char *) string_list;

/* Appends a copy. */
void string_list_add(string_list *list, const char *string);
bool string_list_has(const string_list *list, const char *string);
void string_list_free(string_list *list);

/* Appends its strings from `first` on, with a space between them. */
void string_list_join(text *out, const string_list *list, uint32_t first);

/* A constant list of strings, NULL last. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
