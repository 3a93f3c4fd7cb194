/* The part of board.h that times nets. */
#include "engine/phases/mapping/anneal/board.h"

#include <math.h>

#define LN_OF_2 0.6931471805599453

/* An arc that is this near to the worst slew gets a part of the blame for it. */
#define SLEW_NEARNESS 0.1F

/* What a slower edge risks grows with its square, and falls with the margin that it has. */
#define SLEW_RISK 0.7F
#define LEAST_MARGIN 0.1F /* in stage delays */

static inline const timing_patch *patch_for(const board *work, const library_output *timing,
                                            timing_arc arc, uint32_t load_span,
                                            const waveform *from) {
    return arc_patch(timing, arc, load_span, from->slew_span[arc.edge],
                     work->kit->library->slews.spans);
}

void part_drive(const board *work, const part *placed, const waveform *const *pins,
                const float *load, waveform *out) {
    const library_output *timing = placed->timing;
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        uint32_t load_span = axis_span(&timing->loads, load[edge]);
        double ahead = 0;
        float worst = 0;
        for (uint32_t i = 0; i < timing->arc_counts[edge]; i++) {
            timing_arc arc = timing->arcs[edge][i];
            const waveform *from = pins[arc.pin];
            const timing_patch *patch = patch_for(work, timing, arc, load_span, from);
            quad lanes = patch->unloaded + load[edge] * patch->per_load;
            float taken = lanes[LANE_DELAY] + from->slew[arc.edge] * lanes[LANE_DELAY_PER_SLEW];
            float slew = lanes[LANE_SLEW] + from->slew[arc.edge] * lanes[LANE_SLEW_PER_SLEW];
            ahead += from->ahead[arc.edge] * power_of_two(taken * work->sharpness);
            worst = GREATER(worst, slew);
        }
        out->ahead[edge] = ahead;
        out->slew[edge] = worst;
        out->slew_span[edge] = (uint8_t)axis_span(&work->kit->library->slews, worst);
    }
}

static void time_input(board *work, net_id id) {
    const library_output *timing = work->sources[id].timing;
    net *input = net_at(work, id);
    waveform step = {.slew_span = {0}};
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        const timing_patch *patch = patch_for(work, timing, timing->arcs[edge][0],
                                              axis_span(&timing->loads, input->load[edge]), &step);
        quad lanes = patch->unloaded + input->load[edge] * patch->per_load;
        input->arrival[edge] = input_start(work->setup, timing, id, edge) + lanes[LANE_DELAY];
        input->wave.ahead[edge] = power_of_two(input->arrival[edge] * work->sharpness);
        input->wave.slew[edge] = lanes[LANE_SLEW];
        input->wave.slew_span[edge] =
            (uint8_t)axis_span(&work->kit->library->slews, lanes[LANE_SLEW]);
        input->delay_per_load[edge] = patch->per_load[LANE_DELAY];
        input->slew_per_load[edge] = patch->per_load[LANE_SLEW];
    }
}

void net_time(board *work, net_id id) {
    if (!is_gate_net(work, id)) {
        time_input(work, id);
        return;
    }
    net *to = net_at(work, id);
    const library_output *timing = to->part->timing;
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        uint32_t load_span = axis_span(&timing->loads, to->load[edge]);
        double ahead = 0, slope = 0;
        float worst = 0, worst_slope = 0, latest = -INFINITY;
        for (uint32_t i = 0; i < timing->arc_counts[edge]; i++) {
            timing_arc arc = timing->arcs[edge][i];
            const net *from = net_at(work, to->pins[arc.pin]);
            const timing_patch *patch = patch_for(work, timing, arc, load_span, &from->wave);
            quad lanes = patch->unloaded + to->load[edge] * patch->per_load;
            float given = from->wave.slew[arc.edge];
            float taken = lanes[LANE_DELAY] + given * lanes[LANE_DELAY_PER_SLEW];
            float slew = lanes[LANE_SLEW] + given * lanes[LANE_SLEW_PER_SLEW];
            float slew_slope =
                patch->per_load[LANE_SLEW] + given * patch->per_load[LANE_SLEW_PER_SLEW];
            double paths = from->wave.ahead[arc.edge] * power_of_two(taken * work->sharpness);
            ahead += paths;
            slope += paths *
                     (patch->per_load[LANE_DELAY] + given * patch->per_load[LANE_DELAY_PER_SLEW]);
            latest = GREATER(latest, from->arrival[arc.edge] + taken);
            worst_slope = slew > worst ? slew_slope : worst_slope;
            worst = GREATER(worst, slew);
        }
        to->wave.ahead[edge] = ahead;
        to->wave.slew[edge] = worst;
        to->wave.slew_span[edge] = (uint8_t)axis_span(&work->kit->library->slews, worst);
        to->arrival[edge] = latest;
        to->delay_per_load[edge] = (float)(slope / ahead);
        to->slew_per_load[edge] = worst_slope;
    }
}

