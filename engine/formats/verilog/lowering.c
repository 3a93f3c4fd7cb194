#include "engine/formats/verilog/lowering.h"

#include "engine/formats/verilog/division.h"
#include "engine/formats/verilog/logic.h"
#include "engine/formats/verilog/spelling.h"
#include "engine/logic/terms/rows.h"

/* How many addends a word may have and still be merged into a sum that reads it. Each reader gets
 * its own copy of them, so a word with several has a lower limit. */
enum { MERGED_ADDENDS = 512, SHARED_ADDENDS = 8 };

/* How a word's bits give its quadratic. */
typedef enum {
    WORD_WRAPS, /* only modulo 2^width */
    WORD_UNSIGNED,
    WORD_SIGNED
} word_reading;

typedef struct {
    quadratic value;
    uint32_t width;
    word_reading reading;
} known_word;

typedef struct {
    design *target;
    term_store *terms;
    const project *sources;
    failure *error;
    term_id zero;
    id_list nets;    /* the term of each */
    id_list readers; /* by net: how many it has */
    ARRAY(known_word) words;
    id_list word_numbers; /* by term: one more than its index in `words`, or 0 */
} lowering;

static void lower_gate(lowering *work, const rtl_cell *cell) {
    term_id *nets = work->nets.items;
    EACH(i, cell->output)
        nets[cell->output.items[i]] =
            logic_cell(work->terms, cell->kind, nets[cell->inputs[0].items[i]],
                       nets[cell->inputs[1].items[i]], nets[cell->inputs[2].items[i]]);
}

static id_list terms_of(const lowering *work, const id_list *nets) {
    id_list bits = {0};
    EACH(i, *nets)
        array_push(&bits, work->nets.items[nets->items[i]]);
    return bits;
}

/* The word that `bit` is picked from, or NO_TERM. */
static term_id word_of(const lowering *work, term_id bit) {
    return term_symbol(work->terms, bit) == OP_PICK ? term_children(work->terms, bit).items[1]
                                                    : NO_TERM;
}

/* How many of `bits` are, from the first on, bits 0, 1, 2... of one word. */
static uint32_t count_word_bits(const lowering *work, id_span bits) {
    term_id whole = word_of(work, bits.items[0]);
    uint32_t count = 0;
    while (whole != NO_TERM && count < bits.count && word_of(work, bits.items[count]) == whole &&
           term_amount(work->terms, bits.items[count]) == count)
        count++;
    return count;
}

static const known_word *known_word_of(const lowering *work, term_id bit) {
    term_id whole = word_of(work, bit);
    uint32_t number = whole < work->word_numbers.count ? work->word_numbers.items[whole] : 0;
    return number ? &work->words.items[number - 1] : NULL;
}

/* How many of `bits`, from the first on, have the value of a word's quadratic modulo 2^count: the
 * word's low bits if they reach the end, or all of a word that cannot overflow, with its sign. */
static uint32_t count_mergeable(const lowering *work, id_span bits) {
    const known_word *known = known_word_of(work, bits.items[0]);
    uint32_t count = known ? count_word_bits(work, bits) : 0;
    if (!count || count == bits.count)
        return count;
    if (count < known->width || known->reading == WORD_WRAPS)
        return 0;
    term_id top = bits.items[count - 1];
    if (known->reading == WORD_UNSIGNED)
        return bits.items[count] == top ? 0 : count;
    while (count < bits.count && bits.items[count] == top)
        count++;
    return count == bits.count ? count : 0;
}

/* An operand's value modulo 2^(its width), with the words in it opened up if `merge` is set. */
static quadratic read_operand(lowering *work, const id_list *nets, bool merge) {
    quadratic value = {0};
    id_list bits = terms_of(work, nets);
    for (uint32_t at = 0; merge && at < bits.count; at++) {
        uint32_t count = count_mergeable(work, (id_span){bits.items + at, bits.count - at});
        if (count)
            quadratic_add(&value, &known_word_of(work, bits.items[at])->value, 1, at);
        for (uint32_t i = 0; i < count; i++)
            bits.items[at + i] = work->zero;
    }
    quadratic_add_bits(&value, work->terms, SPAN_OF(bits));
    quadratic_reduce(&value, bits.count);
    array_free(&bits);
    return value;
}

/* Opens up both operands if their product stays small, else one, else neither, which always does.
 */
static quadratic read_product(lowering *work, const rtl_cell *cell) {
    quadratic product = {0};
    bool done = false;
    for (uint32_t closed = 0; closed < 4 && !done; closed++) {
        quadratic left = read_operand(work, &cell->inputs[0], !(closed & 1));
        quadratic right = read_operand(work, &cell->inputs[1], !(closed & 2));
        done = quadratic_add_product(&product, &left, &right);
        quadratic_free(&left);
        quadratic_free(&right);
    }
    return product;
}

