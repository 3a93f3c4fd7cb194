/* A Liberty delay or transition table, in the library's own units. */
#pragma once

#include "engine/logic/liberty/liberty.h"

enum { LONGEST_AXIS = 32 };

typedef struct {
    double points[LONGEST_AXIS];
    uint32_t length; /* 1 if the table does not vary along it */
    bool is_slew;    /* and else the load, or in a constraint the clock's slew */
} table_axis;

typedef struct {
    table_axis axes[2];
    double values[LONGEST_AXIS * LONGEST_AXIS];
} liberty_table;

/* Reads a group such as `cell_rise`. False if its values do not fill its axes. */
bool table_read(const liberty_statement *library, const liberty_statement *group,
                liberty_table *out);

/* Interpolates, or extrapolates beyond the table's edge. */
double table_look_up(const liberty_table *table, double slew, double load);
