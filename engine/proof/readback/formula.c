/* Reads a Liberty `function` by operator precedence, apart from the library's own reader. */
#include "engine/proof/readback/scanner.h"

typedef struct {
    scanner *in;
    const char *at;
    const json_t *pins;
} formula_reader;

enum { BINDS_OR = 1, BINDS_AND, BINDS_XOR, BINDS_NOT };

static char next_mark(formula_reader *reader) {
    reader->at += strspn(reader->at, " ");
    return *reader->at;
}

static literal read_binding(formula_reader *reader, int least);

static literal read_operand(formula_reader *reader) {
    char mark = next_mark(reader);
    if (mark == '!') {
        reader->at++;
        return read_binding(reader, BINDS_NOT) ^ 1;
    }
    if (mark == '(') {
        reader->at++;
        literal inner = read_binding(reader, BINDS_OR);
        reader->at +=
            scan_require(reader->in, next_mark(reader) == ')', "a cell's function is malformed");
        return inner;
    }
    size_t length = strcspn(reader->at, " !'^&*|+()");
    const json_t *pin = json_object_getn(reader->pins, reader->at, length);
    reader->at += length;
    scan_require(reader->in, pin || (length == 1 && (mark == '0' || mark == '1')),
                 "a cell has an input that is not connected");
    return pin ? (literal)json_integer_value(pin) : mark == '1';
}

static literal read_binding(formula_reader *reader, int least) {
    literal left = read_operand(reader);
    for (char mark; !reader->in->fault && (mark = next_mark(reader)) && mark != ')';) {
        if (mark == '\'') {
            reader->at++;
            left ^= 1;
            continue;
        }
        int binds = strchr("|+", mark) ? BINDS_OR : mark == '^' ? BINDS_XOR : BINDS_AND;
        if (binds < least)
            break;
        reader->at += strchr("|+^&*", mark) != NULL;
        literal right = read_binding(reader, binds + 1);
        left = scan_add_gate(reader->in,
                             binds == BINDS_OR    ? OP_OR
                             : binds == BINDS_XOR ? OP_XOR
                                                  : OP_AND,
                             left, right);
    }
    return left;
}

literal scan_formula(scanner *in, const char *formula, const json_t *pins) {
    formula_reader reader = {in, formula, pins};
    literal value = read_binding(&reader, BINDS_OR);
    scan_require(in, !next_mark(&reader), "a cell's function is malformed");
    return value;
}
