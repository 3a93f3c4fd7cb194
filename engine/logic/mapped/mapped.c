#include "engine/logic/mapped/mapped.h"

mapped_netlist *mapped_create(uint32_t input_count) {
    mapped_netlist *cells = allocate(1, sizeof *cells);
    *cells = (mapped_netlist){.owners = 1, .input_count = input_count};
    return cells;
}

mapped_netlist *mapped_copy(const mapped_netlist *original) {
    mapped_netlist *copy = duplicate(original, 1, sizeof *original);
    copy->owners = 1;
    copy->names = (string_list){0};
    EACH(i, original->names)
        string_list_add(&copy->names, original->names.items[i]);
    array_unshare(&copy->gates);
    array_unshare(&copy->outputs);
    array_unshare(&copy->flip_flops);
    array_unshare(&copy->spare_outputs);
    array_unshare(&copy->bit_ps);
    array_unshare(&copy->lineage.basis);
    array_unshare(&copy->lineage.witnesses);
    array_unshare(&copy->lineage.marks);
    return copy;
}

mapped_netlist *mapped_share(mapped_netlist *cells) {
    if (cells)
        cells->owners++;
    return cells;
}

void mapped_release(mapped_netlist *cells) {
    if (!cells || --cells->owners)
        return;
    string_list_free(&cells->names);
    array_free(&cells->gates, &cells->outputs, &cells->bit_ps);
    array_free(&cells->flip_flops, &cells->spare_outputs);
    array_free(&cells->lineage.basis, &cells->lineage.witnesses, &cells->lineage.marks);
    free(cells);
}

static int by_state(const void *state, const void *entry) {
    return COMPARE(*(const uint32_t *)state, ((const mapped_flip_flop *)entry)->state);
}

const mapped_flip_flop *mapped_flip_flop_on(const mapped_netlist *cells, uint32_t wire) {
    uint32_t bit = wire - FIRST_INPUT_WIRE;
    return cells->flip_flops.count ? bsearch(&bit, cells->flip_flops.items, cells->flip_flops.count,
                                             sizeof(mapped_flip_flop), by_state)
                                   : NULL;
}

bool mapped_input_is_inverted(const mapped_netlist *cells, uint32_t wire) {
    const mapped_flip_flop *source = mapped_flip_flop_on(cells, wire);
    return source && source->gives_inverse;
}

bool mapped_output_is_spare(const mapped_netlist *cells, uint32_t bit) {
    return cells->spare_outputs.count && bsearch(&bit, cells->spare_outputs.items,
                                                 cells->spare_outputs.count, sizeof bit, id_order);
}

bool *mapped_find_live(const mapped_netlist *cells) {
    bool *is_live = allocate(mapped_wire_count(cells), sizeof *is_live);
    EACH(bit, cells->outputs)
        is_live[cells->outputs.items[bit]] |= !mapped_output_is_spare(cells, bit);
    EACH(i, cells->flip_flops)
        for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
            if (cells->flip_flops.items[i].ends[end] != NO_WIRE)
                is_live[cells->flip_flops.items[i].ends[end]] = true;
    for (uint32_t wire = mapped_wire_count(cells); wire-- > mapped_first_gate(cells);) {
        const mapped_gate *driver = mapped_driver(cells, wire);
        if (driver->is_second)
            is_live[wire] = is_live[wire - 1] = is_live[wire] || is_live[wire - 1];
        for (uint32_t pin = 0; pin < shape_pins(driver->shape); pin++)
            is_live[driver->pins[pin]] |= is_live[wire];
    }
    return is_live;
}

uint32_t mapped_name(mapped_netlist *cells, const char *name) {
    EACH(i, cells->names)
        if (!strcmp(cells->names.items[i], name))
            return i;
    string_list_add(&cells->names, name);
    return cells->names.count - 1;
}

uint32_t mapped_add(mapped_netlist *cells, const char *name, mapped_gate next) {
    for (uint32_t pin = 0; pin < shape_pins(next.shape); pin++)
        assert(next.pins[pin] < mapped_wire_count(cells));
    next.name = mapped_name(cells, name);
    array_push(&cells->gates, next);
    return mapped_wire_count(cells) - 1;
}

