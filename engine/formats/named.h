/* Designs that are given by name: umul8, umul8x12, smul8, usqr6, ssqr6, mac8. */
#ifndef ENGINE_FORMATS_NAMED_H
#define ENGINE_FORMATS_NAMED_H

#include "engine/formats/source.h"

/* Fails, saying what a design can be, if `name` is none of them. */
design *design_from_name(const char *name, failure *error);

#endif
