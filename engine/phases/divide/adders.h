/* Finds half and full adders among a graph's gates by their functions, whatever gates they are made
 * of. It reads each class's oldest node. A signal is a literal whose wire is a class that is no
 * inverter. */
#pragma once

#include "engine/egraph/egraph.h"
#include "engine/logic/cells/literal.h"

/* The inputs add up to the sum and twice the carry. */
typedef struct {
    literal inputs[3];
    uint32_t input_count;
    literal sum, carry; /* with NO_LITERAL for a carry, it is just an XOR */
} found_adder;

/* In order of their sums' classes, with the wider first and those that have a carry first. */
typedef ARRAY(found_adder) adder_list;

adder_list adders_find(const egraph *graph);

literal signal_of_class(const egraph *graph, class_id owner);
