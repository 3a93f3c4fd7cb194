#include "engine/formats/simulation/responses.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/simulate.h"

/* Wrong widths and signs show at the ends of a range, and wrong comparisons near 0. */
typedef enum {
    ALL_ZEROS,
    ALL_ONES,
    TOP_ALONE,
    ALL_BUT_TOP,
    ONE_HOT,
    ONE_COLD,
    SMALL,
    SMALL_NEGATIVE,
    UNIFORM
} sample_style;

responses responses_blank(uint32_t inputs, uint32_t outputs, uint32_t batches) {
    return (responses){inputs,
                       outputs,
                       batches,
                       allocate((size_t)batches * inputs, sizeof(uint64_t)),
                       allocate((size_t)batches * outputs, sizeof(uint64_t)),
                       allocate((size_t)batches * outputs, sizeof(uint64_t))};
}

static void sample_port(responses *table, const port *input, uint32_t sample, sample_style style,
                        uint64_t *seed) {
    uint32_t place = style == TOP_ALONE || style == ALL_BUT_TOP ? input->width - 1
                                                                : random_below(seed, input->width);
    bool background = style < UNIFORM && style % 2;
    for (uint32_t bit = 0; bit < input->width; bit++) {
        bool value = background;
        if (style == UNIFORM || (style >= SMALL && bit <= place))
            value = random_next(seed) >> 40 & 1;
        else if (style >= TOP_ALONE && bit == place)
            value = !background;
        response_set(table->inputs, table->input_count, sample, input->first_bit + bit, value);
    }
}

/* The first samples have all ports alike. Of the rest a quarter have only corners, a quarter are
 * uniform, and the others mix both. */
static sample_style choose_style(uint32_t sample, uint64_t *seed) {
    static const uint32_t choices[] = {ONE_HOT, UNIFORM + 1, 2 * UNIFORM};
    if (sample < UNIFORM)
        return sample;
    uint32_t style = sample % 4 < 3 ? random_below(seed, choices[sample % 4]) : UNIFORM;
    return LESSER(style, UNIFORM);
}

static void copy_sample(uint64_t *to, uint32_t place, const uint64_t *from, uint32_t sample,
                        uint32_t width) {
    for (uint32_t bit = 0; bit < width; bit++)
        response_set(to, width, place, bit, response_bit(from, width, sample, bit));
}

/* Now and then one port changes alone, as in the Gray code of the exhaustive order. Only that shows
 * a block that fails to wake for it. */
static void sample_ports(responses *table, const design *target, uint32_t sample, uint64_t *seed) {
    bool is_alone = sample > UNIFORM && sample % 8 == 0;
    if (is_alone)
        copy_sample(table->inputs, sample, table->inputs, sample - 1, table->input_count);
    EACH(i, target->ports)
        if (!target->ports.items[i].is_output &&
            (!is_alone || i == sample / 8 % target->ports.count))
            sample_port(table, &target->ports.items[i], sample, choose_style(sample, seed), seed);
}

responses responses_create(const design *target, uint32_t batches) {
    uint32_t inputs = target->input_count;
    bool is_exhaustive = inputs <= EXHAUSTIVE_SIMULATION_INPUTS;
    responses table = responses_blank(inputs, target->output_count,
                                      is_exhaustive ? GREATER((1U << inputs) / 64, 1) : batches);
    uint64_t seed = 1;
    for (uint32_t sample = 0; sample < 64 * table.batches; sample++) {
        for (uint32_t bit = 0; is_exhaustive && bit < inputs; bit++)
            response_set(table.inputs, inputs, sample, bit, (sample ^ sample >> 1) >> bit & 1);
        if (!is_exhaustive)
            sample_ports(&table, target, sample, &seed);
    }
    return table;
}

responses responses_thinned(const responses *whole, uint32_t batches) {
    assert(batches > 0);
    responses part =
        responses_blank(whole->input_count, whole->output_count, LESSER(batches, whole->batches));
    /* An odd stride reaches both values of every input. */
    uint32_t stride = whole->batches / part.batches | 1;
    for (uint32_t place = 0; place < 64 * part.batches; place++) {
        uint32_t sample = place * stride % (64 * whole->batches);
        copy_sample(part.inputs, place, whole->inputs, sample, part.input_count);
        copy_sample(part.outputs, place, whole->outputs, sample, part.output_count);
        copy_sample(part.known, place, whole->known, sample, part.output_count);
    }
    return part;
}

