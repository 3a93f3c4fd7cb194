#include "views/circuit/cells.h"

#include "views/circuit/match.h"

const cell_type *found_cell_type(found_kind kind) {
    static const cell_id ids[FOUND_KIND_COUNT] = {CELL_P_ADDER, CELL_4_2, CELL_TRIANGLE,
                                                  CELL_FULL_ADDER, CELL_HALF_ADDER};
    return &cell_types[ids[kind]];
}

phased_term term_without_inverters(const term_store *terms, term_id term) {
    phased_term bare = {term, false};
    while (term_symbol(terms, bare.term) == OP_NOT)
        bare = (phased_term){term_children(terms, bare.term).items[0], !bare.is_inverted};
    return bare;
}

/* Counts, by position, how often the outputs, the cells and the remaining gates read each bit. */
static uint32_t *count_uses(const cell_map *map, const term_store *terms, const term_cone *cone,
                            id_span outputs) {
    uint32_t *uses = allocate(cone->order.count, sizeof *uses);
    bool *is_counted = allocate(map->cells.count, sizeof *is_counted);
    id_list pending = {0};
    array_append(&pending, outputs);
    while (pending.count) {
        term_id term = term_without_inverters(terms, array_pop(&pending)).term;
        uint32_t position = term_cone_position(cone, term), owner = map->roles.items[position].cell;
        if (uses[position]++ || (owner != NO_ID && is_counted[owner]))
            continue;
        if (owner == NO_ID) {
            array_append(&pending, term_children(terms, term));
            continue;
        }
        const adder_cell *used = &map->cells.items[owner];
        is_counted[owner] = true;
        for (uint32_t operand = 0; operand < found_cell_type(used->kind)->input_count; operand++)
            array_push(&pending, used->operands[operand].term);
    }
    array_free(&pending);
    free(is_counted);
    return uses;
}

/* An XOR and an AND are a half adder only if both are wanted outside other cells. */
static void drop_lone_halves(cell_map *map, const term_store *terms, const term_cone *cone,
                             const uint32_t *uses) {
    uint32_t *wanted = allocate(map->cells.count, sizeof *wanted);
    EACH(position, map->roles) {
        cell_role role = map->roles.items[position];
        if (role.cell != NO_ID && uses[position])
            wanted[role.cell] |=
                is_cell(term_symbol(terms, cone->order.items[position])) ? 3 : 1U << role.output;
    }
    EACH(position, map->roles) {
        cell_role *role = &map->roles.items[position];
        if (role->cell != NO_ID && map->cells.items[role->cell].kind == FOUND_HALF_ADDER &&
            wanted[role->cell] != 3)
            role->cell = NO_ID;
    }
    free(wanted);
}

static void number_cells(cell_map *map, const uint32_t *uses) {
    EACH(position, map->roles) {
        cell_role role = map->roles.items[position];
        if (role.cell != NO_ID && uses[position] && !map->cells.items[role.cell].number)
            map->cells.items[role.cell].number = ++map->counts[map->cells.items[role.cell].kind];
    }
    EACH(position, map->roles) {
        cell_role *role = &map->roles.items[position];
        if (role->cell != NO_ID && !map->cells.items[role->cell].number)
            role->cell = NO_ID;
    }
}

/* The full adder that has this operand as that output, or NO_ID. */
static uint32_t full_adder_under(const cell_map *map, uint32_t position, uint32_t output) {
    cell_role role = map->roles.items[position];
    return role.cell != NO_ID && role.output == output &&
                   map->cells.items[role.cell].kind == FOUND_FULL_ADDER
               ? role.cell
               : NO_ID;
}

/* Two full adders are a 4:2 compressor if the second takes the first's sum, which nothing else
 * reads, and a neighbour's carry. */
static void pair_full_adders(cell_map *map, const term_cone *cone, const uint32_t *uses) {
    EACH(index, map->cells) {
        adder_cell *second = &map->cells.items[index];
        uint32_t first = NO_ID;
        bool has_carry_in = false;
        for (uint32_t at = 0; at < 3 && second->kind == FOUND_FULL_ADDER && second->number; at++) {
            uint32_t position = term_cone_position(cone, second->operands[at].term);
            uint32_t feeder = full_adder_under(map, position, 0);
            has_carry_in |= full_adder_under(map, position, 1) != NO_ID;
            if (feeder != NO_ID && uses[position] == 1 && map->cells.items[feeder].partner == NO_ID)
                first = feeder;
        }
        if (first == NO_ID || !has_carry_in || second->partner != NO_ID)
            continue;
        second->partner = first;
        map->cells.items[first].partner = index;
        map->chained_pairs++;
    }
}

cell_map cells_recognise(term_store *terms, term_cone *cone, id_span outputs) {
    cell_map map = {0};
    cells_match(&map, terms, cone);
    EACH(index, map.cells)
        for (uint32_t at = 0; at < found_cell_type(map.cells.items[index].kind)->input_count; at++)
            term_cone_add(cone, terms, map.cells.items[index].operands[at].term);
    while (map.roles.count < cone->order.count)
        array_push(&map.roles, (cell_role){.cell = NO_ID});
    uint32_t *uses = count_uses(&map, terms, cone, outputs);
    drop_lone_halves(&map, terms, cone, uses);
    free(uses);
    uses = count_uses(&map, terms, cone, outputs);
    number_cells(&map, uses);
    pair_full_adders(&map, cone, uses);
    free(uses);
    return map;
}

void cell_map_free(cell_map *map) {
    array_free(&map->cells, &map->roles);
}
