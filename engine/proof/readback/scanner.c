#include "engine/proof/readback/scanner.h"

#include <ctype.h>

bool scan_require(scanner *in, bool holds, const char *fault) {
    if (!holds && !in->fault)
        in->fault = fault;
    return !in->fault;
}

bool scan_take(scanner *in, const char *expected) {
    size_t length = strlen(expected);
    bool found =
        !in->fault && (size_t)(in->end - in->at) >= length && !memcmp(in->at, expected, length);
    in->at += found ? length : 0;
    return found;
}

const char *scan_until(scanner *in, const char *ends) {
    size_t length = in->fault ? 0 : strcspn(in->at, ends);
    in->word.count = 0;
    text_add_bytes(&in->word, in->at, length);
    in->at += length;
    return text_string(&in->word);
}

int64_t scan_number(scanner *in) {
    if (!scan_require(in, isdigit((unsigned char)in->at[*in->at == '-']), "a number is missing"))
        return 0;
    char *end;
    int64_t number = strtoll(in->at, &end, 10);
    in->at = end;
    return number;
}

void scan_define(scanner *in, const char *name, literal signal) {
    if (scan_require(in, !json_object_get(in->signals, name), "a signal is defined twice") &&
        json_object_set_new_nocheck(in->signals, name, json_integer(signal)))
        memory_exhausted();
}

literal scan_signal(scanner *in, const char *name) {
    const json_t *found = json_object_get(in->signals, name);
    scan_require(in, found, "a signal has no driver before it is used");
    return (literal)json_integer_value(found);
}

literal scan_add_gate(scanner *in, operator_kind kind, literal left, literal right) {
    array_push(&in->circuit->gates, (gate){kind, left, right});
    return literal_of(xag_wire_count(in->circuit) - 1);
}

bool scan_names_bit(const scanner *in, const char *written, bool is_output, uint32_t bit) {
    const port *owner = design_port_of(in->target, is_output, bit);
    text wanted = {0};
    text_add(&wanted, owner->name);
    long long place = bit - owner->first_bit;
    if (owner->width > 1)
        text_format(&wanted, "[%lld]", owner->lsb + (owner->msb < owner->lsb ? -place : place));
    uint32_t same = 0;
    while (same < wanted.count && (written[same] == wanted.items[same] || written[same] == '?'))
        same++;
    bool matches = same == wanted.count && !written[same + strspn(written + same, "?")];
    array_free(&wanted);
    return matches;
}
