/* Reads a design that is made of library cells. */
#include "engine/services/saving/reader.h"

#include <ctype.h>

enum { MOST_STEPS = 1 << 30 };

static float read_real(saved_reader *in, const json_t *value, const char *name, double most) {
    double number = json_number_value(value);
    return saved_require(in, json_is_number(value) && number >= 0 && number <= most,
                         "\"%s\" is malformed", name)
               ? (float)number
               : 0;
}

static float read_figure(saved_reader *in, const json_t *value, const char *name) {
    return read_real(in, value, name, 1e30);
}

static uint32_t read_index(saved_reader *in, const char **at, uint32_t bound) {
    char *end = (char *)*at;
    unsigned long number =
        **at == ' ' && isdigit((unsigned char)(*at)[1]) ? strtoul(*at, &end, 10) : bound;
    *at = end;
    return saved_require(in, number < bound, "a cell is malformed") ? (uint32_t)number : 0;
}

/* Each is "SHAPE NAME OUTPUT PIN...;". */
static void read_gates(saved_reader *in, const char *at, mapped_netlist *cells) {
    while (!in->damaged && *at) {
        size_t length = strcspn(at, " ");
        uint32_t shape = shape_named(at, length);
        if (!saved_require(in, shape != NO_SHAPE, "a cell is malformed"))
            return;
        at += length;
        mapped_gate next = {.shape = (uint8_t)shape,
                            .name = read_index(in, &at, cells->names.count)};
        next.output = (uint8_t)read_index(in, &at, LIBRARY_OUTPUTS);
        next.is_second = next.output && shape_pins(shape);
        for (uint32_t pin = 0; pin < shape_pins(shape); pin++)
            next.pins[pin] = read_index(in, &at, mapped_wire_count(cells));
        const mapped_gate *first = cells->gates.count ? &array_last(&cells->gates) : NULL;
        bool is_paired = first && !first->output && first->name == next.name &&
                         !memcmp(first->pins, next.pins, sizeof next.pins);
        at +=
            saved_require(in, *at == ';' && (!next.is_second || is_paired), "a cell is malformed");
        array_push(&cells->gates, next);
    }
}

/* Each is " BIT NAME OUTPUT STORES_INVERSE GIVES_INVERSE END...;", with one more than each end's
 * wire. */
static void read_flip_flops(saved_reader *in, const json_t *object, mapped_netlist *cells) {
    const storage *kept = &in->target->kept;
    for (const char *at = saved_string(in, object, "flip_flops"); !in->damaged && *at; at++) {
        mapped_flip_flop next = {.stored = read_index(in, &at, kept->bits.count)};
        next.name = read_index(in, &at, cells->names.count);
        next.output = (uint8_t)read_index(in, &at, LIBRARY_OUTPUTS);
        next.stores_inverse = read_index(in, &at, 2);
        next.gives_inverse = read_index(in, &at, 2);
        for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
            next.ends[end] = read_index(in, &at, mapped_wire_count(cells) + 1) - 1;
        if (!saved_require(in, !in->damaged && *at == ';', "a cell is malformed"))
            return;
        next.state = kept->bits.items[next.stored].state;
        next.next = kept->bits.items[next.stored].next;
        saved_require(in,
                      !cells->flip_flops.count || array_last(&cells->flip_flops).state < next.state,
                      "a cell is malformed");
        array_push(&cells->flip_flops, next);
    }
    const json_t *spare = saved_list(in, object, "spare_outputs");
    EACH_SAVED(in, index, spare) {
        int64_t least = index ? array_last(&cells->spare_outputs) + 1 : 0;
        array_push(&cells->spare_outputs,
                   (uint32_t)saved_integer(in, json_array_get(spare, index), "spare_outputs", least,
                                           (int64_t)in->target->output_count - 1));
    }
}

static void read_basis(saved_reader *in, const json_t *object, mapped_netlist *cells) {
    mapped_lineage *lineage = &cells->lineage;
    word_list words = {0};
    restore_words(in, object, &words);
    saved_require(in, !in->damaged && words_split(&in->target->terms, &words, &lineage->basis),
                  "a design's basis is malformed");
    array_free(&words);
    const json_t *witnesses = saved_list(in, object, "witnesses"),
                 *marks = saved_list(in, object, "marks");
    EACH_SAVED(in, index, witnesses)
        array_push(&lineage->witnesses, saved_reference(in, json_array_get(witnesses, index),
                                                        "witnesses", SPAN_OF(in->terms)));
    for (size_t index = 0; !in->damaged && index < json_array_size(marks); index += 2) {
        int64_t place = saved_integer(in, json_array_get(marks, index), "marks", 0,
                                      2 * (int64_t)mapped_wire_count(cells) - 1);
        array_push(&lineage->marks,
                   (tree_mark){(uint32_t)(place / 2),
                               saved_reference(in, json_array_get(marks, index + 1), "marks",
                                               SPAN_OF(in->terms)),
                               place % 2});
    }
}

static void read_lineage(saved_reader *in, const json_t *object, mapped_netlist *cells) {
    mapped_lineage *lineage = &cells->lineage;
    lineage->born = (uint32_t)saved_number(in, object, "born", 1, MOST_STEPS);
    lineage->parent = (uint32_t)saved_number(in, object, "parent", 0, lineage->born);
    lineage->steps = (uint32_t)saved_number(in, object, "steps", 1, MOST_STEPS);
    lineage->start_steps = (uint32_t)saved_number(in, object, "start_steps", 1, MOST_STEPS);
    lineage->conditions = (uint32_t)saved_number(in, object, "conditions", 0, UINT32_MAX);
    lineage->area_share = read_real(in, json_object_get(object, "area_share"), "area_share", 0.999);
    if (json_object_get(object, "words"))
        read_basis(in, object, cells);
}

mapped_netlist *restore_cells(saved_reader *in, const json_t *object, word_list *words) {
    mapped_netlist *cells = mapped_create(in->target->input_count);
    const json_t *names = saved_list(in, object, "names"),
                 *outputs = saved_list(in, object, "outputs"),
                 *times = saved_list(in, object, "bit_ps");
    EACH_SAVED(in, index, names)
        if (saved_require(in, json_is_string(json_array_get(names, index)), "a cell is malformed"))
            string_list_add(&cells->names, json_string_value(json_array_get(names, index)));
    read_gates(in, saved_string(in, object, "gates"), cells);
    if (json_object_get(object, "flip_flops"))
        read_flip_flops(in, object, cells);
    EACH_SAVED(in, index, outputs) {
        array_push(&cells->outputs,
                   (uint32_t)saved_integer(in, json_array_get(outputs, index), "outputs", 0,
                                           mapped_wire_count(cells) - 1));
        array_push(&cells->bit_ps, read_figure(in, json_array_get(times, index), "bit_ps"));
    }
    cells->figures.delay_ps = read_figure(in, json_object_get(object, "delay_ps"), "delay_ps");
    cells->figures.area = read_figure(in, json_object_get(object, "area"), "area");
    cells->figures.cells = saved_count(in, object, "cells");
    cells->figures.overloads = saved_count(in, object, "overloads");
    read_lineage(in, json_object_get(object, "lineage"), cells);
    if (saved_require(in, cells->outputs.count == in->target->output_count,
                      "a design does not cover the outputs"))
        mapped_words(cells, &in->target->terms, words);
    return cells;
}
