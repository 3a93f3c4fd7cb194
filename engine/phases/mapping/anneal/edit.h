/* A change to the board that is weighed before it is made. No net changes its function. */
#pragma once

#include "engine/phases/mapping/anneal/board.h"

enum { EDIT_GATES = 24, EDIT_PINS = 96, EDIT_NETS = 128 };

/* What drives a net, new or old. With no part, an old net gives way to `pins[0]`. */
typedef struct {
    net_id net;
    const part *part;
    net_id pins[SHAPE_PINS];
    net_id twin;
    net_id inverse_of; /* an old net whose origin a new one takes over, or NO_ID */
    net_id clone_of;   /* an old net whose origin it shares, or NO_ID */
    bool is_new;
} definition;

typedef struct {
    pin_id pin;
    net_id to;
} rewiring;

/* A net as the edit would leave it. */
typedef struct {
    net_id net;
    const definition *defined;
    uint32_t sink_count;
    uint8_t progress;
    bool is_lifted, is_dead, is_link;
    float load[EDGES], most_slew;
    dependence rest; /* of the old sinks that stay */
    waveform wave;
} touched_net;

/* What the whole design costs, for each ps of smooth delay, unit of area and unit of overload. */
typedef struct {
    double delay, area, overload, gate;
} prices;

typedef struct {
    board *work;
    prices price;
    bool is_void; /* it outgrew a limit, or a move found nothing */
    uint32_t gate_count, new_count, pin_count, net_count;
    definition gates[EDIT_GATES + 1];
    rewiring pins[EDIT_PINS + 1];
    touched_net nets[EDIT_NETS + 1];
} edit;

/* Nets may move. */
void edit_begin(edit *change);

/* Defines an old net anew, or with NO_ID a new one. */
definition *edit_define(edit *change, net_id id, const part *placed, const net_id *pins);
/* Moves a pin of a gate that the edit does not define, and the same pin of its twin. */
void edit_rewire(edit *change, pin_id pin, net_id to);

static inline definition *edit_find(edit *change, net_id id) {
    for (uint32_t i = 0; i < change->gate_count; i++)
        if (change->gates[i].net == id)
            return &change->gates[i];
    return NULL;
}

/* Whether the edit is sound, and costs less than `allowance`. */
bool edit_is_within(edit *change, double allowance);
/* Makes an edit that was just found to be within its allowance. */
void edit_commit(edit *change, move_kind kind);
