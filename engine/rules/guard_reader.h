/* Reads a rule's guard. */
#pragma once

#include "engine/rules/reader.h"

/* Reads each `if GUARD` that comes next. Its variables are not yet checked to be bound. */
bool guard_read(rule_reader *reader);

/* Reads an operand of a test, and gives its index among the rule's terms; NO_ID on failure. */
uint32_t guard_read_term(rule_reader *reader, bool may_be_rest);

/* The comparison whose sign a text begins with, or GUARD_AND. */
guard_kind comparison_at(const char *sign);