static void time_edge_backward(const board *work, net *to, uint32_t edge) {
    const library_output *timing = to->part->timing;
    uint32_t load_span = axis_span(&timing->loads, to->load[edge]);
    double per_ps = LN_OF_2 * work->sharpness;
    float blames[ARC_LIMIT], margins[ARC_LIMIT], passed[ARC_LIMIT], all_blame = 1e-9F;
    for (uint32_t i = 0; i < timing->arc_counts[edge]; i++) {
        timing_arc arc = timing->arcs[edge][i];
        const waveform *from = &net_at(work, to->pins[arc.pin])->wave;
        const timing_patch *patch = patch_for(work, timing, arc, load_span, from);
        quad lanes = patch->unloaded + to->load[edge] * patch->per_load;
        float taken = lanes[LANE_DELAY] + from->slew[arc.edge] * lanes[LANE_DELAY_PER_SLEW];
        float slew = lanes[LANE_SLEW] + from->slew[arc.edge] * lanes[LANE_SLEW_PER_SLEW];
        double behind = to->sinks.behind[edge] * power_of_two(taken * work->sharpness);
        dependence *pin = &to->by_pin[arc.pin];
        pin->behind[arc.edge] += behind;
        pin->slew_residue[arc.edge] += (float)(behind * from->ahead[arc.edge] * per_ps) *
                                       (lanes[LANE_DELAY_PER_SLEW] - SLEW_DELAY);
        blames[i] = GREATER(0, slew - (1 - SLEW_NEARNESS) * to->wave.slew[edge]);
        all_blame += blames[i];
        margins[i] = to->wave.slew[edge] - slew;
        passed[i] = lanes[LANE_SLEW_PER_SLEW];
    }
    float per_slew = to->sinks.slew_residue[edge] +
                     (float)(to->sinks.behind[edge] * to->wave.ahead[edge] * per_ps) * SLEW_DELAY;
    float nearest = LEAST_MARGIN * work->kit->library->stage_ps;
    for (uint32_t i = 0; i < timing->arc_counts[edge]; i++) {
        timing_arc arc = timing->arcs[edge][i];
        dependence *pin = &to->by_pin[arc.pin];
        float blame = blames[i] / all_blame;
        pin->slew_residue[arc.edge] += per_slew * blame * passed[i];
        pin->slew_risk[arc.edge] +=
            passed[i] * passed[i] *
            (SLEW_RISK * GREATER(per_slew, 0) * (1 - blame) / (GREATER(margins[i], 0) + nearest) +
             blame * to->sinks.slew_risk[edge]);
    }
}

/* Arithmetic on subnormal numbers is slow, and they would decide nothing. */
static float without_dust(float value) {
    return fabsf(value) < 1e-20F ? 0 : value;
}

void net_time_backward(board *work, net_id id) {
    net *to = net_at(work, id);
    memset(to->by_pin, 0, sizeof to->by_pin);
    for (uint32_t edge = 0; edge < EDGES; edge++)
        time_edge_backward(work, to, edge);
}

static inline const dependence *dependence_of(const board *work, pin_id pin) {
    return &net_at(work, pin / SHAPE_PINS)->by_pin[pin % SHAPE_PINS];
}

void net_gather_sinks(board *work, net_id id) {
    dependence total = {0};
    EACH_SINK(pin, work, id)
        for (uint32_t edge = 0; edge < EDGES; edge++) {
            total.behind[edge] += dependence_of(work, pin)->behind[edge];
            total.slew_residue[edge] += dependence_of(work, pin)->slew_residue[edge];
            total.slew_risk[edge] += dependence_of(work, pin)->slew_risk[edge];
        }
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        total.slew_residue[edge] = without_dust(total.slew_residue[edge]);
        total.slew_risk[edge] = without_dust(total.slew_risk[edge]);
    }
    net_at(work, id)->sinks = total;
}

