/* What a Liberty file says of its simplest cells: their function, input load and delay. */
#pragma once

#include "engine/logic/liberty/liberty.h"

/* Truth tables over two inputs. A cell of one input ignores the second. */
typedef enum {
    FUNCTION_NOR = 0x1,
    FUNCTION_INVERTER = 0x5,
    FUNCTION_XOR = 0x6,
    FUNCTION_NAND = 0x7,
    FUNCTION_AND = 0x8,
    FUNCTION_XNOR = 0x9,
    FUNCTION_BUFFER = 0xa,
    FUNCTION_OR = 0xe,
} cell_function;

/* In the library's own units. */
typedef struct {
    liberty_text name;
    uint32_t function; /* a truth table, as in `cell_function` */
    double area;
    double capacitance; /* the mean of its inputs */
    double stage_delay; /* in a chain where each such cell drives two more */
} simple_cell;

typedef ARRAY(simple_cell) cell_list;

/* The usable combinational cells with one output, one or two inputs and delay tables. */
cell_list simple_cells(const liberty_statement *library);
