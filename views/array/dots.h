/* How one dot of a diagram is written and described. */
#pragma once

#include "views/array/diagram.h"

/* Of an adder's outputs, in their names. */
#define OUTPUT_LETTERS "SCKLM"

/* Gives each dot its kind, and a name that no other bit has. */
void dots_name(design *target, diagram_set *set);
/* The other name of an adder's output: "FA3.sum" for S3. */
caption dot_pin_name(const dot_diagram *diagram, const dot *bit);
/* Fills in the width of its name, its arrival and its class. */
void dot_measure(dot *bit, const signal_table *signals);

/* The dot's name, or else one character for its kind; either with its value under `eval`. */
caption dot_caption(const dot *bit, const signal_table *signals, bool is_named);
cell_style dot_style(const dot *bit, const signal_table *signals);

/* "FA3", "HA4", or "CP5" for a wider compressor */
caption adder_name(const dot_diagram *diagram, uint32_t adder);

/* Appends "3 full adders, 1 half adder", leaving out what there is none of. */
void describe_adders(text *out, uint32_t compressors, uint32_t full, uint32_t half);

/* Appends where the dot comes from, when it arrives and where it goes. */
void dot_describe(text *out, const design *target, const diagram_set *set,
                  const dot_diagram *diagram, const dot *bit);

/* Appends the Booth digits that select the diagram's dots, with their values if `eval` gave any. */
void dots_describe_digits(text *out, const design *target, const dot_diagram *diagram,
                          const view_state *state);

/* Appends how to read the diagram, when its dots are written by name or by character. */
void dots_explain(text *out, const dot_diagram *diagram, bool is_named);