static quadratic read_arithmetic(lowering *work, const rtl_cell *cell) {
    if (cell->kind == RTL_MULTIPLY)
        return read_product(work, cell);
    quadratic sum = read_operand(work, &cell->inputs[0], true);
    quadratic right = read_operand(work, &cell->inputs[1], true);
    quadratic_add(&sum, &right, cell->kind == RTL_SUBTRACT ? -1 : 1, 0);
    quadratic_free(&right);
    return sum;
}

/* The narrowest word that gives the low `width` bits of `value`. */
static known_word fit_word(const lowering *work, quadratic value, uint32_t width) {
    bool is_signed;
    uint32_t needed = quadratic_width(&value, work->terms, &is_signed);
    if (needed > width)
        return (known_word){value, width, WORD_WRAPS};
    return (known_word){value, GREATER(needed, 1), is_signed ? WORD_SIGNED : WORD_UNSIGNED};
}

static void remember_word(lowering *work, term_id whole, const known_word *known) {
    array_push(&work->words, (known_word){{0}, known->width, known->reading});
    quadratic_add(&array_last(&work->words).value, &known->value, 1, 0);
    if (whole >= work->word_numbers.count)
        array_resize(&work->word_numbers, whole + 1);
    work->word_numbers.items[whole] = work->words.count;
}

static void note_origin(lowering *work, const rtl_cell *cell, term_id whole) {
    source_place place = place_locate(work->sources, cell->source);
    if (!place.line)
        return;
    text spelled = {0};
    text_format(&spelled, "%s:%u", place.file->path, place.line);
    array_push(&work->target->origins, (word_origin){whole, text_release(&spelled)});
}

static void append_word_bits(lowering *work, const rtl_cell *cell, quadratic value, id_list *bits) {
    known_word known = fit_word(work, value, cell->output.count);
    term_id whole = quadratic_as_word(&value, work->terms, known.width);
    note_origin(work, cell, whole);
    for (uint32_t i = 0; i < known.width; i++)
        array_push(bits, make_with_amount(work->terms, OP_PICK, i, whole));
    while (bits->count < cell->output.count)
        array_push(bits, known.reading == WORD_SIGNED ? array_last(bits) : work->zero);
    /* In a chain of conditional sums, each is read by the next addition and by its bypass. */
    bool is_shared = work->readers.items[cell->output.items[0]] > (cell->kind == RTL_MUX ? 2 : 1);
    if (value.count <= (is_shared ? SHARED_ADDENDS : MERGED_ADDENDS))
        remember_word(work, whole, &known);
}

static bool check_size(const lowering *work, const rtl_cell *cell, const quadratic *value) {
    uint32_t widest = quadratic_widest_factor(value, work->terms);
    if (widest > OPERAND_WIDTH_LIMIT)
        return place_refuse(work->sources, cell->source, work->error,
                            "a factor has %u bits, and the limit is %d; split the product", widest,
                            OPERAND_WIDTH_LIMIT);
    if (quadratic_array_size(value, work->terms) > ARRAY_BIT_LIMIT)
        return place_refuse(work->sources, cell->source, work->error,
                            "this sum has over %d partial-product bits, the limit; split it "
                            "between modules",
                            ARRAY_BIT_LIMIT);
    return true;
}

/* Gives the cell's output nets the bits of `value`, which it frees. */
static bool assign_sum(lowering *work, const rtl_cell *cell, quadratic value) {
    quadratic_reduce(&value, cell->output.count);
    id_list bits = {0};
    bool fits = check_size(work, cell, &value);
    if (fits && !quadratic_as_bits(&value, work->terms, cell->output.count, &bits))
        append_word_bits(work, cell, value, &bits);
    EACH(i, bits)
        work->nets.items[cell->output.items[i]] = bits.items[i];
    array_free(&bits);
    quadratic_free(&value);
    return fits;
}

/* s ? x + y : x is x + (s & y), which can merge with the sums around it. It pays when s comes
 * early and nothing else needs x + y. `longer` is the input that might be x + y. */
static bool read_conditional_sum(lowering *work, const rtl_cell *cell, uint32_t longer,
                                 quadratic *sum) {
    term_id select = work->nets.items[cell->inputs[2].items[0]];
    uint32_t first_net = cell->inputs[longer].items[0];
    if (!logic_is_early(work->terms, select) || work->readers.items[first_net] > 1 ||
        !known_word_of(work, work->nets.items[first_net]))
        return false;
    quadratic whole = read_operand(work, &cell->inputs[longer], true);
    *sum = read_operand(work, &cell->inputs[1 - longer], true);
    bool found = quadratic_add_rest_if(
        sum, &whole, longer ? select : logic_not(work->terms, select), work->terms);
    quadratic_free(&whole);
    if (!found)
        quadratic_free(sum);
    return found;
}