void net_gather_load(board *work, net_id id) {
    net *at = net_at(work, id);
    const library_output *timing = at->part ? at->part->timing : work->sources[id].timing;
    float load[EDGES] = {0}, most_slew = timing->most_slew;
    EACH_SINK(pin, work, id) {
        const part *sink = net_at(work, pin / SHAPE_PINS)->part;
        for (uint32_t edge = 0; edge < EDGES; edge++)
            load[edge] += sink->loads[pin % SHAPE_PINS][edge];
        most_slew = LESSER(most_slew, sink->most_pin_slew);
    }
    memcpy(at->load, load, sizeof load);
    at->most_load = timing->most_load;
    at->most_slew = most_slew;
}

static double weight_of(const board *work, float margin) {
    return margin ? power_of_two(margin * work->sharpness) : 1;
}

/* `share` is what one path that ends with no margin counts for. */
static void time_port_backward(board *work, net_id port, double share) {
    const end_demand *asked = &work->ends[port - work->input_count].asked;
    net *at = net_at(work, port);
    at->by_pin[0] = (dependence){.behind = {share, share}};
    for (uint32_t edge = 0; at->part && asked->setups && edge < EDGES; edge++) {
        const waveform *wave = &net_at(work, at->pins[0])->wave;
        float margin = end_margin(asked, edge, wave->slew[edge]);
        at->by_pin[0].behind[edge] = isinf(margin) ? 0 : share * weight_of(work, margin);
        if (!isinf(margin))
            at->by_pin[0].slew_residue[edge] =
                (float)(at->by_pin[0].behind[edge] * wave->ahead[edge] * LN_OF_2 *
                        work->sharpness) *
                (end_margin(asked, edge, wave->slew[edge] + 1) - margin - SLEW_DELAY);
    }
}

static double time_forward(board *work) {
    work->overloads = 0;
    EACH(i, work->order) {
        const net *at = net_at(work, work->order.items[i]);
        net_time(work, work->order.items[i]);
        work->overloads += overload_of(at->load, at->wave.slew, at->most_load, at->most_slew) > 0;
    }
    double paths = 0;
    work->delay = 0;
    for (net_id port = work->input_count; port < work->first_gate; port++)
        for (uint32_t edge = 0; net_at(work, port)->part && edge < EDGES; edge++) {
            const net *output = net_at(work, net_at(work, port)->pins[0]);
            float margin = end_margin(&work->ends[port - work->input_count].asked, edge,
                                      output->wave.slew[edge]);
            if (isinf(margin))
                continue;
            paths += output->wave.ahead[edge] * weight_of(work, margin);
            work->delay = GREATER(work->delay, output->arrival[edge] + margin);
        }
    return paths;
}

void board_time(board *work, double softness, double creep) {
    /* The sum over all paths must fit into a double, with room for a move that goes badly. */
    const double most_paths = power_of_two(900), widest_range = 800;
    board_sort(work);
    if (!work->softness)
        EACH(i, work->order)
            net_gather_load(work, work->order.items[i]);
    work->softness = GREATER(softness, work->delay / widest_range);
    double paths;
    for (;;) {
        work->sharpness = 1 / work->softness;
        paths = time_forward(work);
        if (paths < most_paths || !isfinite(work->softness))
            break;
        work->softness = GREATER(1.25 * work->softness, work->delay / widest_range);
    }
    work->paths = 1;
    paths = GREATER(paths, 1e-30);
    work->smooth_delay = work->softness * log_of_two(paths);
    /* If one bad move made all other paths look short, they would give their speed away for area.
     */
    const double greatest_excess = 40;
    double excess =
        work->usual_delay ? (work->smooth_delay - work->usual_delay) * work->sharpness - creep : 0;
    excess = GREATER(0, LESSER(excess, greatest_excess));
    work->usual_delay = work->smooth_delay - excess * work->softness;
    paths /= power_of_two(excess);
    for (net_id port = work->input_count; port < work->first_gate; port++)
        time_port_backward(work, port, 1 / paths);
    for (uint32_t i = work->order.count; i--;) {
        net_gather_sinks(work, work->order.items[i]);
        if (is_gate_net(work, work->order.items[i]))
            net_time_backward(work, work->order.items[i]);
    }
}
