/* Checks a design that was read against its description. */
#pragma once

#include "engine/logic/terms/syntax.h"
#include "tests/support/testing.h"

static inline void describe_ports(text *out, const design *target) {
    EACH(i, target->ports) {
        const port *next = &target->ports.items[i];
        text_format(out, "%s%s%s%s", i ? " " : "", next->is_output ? "output " : "",
                    next->is_signed ? "signed " : "", next->name);
        if (next->is_vector)
            text_format(out, "[%d:%d]", next->msb, next->lsb);
    }
}

static inline void describe_outputs(text *out, const design *target) {
    EACH(i, target->outputs) {
        text_add(out, i ? " " : "");
        term_print(out, &target->terms, target, target->outputs.items[i].term, 1000);
    }
}

/* `ports` is like "signed a[3:0] b output r[4:0]", and `terms` lists the output words; either may
 * be NULL. Frees the design. */
static inline void expect_design(design *target, const char *ports, const char *terms) {
    text declared = {0}, words = {0};
    describe_ports(&declared, target);
    describe_outputs(&words, target);
    if (ports)
        assert_string_equal(text_string(&declared), ports);
    if (terms)
        assert_string_equal(text_string(&words), terms);
    assert_int_equal(words_width(&target->outputs), target->output_count);
    array_free(&declared);
    array_free(&words);
    design_free(target);
}
