/* Turns what a tool says of the staged copies into places in the user's files. */
#pragma once

#include "engine/formats/project/project.h"

typedef struct {
    const project_file *file;
    uint32_t line, column; /* from 1; 0 when unknown */
} source_place;

/* Where a `src` attribute, which may be NULL, points; the first file if nowhere. */
source_place place_locate(const project *sources, const char *attribute);

/* Where the top module first assigns a signal, or else first names it; for NULL, where it begins.
 */
source_place place_in_top(const project *sources, const char *signal);

/* The first name or string that is spelt as these `length` bytes. */
source_place place_of_word(const project *sources, const char *name, size_t length);

/* Appends "file:line: ". */
void place_print(text *out, source_place place);

/* Appends a tool's message with the user's paths in place of the staged names. */
void place_translate(text *out, const project *sources, const char *message, size_t length);

/* Fails with a message that starts with the file and line of a `src` attribute. */
PRINTF_LIKE(4)
bool place_refuse(const project *sources, const char *attribute, failure *error, const char *format,
                  ...);

/* Fails with the line that names a file that cannot be found; `name` has `length` bytes. */
bool place_refuse_include(const project *sources, const char *name, size_t length, failure *error);
