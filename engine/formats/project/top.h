/* Chooses the module to read. */
#pragma once

#include "engine/formats/project/modules.h"
#include "engine/formats/project/project.h"

/* The module that the request names or else the only one that has outputs and that no other such
 * module instantiates. The name lasts as long as `modules`. Else fails with a list, and is NULL. */
const char *top_choose(const project *sources, module_index *modules, failure *error);
