/* What a view needs in order to show a left-to-right multiplier's digits. A digit is a column of
 * at most two bits that no adder will touch again. */
#pragma once

#include "engine/base/array.h"

#define RULE_LEFT_TO_RIGHT_ROW "left-to-right-row"
#define RULE_CONVERT_DIGIT "convert-digit"
#define RULE_SELECT_HIGH_HALF "select-high-half"

/* The lowest digit's column, in an array with columns of these heights that is still more than two
 * bits high. All the columns above it are digits too. */
uint32_t lowest_digit(id_span heights);
