#include "engine/logic/terms/names.h"

#include "engine/base/text.h"
#include "engine/logic/cells/shape.h"
#include "engine/logic/terms/rows.h"

#include <ctype.h>

#define PRODUCT_DOT "·"

/* The number of the input bit that a term is, or UINT32_MAX. */
static uint32_t input_of(const term_store *terms, term_id term) {
    symbol label = term_symbol(terms, term);
    return symbol_operator(label) == OP_INPUT ? symbol_payload(label) : UINT32_MAX;
}

/* Inputs in the order of their ports, and the higher bit of one port first: `p2q1`, `p2p1`. */
static bool print_product(text *out, const design *target, const term_store *terms, term_id term,
                          bool of_scalars) {
    bool is_inverted = term_symbol(terms, term) == OP_NOT;
    term = is_inverted ? term_children(terms, term).items[0] : term;
    if (term_symbol(terms, term) != OP_AND)
        return false;
    uint32_t left = input_of(terms, term_children(terms, term).items[0]),
             right = input_of(terms, term_children(terms, term).items[1]);
    if (left == UINT32_MAX || right == UINT32_MAX)
        return false;
    const port *owners[] = {design_port_of(target, false, left),
                            design_port_of(target, false, right)};
    if (!of_scalars && (!owners[0]->is_vector || !owners[1]->is_vector))
        return false;
    bool is_swapped = (left > right) != (owners[0] == owners[1]);
    text_add(out, is_inverted ? "~" : "");
    uint32_t start = out->count;
    design_input_name(out, target, is_swapped ? right : left);
    uint32_t middle = out->count;
    design_input_name(out, target, is_swapped ? left : right);
    /* Names that do not end in an index would run together. */
    if (!strchr("0123456789]", out->items[middle - 1]) ||
        design_find_bit(target, false, out->items + start, out->count - start) >= 0) {
        out->count = middle;
        text_add(out, PRODUCT_DOT);
        design_input_name(out, target, is_swapped ? left : right);
    }
    return true;
}

bool product_name_print(text *out, const design *target, const term_store *terms, term_id term) {
    return print_product(out, target, terms, term, true);
}

/* The input port that a row spells out. A signed one may go on with its sign. */
static const port *port_of_row(const design *target, const term_store *terms, term_id term) {
    id_span bits = term_children(terms, term);
    if (term_symbol(terms, term) != OP_ROW || bits.count < 2 ||
        input_of(terms, bits.items[0]) == UINT32_MAX)
        return NULL;
    const port *owner = design_port_of(target, false, input_of(terms, bits.items[0]));
    bool fits = owner->width > 1 &&
                (owner->is_signed ? bits.count >= owner->width : bits.count == owner->width);
    EACH(place, bits)
        fits = fits && input_of(terms, bits.items[bits.count - 1 - place]) ==
                           owner->first_bit + LESSER(place, owner->width - 1);
    return fits ? owner : NULL;
}

/* The row that a port's name stands for: the first in the specification, or else the bare bits. */
static term_id port_term(term_store *terms, const design *target, const port *wanted) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    uint32_t width = 0;
    for (uint32_t at = 0; at < cone.order.count && !width; at++)
        if (port_of_row(target, &target->terms, cone.order.items[at]) == wanted)
            width = term_children(&target->terms, cone.order.items[at]).count;
    term_cone_free(&cone);
    id_list bits = {0};
    for (uint32_t place = 0; place < GREATER(width, wanted->width); place++)
        array_push(&bits, term_input(terms, wanted->first_bit + LESSER(place, wanted->width - 1)));
    term_id row = make_row(terms, SPAN_OF(bits));
    array_free(&bits);
    return row;
}

static bool has_usual_width(const design *target, const port *owner, uint32_t width) {
    if (!owner->is_signed)
        return true;
    term_store scratch = {0};
    bool is_usual = term_children(&scratch, port_term(&scratch, target, owner)).count == width;
    term_store_free(&scratch);
    return is_usual;
}

bool port_name_print(text *out, const design *target, const term_store *terms, term_id term) {
    if (target->names.is_plain)
        return false;
    const port *owner = port_of_row(target, terms, term);
    if (!owner || !has_usual_width(target, owner, term_children(terms, term).count))
        return print_product(out, target, terms, term, false);
    text_add(out, owner->name);
    return true;
}

name_rank term_name_print(text *out, const design *target, const term_store *terms,
                          outline_table *outlines, term_id term) {
    if (port_name_print(out, target, terms, term))
        return NAME_PROPER;
    const named_term *entry =
        target->names.entries.count
            ? vocabulary_find(&target->names, term_outline(outlines, terms, term))
            : NULL;
    text_add(out, entry ? entry->name : "");
    return entry ? entry->rank : NAME_NONE;
}

static term_id read_product(term_store *terms, const design *target, const char *name,
                            size_t length) {
    for (size_t split = 1; split < length; split++) {
        size_t gap =
            strncmp(name + split, PRODUCT_DOT, strlen(PRODUCT_DOT)) ? 0 : strlen(PRODUCT_DOT);
        if (split + gap >= length || (!gap && !strchr("0123456789]", name[split - 1])))
            continue;
        int32_t left = design_find_bit(target, false, name, split),
                right = design_find_bit(target, false, name + split + gap, length - split - gap);
        if (left >= 0 && right >= 0)
            return term_make(
                terms, OP_AND,
                SPAN(term_input(terms, (uint32_t)left), term_input(terms, (uint32_t)right)));
    }
    return NO_TERM;
}