/* Of a cell with two outputs and any inputs, both are always there. */
static bool fits(const mapped_netlist *cells, uint32_t index, const library_cell *cell) {
    const mapped_gate *used = &cells->gates.items[index];
    bool has_second = index + 1 < cells->gates.count && used[1].is_second;
    return cell && !cell->flip_flop && used->output < cell->output_count &&
           cell->outputs[used->output].shape == used->shape &&
           (!cell->input_count || (used->is_second == used->output &&
                                   (used->is_second || has_second) == (cell->output_count > 1)));
}

static bool flip_flop_fits(const mapped_flip_flop *used, const library_cell *cell) {
    bool is_fit = cell && cell->flip_flop && used->output < cell->output_count &&
                  (cell->outputs[used->output].shape == SHAPE_INVERTER) ==
                      (used->stores_inverse != used->gives_inverse);
    for (flip_flop_pin pin = 0; is_fit && pin < FLIP_FLOP_PINS; pin++)
        is_fit = (used->ends[pin] == NO_WIRE) == !cell->inputs[pin].name;
    return is_fit;
}

/* The name of a cell that is missing or is not as it is used, or NULL. */
static const char *find_misfit(const mapped_netlist *cells, const library_cell **bound) {
    EACH(i, cells->gates)
        if (!fits(cells, i, bound[cells->gates.items[i].name]))
            return cells->names.items[cells->gates.items[i].name];
    EACH(i, cells->flip_flops)
        if (!flip_flop_fits(&cells->flip_flops.items[i], bound[cells->flip_flops.items[i].name]))
            return cells->names.items[cells->flip_flops.items[i].name];
    return NULL;
}

const library_cell **mapped_bind(const mapped_netlist *cells, const cell_library *library,
                                 failure *error) {
    const library_cell **bound = allocate(cells->names.count, sizeof(const library_cell *));
    EACH(i, cells->names)
        bound[i] = cell_library_find(library, cells->names.items[i]);
    const char *misfit = find_misfit(cells, bound);
    if (!misfit)
        return bound;
    failure_set(
        error, FAILURE_INPUT,
        "the design is made of another library's cells: %s has no such %.80s; 'run' maps it anew",
        library->name, misfit);
    free(bound);
    return NULL;
}

term_id shape_term(term_store *terms, uint32_t shape, const term_id *pins) {
    if (shape <= SHAPE_HIGH)
        return term_constant(terms, shape == SHAPE_HIGH);
    if (shape == SHAPE_BUFFER)
        return pins[0];
    if (shape != SHAPE_INVERTER)
        return term_make(terms, shape_symbol(shape), (id_span){pins, shape_pins(shape)});
    return term_symbol(terms, pins[0]) == OP_NOT ? term_children(terms, pins[0]).items[0]
                                                 : term_make(terms, OP_NOT, SPAN(pins[0]));
}

term_id *mapped_terms(const mapped_netlist *cells, term_store *terms) {
    term_id *by_wire = allocate(mapped_wire_count(cells), sizeof *by_wire);
    for (uint32_t wire = 0; wire < mapped_first_gate(cells); wire++)
        by_wire[wire] = wire < FIRST_INPUT_WIRE ? term_constant(terms, wire)
                                                : term_input(terms, wire - FIRST_INPUT_WIRE);
    EACH(i, cells->flip_flops) {
        term_id *given = &by_wire[FIRST_INPUT_WIRE + cells->flip_flops.items[i].state];
        if (cells->flip_flops.items[i].gives_inverse)
            *given = shape_term(terms, SHAPE_INVERTER, given);
    }
    EACH(i, cells->gates) {
        const mapped_gate *next = &cells->gates.items[i];
        term_id pins[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; pin < shape_pins(next->shape); pin++)
            pins[pin] = by_wire[next->pins[pin]];
        by_wire[mapped_first_gate(cells) + i] = shape_term(terms, next->shape, pins);
    }
    return by_wire;
}

void mapped_words(const mapped_netlist *cells, term_store *terms, word_list *words) {
    term_id *by_wire = mapped_terms(cells, terms);
    EACH(bit, cells->outputs)
        array_push(words, (word){by_wire[cells->outputs.items[bit]], 1});
    free(by_wire);
}
