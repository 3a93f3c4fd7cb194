/* Reads a term file: one term per output, least significant first, over inputs that need no
 * declaration. */
#include "engine/base/file.h"
#include "engine/formats/source.h"
#include "engine/logic/terms/names.h"
#include "engine/logic/terms/rows.h"
#include "engine/logic/terms/syntax.h"

#include <ctype.h>

#define SPACES " \t\n\r\f\v"
#define DIGITS "0123456789"

enum { NO_INDEX = -1, INDEX_DIGITS = 6, PORT_LIMIT = 1024 };

/* An identifier in the source: `a`, `p2`, `p[2]`, or one end of `p[7:0]`. */
typedef struct {
    const char *start;
    uint32_t length, stem_length;
    int32_t index;
    bool is_slice;
} mention;

typedef ARRAY(mention) mention_list;

static size_t skip_blanks(const char *source, size_t at) {
    while (at += strspn(source + at, SPACES), source[at] == '#')
        at += strcspn(source + at, "\n");
    return at;
}

static bool is_name_character(char character) {
    return (unsigned char)character < 0x80 && (isalnum(character) || character == '_');
}

/* False for a word that is no identifier, which `term_parse` will point out. */
static bool read_mention(const char *start, uint32_t length, mention *out) {
    uint32_t stem = 0;
    while (stem < length && is_name_character(start[stem]))
        stem++;
    if (!stem || isdigit((unsigned char)*start))
        return false;
    bool bracketed = stem < length;
    while (!bracketed && isdigit((unsigned char)start[stem - 1]))
        stem--;
    const char *number = start + stem + bracketed;
    size_t digits = strspn(number, DIGITS);
    bool indexed = digits && digits <= INDEX_DIGITS && (digits == 1 || *number != '0');
    *out = indexed ? (mention){start, length, stem, (int32_t)strtol(number, NULL, 10), false}
                   : (mention){start, length, length, NO_INDEX, false};
    return !bracketed ||
           (indexed && start[stem] == '[' && number[digits] == ']' && stem + digits + 2 == length);
}

static mention_list find_mentions(const char *source) {
    mention_list found = {0};
    bool is_operator = false;
    for (size_t at = skip_blanks(source, 0); source[at];) {
        uint32_t length = (uint32_t)strcspn(source + at, SPACES "()#");
        mention next;
        port_slice slice;
        if (!is_operator && length && slice_read(source + at, &slice) == length) {
            array_push(&found, (mention){source + at, length, (uint32_t)slice.name_length,
                                         slice.high, true});
            array_push(&found, (mention){source + at, length, (uint32_t)slice.name_length,
                                         slice.low, true});
        } else if (!is_operator && operator_named(source + at, length) == OP_COUNT &&
                   read_mention(source + at, length, &next)) {
            array_push(&found, next);
        }
        is_operator = source[at] == '(';
        at = skip_blanks(source, at + GREATER(length, 1));
    }
    return found;
}

static int compare_stems(const mention *a, const mention *b) {
    int order = memcmp(a->start, b->start, LESSER(a->stem_length, b->stem_length));
    return order ? order : COMPARE(a->stem_length, b->stem_length);
}

static int mention_order(const void *left, const void *right) {
    const mention *a = left, *b = right;
    int order = compare_stems(a, b);
    return order ? order : COMPARE(a->index, b->index);
}

/* Beside `a[7:0]`, `a` is the whole word. */
static void drop_whole_words(mention_list *mentions) {
    array_sort(mentions, mention_order);
    uint32_t kept = 0;
    for (uint32_t first = 0, end = 0; first < mentions->count; first = end) {
        bool is_word = false;
        for (; end < mentions->count &&
               !compare_stems(&mentions->items[first], &mentions->items[end]);
             end++)
            is_word |= mentions->items[end].is_slice;
        for (uint32_t i = first; i < end; i++)
            if (!is_word || mentions->items[i].index != NO_INDEX)
                mentions->items[kept++] = mentions->items[i];
    }
    mentions->count = kept;
}

