/* Tells the design's vocabulary what the views call things, for messages and commands to use. */
#include "views/view.h"

#include "views/array/dots.h"
#include "views/circuit/equations.h"
#include "views/common/cache.h"

/* Recognising the cells of a larger circuit at every step would slow the screen. */
enum { NAMED_GATES = 2000 };

static void teach(design *target, caption name, term_id term, name_rank rank) {
    vocabulary_add(&target->names, &target->terms, name.string, term, rank);
}

static void teach_dots(design *target, const diagram_set *set) {
    EACH(index, set->arrays) {
        const dot_diagram *diagram = &set->arrays.items[index];
        EACH(at, diagram->dots) {
            const dot *bit = &diagram->dots.items[at];
            if (bit->maker != NO_ID || !*plain_name(target, bit->term).string)
                teach(target, bit->name, bit->term, NAME_PROPER);
            if (bit->maker != NO_ID)
                teach(target, dot_pin_name(diagram, bit), bit->term, NAME_ALIAS);
            if (bit->kind == DOT_SUM)
                teach(target, adder_name(diagram, bit->maker), bit->term, NAME_ALIAS);
        }
    }
}

/* `FA3.sum`, and `S3` for the same, whatever gates it has become. */
static void teach_cells(design *target, const equation_set *set, name_rank rank) {
    for (int is_inverted = 0; is_inverted < 2; is_inverted++)
        EACH(position, set->cells.roles) {
            cell_role role = set->cells.roles.items[position];
            term_id term = set->signals.cone.order.items[position];
            if (role.cell == NO_ID || role.is_inverted != is_inverted ||
                term_symbol(&target->terms, term) == OP_NOT)
                continue;
            teach(target, equation_role(set, term), term, rank);
            if (is_inverted) {
                term = term_make(&target->terms, OP_NOT, SPAN(term));
                teach(target, equation_role_name(set, role, false), term, rank);
            }
            const adder_cell *maker = &set->cells.cells.items[role.cell];
            if (maker->kind != FOUND_TRIANGLE && maker->kind != FOUND_P_ADDER)
                teach(
                    target,
                    figure_unlike_ports(
                        target, caption_format("%c%u", OUTPUT_LETTERS[role.output], maker->number)),
                    term, NAME_ALIAS);
            if (!role.output)
                teach(target, equation_cell_name(set, role.cell), term, NAME_ALIAS);
        }
}

static void teach_outputs(design *target, const word_list *words) {
    word_list bits = {0};
    words_split(&target->terms, words, &bits);
    EACH(bit, bits)
        if (bits.items[bit].term != NO_TERM)
            teach(target, figure_output(target, bit), bits.items[bit].term, NAME_SHORT);
    array_free(&bits);
    for (uint32_t index = 0, first = 0; index < words->count;
         first += words->items[index++].width) {
        const port *owner = design_port_of(target, true, first);
        if (owner->width > 1 && owner->width == words->items[index].width)
            teach(target, caption_format("%s", owner->name), words->items[index].term, NAME_SHORT);
    }
}

static void teach_equations(design *target, const equation_set *set) {
    EACH(position, set->numbers) {
        term_id term = set->signals.cone.order.items[position];
        uint32_t number = set->numbers.items[position];
        if (is_gate(term_symbol(&target->terms, term)) || number)
            teach(target, number ? equation_term_name(set, number) : equation_gate_name(set, term),
                  term, NAME_ALIAS);
    }
}

/* The circuit view opens library cells into gates, but it is the cells that the e-graph has. */
static void point_at_cells(design *target, const word_list *words) {
    term_cone cone = {0}, gates = {0};
    word_list cells = {0}, opened = {0};
    id_list cell_of = {0};
    term_cone_add_words(&cone, &target->terms, words);
    EACH(at, cone.order)
        array_push(&cells, (word){cone.order.items[at], 1});
    words_open_shapes(&target->terms, &target->terms, &cells, &opened);
    term_cone_add_words(&gates, &target->terms, &opened);
    array_resize(&cell_of, gates.order.count);
    assert(cells.items);
    /* A cell that inverts is the nearest thing to its last gate, unless another cell is that. */
    for (int is_exact = 0; is_exact < 2; is_exact++)
        EACH(at, opened) {
            term_id gate = opened.items[at].term;
            gate = is_exact ? gate : term_without_inverters(&target->terms, gate).term;
            term_id made = cells.items[at].term;
            if (!is_exact &&
                term_without_inverters(&target->terms, opened.items[at].term).is_inverted)
                made = term_make(&target->terms, OP_NOT, SPAN(made));
            cell_of.items[term_cone_position(&gates, gate)] = made + 1;
        }
    EACH(at, target->names.entries) {
        named_term *entry = &target->names.entries.items[at];
        uint32_t position = term_cone_position(&gates, entry->term);
        if (entry->rank == NAME_ALIAS && position != NO_TERM && cell_of.items[position])
            entry->term = cell_of.items[position] - 1;
    }
    array_free(&cells, &opened, &cell_of);
    term_cone_free(&cone);
    term_cone_free(&gates);
}

/* An edition is a moment's stamp, whose lowest bit says whether the aliases have been added. */
void view_teach_names(exploration *run, view_state *state, bool is_for_reading) {
    design *target = exploration_design(run);
    if (exploration_is_plain(run))
        return;
    cache_refresh(state, run);
    const moment *now = exploration_now(run);
    bool is_on_gates = phase_at(now->phase)->level == ON_BITS && now->best.gates <= NAMED_GATES;
    if (target->names.edition >> 1 != state->cache->moment >> 1) {
        vocabulary_clear(&target->names);
        const diagram_set *diagrams = diagrams_of(run, state);
        if (is_on_gates)
            teach_cells(target, equations_of(run, state),
                        diagrams->arrays.count ? NAME_PROPER : NAME_ALIAS);
        teach_dots(target, diagrams);
        teach_outputs(target, &now->best.words);
        target->names.edition = state->cache->moment & ~(uint64_t)1;
    }
    if (!is_for_reading || target->names.edition & 1)
        return;
    if (!is_on_gates)
        teach_cells(target, equations_of(run, state), NAME_ALIAS);
    teach_equations(target, equations_of(run, state));
    if (now->best.cells)
        point_at_cells(target, &now->best.words);
    target->names.has_cells = phase_at(now->phase)->level == ON_CELLS;
    target->names.edition |= 1;
}
