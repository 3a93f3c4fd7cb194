#include "engine/proof/reference.h"

#include "engine/logic/terms/demand.h"
#include "engine/proof/algebra.h"
#include "engine/proof/summands.h"
#include "engine/proof/witness.h"

enum {
    WITNESSES_TRIED = 3 /* for each word */
};

/* Some outputs of a proved part. */
typedef struct {
    const proved_part *part; /* NULL for none */
    literal *map;
    uint32_t first_output, width;
} known_word;

typedef struct {
    const design *target;
    id_span witnesses;
    id_list *used;
    witness_samples samples;
    term_cone cone;
    term_demand *demands; /* by position in the cone, as is the next */
    id_list *bits;        /* the literals of each word, lowest first */
    literal
        *proved; /* likewise: a simpler signal that a gate has been proved to be, or NO_LITERAL */
    known_word *known;     /* likewise */
    ARRAY(literal *) maps; /* for each proved part: what its wires have become, or NO_LITERAL */
    xag_builder builder;
    cancel_flag cancel;
} translation;

static const id_list *bits_of(const translation *work, term_id term) {
    return &work->bits[term_cone_position(&work->cone, term)];
}

static literal bit_of(const translation *work, term_id term, uint32_t index) {
    const id_list *bits = bits_of(work, term);
    return index < bits->count ? bits->items[index] : LITERAL_FALSE;
}

static bool is_word(term_id term, const void *context) {
    const translation *work = context;
    return work->demands[term_cone_position(&work->cone, term)].is_word;
}

static literal build_gate(xag_builder *builder, symbol label, const literal *pins);

static literal build_definition(xag_builder *builder, const pattern *body,
                                const literal *variables) {
    literal made[PATTERN_PART_LIMIT] = {0};
    EACH(part, body->parts) {
        const pattern_part *next = &body->parts.items[part];
        id_span children = pattern_children(body, part);
        literal pins[3] = {LITERAL_FALSE, LITERAL_FALSE, LITERAL_FALSE};
        EACH(index, children)
            pins[index] = made[children.items[index]];
        made[part] = next->kind != PATTERN_NODE ? variables[next->value]
                     : children.count           ? build_gate(builder, next->value, pins)
                                                : symbol_payload(next->value);
    }
    return made[body->parts.count - 1];
}

static literal build_gate(xag_builder *builder, symbol label, const literal *pins) {
    if (label == OP_NOT)
        return pins[0] ^ 1;
    if (is_gate(label))
        return builder_gate(builder, label, pins[0], pins[1]);
    if (is_defined(label))
        return build_definition(builder, defined_body(label), pins);
    bool is_sum = label == OP_HA_SUM || label == OP_FA_SUM;
    return (is_sum ? builder_parity : builder_majority)(builder, pins[0], pins[1], pins[2]);
}

static literal translate_gate(translation *work, symbol label, id_span children) {
    literal pins[OPERAND_LIMIT] = {LITERAL_FALSE};
    EACH(index, children)
        pins[index] = bit_of(work, children.items[index], 0);
    return build_gate(&work->builder, label, pins);
}

/* One bit of a leaf, a gate, a cell or a `pick`. */
static literal translate_bit(translation *work, term_id term, uint32_t bit) {
    const term_store *terms = &work->target->terms;
    symbol label = term_symbol(terms, term);
    switch (symbol_operator(label)) {
    case OP_CONSTANT:
        return symbol_payload(label) >> bit & 1;
    case OP_INPUT:
        return literal_of(1 + symbol_payload(label));
    case OP_PICK:
        return bit_of(work, term_children(terms, term).items[1], term_amount(terms, term));
    default:
        return translate_gate(work, label, term_children(terms, term));
    }
}

static void add_product(translation *work, tally *sum, summand place, id_span left, id_span right) {
    EACH(row, right)
        for (uint32_t bit = 0; bit < left.count && place.column + row + bit < sum->count; bit++)
            tally_add(sum, builder_gate(&work->builder, OP_AND, left.items[bit], right.items[row]),
                      place.column + row + bit, place.negative);
}

/* Adds a word, or a product of two, and notes their bits as operands. */
static void add_summand(translation *work, tally *sum, id_list *operands, summand next,
                        term_id root) {
    id_span left = SPAN(LITERAL_TRUE), right = SPAN_OF(*bits_of(work, next.term));
    if (next.term == root || !is_word(next.term, work)) {
        id_span factors = term_children(&work->target->terms, next.term);
        left = SPAN_OF(*bits_of(work, factors.items[0]));
        right = SPAN_OF(*bits_of(work, factors.items[1]));
    }
    add_product(work, sum, next, left, right);
    array_append(operands, left);
    array_append(operands, right);
}