/* Where `a` is a port of its own, `a1` cannot be a bit of a port `a`, and is one too. */
static void separate_from_scalars(mention_list *mentions) {
    const mention *scalar = NULL;
    EACH(i, *mentions) {
        mention *next = &mentions->items[i];
        if (next->index == NO_INDEX)
            scalar = next;
        else if (scalar && !compare_stems(scalar, next) && next->start[next->stem_length] != '[')
            *next = (mention){next->start, next->length, next->length, NO_INDEX, false};
    }
    array_sort(mentions, mention_order);
}

static bool declare_input(design *target, const mention *low, const mention *high, const char *file,
                          const char *source, failure *error) {
    size_t place = (size_t)(high->start - source);
    if (low->index == NO_INDEX && high->index != NO_INDEX)
        return fail_at(error, FAILURE_INPUT, file, source, place,
                       "this input is used both as one bit and with an index; rename one of them");
    text name = {0};
    text_add_bytes(&name, low->start, low->stem_length);
    design_add_port(target, (port){.name = name.items,
                                   .is_vector = low->index != NO_INDEX,
                                   .msb = GREATER(high->index, 0),
                                   .lsb = GREATER(low->index, 0)});
    array_free(&name);
    if (target->input_count > PORT_BIT_LIMIT || target->ports.count > PORT_LIMIT)
        return fail_at(error, FAILURE_INPUT, file, source, place,
                       "the inputs are beyond the limit of %d bits in %d ports; use fewer",
                       PORT_BIT_LIMIT, PORT_LIMIT);
    return true;
}

static bool declare_inputs(design *target, const char *file, const char *source, failure *error) {
    mention_list mentions = find_mentions(source);
    drop_whole_words(&mentions);
    separate_from_scalars(&mentions);
    bool declared = true;
    for (uint32_t first = 0, end = 0; declared && first < mentions.count; first = end) {
        while (end < mentions.count && !compare_stems(&mentions.items[first], &mentions.items[end]))
            end++;
        declared = declare_input(target, &mentions.items[first], &mentions.items[end - 1], file,
                                 source, error);
    }
    array_free(&mentions);
    return declared;
}

/* A Boolean term stays exactly as it was written; a number gets the `trunc` that makes a word. */
static word make_word(term_store *terms, term_id term) {
    symbol label = term_symbol(terms, term);
    if (!is_arithmetic(label) && symbol_operator(label) != OP_CONSTANT)
        return (word){term, 1};
    uint32_t width = term_width(terms, term);
    if (label == OP_TRUNC || label == OP_NEGATE)
        width = GREATER(term_amount(terms, term), 1);
    bool is_word =
        label == OP_TRUNC || label == OP_PICK || label == SYMBOL_ZERO || label == SYMBOL_ONE;
    return (word){is_word ? term : make_with_amount(terms, OP_TRUNC, width, term), width};
}

static bool has_port(const design *target, const char *name) {
    EACH(i, target->ports)
        if (!strcmp(target->ports.items[i].name, name))
            return true;
    return false;
}

static void declare_output(design *target, uint32_t width) {
    text name = {0};
    text_add(&name, "r");
    while (has_port(target, name.items))
        text_add(&name, "_out");
    design_add_port(target, (port){.name = name.items,
                                   .is_output = true,
                                   .is_vector = true,
                                   .msb = (int32_t)width - 1});
    array_free(&name);
}

/* No phase reads a defined operator on words, so the specification has its term. False if that is
 * malformed. */
