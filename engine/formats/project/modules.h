/* Which modules a source has and which use which, told from its words alone. That needs no tool to
 * accept the source, so a module that is broken matters only if it is used. */
#pragma once

#include "engine/base/strings.h"

#include <jansson.h>

/* An object with a member for each module, by name, and under "" one for what is outside them all.
 * A member has the flags "is_defined", "has_output", "has_logic", "is_marked_top" and
 * "is_black_box" where they hold, and the objects "instances" and "mentions", with a key for each
 * name that it uses as a module's and that it uses at all. */
typedef json_t module_index;

module_index *modules_create(void);

/* Adds what a source says. Only one that is `preprocessed` can define a module: the rest may have
 * switched it off. */
void modules_add(module_index *modules, const char *source, bool preprocessed);

bool module_has(const module_index *modules, const char *name, const char *flag);

/* Appends the modules that nothing leads to from `top`. */
void modules_unused(const module_index *modules, const char *top, string_list *out);

/* The source without the contents of the `unused` modules, but with their directives. The caller
 * frees it. */
char *modules_emptied(const char *source, const string_list *unused);