static bool adopt_witness(translation *work, term_id witness, tally *sum, id_span operands) {
    tally rows = tally_create(sum->count);
    bool proved =
        witness_build(work->target, witness, operands, &work->builder, &rows, work->cancel) &&
        algebra_proves_equal(&work->builder.circuit, sum, &rows, operands, work->cancel);
    tally_free(proved ? sum : &rows);
    if (proved) {
        *sum = rows;
        array_push(work->used, witness);
    }
    return proved;
}

static void seek_witness(translation *work, term_id term, tally *sum, id_span operands) {
    uint32_t tried = 0;
    for (uint32_t index = work->witnesses.count; index-- > 0 && tried < WITNESSES_TRIED;) {
        term_id witness = work->witnesses.items[index];
        if (!witness_resembles(&work->samples, witness, term, sum->count))
            continue;
        if (adopt_witness(work, witness, sum, operands))
            return;
        tried++;
    }
}

static bool translate_sum(translation *work, term_id term, uint32_t width, id_list *bits) {
    summand_list summands = {0};
    bool read = width <= WIDTH_LIMIT &&
                summands_read(&summands, &work->target->terms, term, width, is_word, work);
    if (read) {
        tally sum = tally_create(width);
        id_list operands = {0};
        EACH(index, summands)
            add_summand(work, &sum, &operands, summands.items[index], term);
        if (tally_height(&sum) > 1)
            seek_witness(work, term, &sum, SPAN_OF(operands));
        *bits = tally_reduce(&sum, &work->builder);
        array_free(&operands);
        tally_free(&sum);
    }
    array_free(&summands);
    return read;
}

/* NO_LITERAL unless the leaf is a bit that has been translated before `position`. */
static literal leaf_literal(const translation *work, term_id leaf, uint32_t position) {
    symbol label = term_symbol(&work->target->terms, leaf);
    if (symbol_operator(label) == OP_INPUT)
        return literal_of(1 + symbol_payload(label));
    uint32_t at = term_cone_position(&work->cone, leaf);
    return at < position && work->demands[at].is_word && work->bits[at].count == 1 &&
                   (label == OP_PICK || operator_of(label)->on_bits)
               ? work->bits[at].items[0]
               : NO_LITERAL;
}

/* Copies the gates under one wire of a proved part. False if they read a leaf that is not ready. */
static bool take_wire(translation *work, const known_word *known, uint32_t top, uint32_t position) {
    id_span leaves = term_children(&work->target->terms, known->part->leaves);
    literal *map = known->map;
    id_list pending = {0};
    array_push(&pending, top);
    bool is_ready = true;
    while (is_ready && pending.count) {
        uint32_t wire = array_last(&pending);
        const gate *driver = xag_driver(known->part->circuit, wire);
        if (map[wire] != NO_LITERAL) {
            pending.count--;
        } else if (!driver) {
            map[wire] = leaf_literal(work, leaves.items[wire - 1], position);
            is_ready = map[wire] != NO_LITERAL;
        } else if (map[literal_wire(driver->left)] == NO_LITERAL) {
            array_push(&pending, literal_wire(driver->left));
        } else if (map[literal_wire(driver->right)] == NO_LITERAL) {
            array_push(&pending, literal_wire(driver->right));
        } else {
            gate next = gate_mapped(map, *driver);
            map[wire] = builder_gate(&work->builder, next.kind, next.left, next.right);
        }
    }
    array_free(&pending);
    return is_ready;
}

static bool translate_known(translation *work, uint32_t position) {
    const known_word *known = &work->known[position];
    id_list *bits = &work->bits[position];
    while (known->part && bits->count < known->width) {
        literal output = known->part->circuit->outputs.items[known->first_output + bits->count];
        if (!take_wire(work, known, literal_wire(output), position))
            break;
        array_push(bits, known->map[literal_wire(output)] ^ literal_inverted(output));
    }
    if (bits->count < known->width)
        bits->count = 0;
    return bits->count;
}

static void note_part(translation *work, const proved_part *part) {
    literal *map = xag_input_map(part->circuit);
    for (uint32_t input = 0; input < part->circuit->input_count; input++)
        map[1 + input] = NO_LITERAL;
    array_push(&work->maps, map);
    for (uint32_t i = 0, first = 0; i < part->gives.count; first += part->gives.items[i++].width) {
        uint32_t position = term_cone_position(&work->cone, part->gives.items[i].term);
        if (position != NO_TERM)
            work->known[position] = (known_word){part, map, first, part->gives.items[i].width};
    }
}

