/* A standard-cell library: its cells, what ABC needs to map into it, and the delay model that it
 * implies. */
#pragma once

#include "engine/base/failure.h"
#include "engine/base/strings.h"
#include "engine/logic/liberty/library_cell.h"
#include "engine/logic/terms/delay.h"

typedef struct {
    char *name;
    text source;     /* as one Liberty text, reworded for ABC; empty if its files' units differ */
    char *driver;    /* the cell that drives each input */
    double load;     /* on each output, in fF */
    delay xor_delay; /* where an AND or OR stage takes GATE_DELAY */
    float stage_ps;  /* what that stage takes */
    timing_axis slews;
    ARRAY(library_cell) cells;
} cell_library;

/* Appends the files that the `liberty` option names: itself if that is a file, and else its parts
 * between commas. */
void cell_library_files(const char *paths, string_list *out);

/* Reads Liberty files, plain or gzipped. `dont_use` has names and globs between commas. Needs no
 * other program. NULL on failure. */
cell_library *cell_library_read(const char *paths, const char *dont_use, failure *error);
void cell_library_free(cell_library *library);

/* NULL if it is not among the cells that can be timed. */
const library_cell *cell_library_find(const cell_library *library, const char *name);

/* The path of Debian's OSU 0.18 um library, or NULL if it is not installed. */
const char *cell_library_fallback(void);
