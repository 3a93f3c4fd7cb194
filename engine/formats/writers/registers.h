/* Writes a design's storage as behavioural Verilog. */
#pragma once

#include "engine/logic/terms/design.h"

/* They differ only where a control is x: `if` takes it for 0, as a source does, and `?:` passes it
 * on, so that a value that is known is known to be right. */
typedef enum { REGISTERS_WITH_IF, REGISTERS_WITH_CHOICES } register_style;

/* Appends an always block for each run of bits that act alike, and then what passes through. */
void storage_print(text *out, const design *target, register_style style);
