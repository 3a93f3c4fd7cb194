#include "engine/logic/terms/syntax.h"

#include "engine/logic/terms/names.h"

#include <ctype.h>

enum { NESTING_LIMIT = 2000, SHOWN_NAME = 40 };

typedef struct {
    term_store *terms;
    const design *target;
    const char *file, *source;
    size_t at;
    uint32_t depth;
    failure *error;
} reader;

typedef struct {
    id_list terms;
    ARRAY(value_range) ranges;
} operand_list;

#define refuse(in, offset, ...)                                                                    \
    fail_at((in)->error, FAILURE_INPUT, (in)->file, (in)->source, offset, __VA_ARGS__)

static char peek(reader *in) {
    for (;;) {
        in->at += strspn(in->source + in->at, " \t\n\r\f\v");
        if (in->source[in->at] != '#')
            return in->source[in->at];
        in->at += strcspn(in->source + in->at, "\n");
    }
}

static size_t word_length(const reader *in) {
    return strcspn(in->source + in->at, " \t\n\r\f\v()#");
}

static bool is_open(const reader *in) {
    return in->target->names.is_plain;
}

static bool read_leaf(reader *in, symbol *label) {
    const char *name = in->source + in->at;
    size_t length = word_length(in);
    int32_t bit = design_find_bit(in->target, false, name, length);
    text fault = {0};
    *label = leaf_read(name, length, bit, is_open(in), &fault);
    if (*label == OP_COUNT && !fault.count)
        text_format(&fault, "'%.*s' is not an input bit or a name that the views show%s",
                    (int)LESSER(length, SHOWN_NAME), name,
                    operator_named(name, length) == OP_COUNT
                        ? ""
                        : "; an operator comes first in its brackets, as in (& a b)");
    if (*label == OP_COUNT)
        refuse(in, in->at, "%s", text_string(&fault));
    array_free(&fault);
    in->at += length;
    return *label != OP_COUNT;
}

symbol leaf_read(const char *name, size_t length, int32_t input_bit, bool is_plain, text *fault) {
    int64_t value;
    bool is_numeric = number_read(name, length, &value);
    if (!is_numeric && input_bit >= 0)
        return symbol_make(OP_INPUT, (uint32_t)input_bit);
    if (!is_numeric && !is_plain)
        return OP_COUNT;
    if (!is_plain && value < 0)
        text_add(fault,
                 "only --plain has negative numbers; in a circuit, write (neg WIDTH NUMBER)");
    else if (!is_plain && value >= PAYLOAD_LIMIT)
        text_format(fault, "a number must be below %d; write a wider one as a row of bits",
                    PAYLOAD_LIMIT);
    else if (is_numeric && (value == INT64_MAX || value == INT64_MIN))
        text_add(fault, "a number must fit 64 bits, with its sign");
    if (fault->count)
        return OP_COUNT;
    symbol label = is_numeric ? lexicon_number(value) : lexicon_symbol(name, length);
    text_add(fault, label == OP_COUNT ? LEXICON_FULL : "");
    return label;
}

static bool read_operator(reader *in, symbol *label) {
    size_t length = word_length(in);
    *label = operator_read(&in->target->names, in->source + in->at, length);
    if (*label != OP_COUNT || (is_open(in) && length)) {
        in->at += length;
        return true;
    }
    text names = {0};
    for (symbol kind = OP_NOT; kind < OP_COUNT; kind++)
        text_format(&names, " %s", operator_of(kind)->name);
    failure_set_at(in->error, FAILURE_INPUT, in->file, in->source, in->at,
                   "unknown operator '%.*s'; use one of%s%s", (int)LESSER(length, SHOWN_NAME),
                   in->source + in->at, text_string(&names), length ? OWN_OPERATORS_HINT : "");
    array_free(&names);
    return false;
}

static bool read_term(reader *in, operand_list *out);

static bool check_operand(reader *in, const operator_info *info, const operand_list *operands,
                          size_t place) {
    value_range range = array_last(&operands->ranges);
    symbol label = term_symbol(in->terms, array_last(&operands->terms));
    if (info->on_bits && !range_is_bit(range))
        return refuse(in, place, "'%s' takes only bits, and this operand can be above 1",
                      info->name);
    if (info->amount_at == (int)operands->terms.count - 1 &&
        (symbol_operator(label) != OP_CONSTANT || range.high > WIDTH_LIMIT))
        return refuse(in, place, "'%s' needs a number from 0 to %d here", info->name, WIDTH_LIMIT);
    return true;
}

