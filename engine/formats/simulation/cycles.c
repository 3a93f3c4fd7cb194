#include "engine/formats/simulation/cycles.h"

#include "engine/base/hash.h"

enum {
    EPISODE = 192,        /* samples from one reset to the next */
    RESET_SAMPLES = 18,   /* that it lasts */
    SAMPLES_IN_CYCLE = 3, /* two edges, and then new data */
    RARELY = 24,
};

/* A later use of an input counts for more. */
typedef enum { USE_DATA, USE_RESET, USE_ASYNCHRONOUS, USE_CLOCK } input_use;

typedef struct {
    input_use use;
    bool is_direct, is_low; /* it is a control itself, and acts at 0 */
} input_facts;

typedef struct {
    const design *target;
    input_facts *of_input; /* by the design's input bit */
    word_list outputs;     /* by output bit: the word that has it */
} stimulus;

static void note_use(stimulus *plan, control signal, input_use use) {
    if (!signal.is_used)
        return;
    if (!signal.is_computed) {
        if (use >= plan->of_input[signal.bit].use)
            plan->of_input[signal.bit] = (input_facts){use, true, signal.is_low};
        return;
    }
    assert(signal.bit < plan->outputs.count);
    term_cone cone = {0};
    if (use > USE_RESET)
        term_cone_add(&cone, &plan->target->terms, plan->outputs.items[signal.bit].term);
    EACH(at, cone.order) {
        symbol label = term_symbol(&plan->target->terms, cone.order.items[at]);
        if (symbol_operator(label) == OP_INPUT && use > plan->of_input[symbol_payload(label)].use)
            plan->of_input[symbol_payload(label)] = (input_facts){.use = use};
    }
    term_cone_free(&cone);
}

/* By input bit of the interface. The caller frees them. */
static input_facts *find_uses(const design *target, const design *outside) {
    stimulus plan = {target, allocate(target->input_count, sizeof *plan.of_input), {0}};
    EACH(index, target->outputs)
        for (uint32_t bit = 0; bit < target->outputs.items[index].width; bit++)
            array_push(&plan.outputs, target->outputs.items[index]);
    EACH(index, target->kept.bits) {
        const stored_bit *bit = &target->kept.bits.items[index];
        if (index && stored_bits_act_alike(bit, bit - 1))
            continue;
        note_use(
            &plan,
            bit->controls[bit->controls[CONTROL_CLOCK].is_used ? CONTROL_CLOCK : CONTROL_ENABLE],
            USE_CLOCK);
        note_use(&plan, bit->controls[CONTROL_LOAD], USE_ASYNCHRONOUS);
        note_use(&plan, bit->controls[CONTROL_SET], USE_ASYNCHRONOUS);
        note_use(&plan, bit->controls[CONTROL_RESET], USE_RESET);
    }
    EACH(index, target->kept.memory_clocks)
        note_use(&plan, (control){target->kept.memory_clocks.items[index], true, true, false},
                 USE_CLOCK);
    input_facts *own = allocate(outside->input_count, sizeof *own);
    uint32_t count = 0;
    EACH(index, target->ports) {
        const port *next = &target->ports.items[index];
        for (uint32_t place = 0; !next->role && !next->is_output && place < next->width; place++)
            own[count++] = plan.of_input[next->first_bit + place];
    }
    free(plan.of_input);
    array_free(&plan.outputs);
    return own;
}

typedef struct {
    const design *outside;
    const input_facts *facts;
    bool *values;
    uint64_t seed;
} driver;

static bool is_resetting(uint32_t sample) {
    return sample % EPISODE < RESET_SAMPLES;
}

/* In each episode a one-bit input is mostly 0, mostly 1 or either, so that it may be a reset or a
 * strobe without our knowing. Now and then a word is at a corner. */
static void change_data(driver *hand, uint32_t sample) {
    EACH(index, hand->outside->ports) {
        const port *next = &hand->outside->ports.items[index];
        uint64_t habit = next->width == 1 ? hash_mix(hash_mix(1, index), sample / (EPISODE / 2)) % 4
                                          : random_below(&hand->seed, 16);
        for (uint32_t bit = next->first_bit;
             !next->is_output && bit < next->first_bit + next->width; bit++) {
            input_facts facts = hand->facts[bit];
            bool is_exception = !random_below(&hand->seed, RARELY);
            if (facts.use == USE_RESET && sample % (4 * EPISODE) < 3 * EPISODE)
                hand->values[bit] = (is_resetting(sample) ||
                                     !random_below(&hand->seed, 8 * RARELY)) != facts.is_low;
            else if (facts.use <= USE_RESET)
                hand->values[bit] =
                    habit < 2 ? habit != is_exception : random_below(&hand->seed, 2);
        }
    }
}

/* An asynchronous control that is not as it should be by now, if there is one. Only one is active
 * at a time, since a source does not wake when the stronger of two ends. */
static uint32_t due_control(driver *hand, const id_list *controls, uint32_t sample) {
    uint32_t chosen =
        controls->count && is_resetting(sample) ? sample / EPISODE % controls->count : UINT32_MAX;
    for (int turns_on = 0; turns_on < 2; turns_on++)
        EACH(at, *controls) {
            uint32_t bit = controls->items[at];
            bool idle = hand->facts[bit].is_direct
                            ? hand->facts[bit].is_low
                            : hash_mix(bit + 1, sample / (4 * EPISODE)) >> 40 & 1;
            if ((at == chosen) == turns_on && (hand->values[bit] != idle) != turns_on)
                return bit;
        }
    return UINT32_MAX;
}

responses cycles_create(const design *target, const design *outside, uint32_t batches) {
    responses table = responses_blank(outside->input_count, outside->output_count, batches);
    input_facts *facts = find_uses(target, outside);
    driver hand = {outside, facts, allocate(outside->input_count, sizeof(bool)), 1};
    id_list clocks = {0}, controls = {0};
    for (uint32_t bit = 0; bit < outside->input_count; bit++) {
        if (facts[bit].use >= USE_ASYNCHRONOUS)
            array_push(facts[bit].use == USE_CLOCK ? &clocks : &controls, bit);
        hand.values[bit] = facts[bit].is_low;
    }
    for (uint32_t sample = 0, clock = 0; sample < 64 * batches; sample++) {
        uint32_t due = sample ? due_control(&hand, &controls, sample) : UINT32_MAX;
        if (clocks.count && (sample % SAMPLES_IN_CYCLE == 1 || !random_below(&hand.seed, 4)))
            clock = clocks.items[random_below(&hand.seed, clocks.count)];
        if (due != UINT32_MAX)
            hand.values[due] ^= 1;
        else if (clocks.count && sample % SAMPLES_IN_CYCLE)
            hand.values[clock] ^= 1;
        else
            change_data(&hand, sample);
        for (uint32_t bit = 0; bit < outside->input_count; bit++)
            response_set(table.inputs, table.input_count, sample, bit, hand.values[bit]);
    }
    array_free(&clocks, &controls);
    free(hand.values);
    free(facts);
    return table;
}

void cycles_print_deposits(text *out, const design *target, bool is_flat) {
    const port *last = NULL;
    EACH(index, target->kept.bits) {
        const stored_bit *bit = &target->kept.bits.items[index];
        const port *owner = design_port_of(target, false, bit->state);
        if (owner != last && bit->initial == 'x')
            text_format(out, is_flat ? "tested.\\%s = 0;\n" : "tested.%s = 0;\n", owner->name);
        last = owner;
    }
}
