/* A standard-cell library: what ABC needs to map into it, and the delay model that it implies. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/terms/delay.h"

typedef struct {
    char *name;
    text source;     /* the Liberty text, uncompressed and reworded for ABC */
    char *driver;    /* the cell that drives each input */
    double load;     /* on each output, in fF */
    delay xor_delay; /* where an AND or OR stage takes GATE_DELAY */
} cell_library;

/* Reads a Liberty file, plain or gzipped. Needs no other program. NULL on failure. */
cell_library *cell_library_read(const char *path, failure *error);
void cell_library_free(cell_library *library);

/* The path of Debian's OSU 0.18 um library, or NULL if it is not installed. */
const char *cell_library_fallback(void);
