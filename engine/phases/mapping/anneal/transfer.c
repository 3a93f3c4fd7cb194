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

/* A netlist from before the options changed may have other flip-flops. */
static bool has_planned_registers(const board *work, const mapped_netlist *cells,
                                  const library_cell **bound) {
    bool is_same = cells->flip_flops.count == work->registers->flip_flops.count;
    for (uint32_t i = 0; is_same && i < cells->flip_flops.count; i++) {
        const mapped_flip_flop *used = &cells->flip_flops.items[i];
        const planned_flip_flop *planned = &work->registers->flip_flops.items[i];
        is_same = bound[used->name] == planned->cell && used->stored == planned->use.stored &&
                  used->output == planned->use.output &&
                  used->stores_inverse == planned->use.stores_inverse &&
                  (used->ends[END_NAMED] != NO_WIRE) == planned->is_named;
    }
    return is_same;
}

static void import_end(board *work, net_id port, const mapped_netlist *cells, const net_id *nets,
                       uint32_t wire) {
    const mapped_gate *driver = mapped_driver(cells, wire);
    if (nets[wire] != NO_ID)
        board_end_at(work, port, nets[wire]);
    else
        net_at(work, port)->origin.is_inverted =
            driver ? driver->shape == SHAPE_HIGH : wire == WIRE_HIGH;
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
    bool imported =
        has_planned_registers(work, cells, bound) && import_gates(work, cells, parts, nets);
    for (uint32_t wire = mapped_first_gate(cells); imported && wire < mapped_wire_count(cells);
         wire++)
        if (nets[wire] != NO_ID)
            net_at(work, nets[wire])->origin.term = terms[wire];
    for (uint32_t bit = 0; imported && bit < cells->outputs.count; bit++)
        import_end(work, work->input_count + bit, cells, nets, cells->outputs.items[bit]);
    for (uint32_t i = 0; imported && i < cells->flip_flops.count; i++)
        for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
            if (flip_flop_has_port(work, i, end))
                import_end(work, flip_flop_port(work, i, end), cells, nets,
                           cells->flip_flops.items[i].ends[end]);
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

static uint32_t export_end(mapped_netlist *cells, const board *work, const uint32_t *wires,
                           net_id port) {
    const net *at = net_at(work, port);
    return at->part ? wires[at->pins[0]]
                    : constant_wire(cells, work->kit->library,
                                    at->origin.is_inverted ? SHAPE_HIGH : SHAPE_LOW);
}

static void export_flip_flops(mapped_netlist *cells, const board *work, const uint32_t *wires) {
    const register_plan *registers = work->registers;
    array_append(&cells->spare_outputs, registers->spare_outputs);
    EACH(i, registers->flip_flops) {
        const planned_flip_flop *planned = &registers->flip_flops.items[i];
        mapped_flip_flop next = planned->use;
        next.name = mapped_name(cells, planned->cell->name);
        for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
            next.ends[end] = flip_flop_has_port(work, i, end)
                                 ? export_end(cells, work, wires, flip_flop_port(work, i, end))
                                 : NO_WIRE;
        if (planned->clock_owner == NO_WIRE)
            next.ends[PIN_CLOCK] =
                FIRST_INPUT_WIRE +
                registers->target->kept.bits.items[next.stored].controls[CONTROL_CLOCK].bit;
        else if (planned->clock_owner != i)
            next.ends[PIN_CLOCK] = cells->flip_flops.items[planned->clock_owner].ends[PIN_CLOCK];
        array_push(&cells->flip_flops, next);
    }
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
    for (uint32_t bit = 0; bit < work->output_count; bit++)
        array_push(&cells->outputs, export_end(cells, work, wires, work->input_count + bit));
    export_flip_flops(cells, work, wires);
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
