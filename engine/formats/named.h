/* Designs that are given by name: umul8, umul8x12, smul8, usqr6, ssqr6, mac8. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/terms/design.h"

/* Fails, saying what a design can be, if `name` is none of them. */
design *design_from_name(const char *name, failure *error);
