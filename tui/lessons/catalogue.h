/* The lessons that come with the program. */
#pragma once

#include "engine/base/strings.h"
#include "tui/lessons/lesson.h"

/* Appends their paths, in order; and their short names. */
void catalogue_paths(string_list *out);
void catalogue_names(string_list *out);
/* The short name of the lesson at a path, for `free`: `adders` for 3-adders.lesson. */
char *catalogue_name_of(const char *path);
/* That of the lesson that follows it; NULL after the last, or one that is not among them. */
char *catalogue_after(const char *path);

/* Reads a lesson by its number or short name, or from any file. Free `out` either way. */
bool catalogue_read(const char *name, lesson *out, failure *error);