responses responses_copy(const responses *original) {
    responses copy = *original;
    size_t outputs = (size_t)copy.batches * copy.output_count;
    copy.inputs = duplicate(copy.inputs, (size_t)copy.batches * copy.input_count, sizeof(uint64_t));
    copy.outputs = duplicate(copy.outputs, outputs, sizeof(uint64_t));
    copy.known = duplicate(copy.known, outputs, sizeof(uint64_t));
    return copy;
}

void responses_free(responses *table) {
    free(table->inputs);
    free(table->outputs);
    free(table->known);
    *table = (responses){0};
}

static responses all_known(const responses *asked) {
    responses table = responses_copy(asked);
    memset(table.known, UINT8_MAX, sizeof *table.known * table.batches * table.output_count);
    return table;
}

responses responses_of_design(const responses *asked, const design *target) {
    responses table = all_known(asked);
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    simulation run = simulation_create(&target->terms, &cone, 1);
    uint64_t *output = table.outputs;
    for (size_t batch = 0; batch < table.batches; batch++) {
        simulation_run(&run, table.inputs + batch * table.input_count);
        EACH(i, target->outputs)
            for (uint32_t bit = 0; bit < target->outputs.items[i].width; bit++)
                *output++ =
                    sliced_lane(simulation_value(&run, target->outputs.items[i].term), 1, bit, 0);
    }
    simulation_free(&run);
    term_cone_free(&cone);
    return table;
}

static uint64_t value_of(const uint64_t *wires, literal signal) {
    return truth_invert_if(wires[literal_wire(signal)], literal_inverted(signal));
}

responses responses_of_netlist(const responses *asked, const netlist *circuit) {
    assert(circuit->input_count == asked->input_count &&
           circuit->outputs.count == asked->output_count);
    responses table = all_known(asked);
    uint64_t *wires = allocate(netlist_wire_count(circuit), sizeof *wires), *output = table.outputs;
    for (size_t batch = 0; batch < table.batches; batch++) {
        memcpy(wires + 1, table.inputs + batch * table.input_count,
               table.input_count * sizeof *wires);
        for (uint32_t wire = netlist_first_driven(circuit); wire < netlist_wire_count(circuit);
             wire++) {
            gate next = netlist_gate(circuit, wire);
            wires[wire] =
                truth_gate(next.kind, value_of(wires, next.left), value_of(wires, next.right));
        }
        EACH(bit, circuit->outputs)
            *output++ = value_of(wires, circuit->outputs.items[bit]);
    }
    free(wires);
    return table;
}

bool responses_define(const responses *table, const port *output) {
    for (size_t batch = 0; batch < table->batches; batch++)
        for (uint32_t bit = 0; bit < output->width; bit++)
            if (table->known[batch * table->output_count + output->first_bit + bit])
                return true;
    return false;
}

/* In decimal, or in binary if it has an x. */
static void print_output(text *out, const responses *table, const port *output, uint32_t sample) {
    text digits = {0};
    for (uint32_t bit = output->first_bit + output->width; bit-- > output->first_bit;)
        text_add(&digits, !response_bit(table->known, table->output_count, sample, bit)    ? "x"
                          : response_bit(table->outputs, table->output_count, sample, bit) ? "1"
                                                                                           : "0");
    text_format(out, "%s=", output->name);
    uint64_t *planes = table->outputs + (size_t)(sample / 64) * table->output_count;
    if (strchr(text_string(&digits), 'x'))
        text_format(out, "%u'b%s", output->width, text_string(&digits));
    else
        sliced_print(out, (sliced_value){planes + output->first_bit, output->width}, 1, sample % 64,
                     output->is_signed);
    array_free(&digits);
}

disagreement responses_compare(const responses *expected, const responses *found,
                               const design *target) {
    assert(expected->batches == found->batches);
    disagreement first = {0};
    for (size_t at = 0; at < (size_t)expected->batches * expected->output_count; at++) {
        uint64_t wrong = expected->known[at] &
                         ((expected->outputs[at] ^ found->outputs[at]) | ~found->known[at]);
        if (!wrong)
            continue;
        size_t batch = at / expected->output_count;
        uint32_t place = (uint32_t)__builtin_ctzll(wrong), sample = (uint32_t)(64 * batch) + place;
        first.sample = sample;
        first.output = design_port_of(target, true, (uint32_t)(at % expected->output_count));
        design_print_inputs(&first.inputs, target, expected->inputs + batch * expected->input_count,
                            1, place);
        print_output(&first.expected, expected, first.output, sample);
        print_output(&first.found, found, first.output, sample);
        break;
    }
    return first;
}

void disagreement_free(disagreement *found) {
    array_free(&found->inputs, &found->expected, &found->found);
}
