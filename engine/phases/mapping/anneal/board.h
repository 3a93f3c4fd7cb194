/* The netlist that the annealer changes in place, with its timing.
 *
 * Delay is a smooth maximum over all paths: softness * log2 of the sum of 2^(path / softness). Each
 * edge of a net has that sum over the paths `ahead` of it and over those `behind` it, so what a
 * local change does to the whole is known from the nets at its border. */
#pragma once

#include "engine/egraph/egraph.h"
#include "engine/logic/mapped/registers.h"
#include "engine/phases/mapping/anneal/arithmetic.h"
#include "engine/phases/mapping/anneal/kit.h"

typedef uint32_t net_id;
/* A gate's net times SHAPE_PINS, plus the number of its pin. */
typedef uint32_t pin_id;

/* How much of a slower edge the cells after it are taken to lose; `slew_residue` has the rest. */
#define SLEW_DELAY 0.25F

typedef struct {
    double ahead[EDGES];
    float slew[EDGES];
    uint8_t slew_span[EDGES];
} waveform;

/* What depends on a pin, or on all the pins of a net. */
typedef struct {
    double behind[EDGES];
    float slew_residue[EDGES]; /* per ps, as a share of all paths */
    float slew_risk[EDGES];    /* per ps squared: that a slower edge comes to set a sink's slew */
} dependence;

/* The kinds of change. Those before MOVE_RESIZE give new terms, and have a rule each. */
typedef enum {
    MOVE_MATCH,
    MOVE_RESUBSTITUTE,
    MOVE_ABSORB,
    MOVE_FLIP,
    MOVE_SWAP_PINS,
    MOVE_PACK,
    MOVE_SWAP_BITS,
    MOVE_HASTEN,
    MOVE_RESIZE,
    MOVE_BUFFER,
    MOVE_SHIFT,
    MOVE_COUNT,
} move_kind;

/* What a net was when the board was made. */
typedef struct {
    term_id term; /* NO_TERM for a new one */
    bool is_inverted;
    uint8_t changed_by; /* the last move that gave it a new term, or MOVE_COUNT */
} net_origin;

/* A bit of a compressor tree. While it has a number, no move looks through it. */
typedef struct {
    uint32_t number; /* counted from 1 */
    bool is_inverted;
} tree_bit;

/* In each lane one input has one value and all others are x. These are the lanes in which a net is
 * 0 all the same, and those in which it is 1. */
typedef struct {
    uint64_t to[2];
} forcing;

typedef struct {
    const part *part; /* NULL for an input, and for a net that is not in use */
    net_id pins[SHAPE_PINS];
    pin_id first_sink, next_sink[SHAPE_PINS];
    uint32_t sink_count;
    uint32_t mark, slot; /* scratch: `slot` counts while `mark` is the board's */
    tree_bit bit;
    net_id twin;
    waveform wave;
    float load[EDGES], delay_per_load[EDGES], slew_per_load[EDGES];
    float most_load, most_slew;
    float arrival[EDGES]; /* the true maximum */
    dependence sinks, by_pin[SHAPE_PINS];
    net_origin origin;
    forcing forced;
} net;

/* What drives an input. */
typedef struct {
    const library_output *timing;
    bool is_inverted; /* the net is the inverse of the design's bit */
} board_source;

/* Where a net leaves the logic. */
typedef struct {
    part sink;
    end_demand asked;
} board_end;

/* Nets are numbered: the inputs, a port for each output bit and for each end of each flip-flop, and
 * then the gates. A constant's port has no pin, and its value in `origin.is_inverted`. */