static bool translate_words(translation *work) {
    EACH(position, work->cone.order) {
        term_id term = work->cone.order.items[position];
        term_demand demand = work->demands[position];
        symbol label = term_symbol(&work->target->terms, term);
        if (!demand.is_word)
            continue;
        array_free(&work->bits[position]);
        work->bits[position] = (id_list){0};
        if (translate_known(work, position))
            continue;
        if (work->proved[position] != NO_LITERAL) {
            array_push(&work->bits[position], work->proved[position]);
        } else if (!is_arithmetic(label) || label == OP_PICK) {
            for (uint32_t bit = 0; bit < demand.width; bit++)
                array_push(&work->bits[position], translate_bit(work, term, bit));
        } else if (!translate_sum(work, term, demand.width, &work->bits[position])) {
            return false;
        }
    }
    return true;
}

static void gather_outputs(translation *work) {
    EACH(index, work->target->outputs) {
        word output = work->target->outputs.items[index];
        for (uint32_t bit = 0; bit < output.width; bit++)
            array_push(&work->builder.circuit.outputs, bit_of(work, output.term, bit));
    }
}

/* The output, made of gates, that has the samples of one bit of a witness; or NO_TERM. */
static term_id gates_like(const translation *work, term_id witness, uint32_t bit) {
    EACH(index, work->target->outputs) {
        term_id output = work->target->outputs.items[index].term;
        if (is_gate(term_symbol(&work->target->terms, output)) &&
            witness_has_bit(&work->samples, witness, bit, output))
            return output;
    }
    return NO_TERM;
}

/* A specification may have its adders as gates. If those outputs add up to what a witness does,
 * they are the bits of its sum. */
static bool adopt_for_gates(translation *work, term_id witness) {
    const term_store *terms = &work->target->terms;
    uint32_t width = term_symbol(terms, witness) == OP_TRUNC ? term_amount(terms, witness) : 0;
    id_list outputs = {0};
    while (outputs.count < width && gates_like(work, witness, outputs.count) != NO_TERM)
        array_push(&outputs, gates_like(work, witness, outputs.count));
    tally sum = tally_create(outputs.count);
    EACH(bit, outputs)
        tally_add(&sum, bit_of(work, outputs.items[bit], 0), bit, false);
    bool is_adopted =
        width && outputs.count == width &&
        work->proved[term_cone_position(&work->cone, array_last(&outputs))] == NO_LITERAL &&
        adopt_witness(work, witness, &sum, EMPTY_SPAN);
    id_list bits = is_adopted ? tally_reduce(&sum, &work->builder) : (id_list){0};
    EACH(bit, bits)
        work->proved[term_cone_position(&work->cone, outputs.items[bit])] = bits.items[bit];
    tally_free(&sum);
    array_free(&outputs, &bits);
    return is_adopted;
}

static bool translate(translation *work) {
    EACH(position, work->cone.order)
        work->proved[position] = NO_LITERAL;
    if (!translate_words(work))
        return false;
    bool has_changed = false;
    for (uint32_t index = work->witnesses.count; index-- > 0;)
        has_changed |= adopt_for_gates(work, work->witnesses.items[index]);
    /* Again, for whatever reads those outputs. */
    if (has_changed && !translate_words(work))
        return false;
    gather_outputs(work);
    return true;
}

bool reference_build(reference *out, const design *target, id_span witnesses,
                     const proved_part_list *known, cancel_flag cancel) {
    *out = (reference){0};
    translation work = {.target = target,
                        .witnesses = witnesses,
                        .used = &out->witnesses,
                        .builder.circuit.input_count = target->input_count,
                        .cancel = cancel};
    witness_samples_create(&work.samples, target, witnesses);
    term_cone_add_words(&work.cone, &target->terms, &target->outputs);
    work.demands = term_cone_demands(&work.cone, target);
    work.bits = allocate(work.cone.order.count, sizeof *work.bits);
    work.known = allocate(work.cone.order.count, sizeof *work.known);
    for (uint32_t index = 0; known && index < known->count; index++)
        note_part(&work, &known->items[index]);
    work.proved = allocate(work.cone.order.count, sizeof *work.proved);
    bool built = translate(&work);
    out->circuit = builder_finish(&work.builder);
    EACH(position, work.cone.order)
        array_free(&work.bits[position]);
    free(work.bits);
    free(work.proved);
    free(work.known);
    EACH(index, work.maps)
        free(work.maps.items[index]);
    array_free(&work.maps);
    free(work.demands);
    term_cone_free(&work.cone);
    witness_samples_free(&work.samples);
    return built;
}

void reference_free(reference *built) {
    xag_free(&built->circuit);
    array_free(&built->witnesses);
}