size_t slice_read(const char *source, port_slice *out) {
    enum { MOST_DIGITS = 6 };
    size_t stem = 0;
    while (isalnum((unsigned char)source[stem]) || source[stem] == '_')
        stem++;
    if (!stem || isdigit((unsigned char)*source) || source[stem] != '[')
        return 0;
    const char *high = source + stem + 1, *low = high + strspn(high, "0123456789") + 1;
    size_t digits = low[-1] == ':' ? strspn(low, "0123456789") : 0;
    if (!digits || digits > MOST_DIGITS || low == high + 1 || low > high + MOST_DIGITS + 1 ||
        low[digits] != ']')
        return 0;
    *out = (port_slice){stem, (int32_t)strtol(high, NULL, 10), (int32_t)strtol(low, NULL, 10)};
    return (size_t)(low - source) + digits + 1;
}

static term_id read_slice(term_store *terms, const design *target, const char *name,
                          port_slice slice) {
    id_list bits = {0};
    text spelling = {0};
    int32_t step = slice.high < slice.low ? -1 : 1, bit = 0;
    for (int32_t index = slice.low; bit >= 0 && index != slice.high + step; index += step) {
        spelling.count = 0;
        text_format(&spelling, "%.*s[%d]", (int)slice.name_length, name, index);
        bit = design_find_bit(target, false, spelling.items, spelling.count);
        array_push(&bits, term_input(terms, (uint32_t)GREATER(bit, 0)));
    }
    term_id row = bit < 0 || bits.count > WIDTH_LIMIT ? NO_TERM : make_row(terms, SPAN_OF(bits));
    array_free(&bits, &spelling);
    return row;
}

static term_id read_from_ports(term_store *terms, const design *target, const char *name,
                               size_t length) {
    port_slice slice;
    if (slice_read(name, &slice) == length)
        return read_slice(terms, target, name, slice);
    EACH(i, target->ports) {
        const port *owner = &target->ports.items[i];
        if (!owner->is_output && is_spelt(owner->name, name, length))
            return port_term(terms, target, owner);
    }
    return read_product(terms, target, name, length);
}

static term_id read_class(const design *target, const char *name, size_t length) {
    enum { MOST_DIGITS = 9 };
    bool is_class = target->names.class_term && *name == 'c' && length > 1 &&
                    length <= MOST_DIGITS + 1 && strspn(name + 1, "0123456789") == length - 1;
    return is_class ? target->names.class_term(target->names.context,
                                               (uint32_t)strtoul(name + 1, NULL, 10))
                    : NO_TERM;
}

static const named_term *longest_entry(const vocabulary *names, const char *source, size_t least) {
    const named_term *longest = NULL;
    EACH(i, names->entries) {
        size_t length = strlen(names->entries.items[i].name);
        if (length >= least && !strncmp(source, names->entries.items[i].name, length) &&
            (!source[length] || isspace((unsigned char)source[length]) || source[length] == ')')) {
            longest = &names->entries.items[i];
            least = length + 1;
        }
    }
    return longest;
}

term_id name_read(term_store *terms, const design *target, const char *source, size_t *length) {
    bool is_taken =
        name_is_a_leaf(target, source, *length) || strspn(source, "0123456789") == *length;
    const named_term *entry = longest_entry(&target->names, source, *length + is_taken);
    if (entry)
        *length = strlen(entry->name);
    else if (is_taken)
        return NO_TERM;
    term_id known = entry ? entry->term : read_class(target, source, *length);
    if (known != NO_TERM)
        return terms == &target->terms ? known : term_transplant(terms, &target->terms, known);
    if (*source != '~' || *length == 1 || target->is_foreign)
        return read_from_ports(terms, target, source, *length);
    size_t rest = *length - 1;
    int32_t bit = design_find_bit(target, false, source + 1, rest);
    term_id inner = bit >= 0           ? term_input(terms, (uint32_t)bit)
                    : source[1] == '~' ? NO_TERM
                                       : name_read(terms, target, source + 1, &rest);
    if (inner == NO_TERM || term_width(terms, inner) > 1)
        return NO_TERM;
    *length = rest + 1;
    return term_make(terms, OP_NOT, SPAN(inner));
}

bool name_is_a_leaf(const design *target, const char *name, size_t length) {
    return design_find_bit(target, false, name, length) >= 0 ||
           (target->is_foreign && lexicon_has_symbol(name, length));
}

symbol operator_read(const vocabulary *names, const char *name, size_t length) {
    static const char *const words[] = {
        [OP_NOT] = "not", [OP_AND] = "and", [OP_OR] = "or", [OP_XOR] = "xor"};
    for (uint32_t i = names->defined.count; i-- > 0;)
        if (is_spelt(operator_of(names->defined.items[i])->name, name, length))
            return names->defined.items[i];
    for (symbol kind = OP_NOT; !names->is_plain && kind <= OP_XOR; kind++)
        if (is_spelt(words[kind], name, length))
            return kind;
    uint32_t shape = names->has_cells ? shape_named(name, length) : NO_SHAPE;
    return shape != NO_SHAPE && shape >= SHAPE_FIRST_OPERATOR ? shape_symbol(shape)
                                                              : operator_named(name, length);
}

symbol operator_for_operands(symbol known, const char *name, size_t length, uint32_t count) {
    if (known != OP_COUNT &&
        (operator_of(known)->arity == ANY_ARITY || operator_of(known)->arity == (int)count))
        return known;
    return count ? lexicon_function(name, length) : lexicon_symbol(name, length);
}
