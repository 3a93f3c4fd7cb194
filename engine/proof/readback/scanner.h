/* What the readers of the three formats share. After the first fault each call does nothing. */
#pragma once

#include "engine/proof/readback/readback.h"

#include <jansson.h>

typedef struct {
    const char *at, *end;
    const design *target;
    xag *circuit;
    json_t *signals;             /* the literal of each name that has been defined */
    text word;                   /* the last that was read */
    const char *fault;           /* NULL while there is none */
    const cell_library *library; /* whose cells Verilog may hold, or NULL */
    claim_list claims;
} scanner;

/* Records a fault unless `holds`. Returns whether there has been none at all. */
bool scan_require(scanner *in, bool holds, const char *fault);

/* Passes `expected` if that comes next. */
bool scan_take(scanner *in, const char *expected);
/* Reads into `word`, up to one of `ends`. */
const char *scan_until(scanner *in, const char *ends);
int64_t scan_number(scanner *in);

void scan_define(scanner *in, const char *name, literal signal);
literal scan_signal(scanner *in, const char *name);
literal scan_add_gate(scanner *in, operator_kind kind, literal left, literal right);

/* Whether `written` is how a format with no escapes names a bit. */
bool scan_names_bit(const scanner *in, const char *written, bool is_output, uint32_t bit);

/* Adds the gates of a Liberty `function`. `pins` has the literal of each name in it. */
literal scan_formula(scanner *in, const char *formula, const json_t *pins);

/* A circuit with flip-flops has more outputs than its design: one for each input bit, with what the
 * net of that name carries, and then what makes each flip-flop act, by `flip_flop_pin`. An output
 * that the file rightly leaves out is NO_LITERAL. */
static inline uint32_t named_net_output(const design *target, uint32_t bit) {
    return target->output_count + bit;
}

static inline uint32_t flip_flop_output(const design *target, uint32_t claim, flip_flop_pin pin) {
    return target->output_count + target->input_count + claim * FLIP_FLOP_PINS + pin;
}

/* Parses the whole of `contents`, and frees what the scanner holds. */
bool scan_file(scanner *in, netlist_format format, const text *contents, failure *error);

void scan_verilog(scanner *in);
void scan_blif(scanner *in);
void scan_aiger(scanner *in, bool binary);
