#include "engine/phases/mapping/anneal/transfer.h"

static bool import_gates(board *work, const mapped_netlist *cells, const part **parts,
                         net_id *nets) {
    EACH(i, cells->gates) {
        const mapped_gate *next = &cells->gates.items[i];
        uint32_t wire = mapped_first_gate(cells) + i;
        nets[wire] = NO_ID;
        if (next->shape <= SHAPE_HIGH)
            continue;
        const part *placed = parts[next->name];
        net_id pins[SHAPE_PINS] = {0};
        for (uint32_t pin = 0; placed && pin < placed->pin_count; pin++) {
            pins[pin] = nets[next->pins[pin]];
            placed = pins[pin] == NO_ID ? NULL : placed;
        }
        if (!placed)
            return false;
        if (next->is_second)
            pins[placed->pin_count] = nets[wire - 1];
        nets[wire] = board_add(work, next->is_second ? placed->twin : placed, pins);
        if (next->is_second) {
            net_at(work, nets[wire])->twin = nets[wire - 1];
            net_at(work, nets[wire - 1])->twin = nets[wire];
        }
    }
    return true;
}

net_id *board_import(board *work, const mapped_netlist *cells, const term_id *terms) {
    assert(work->nets.count == work->first_gate && cells->input_count == work->input_count);
    failure ignored;
    const library_cell **bound = mapped_bind(cells, work->kit->library, &ignored);
    if (!bound)
        return NULL;
    const part **parts = allocate(cells->names.count, sizeof(const part *));
    EACH(i, cells->names)
        parts[i] = kit_part(work->kit, bound[i], 0);
    net_id *nets = allocate(mapped_wire_count(cells), sizeof *nets);
    for (uint32_t wire = 0; wire < mapped_first_gate(cells); wire++)
        nets[wire] = wire < FIRST_INPUT_WIRE ? NO_ID : wire - FIRST_INPUT_WIRE;
    bool imported = import_gates(work, cells, parts, nets);
    for (uint32_t wire = mapped_first_gate(cells); imported && wire < mapped_wire_count(cells);
         wire++)
        if (nets[wire] != NO_ID)
            net_at(work, nets[wire])->origin.term = terms[wire];
    for (uint32_t bit = 0; imported && bit < cells->outputs.count; bit++) {
        uint32_t wire = cells->outputs.items[bit];
        const mapped_gate *driver = mapped_driver(cells, wire);
        net_id port = work->input_count + bit;
        if (nets[wire] != NO_ID)
            board_place(work, port, &work->port, &nets[wire]);
        else
            net_at(work, port)->origin.is_inverted =
                driver ? driver->shape == SHAPE_HIGH : wire == WIRE_HIGH;
    }
    free(bound);
    free(parts);
    if (imported)
        return nets;
    free(nets);
    return NULL;
}

/* The smallest tie cell's output; the bare constant if the library has none. */
static uint32_t constant_wire(mapped_netlist *cells, const cell_library *library, uint32_t shape) {
    const library_cell *best = NULL;
    uint8_t output = 0;
    EACH(i, library->cells) {
        const library_cell *cell = &library->cells.items[i];
        for (uint8_t index = 0; index < cell->output_count; index++)
            if (!cell->is_banned && cell->outputs[index].shape == shape &&
                (!best || cell->area < best->area)) {
                best = cell;
                output = index;
            }
    }
    if (!best)
        return shape == SHAPE_HIGH ? WIRE_HIGH : WIRE_LOW;
    return mapped_add(cells, best->name, (mapped_gate){.output = output, .shape = (uint8_t)shape});
}

mapped_netlist *board_export(const board *work, origin_list *origins) {
    mapped_netlist *cells = mapped_create(work->input_count);
    uint32_t *wires = allocate(work->nets.count, sizeof *wires);
    EACH(i, work->order) {
        net_id id = work->order.items[i];
        const net *at = net_at(work, id);
        wires[id] = FIRST_INPUT_WIRE + i;
        if (!at->part)
            continue;
        mapped_gate next = {.output = at->part->is_second,
                            .shape = (uint8_t)at->part->shape,
                            .is_second = at->part->is_second};
        for (uint32_t pin = 0; pin < at->part->pin_count; pin++)
            next.pins[pin] = wires[at->pins[pin]];
        mapped_add(cells, at->part->cell->name, next);
    }
    for (net_id port = work->input_count; port < work->first_gate; port++) {
        const net *at = net_at(work, port);
        array_push(&cells->outputs,
                   at->part ? wires[at->pins[0]]
                            : constant_wire(cells, work->kit->library,
                                            at->origin.is_inverted ? SHAPE_HIGH : SHAPE_LOW));
    }
    for (uint32_t wire = 0; origins && wire < mapped_wire_count(cells); wire++) {
        uint32_t index = wire - FIRST_INPUT_WIRE;
        array_push(origins, index < work->order.count
                                ? net_at(work, work->order.items[index])->origin
                                : (net_origin){NO_TERM, false, MOVE_COUNT});
    }
    for (net_id port = work->input_count; origins && port < work->first_gate; port++)
        array_push(origins, net_at(work, port)->origin);
    free(wires);
    mapped_measure(cells, work->setup);
    return cells;
}
