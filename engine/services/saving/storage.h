/* A design's registers and what passes through it, in a saved exploration. */
#pragma once

#include "engine/services/saving/reader.h"

/* Adds the fields to a design's object, unless it is combinational. */
void put_storage(json_t *object, const design *target);
/* The design has its ports by now. */
void restore_storage(saved_reader *in, const json_t *object);
