#include "engine/formats/verilog/crosscheck.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/simulate.h"

/* Each batch is one lane of 64 samples. */
enum { EXHAUSTIVE_INPUTS = 12, BATCHES = (1 << EXHAUSTIVE_INPUTS) / 64 };

/* One column of a ripple-carry adder. */
static uint64_t add_bits(uint64_t left, uint64_t right, uint64_t *carry) {
    uint64_t sum = left ^ right ^ *carry;
    *carry = (left & right) | (*carry & (left | right));
    return sum;
}

static void multiply(const rtl_cell *cell, uint64_t *nets) {
    const uint32_t *left = cell->inputs[0].items, *right = cell->inputs[1].items;
    const uint32_t *total = cell->output.items;
    EACH(i, cell->output)
        nets[total[i]] = 0;
    EACH(row, cell->output) {
        uint64_t carry = 0;
        for (uint32_t i = row; i < cell->output.count; i++)
            nets[total[i]] =
                add_bits(nets[total[i]], nets[left[i - row]] & nets[right[row]], &carry);
    }
}

/* Negates a number in the samples of `where`. */
static void negate(uint64_t *planes, uint32_t width, uint64_t where) {
    uint64_t carry = where;
    for (uint32_t i = 0; i < width; i++)
        planes[i] = add_bits(planes[i] ^ where, 0, &carry);
}

/* Long division of the magnitudes. The quotient takes the dividend's place as that is used up. */
static void divide(const rtl_cell *cell, uint64_t *nets) {
    uint32_t width = cell->output.count;
    uint64_t *quotient = allocate(4, width * sizeof *quotient), *divisor = quotient + width;
    uint64_t *rest = divisor + width, *difference = rest + width;
    EACH(i, cell->output) {
        quotient[i] = nets[cell->inputs[0].items[i]];
        divisor[i] = nets[cell->inputs[1].items[i]];
    }
    uint64_t dividend_sign = quotient[width - 1], divisor_sign = divisor[width - 1];
    negate(quotient, width, dividend_sign);
    negate(divisor, width, divisor_sign);
    for (uint32_t place = width; place-- > 0;) {
        memmove(rest + 1, rest, (width - 1) * sizeof *rest);
        rest[0] = quotient[place];
        uint64_t fits = UINT64_MAX;
        EACH(i, cell->output)
            difference[i] = add_bits(rest[i], ~divisor[i], &fits);
        EACH(i, cell->output)
            rest[i] = (difference[i] & fits) | (rest[i] & ~fits);
        quotient[place] = fits;
    }
    negate(quotient, width, dividend_sign ^ divisor_sign);
    negate(rest, width, dividend_sign);
    EACH(i, cell->output)
        nets[cell->output.items[i]] = (cell->kind == RTL_QUOTIENT ? quotient : rest)[i];
    free(quotient);
}

static uint64_t evaluate_bit(rtl_kind kind, uint64_t a, uint64_t b, uint64_t select,
                             uint64_t *carry) {
    switch (kind) {
    case RTL_NOT:
        return ~a;
    case RTL_AND:
        return a & b;
    case RTL_OR:
        return a | b;
    case RTL_XOR:
        return a ^ b;
    case RTL_XNOR:
        return ~(a ^ b);
    case RTL_MUX:
        return (a & ~select) | (b & select);
    default:
        return add_bits(a, kind == RTL_SUBTRACT ? ~b : b, carry);
    }
}

static void evaluate(const rtl_cell *cell, uint64_t *nets) {
    if (cell->kind == RTL_MULTIPLY || rtl_is_division(cell)) {
        (rtl_is_division(cell) ? divide : multiply)(cell, nets);
        return;
    }
    uint64_t carry = cell->kind == RTL_SUBTRACT ? UINT64_MAX : 0;
    EACH(i, cell->output)
        nets[cell->output.items[i]] =
            evaluate_bit(cell->kind, nets[cell->inputs[0].items[i]], nets[cell->inputs[1].items[i]],
                         nets[cell->inputs[2].items[i]], &carry);
}

/* Overflow shows at the ends of a range, which random bits do not reach: gives each port all zeros
 * or all ones below its top bit. */
static void samples_at_corners(const design *target, uint64_t *planes, uint64_t seed) {
    EACH(i, target->ports) {
        const port *input = &target->ports.items[i];
        uint64_t low = random_next(&seed), top = random_next(&seed);
        for (uint32_t bit = 0; !input->is_output && bit < input->width; bit++)
            planes[input->first_bit + bit] = bit + 1 < input->width ? low : top;
    }
}

static void choose_samples(const design *target, uint64_t *planes, uint32_t batch) {
    if (target->input_count <= EXHAUSTIVE_INPUTS)
        samples_count_up(planes, target->input_count, 1, batch);
    else if (batch % 4)
        samples_random(planes, target->input_count, 1, batch);
    else
        samples_at_corners(target, planes, batch);
}

/* The samples on which some output differs. */
static uint64_t compare_outputs(const design *target, const simulation *run, const rtl_module *flat,
                                const uint64_t *nets) {
    uint64_t different = 0;
    const uint32_t *net = flat->outputs.items;
    EACH(i, target->outputs) {
        sliced_value value = simulation_value(run, target->outputs.items[i].term);
        for (uint32_t bit = 0; bit < target->outputs.items[i].width; bit++)
            different |= sliced_lane(value, 1, bit, 0) ^ nets[*net++];
    }
    return different;
}

static void report(const design *target, const char *file, const uint64_t *planes, uint32_t sample,
                   failure *error) {
    text inputs = {0};
    design_print_inputs(&inputs, target, planes, 1, sample);
    failure_set(error, FAILURE_CHECK,
                "%s: the terms that were read differ from the module at %s; this is a fault in "
                "optimult, so please report it with the file",
                file, text_string(&inputs));
    array_free(&inputs);
}

bool crosscheck(const design *target, const rtl_module *flat, const char *file, failure *error) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    simulation run = simulation_create(&target->terms, &cone, 1);
    uint64_t *planes = allocate(target->input_count, sizeof *planes);
    uint64_t *nets = allocate(flat->net_count, sizeof *nets), different = 0;
    nets[NET_ONE] = UINT64_MAX;
    for (uint32_t batch = 0; batch < BATCHES && !different; batch++) {
        choose_samples(target, planes, batch);
        EACH(i, flat->inputs)
            nets[flat->inputs.items[i]] = planes[i];
        EACH(i, flat->cells)
            evaluate(&flat->cells.items[i], nets);
        simulation_run(&run, planes);
        different = compare_outputs(target, &run, flat, nets);
    }
    if (different)
        report(target, file, planes, (uint32_t)__builtin_ctzll(different), error);
    free(nets);
    free(planes);
    simulation_free(&run);
    term_cone_free(&cone);
    return !different;
}
