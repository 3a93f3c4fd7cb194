/* Why a term is in the e-graph at all: the rewrites that made it, back to the input. */
#pragma once

#include "engine/services/debugger/subject.h"

/* `made` came with the right side of a rewrite. */
typedef struct {
    term_id made, from, to;
    origin cause;
} birth;

/* Starts zeroed. */
typedef struct {
    term_store terms;
    term_id asked;
    term_id held; /* that term as the graph first had it, before its operands gained other forms */
    ARRAY(birth)
    births; /* the latest first */
} ancestry;

/* Fails if the present graph does not have the subject. */
bool ancestry_trace(exploration *run, subject named, ancestry *out, failure *error);
void ancestry_free(ancestry *line);
