/* Reads a design from a name, Verilog files or a term file. */
#pragma once

#include "engine/formats/simulation/simulators.h"

/* What a simulator makes of the user's own Verilog. */
typedef struct {
    simulator tool; /* that has run it, and agrees with the design */
    text obstacle;  /* why none has */
    responses table;
    bool starts_from_zero; /* its registers had to be set, for its outputs to be known */
    string_list warnings;
} second_reading;

/* Where a design came from. A zeroed one is that of a name or a term file. */
typedef struct {
    bool is_verilog;
    text flags; /* the -D and -G that it was read with */
    string_list warnings;
    second_reading second;
    /* A saved exploration has none of these, and no table in `second`. */
    project *sources;
    text yosys_version;
} design_source;

void design_source_free(design_source *source);

/* Appends a line for each warning of both readings. */
void design_source_warnings(text *out, const design_source *source);

/* The design is on the heap, for `design_free`; NULL on failure. `source` starts zeroed and is
 * freed either way. Verilog has had no second reading yet. */
design *design_read(const design_request *request, design_source *source, cancel_flag cancel,
                    failure *error);

/* As `design_read`, for one name or file alone. `top` names the Verilog module, or is NULL. */
design *design_load(const char *name, const char *top, cancel_flag cancel, failure *error);

/* The design that the contents of a term file describe. `file` is for its name and for messages. */
design *design_from_terms(const char *file, const char *source, failure *error);
/* In plain mode, terms that are no circuit make a foreign design. */
design *design_from_terms_in(const char *file, const char *source, term_dialect dialect,
                             failure *error);
