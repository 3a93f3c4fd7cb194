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
    array_free(&cells->lineage.basis, &cells->lineage.witnesses, &cells->lineage.marks);
    free(cells);
}

uint32_t mapped_add(mapped_netlist *cells, const char *name, mapped_gate next) {
    for (uint32_t pin = 0; pin < shape_pins(next.shape); pin++)
        assert(next.pins[pin] < mapped_wire_count(cells));
    next.name = 0;
    while (next.name < cells->names.count && strcmp(cells->names.items[next.name], name) != 0)
        next.name++;
    if (next.name == cells->names.count)
        string_list_add(&cells->names, name);
    array_push(&cells->gates, next);
    return mapped_wire_count(cells) - 1;
}

/* Of a cell with two outputs and any inputs, both are always there. */
static bool fits(const mapped_netlist *cells, uint32_t index, const library_cell *cell) {
    const mapped_gate *used = &cells->gates.items[index];
    bool has_second = index + 1 < cells->gates.count && used[1].is_second;
    return cell && used->output < cell->output_count &&
           cell->outputs[used->output].shape == used->shape &&
           (!cell->input_count || (used->is_second == used->output &&
                                   (used->is_second || has_second) == (cell->output_count > 1)));
}

const library_cell **mapped_bind(const mapped_netlist *cells, const cell_library *library,
                                 failure *error) {
    const library_cell **bound = allocate(cells->names.count, sizeof(const library_cell *));
    EACH(i, cells->names)
        bound[i] = cell_library_find(library, cells->names.items[i]);
    EACH(i, cells->gates) {
        uint32_t name = cells->gates.items[i].name;
        if (!fits(cells, i, bound[name])) {
            failure_set(
                error, FAILURE_INPUT,
                "the design is made of another library's cells: %s has no such %.80s; 'run' maps it anew",
                library->name, cells->names.items[name]);
            free(bound);
            return NULL;
        }
    }
    return bound;
}

static term_id term_of(term_store *terms, uint32_t shape, const term_id *pins) {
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
    EACH(i, cells->gates) {
        const mapped_gate *next = &cells->gates.items[i];
        term_id pins[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; pin < shape_pins(next->shape); pin++)
            pins[pin] = by_wire[next->pins[pin]];
        by_wire[mapped_first_gate(cells) + i] = term_of(terms, next->shape, pins);
    }
    return by_wire;
}

void mapped_words(const mapped_netlist *cells, term_store *terms, word_list *words) {
    term_id *by_wire = mapped_terms(cells, terms);
    EACH(bit, cells->outputs)
        array_push(words, (word){by_wire[cells->outputs.items[bit]], 1});
    free(by_wire);
}
