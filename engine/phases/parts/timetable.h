/* When the operands of each part of a design arrive, and when its result is due. Times are in the
 * paper's delay model, from the design's inputs. */
#pragma once

#include "engine/phases/parts/derive.h"
#include "engine/phases/parts/parts.h"

typedef struct {
    delay ends; /* its latest bit */
    uint32_t gates;
} part_figures;

typedef struct {
    delay_list arrivals; /* of each leaf, after the earliest */
    delay earliest, latest;
    delay due;        /* when the result is wanted; 0 for as soon as can be */
    bool feeds_logic; /* and is not relaxed */
    uint32_t twin;    /* the first part with this shape and these times, which may be itself */
    const derivation *textbook; /* a Wallace tree and a Brent-Kung adder; NULL if the rules fail */
    const derivation *result;   /* NULL until it is optimised */
    part_figures before, after; /* of those two */
    delay_list bits;            /* when each bit settles, or is expected to */
    delay estimate;             /* of its least depth */
} part_times;

typedef struct {
    const design_parts *parts;
    ARRAY(part_times) items;   /* by part */
    const derivation *control; /* as it came, until it has had its turn */
    bool control_is_done;
    /* By position in the parts' cone, for all but the inside of the parts and the control logic:
     * when it settles, and the longest way from it to an output. An output of the control logic has
     * only the ways through parts. */
    delay_list times, tails;
} timetable;

/* Under the context's options and lemmas. */
timetable timetable_of(const rule_context *now);
void timetable_free(timetable *table);

/* Appends when each output bit of the design settles. */
void timetable_outputs(const timetable *table, const design *target, delay_list *out);

/* A part with its times, on the heap, and the options that it is explored under. */
design *part_as_timed(const rule_context *now, const timetable *table, uint32_t index,
                      options *settings);

/* The control logic, likewise. */
design *control_as_timed(const rule_context *now, const timetable *table, options *settings);

/* The gates of a form of the control logic, and the depth of its outputs that no arithmetic feeds.
 */
part_figures control_figures(const timetable *table, const derivation *logic);
