#include "engine/services/saving/node_lines.h"

#include "engine/base/text.h"
#include "engine/logic/terms/syntax.h"

#include <ctype.h>

static const char *const own_kinds[] = {[OP_DEFINED_BIT] = "defined",
                                        [OP_DEFINED_WORD] = "defined",
                                        [OP_INTEGER] = "integer",
                                        [OP_SYMBOL] = "symbol",
                                        [OP_FUNCTION] = "function"};

static rule_id definer_of(const rulebook *book, symbol label) {
    EACH(id, *book)
        if (rule_defines(book->items[id]) == label)
            return id;
    return NO_ID;
}

json_t *node_line(const rulebook *book, symbol label, id_span children) {
    text line = {0};
    text_add(&line, is_in_lexicon(label)
                        ? own_kinds[LESSER(symbol_operator(label), (uint32_t)OP_FUNCTION)]
                        : operator_of(label)->name);
    if (is_defined(label) || symbol_operator(label) <= OP_INPUT)
        text_format(&line, " %u",
                    is_defined(label) ? definer_of(book, label) : symbol_payload(label));
    EACH(index, children)
        text_format(&line, " %u", children.items[index]);
    bool is_named = is_in_lexicon(label) && !is_defined(label);
    if (is_named)
        text_format(&line, " :%s", operator_of(label)->name);
    json_t *value =
        is_named ? json_text(text_string(&line)) : json_string_nocheck(text_string(&line));
    array_free(&line);
    return value;
}

static symbol kind_spelled(const char *name, size_t length, bool may_be_cell) {
    uint32_t shape = shape_named(name, length);
    if (may_be_cell && shape >= SHAPE_FIRST_OPERATOR && shape != NO_SHAPE)
        return shape_symbol(shape);
    for (symbol kind = 0; kind <= OP_FUNCTION; kind++)
        if (is_spelt(kind < OP_COUNT ? operator_of(kind)->name : own_kinds[kind], name, length))
            return kind;
    return OP_COUNT;
}

/* Takes " 12" off the front of a line, if that is below `bound`. */
static bool take_number(const char **at, uint32_t bound, uint32_t *number) {
    char *end = NULL;
    if (**at != ' ' || !isdigit((unsigned char)(*at)[1]) || strtoull(*at, &end, 10) >= bound)
        return false;
    *number = (uint32_t)strtoul(*at, NULL, 10);
    *at = end;
    return true;
}

static symbol read_head(const saved_reader *in, symbol kind, const char **at) {
    uint32_t number = 0;
    if (kind == OP_DEFINED_BIT)
        return take_number(at, in->defined.count, &number) ? in->defined.items[number] : OP_COUNT;
    if (kind != OP_CONSTANT && kind != OP_INPUT)
        return kind;
    return take_number(at, kind == OP_INPUT ? in->target->input_count : PAYLOAD_LIMIT, &number)
               ? symbol_make(kind, number)
               : OP_COUNT;
}

static symbol read_name(symbol kind, const char *rest) {
    int64_t value = 0;
    if (strncmp(rest, " :", 2) != 0 || !rest[2])
        return OP_COUNT;
    const char *name = rest + 2;
    if (kind == OP_INTEGER)
        return number_read(name, strlen(name), &value) ? lexicon_number(value) : OP_COUNT;
    return (kind == OP_SYMBOL ? lexicon_symbol : lexicon_function)(name, strlen(name));
}

symbol node_line_read(saved_reader *in, const json_t *value, uint32_t earlier, node_kinds allowed,
                      id_list *operands) {
    const char *line = json_is_string(value) ? json_string_value(value) : "",
               *at = line + strcspn(line, " ");
    symbol kind = kind_spelled(line, (size_t)(at - line), allowed.cells),
           label = read_head(in, kind, &at);
    uint32_t first = operands->count;
    for (uint32_t operand = 0; take_number(&at, earlier, &operand);)
        array_push(operands, operand);
    if (symbol_operator(kind) >= OP_INTEGER)
        label = read_name(kind, at);
    else if (*at)
        label = OP_COUNT;
    bool is_valid =
        label != OP_COUNT && (allowed.foreign || !is_foreign(label)) &&
        (operator_of(label)->arity == ANY_ARITY ||
         (int)(operands->count - first) == (is_leaf(label) ? 0 : operator_of(label)->arity));
    return saved_require(in, is_valid, "node %u, \"%.40s\", is malformed", earlier, line)
               ? label
               : SYMBOL_ZERO;
}
