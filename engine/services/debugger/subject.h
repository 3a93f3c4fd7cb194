/* Reads how a user names a class: by a number, as an output bit, or as a term. */
#pragma once

#include "engine/flow/exploration.h"

typedef struct {
    node_id node; /* of the present graph, where a number or an output bit was given; or NO_ID */
    term_id term; /* in the design's store: as typed, or else that node over its operands' terms */
} subject;

/* Reads "12", "c12", "#12", "r[4]", "p2" or "(& p2 q0)". `command` stands for the file in errors.
 */
bool subject_read(exploration *run, const char *command, const char *typed, subject *out,
                  failure *error);

/* The output bit that a name stands for, or -1. In plain mode a lone output's name will do. */
int32_t subject_output(const exploration *run, const char *typed);

/* As `subject_read`, except that beside a term, 0 and 1 are the constants and not classes; and so
 * is any number that the term equals, or that is in another language. */
bool subjects_read(exploration *run, const char *command, const char *const typed[2],
                   subject out[2], failure *error);
