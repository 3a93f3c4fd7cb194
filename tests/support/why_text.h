/* Holds the terms and figures in a message of `why` against the e-graphs, by reading its text. */
#pragma once

#include "engine/services/debugger/why.h"

typedef struct {
    exploration *run; /* after the step */
    const rule *asked;
    const char *message;
    graph_view before; /* at the start of the step; only its graph and its picks are read */
    graph_view costed; /* whose best design the message speaks of */
} why_text;

/* How many of each have been checked. */
typedef struct {
    uint32_t examples, results, costs, dates;
} text_coverage;

/* Fails the test on a false statement. */
void why_text_check(const why_text *told, text_coverage *covered);

/* The number that follows `lead` in a message, or UINT64_MAX. */
uint64_t number_after(const char *message, const char *lead);