static bool read_application(reader *in, symbol *label, operand_list *operands) {
    size_t opening = in->at++;
    if (++in->depth > NESTING_LIMIT)
        return refuse(in, opening, "terms may nest only %d deep", NESTING_LIMIT);
    peek(in);
    const char *name = in->source + in->at;
    size_t length = word_length(in);
    if (!read_operator(in, label))
        return false;
    while (peek(in) != ')') {
        size_t place = in->at;
        if (!in->source[place])
            return refuse(in, opening, "this bracket is never closed; add a ')'");
        if (!read_term(in, operands) ||
            (!is_open(in) && !check_operand(in, operator_of(*label), operands, place)))
            return false;
    }
    if (is_open(in))
        *label = operator_for_operands(*label, name, length, operands->terms.count);
    if (*label == OP_COUNT)
        return refuse(in, opening, LEXICON_FULL);
    const operator_info *info = operator_of(*label);
    if (info->arity != ANY_ARITY && (int)operands->terms.count != info->arity)
        return refuse(in, opening, "'%s' takes %d operand%s, not %u", info->name, info->arity,
                      plural((uint64_t)info->arity), operands->terms.count);
    in->at++;
    in->depth--;
    return true;
}

static bool read_name(reader *in, operand_list *out) {
    size_t length = word_length(in);
    term_id named = name_read(in->terms, in->target, in->source + in->at, &length);
    if (named == NO_TERM)
        return false;
    term_cone cone = {0};
    term_cone_add(&cone, in->terms, named);
    value_range *ranges = term_cone_ranges(&cone, in->terms);
    array_push(&out->terms, named);
    array_push(&out->ranges, ranges[cone.order.count - 1]);
    free(ranges);
    term_cone_free(&cone);
    in->at += length;
    return true;
}

static bool read_term(reader *in, operand_list *out) {
    char first = peek(in);
    size_t place = in->at;
    if (!first || first == ')')
        return refuse(in, place,
                      first ? "this bracket closes nothing; remove it" : "expected a term");
    if (first != '(' && read_name(in, out))
        return true;
    symbol label = 0;
    operand_list operands = {0};
    bool read = first == '(' ? read_application(in, &label, &operands) : read_leaf(in, &label);
    if (read) {
        value_range range = range_of(label, operands.ranges.items, operands.ranges.count);
        array_push(&out->terms, term_make(in->terms, label, SPAN_OF(operands.terms)));
        array_push(&out->ranges, range);
        if (!is_open(in) && range_width(range) > WIDTH_LIMIT)
            read = refuse(in, place, "this term can be wider than %d bits, the limit", WIDTH_LIMIT);
    }
    array_free(&operands.terms, &operands.ranges);
    return read;
}

term_id term_parse(term_store *terms, const design *target, const char *file, const char *source,
                   size_t *offset, failure *error) {
    reader in = {terms, target, file, source, *offset, 0, error};
    operand_list result = {0};
    term_id term = read_term(&in, &result) ? result.terms.items[0] : NO_TERM;
    array_free(&result.terms, &result.ranges);
    *offset = in.at;
    return term;
}

void symbol_print(text *out, const design *target, symbol label) {
    if (symbol_operator(label) == OP_INPUT)
        design_input_name(out, target, symbol_payload(label));
    else if (symbol_operator(label) == OP_CONSTANT)
        text_format(out, "%u", symbol_payload(label));
    else
        text_add(out, operator_of(label)->name);
}

typedef struct {
    text *out;
    const term_store *terms;
    const design *target;
    size_t end; /* the length of `out` at which the room is used up */
    bool too_deep;
} printer;

static void print_levels(printer *to, term_id term, uint32_t levels) {
    symbol label = term_symbol(to->terms, term);
    id_span children = term_children(to->terms, term);
    text_add(to->out, is_leaf(label) ? "" : "(");
    symbol_print(to->out, to->target, label);
    EACH(i, children) {
        if (!levels || to->out->count > to->end) {
            to->too_deep |= !levels;
            text_add(to->out, " ...");
            break;
        }
        text_add(to->out, " ");
        print_levels(to, children.items[i], levels - 1);
    }
    text_add(to->out, is_leaf(label) ? "" : ")");
}

void term_print(text *out, const term_store *terms, const design *target, term_id term,
                uint32_t room) {
    /* The top levels say most, so find how many of them fit. */
    uint32_t start = out->count, fitting = 1, too_many = NESTING_LIMIT + 1;
    printer to = {out, terms, target, (size_t)start + room, false};
    for (uint32_t levels = NESTING_LIMIT; levels > fitting; levels = (fitting + too_many) / 2) {
        print_levels(&to, term, levels);
        bool fits = out->count <= to.end;
        if (fits && !to.too_deep)
            return;
        *(fits ? &fitting : &too_many) = levels;
        out->count = start;
    }
    print_levels(&to, term, fitting);
}
