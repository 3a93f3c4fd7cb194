/* Reads an exploration. Nothing here changes its history, its rules or its options. */
#pragma once

#include "engine/flow/moment.h"
#include "engine/formats/source.h"
#include "engine/logic/mapped/timer.h"
#include "engine/logic/pipeline/pipeline.h"
#include "engine/rules/rulebook.h"

typedef struct exploration exploration;

/* Not constant, so that a reader can make terms; those that exist never change. */
design *exploration_design(const exploration *run);
const design_source *exploration_source(const exploration *run);
const options *exploration_options(const exploration *run);
const delay_model *exploration_model(const exploration *run);
const rulebook *exploration_rules(const exploration *run);
cancel_flag exploration_cancel(const exploration *run);
bool exploration_is_plain(const exploration *run);
/* Whether its design or its rules are in another language, so that its terms may be no circuit. */
bool exploration_is_foreign(const exploration *run);

/* Fails, saying that `what` needs one, if the design is no circuit. */
bool exploration_check_circuit(const exploration *run, const char *what, failure *error);

/* The history has a moment for each iteration from 0, and after going back some beyond the present.
 */
uint32_t exploration_length(const exploration *run);
uint32_t exploration_present(const exploration *run);
const moment *exploration_moment(const exploration *run, uint32_t iteration);
const moment *exploration_now(const exploration *run);
/* A moment that has its graph, under the options that it was made with. */
graph_view exploration_view(const exploration *run, const moment *at);

/* The present, with the best design's nodes as its picks; in plain mode, the smallest terms', which
 * the first call finds. Rules cannot run on it. */
graph_view exploration_shown(const exploration *run);

/* What the next step will do under the present options and rules. Raising a limit or changing the
 * rules reopens a round that they had ended. */
next_action exploration_next_action(const exploration *run);

/* Whether a step would do nothing: the run is done, or stuck. */
bool exploration_is_over(const exploration *run);
/* Appends why a stuck run cannot reach gates, and what to try. */
void exploration_describe_stuck(text *out, const exploration *run);

/* The design that `write` gives by default: the best one. */
const solution *exploration_best(const exploration *run);

/* The finished designs seen up to the present that no other beats in both depth and gates,
 * shallowest first. Once the best is in cells: those in cells, by ps and area. */
typedef struct {
    const solution *found;
    uint32_t iteration, depth, gates;
} front_point;

typedef ARRAY(front_point) front_list;

void exploration_front(const exploration *run, front_list *out);
/* All of them, beaten or not, in the same order. */
void exploration_designs(const exploration *run, front_list *out);

/* A rule's tally in the present iteration, and summed up to it. */
rule_tally exploration_last_tally(const exploration *run, rule_id id);
rule_tally exploration_total_tally(const exploration *run, rule_id id);

/* How a design of this exploration is reported: in gates as the paper counts, whatever the model.
 */
typedef struct {
    id_list depths;          /* of each output bit */
    ARRAY(bool) is_estimate; /* the bit is still an unreduced sum */
    uint32_t depth;          /* the greatest */
} depth_profile;

depth_profile exploration_depths(const exploration *run, const solution *found);
void depth_profile_free(depth_profile *profile);

/* A design with its registers placed or moved. NULL unless the options ask for that and it has come
 * down to gates; for one in cells, until the run is over or it has been checked. It lasts until
 * another design is asked about. */
const pipeline *exploration_pipeline(const exploration *run, const solution *found);
/* The cells that would be written: that pipeline's, or else the design's own, if it has any. */
const mapped_netlist *exploration_cells(const exploration *run, const solution *found);
/* Why each of their registers that is no flip-flop of the library is not. The caller frees it. */
string_list exploration_behavioural(const exploration *run, const solution *found);

typedef struct {
    bool is_known;
    uint32_t depth, gates;
} circuit_size;

/* A product or a sum of the design. Depths count from the design's inputs. */
typedef struct {
    const char *place; /* "file:line", or "" */
    char *form;        /* "16×16 + 32", by the widths of its operands */
    uint32_t width;
    uint32_t arrives;           /* its latest operand */
    uint32_t due;               /* 0 for as soon as can be */
    uint32_t twin;              /* the first part that has the same circuit, which may be itself */
    circuit_size before, after; /* as a Wallace tree with a Brent-Kung adder; as it is optimised */
} part_report;

typedef struct {
    ARRAY(part_report) items;
    /* All other logic. Its depth is that of the signals that no arithmetic feeds. */
    circuit_size control_before, control_after;
} part_list;

/* Whether the design's parts are optimised apart, or are to be. */
bool exploration_is_apart(const exploration *run);
/* The first call builds each shape in the textbook's way. */
part_list exploration_parts(const exploration *run);
void part_list_free(part_list *list);

/* An output word of the specification, without a `trunc` that cuts nothing off. */
term_id exploration_written_word(const exploration *run, uint32_t index);
/* The present class of one of the graph's roots; in plain mode, of that term. */
class_id exploration_word_class(const exploration *run, uint32_t index);
/* The present class of an output bit, or of the word that it is still part of. */
class_id exploration_output_class(const exploration *run, uint32_t bit);

/* A design's cells, timed with their library. */
typedef struct {
    timing_setup setup;
    const library_cell **bound; /* by the netlist's names */
    wire_timing *wires;
} timing_report;

/* Under the options that gave the design. Fails if the library is gone, or has changed. */
bool exploration_time(const exploration *run, const mapped_netlist *cells, timing_report *out,
                      failure *error);
void timing_report_free(timing_report *report);