static bool open_words(term_store *terms, term_id *root) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, *root);
    term_copier copier = {.into = terms, .from = terms};
    id_list operands = {0};
    EACH(at, cone.order) {
        term_id term = cone.order.items[at];
        if (symbol_operator(term_symbol(terms, term)) != OP_DEFINED_WORD)
            continue;
        operands.count = 0;
        term_id copy = copier_copy(&copier, term);
        array_append(&operands, term_children(terms, copy));
        copier_bind(&copier, term,
                    term_open_definition(terms, term_symbol(terms, term), SPAN_OF(operands)));
    }
    bool has_changed = copier.copies.count;
    *root = copier_copy(&copier, *root);
    term_cone_free(&cone);
    term_cone opened = {0};
    term_cone_add(&opened, terms, *root);
    value_range *ranges = term_cone_ranges(&opened, terms);
    bool is_sound = !has_changed || term_cone_is_well_formed(&opened, terms, ranges);
    free(ranges);
    term_cone_free(&opened);
    copier_free(&copier);
    array_free(&operands);
    return is_sound;
}

static bool read_outputs(design *target, const char *file, const char *source, failure *error) {
    uint32_t width = 0;
    for (size_t at = skip_blanks(source, 0); source[at]; at = skip_blanks(source, at)) {
        size_t start = at;
        term_id term = term_parse(&target->terms, target, file, source, &at, error);
        if (term == NO_TERM)
            return false;
        if (!target->is_foreign && !open_words(&target->terms, &term))
            return fail_at(
                error, FAILURE_INPUT, file, source, start,
                "a defined operator in this term gives a gate more than a bit, or has no number for an amount");
        array_push(&target->outputs,
                   target->is_foreign ? (word){term, 1} : make_word(&target->terms, term));
        width += array_last(&target->outputs).width;
        if (width > PORT_BIT_LIMIT)
            return fail_at(error, FAILURE_INPUT, file, source, start,
                           "the outputs are beyond the limit of %d bits; use fewer",
                           PORT_BIT_LIMIT);
    }
    if (!width)
        return fail(error, FAILURE_INPUT,
                    "%s: there is no term; write one for each output, such as (& p0 q0)", file);
    declare_output(target, width);
    return true;
}

/* The file's name without its extension, as an identifier. */
static char *module_name(const char *file) {
    const char *base = file_base_name(file), *dot = strrchr(base, '.');
    text name = {0};
    if (!is_name_character(*base) || isdigit((unsigned char)*base))
        text_add(&name, "terms_");
    for (const char *at = base; *at && at != dot; at++)
        text_add_bytes(&name, is_name_character(*at) ? at : "_", 1);
    return text_release(&name);
}

static design *read_design(const char *file, const char *source, id_span defined, bool is_foreign,
                           failure *error) {
    design *target = allocate(1, sizeof *target);
    target->name = module_name(file);
    target->is_foreign = target->names.is_plain = is_foreign;
    array_append(&target->names.defined, defined);
    if ((is_foreign || declare_inputs(target, file, source, error)) &&
        read_outputs(target, file, source, error))
        return target;
    design_free(target);
    return NULL;
}

/* As a circuit it would have lost an operator of the user's, or have inputs named for truth values.
 */
static bool is_better_foreign(const design *circuit, const char *source) {
    bool is_so = has_port(circuit, "true") || has_port(circuit, "false");
    for (const char *at = strchr(source, '('); at && !is_so; at = strchr(at + 1, '(')) {
        const char *name = at + 1 + strspn(at + 1, SPACES);
        size_t length = strcspn(name, SPACES "()#");
        symbol label = operator_read(&circuit->names, name, length);
        is_so = symbol_operator(label) == OP_DEFINED_WORD ||
                (is_gate(label) && operator_named(name, length) == OP_COUNT);
    }
    return is_so;
}

design *design_from_terms_in(const char *file, const char *source, term_dialect dialect,
                             failure *error) {
    design *circuit = read_design(file, source, dialect.defined, false, error);
    if (!dialect.is_plain || (circuit && !is_better_foreign(circuit, source)))
        return circuit;
    design_free(circuit);
    return read_design(file, source, dialect.defined, true, error);
}

design *design_from_terms(const char *file, const char *source, failure *error) {
    return design_from_terms_in(file, source, (term_dialect){0}, error);
}
