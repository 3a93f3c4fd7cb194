#include "engine/logic/liberty/function.h"

enum { LONGEST_FUNCTION = 400 };

typedef struct {
    const char *at, *end;
    const liberty_text *pins;
    uint32_t count;
    bool understood;
} function_reader;

static int peek(function_reader *reader) {
    while (reader->at < reader->end && *reader->at == ' ')
        reader->at++;
    return reader->at < reader->end ? (unsigned char)*reader->at : 0;
}

static bool take(function_reader *reader, const char *marks) {
    bool found = peek(reader) && strchr(marks, *reader->at);
    reader->at += found;
    return found;
}

static uint32_t read_pin_name(function_reader *reader) {
    liberty_text name = {reader->at, (uint32_t)strcspn(reader->at, " !'^&*|+()\";\r\n")};
    reader->at += name.length;
    for (uint32_t pin = 0; name.length && pin < reader->count; pin++)
        if (liberty_equal(name, reader->pins[pin]))
            return (small_truth)truth_variable(pin);
    reader->understood &= liberty_is(name, "0") || liberty_is(name, "1");
    return liberty_is(name, "1") ? SMALL_ONE : 0;
}

static uint32_t read_sum(function_reader *reader);

static uint32_t read_factor(function_reader *reader) {
    if (take(reader, "!"))
        return read_factor(reader) ^ SMALL_ONE;
    bool bracketed = take(reader, "(");
    uint32_t table = bracketed ? read_sum(reader) : read_pin_name(reader);
    reader->understood &= !bracketed || take(reader, ")");
    while (take(reader, "'"))
        table ^= SMALL_ONE;
    return table;
}

static uint32_t read_parity(function_reader *reader) {
    uint32_t table = read_factor(reader);
    while (take(reader, "^"))
        table ^= read_factor(reader);
    return table;
}

/* Factors that merely stand side by side are a product too. */
static uint32_t read_product(function_reader *reader) {
    uint32_t table = read_parity(reader);
    while (reader->understood && (take(reader, "&*") || !strchr("|+)", peek(reader))))
        table &= read_parity(reader);
    return table;
}

static uint32_t read_sum(function_reader *reader) {
    uint32_t table = read_product(reader);
    while (take(reader, "|+"))
        table |= read_product(reader);
    return table;
}

bool liberty_function(liberty_text formula, const liberty_text *pins, uint32_t count,
                      small_truth *function) {
    assert(count <= SHAPE_PINS);
    if (formula.length > LONGEST_FUNCTION)
        return false;
    function_reader reader = {formula.start, formula.start + formula.length, pins, count, true};
    *function = (small_truth)read_sum(&reader);
    return reader.understood && !peek(&reader);
}
