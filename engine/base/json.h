/* Builds JSON with Jansson, treating its failures to allocate as the rest of the engine does. */
#pragma once

#include "engine/base/text.h"

#include <jansson.h>

/* These take over `value`. */
void json_put(json_t *object, const char *field, json_t *value);
void json_push(json_t *list, json_t *value);

/* A JSON string of any bytes: if they are not UTF-8, those beyond ASCII become `?`. */
json_t *json_text(const char *string);
json_t *json_ids(id_span ids);

/* Appends any value, compactly and on one line. */
void json_append(text *out, const json_t *value);