typedef struct {
    const cell_kit *kit;
    const timing_setup *setup;
    const register_plan *registers;
    board_source *sources; /* by input */
    board_end *ends;       /* by port */
    uint32_t input_count, output_count, first_gate;
    ARRAY(net) nets;
    id_list spare; /* nets that are not in use */
    id_list order; /* the inputs and gates, each after its pins, as of the last `board_time` */
    id_list stack;
    /* For each net, so many words of the bits with an enable that reach it as they are, and then as
     * many of those that reach it inverted. */
    ARRAY(uint64_t) reaches;
    uint32_t reach_words;
    uint32_t mark;
    dice random;

    double softness, sharpness; /* in ps, and its inverse */
    double usual_delay;         /* the smooth delay at which the paths would sum to 1 */
    double paths;               /* what they are known to sum to, where a move is tried */
    double smooth_delay;        /* as of the last `board_time` */
    float delay;                /* the true maximum then */
    double area;
    uint32_t overloads;
} board;

board *board_create(const cell_kit *kit, const timing_setup *setup, const register_plan *registers);
void board_free(board *work);

static inline net *net_at(const board *work, net_id id) {
    return &work->nets.items[id];
}

static inline net_id flip_flop_port(const board *work, uint32_t index, uint32_t end) {
    return work->input_count + work->output_count + index * FLIP_FLOP_ENDS + end;
}

/* Whether that port is in use. */
bool flip_flop_has_port(const board *work, uint32_t index, uint32_t end);
/* Gives a port its net. */
void board_end_at(board *work, net_id port, net_id source);

static inline bool is_gate_net(const board *work, net_id id) {
    return id >= work->first_gate;
}

static inline bool net_has_shape(const board *work, net_id id, uint32_t shape) {
    return is_gate_net(work, id) && net_at(work, id)->part->shape == shape;
}

#define EACH_SINK(pin, work, id)                                                                   \
    for (pin_id pin = net_at(work, id)->first_sink; (pin) != NO_ID;                                \
         (pin) = net_at(work, (pin) / SHAPE_PINS)->next_sink[(pin) % SHAPE_PINS])

/* Makes sure of so many spare nets. Nets may move. */
void board_reserve(board *work, uint32_t count);
/* Appends a gate. `pins` has one for each timed pin. */
net_id board_add(board *work, const part *placed, const net_id *pins);
/* Puts a part on a net that has none, and takes one off. */
void board_place(board *work, net_id id, const part *placed, const net_id *pins);
void board_lift(board *work, net_id id);
void board_connect(board *work, pin_id pin, net_id source);
void board_disconnect(board *work, pin_id pin);
/* Removes the gates that no output depends on, and lists the rest in order. */
void board_sort(board *work);

/* Times all nets forward and backward. The usual delay may grow by `creep` times the softness. */
void board_time(board *work, double softness, double creep);
/* These bring one net up to date: with its sinks' loads, its pins' waveforms, its sinks'
 * dependences; and its pins' dependences with its own. */
void net_gather_load(board *work, net_id id);
void net_time(board *work, net_id id);
void net_gather_sinks(board *work, net_id id);
void net_time_backward(board *work, net_id id);

/* The waveform that a part would drive into a load. */
void part_drive(const board *work, const part *placed, const waveform *const *pins,
                const float *load, waveform *out);

/* The share of all paths that go through a net. */
static inline double net_urgency(const net *at) {
    return (at->wave.ahead[RISE] * at->sinks.behind[RISE] +
            at->wave.ahead[FALL] * at->sinks.behind[FALL]);
}

/* Twice its mean arrival. */
static inline float net_lateness(const net *at) {
    return at->arrival[RISE] + at->arrival[FALL];
}

/* 0 within the library's limits, and else growing with the excess. */
static inline float overload_of(const float *load, const float *slew, float most_load,
                                float most_slew) {
    const float margin = 0.995F, step = 0.1F;
    float heaviest = GREATER(load[RISE], load[FALL]), slowest = GREATER(slew[RISE], slew[FALL]);
    if (heaviest <= margin * most_load && slowest <= margin * most_slew)
        return 0;
    return GREATER(heaviest / most_load, slowest / most_slew) - margin + step;
}
