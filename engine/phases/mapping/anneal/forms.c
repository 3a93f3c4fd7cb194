/* The part of kit.h that lists, for each function of four signals, the cheapest ways to build it.
 */
#include "engine/phases/mapping/anneal/kit.h"

enum {
    FORMS_KEPT = 8,
    COST_SPREAD = 2 * COST_STEPS, /* above a function's cheapest form */
    FEEDER_LIMIT = FORM_GATES - 1,
    SIGNAL_LIMIT = SHAPE_PINS + FEEDER_LIMIT,
};

/* Unless only area counts, a form costs the delay of its longest path, and this much for each unit
 * of area. */
#define AREA_WEIGHT 0.15F

/* How many of the cheapest cells may feed a form's output cell, by how many do so together. */
static const uint32_t feeder_choices[FEEDER_LIMIT + 1] = {0, 400, 60, 16};

typedef struct {
    form_gate gate;
    small_truth function;
    uint32_t cost, delay, signals; /* the signals that it reads, as a mask */
} placed_gate;

typedef ARRAY(placed_gate) gate_list;

typedef struct {
    uint32_t count;
    cell_form forms[FORMS_KEPT];
} shortlist;

typedef struct {
    const cell_kit *kit;
    gate_list tops[FEEDER_LIMIT +
                   1]; /* those that read all of so many feeders; the first are the feeders */
    shortlist *by_function;
    truth signals[SIGNAL_LIMIT];
    cell_form making;
} form_search;

/* Of the ways to wire a cell that its symmetries make alike, the least stands for all. */
static bool is_first_wiring(const family *kind, const form_gate *gate) {
    for (uint32_t i = 1; i < kind->symmetry_count; i++) {
        uint8_t pins[SHAPE_PINS];
        for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
            pins[pin] = gate->pins[kind->symmetries[i][pin]];
        if (memcmp(pins, gate->pins, sizeof pins) < 0)
            return false;
    }
    return true;
}

static small_truth function_of(const form_search *search, const form_gate *gate) {
    truth operands[SHAPE_PINS];
    for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
        operands[pin] = search->signals[gate->pins[pin]];
    return (small_truth)truth_compose(search->kit->families[gate->shape].function, operands,
                                      shape_pins(gate->shape));
}

static void wire_pins(form_search *search, placed_gate next, uint32_t pin) {
    const family *kind = &search->kit->families[next.gate.shape];
    if (pin == shape_pins(next.gate.shape)) {
        uint32_t feeders = next.signals >> SHAPE_PINS;
        next.function = function_of(search, &next.gate);
        if (!(feeders & (feeders + 1)) && is_first_wiring(kind, &next.gate))
            array_push(&search->tops[count_ones(feeders)], next);
        return;
    }
    for (uint32_t signal = 0; signal < SIGNAL_LIMIT; signal++) {
        placed_gate wired = next;
        wired.gate.pins[pin] = (uint8_t)signal;
        wired.signals |= 1U << signal;
        if (wired.signals != next.signals)
            wire_pins(search, wired, pin + 1);
    }
}

static int by_cost(const void *left, const void *right) {
    const placed_gate *a = left, *b = right;
    return a->cost + a->delay != b->cost + b->delay
               ? COMPARE(a->cost + a->delay, b->cost + b->delay)
               : memcmp(&a->gate, &b->gate, sizeof a->gate);
}

static void offer(shortlist *kept, const cell_form *found) {
    if (kept->count == FORMS_KEPT && kept->forms[FORMS_KEPT - 1].cost <= found->cost)
        return;
    kept->count = LESSER(kept->count + 1, FORMS_KEPT);
    uint32_t place = kept->count - 1;
    for (; place && kept->forms[place - 1].cost > found->cost; place--)
        kept->forms[place] = kept->forms[place - 1];
    kept->forms[place] = *found;
}

static void try_tops(form_search *search, uint32_t feeders, uint32_t cost, uint32_t signals) {
    EACH(i, search->tops[feeders]) {
        const placed_gate *top = &search->tops[feeders].items[i];
        small_truth function = function_of(search, &top->gate);
        uint32_t read = (signals | top->signals) & ((1U << SHAPE_PINS) - 1);
        if (cost + top->cost + top->delay >= NO_FORM ||
            truth_support(function * 0x0001000100010001U) != read ||
            (count_ones(read) == 1 && feeders))
            continue;
        search->making.gates[feeders] = top->gate;
        search->making.count = (uint8_t)(feeders + 1);
        search->making.cost = (uint8_t)(cost + top->cost + top->delay);
        offer(&search->by_function[function], &search->making);
    }
}

static void add_feeders(form_search *search, uint32_t feeders, uint32_t first, uint32_t cost,
                        uint32_t slowest, uint32_t signals) {
    try_tops(search, feeders, cost + slowest, signals);
    uint32_t end =
        feeders < FEEDER_LIMIT ? LESSER(feeder_choices[feeders + 1], search->tops[0].count) : 0;
    for (uint32_t i = first; i < end; i++) {
        const placed_gate *feeder = &search->tops[0].items[i];
        search->making.gates[feeders] = feeder->gate;
        search->signals[SHAPE_PINS + feeders] = feeder->function;
        add_feeders(search, feeders + 1, i + 1, cost + feeder->cost,
                    GREATER(slowest, feeder->delay), signals | feeder->signals);
    }
}

static uint32_t steps_of(float cost) {
    const float most = 60;
    return (uint32_t)LESSER(cost * COST_STEPS, most);
}

void kit_find_forms(cell_kit *kit) {
    form_search search = {.kit = kit, .by_function = allocate(FUNCTION_COUNT, sizeof(shortlist))};
    for (uint32_t signal = 0; signal < SHAPE_PINS; signal++) {
        search.signals[signal] = truth_variable(signal);
        offer(&search.by_function[(small_truth)truth_variable(signal)],
              &(cell_form){.gates[0].pins[0] = (uint8_t)signal});
    }
    for (uint32_t shape = SHAPE_INVERTER; shape < SHAPE_COUNT; shape++) {
        const family *kind = &kit->families[shape];
        if (kind->size_count)
            wire_pins(
                &search,
                (placed_gate){.gate.shape = (uint8_t)shape,
                              .cost = steps_of(kind->area * (kit->is_for_area ? 1 : AREA_WEIGHT)),
                              .delay = kit->is_for_area ? 0 : steps_of(kind->delay)},
                0);
    }
    array_sort(&search.tops[0], by_cost);
    add_feeders(&search, 0, 0, 0, 0, 0);
    for (uint32_t function = 0; function < FUNCTION_COUNT; function++) {
        const shortlist *kept = &search.by_function[function];
        kit->least_cost[function] = kept->count ? kept->forms[0].cost : NO_FORM;
        for (uint32_t i = 0;
             i < kept->count && kept->forms[i].cost <= kept->forms[0].cost + COST_SPREAD; i++)
            array_push(&kit->forms, kept->forms[i]);
        kit->first_form[function + 1] = kit->forms.count;
    }
    for (uint32_t feeders = 0; feeders <= FEEDER_LIMIT; feeders++)
        array_free(&search.tops[feeders]);
    free(search.by_function);
}