static bool lower_cell(lowering *work, const rtl_cell *cell);

/* An unsized constant makes a division 32 bits wide. Only here is it known how few are needed. */
static bool lower_division(lowering *work, const rtl_cell *cell) {
    id_list bits = terms_of(work, &cell->inputs[0]);
    term_id sign = array_last(&bits);
    while (bits.count && array_last(&bits) == sign)
        bits.count--;
    rtl_module steps = {.net_count = work->nets.count};
    division_expand(cell, bits.count, sign != work->zero, &steps);
    array_resize(&work->nets, steps.net_count);
    array_resize(&work->readers, steps.net_count);
    bool lowered = true;
    for (uint32_t i = 0; lowered && i < steps.cells.count; i++)
        lowered = lower_cell(work, &steps.cells.items[i]);
    rtl_free(&steps);
    array_free(&bits);
    return lowered;
}

static bool lower_cell(lowering *work, const rtl_cell *cell) {
    if (rtl_is_division(cell))
        return lower_division(work, cell);
    uint32_t width = cell->output.count;
    if (rtl_is_arithmetic(cell) && width > WORD_WIDTH_LIMIT)
        return place_refuse(work->sources, cell->source, work->error,
                            "this arithmetic has %u bits, and the limit is %d; narrow it", width,
                            WORD_WIDTH_LIMIT);
    if (rtl_is_arithmetic(cell) && width)
        return assign_sum(work, cell, read_arithmetic(work, cell));
    quadratic sum = {0};
    if (cell->kind == RTL_MUX && width > 1 && width <= WORD_WIDTH_LIMIT &&
        (read_conditional_sum(work, cell, 1, &sum) || read_conditional_sum(work, cell, 0, &sum)))
        return assign_sum(work, cell, sum);
    lower_gate(work, cell);
    return true;
}

/* A whole word among the outputs stays one; every other bit is a word of its own. */
static void gather_outputs(const lowering *work, const id_list *nets, word_list *outputs) {
    id_list bits = terms_of(work, nets);
    for (uint32_t at = 0; at < bits.count; at += array_last(outputs).width) {
        uint32_t count = count_word_bits(work, (id_span){bits.items + at, bits.count - at});
        term_id whole = word_of(work, bits.items[at]);
        bool is_whole = count && count == term_amount(work->terms, whole);
        array_push(outputs, is_whole ? (word){whole, count} : (word){bits.items[at], 1});
    }
    array_free(&bits);
}

static id_list count_readers(const rtl_module *flat) {
    id_list readers = {0};
    array_resize(&readers, flat->net_count);
    EACH(i, flat->outputs)
        readers.items[flat->outputs.items[i]]++;
    EACH(i, flat->cells) {
        const rtl_cell *cell = &flat->cells.items[i];
        for (uint32_t pin = 0; pin < COUNT_OF(cell->inputs); pin++)
            EACH(j, cell->inputs[pin])
                readers.items[cell->inputs[pin].items[j]]++;
    }
    return readers;
}

/* Most words have merged into others. */
static void drop_unused_origins(design *target) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    uint32_t kept = 0;
    EACH(i, target->origins) {
        word_origin next = target->origins.items[i];
        if (term_cone_position(&cone, next.word) == NO_TERM)
            free(next.place);
        else
            target->origins.items[kept++] = next;
    }
    target->origins.count = kept;
    term_cone_free(&cone);
}

bool lower_module(design *target, const rtl_module *flat, const project *sources, failure *error) {
    lowering work = {target, &target->terms, sources, error, .readers = count_readers(flat)};
    work.zero = term_constant(work.terms, 0);
    array_resize(&work.nets, flat->net_count);
    for (uint32_t net = 0; net < flat->net_count; net++)
        work.nets.items[net] = term_constant(work.terms, net == NET_ONE);
    EACH(i, flat->inputs)
        work.nets.items[flat->inputs.items[i]] = term_input(work.terms, i);
    bool lowered = true;
    for (uint32_t i = 0; lowered && i < flat->cells.count; i++)
        lowered = lower_cell(&work, &flat->cells.items[i]);
    if (lowered)
        gather_outputs(&work, &flat->outputs, &target->outputs);
    drop_unused_origins(target);
    EACH(i, work.words)
        quadratic_free(&work.words.items[i].value);
    array_free(&work.words, &work.word_numbers, &work.readers, &work.nets);
    return lowered;
}
