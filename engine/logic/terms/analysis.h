/* What each class is known to be: its range, and its values on a fixed set of samples. */
#pragma once

#include "engine/egraph/egraph.h"
#include "engine/logic/terms/simulate.h"

/* Up to this many inputs, the samples are the whole truth table, in order. */
enum { EXHAUSTIVE_SIGNATURE_INPUTS = 12 };

typedef struct analysis analysis;

analysis *analysis_create(uint32_t input_count);
analysis *analysis_copy(const analysis *facts);
void analysis_free(analysis *facts);
size_t analysis_bytes(const analysis *facts);

/* Makes `facts` follow the graph, and refuse unions of classes that differ on a sample. */
void analysis_attach(analysis *facts, egraph *graph);
/* Carries ranges that unions narrowed up to the parents. Call it after a rebuild. */
void analysis_settle(analysis *facts, const egraph *graph);

value_range analysis_range(const analysis *facts, class_id owner);
bool analysis_is_bit(const analysis *facts, class_id owner);
/* The class's value if its range shows it to be a constant below PAYLOAD_LIMIT, or -1. */
int32_t analysis_constant(const analysis *facts, class_id owner);

/* Valid until the graph changes. A bit's signature is plane 0. */
sliced_value analysis_signature(const analysis *facts, class_id owner);
uint32_t analysis_lanes(const analysis *facts);
/* One plane per input bit. */
const uint64_t *analysis_samples(const analysis *facts);
/* Whether equal signatures mean equal functions. */
bool analysis_is_exhaustive(const analysis *facts);

/* The last refused union: the sample that told the classes apart, and both values in decimal. */
typedef struct {
    uint32_t sample;
    char kept[40], absorbed[40];
} analysis_conflict;

const analysis_conflict *analysis_last_conflict(const analysis *facts);
