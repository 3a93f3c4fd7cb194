#include "engine/formats/named.h"

#include "engine/logic/terms/rows.h"

#include <ctype.h>

typedef struct {
    const char *prefix;
    bool is_signed, is_square, accumulates;
} design_family;

static const design_family families[] = {
    {"umul", false, false, false}, {"smul", true, false, false}, {"usqr", false, true, false},
    {"ssqr", true, true, false},   {"mac", false, false, true},
};

static void add_port(design *target, const char *name, bool is_output, bool is_signed,
                     uint32_t width) {
    design_add_port(target, (port){.name = (char *)name,
                                   .is_output = is_output,
                                   .is_signed = is_signed,
                                   .is_vector = true,
                                   .msb = (int32_t)width - 1});
}

/* Adds an input port and returns it as a row, extended to `result_width` if it is signed. */
static term_id add_operand(design *target, const char *name, bool is_signed, uint32_t width,
                           uint32_t result_width) {
    add_port(target, name, false, is_signed, width);
    uint32_t first = array_last(&target->ports).first_bit;
    id_list bits = {0};
    for (uint32_t i = 0; i < (is_signed ? result_width : width); i++)
        array_push(&bits, term_input(&target->terms, first + LESSER(i, width - 1)));
    term_id row = make_row(&target->terms, SPAN_OF(bits));
    array_free(&bits);
    return row;
}

static design *build(const char *name, const design_family *family, uint32_t p_width,
                     uint32_t q_width) {
    design *target = allocate(1, sizeof *target);
    target->name = duplicate_string(name);
    uint32_t width = p_width + q_width;
    term_id p = add_operand(target, "p", family->is_signed, p_width, width);
    term_id q = family->is_square ? p : add_operand(target, "q", family->is_signed, q_width, width);
    term_id value = term_make(&target->terms, OP_MULTIPLY, SPAN(p, q));
    if (family->accumulates)
        value = term_make(&target->terms, OP_SUM,
                          SPAN(value, add_operand(target, "c", false, width, width)));
    add_port(target, "r", true, family->is_signed, width);
    array_push(&target->outputs,
               (word){make_with_amount(&target->terms, OP_TRUNC, width, value), width});
    return target;
}

/* Reads digits, and gives more than OPERAND_WIDTH_LIMIT for any number that is too large. */
static bool read_width(const char **at, uint32_t *width) {
    const char *start = *at;
    for (*width = 0; isdigit((unsigned char)**at); ++*at)
        *width = LESSER(*width * 10 + (uint32_t)(**at - '0'), OPERAND_WIDTH_LIMIT + 1);
    return *at > start;
}

static bool read_widths(const char *at, const design_family *family, uint32_t widths[2]) {
    if (!read_width(&at, &widths[0]))
        return false;
    widths[1] = widths[0];
    if (*at == 'x' && !family->is_square) {
        at++;
        return read_width(&at, &widths[1]) && !*at;
    }
    return !*at;
}

static void explain_names(const char *name, failure *error) {
    size_t letters = strcspn(name, "0123456789");
    char *typed = duplicate_string(name);
    for (size_t i = 0; i < letters; i++)
        typed[i] = (char)tolower((unsigned char)typed[i]);
    typed[letters] = '\0';
    suggestion best = {.typed = typed};
    for (uint32_t i = 0; i < COUNT_OF(families); i++)
        suggestion_consider(&best, families[i].prefix);
    text hint = {0};
    int digits = (int)strspn(name + letters, "0123456789");
    if (best.nearest && digits)
        text_format(&hint, " (did you mean %s%.*s?)", best.nearest, digits, name + letters);
    failure_set(error, FAILURE_INPUT,
                "%s: no such design%s; give a name such as umul8, umul8x12, smul8, usqr6, ssqr6 or "
                "mac8, or a file that ends in .v, .sv, .expr or .json",
                name, text_string(&hint));
    array_free(&hint);
    free(typed);
}

design *design_from_name(const char *name, failure *error) {
    for (uint32_t i = 0; i < COUNT_OF(families); i++) {
        size_t length = strlen(families[i].prefix);
        uint32_t widths[2];
        if (strncmp(name, families[i].prefix, length) != 0 ||
            !read_widths(name + length, &families[i], widths))
            continue;
        if (widths[0] && widths[1] && GREATER(widths[0], widths[1]) <= OPERAND_WIDTH_LIMIT)
            return build(name, &families[i], widths[0], widths[1]);
        failure_set(error, FAILURE_INPUT,
                    "%s: the width is beyond the limit; give operands of 1 to %d bits", name,
                    OPERAND_WIDTH_LIMIT);
        return NULL;
    }
    explain_names(name, error);
    return NULL;
}
