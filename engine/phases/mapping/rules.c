/* Phase 3's rules. The search has made the changes; each rule proposes those of its own kind, as
 * unions of what a net was with what it is now. */
#include "engine/phases/mapping/mapping.h"
#include "engine/phases/mapping/search.h"

/* A class or a draft, or its inverse: two inverters in a row leave no trace. */
typedef struct {
    part_id base;
    bool is_inverted;
} drafted;

typedef struct {
    const graph_view *view;
    const findings *found;
    proposals *offers;
    uint32_t rule_index;
    uint32_t proposed;
} proposer;

static part_id part_of(proposer *work, drafted signal) {
    return signal.is_inverted ? proposal_draft(work->offers, OP_NOT, SPAN(signal.base))
                              : signal.base;
}

/* A change that sizing alone made falls to the first rule that runs. */
static uint32_t maker_of(const findings *found, net_origin origin) {
    if (found->sole_rule != NO_ID)
        return found->sole_rule;
    bool is_known = origin.changed_by < MOVE_RESIZE && found->allowed >> origin.changed_by & 1;
    return is_known ? origin.changed_by : lowest_one(found->allowed);
}

static void offer_union(proposer *work, class_id was, drafted is, net_origin origin) {
    if (maker_of(work->found, origin) != work->rule_index || (is.base == was && !is.is_inverted))
        return;
    part_id right = part_of(work, is);
    if (right != was) {
        propose(work->offers, was, right);
        work->proposed++;
    }
}

static drafted draft_gate(proposer *work, const mapped_gate *next, const drafted *by_wire) {
    if (next->shape <= SHAPE_HIGH)
        return (drafted){draft_constant(work->offers, next->shape == SHAPE_HIGH), false};
    drafted first = by_wire[next->pins[0]];
    if (next->shape < SHAPE_FIRST_OPERATOR)
        return (drafted){first.base, first.is_inverted != (next->shape == SHAPE_INVERTER)};
    part_id pins[SHAPE_PINS];
    for (uint32_t pin = 0; pin < shape_pins(next->shape); pin++)
        pins[pin] = part_of(work, by_wire[next->pins[pin]]);
    return (drafted){proposal_draft(work->offers, shape_symbol(next->shape),
                                    (id_span){pins, shape_pins(next->shape)}),
                     false};
}

/* The class that each wire came from, or NO_ID. The caller frees it. */
static class_id *find_origins(const proposer *work) {
    const term_store *terms = &work->view->target->terms;
    const origin_list *origins = &work->found->origins;
    term_cone cone = {0};
    EACH(wire, *origins)
        if (origins->items[wire].term != NO_TERM && work->found->sole_rule == NO_ID)
            term_cone_add(&cone, terms, origins->items[wire].term);
    node_id *nodes = graph_find_cone(work->view->graph, terms, &cone);
    class_id *owners = allocate(origins->count, sizeof *owners);
    EACH(wire, *origins) {
        uint32_t position = origins->items[wire].term == NO_TERM
                                ? NO_TERM
                                : term_cone_position(&cone, origins->items[wire].term);
        owners[wire] = position == NO_TERM || nodes[position] == NO_ID
                           ? NO_ID
                           : egraph_find(work->view->graph, nodes[position]);
    }
    free(nodes);
    term_cone_free(&cone);
    return owners;
}

static void propose_changes(proposer *work) {
    const mapped_netlist *cells = work->found->cells;
    const net_origin *origins = work->found->origins.items;
    class_id *owners = find_origins(work);
    drafted *by_wire = allocate(mapped_wire_count(cells), sizeof *by_wire);
    for (uint32_t wire = 0; wire < mapped_wire_count(cells); wire++) {
        const mapped_gate *driver = mapped_driver(cells, wire);
        symbol leaf = wire < FIRST_INPUT_WIRE ? symbol_make(OP_CONSTANT, wire)
                                              : symbol_make(OP_INPUT, wire - FIRST_INPUT_WIRE);
        by_wire[wire] = driver ? draft_gate(work, driver, by_wire)
                               : (drafted){proposal_draft(work->offers, leaf, EMPTY_SPAN),
                                           mapped_input_is_inverted(cells, wire)};
        if (!driver || owners[wire] == NO_ID || driver->shape < SHAPE_FIRST_OPERATOR)
            continue;
        offer_union(work, owners[wire], (drafted){by_wire[wire].base, origins[wire].is_inverted},
                    origins[wire]);
        if (!origins[wire].is_inverted)
            by_wire[wire].base = owners[wire];
    }
    EACH(bit, cells->outputs) {
        uint32_t wire = cells->outputs.items[bit];
        net_origin own = origins[mapped_wire_count(cells) + bit];
        offer_union(work, egraph_find(work->view->graph, work->view->roots.items[bit]),
                    by_wire[wire], own.changed_by < MOVE_RESIZE ? own : origins[wire]);
    }
    free(by_wire);
    free(owners);
}

static void propose_own(const rule_context *now, proposals *offers, uint32_t rule_index) {
    proposer work = {&now->view, now->findings, offers, rule_index, 0};
    const findings *found = work.found;
    if (found && found->cells && found->allowed >> rule_index & 1 &&
        (found->sole_rule == NO_ID || found->sole_rule == rule_index))
        propose_changes(&work);
    const char *reason =
        !found          ? "the design is not being mapped into cells"
        : !found->cells ? found->reason
        : rule_index == RULE_CHOOSE_ARCHITECTURE
            ? "other architectures are tried only in the first steps of the phase, and must beat the other start of their step"
        : rule_index == MOVE_SWAP_BITS
            ? "bits change places only early in the phase, in a design that still has phase 1's adders"
        : found->sole_rule != NO_ID
            ? "this step gives a whole new design, under another rule's name"
            : "the annealing of this step kept none of its moves";
    if (!work.proposed && now->view.roots.count)
        proposal_reject(
            offers, egraph_find(now->view.graph, now->view.roots.items[now->view.roots.count - 1]),
            reason);
}

#define SEARCH(name, index)                                                                        \
    static void name(const rule_context *now, proposals *offers) {                                 \
        propose_own(now, offers, index);                                                           \
    }

SEARCH(search_match, MOVE_MATCH)
SEARCH(search_resubstitute, MOVE_RESUBSTITUTE)
SEARCH(search_absorb, MOVE_ABSORB)
SEARCH(search_flip, MOVE_FLIP)
SEARCH(search_swap_pins, MOVE_SWAP_PINS)
SEARCH(search_pack, MOVE_PACK)
SEARCH(search_swap_bits, MOVE_SWAP_BITS)
SEARCH(search_hasten, MOVE_HASTEN)
SEARCH(search_architecture, RULE_CHOOSE_ARCHITECTURE)

static bool when_mapping(const options *settings) {
    return settings->map;
}

// clang-format off
const dynamic_rule mapping_rule_table[MAPPING_RULE_COUNT] = {
    [MOVE_MATCH] = {"match-cells", when_mapping, search_match, 0, 0,
        "(gates over a cut) => (cells over that cut)",
        "Build a signal from one or two levels of library cells."},
    [MOVE_RESUBSTITUTE] = {"resubstitute-cells", when_mapping, search_resubstitute, 0, 0,
        "(cell a b) => (cells over other signals nearby)",
        "Build a signal from other signals that are there already."},
    [MOVE_ABSORB] = {"absorb-cell", when_mapping, search_absorb, 0, 0,
        "(cell (cell a b) c) => (cells a b c), at every sink",
        "Remove a cell by rebuilding all that reads it."},
    [MOVE_FLIP] = {"flip-polarity", when_mapping, search_flip, 0, 0,
        "x => (~ (cells for the inverse of x))",
        "Invert a few neighbouring signals, and rebuild the cells around them."},
    [MOVE_SWAP_PINS] = {"swap-pins", when_mapping, search_swap_pins, 0, 0,
        "(cell a b) => (cell b a)",
        "Put a late signal on the faster of two pins that do the same."},
    [MOVE_PACK] = {"pack-adder", when_mapping, search_pack, 0, 0,
        "(sum and carry of a b c) <=> (the outputs of one adder cell)",
        "Use the library's half- or full-adder cell, or take one apart."},
    [MOVE_SWAP_BITS] = {"swap-by-arrival", when_mapping, search_swap_bits, 0, 0,
        "(outputs) => (outputs, with bits of a column exchanged)",
        "Exchange bits of equal weight between compressors, by their real arrival."},
    [MOVE_HASTEN] = {"split-on-late", when_mapping, search_hasten, 0, 0,
        "(f late early...) => (cell late (g early...) (h early...))",
        "Move the latest of up to five signals to the last cell."},
    [RULE_CHOOSE_ARCHITECTURE] = {"choose-architecture", when_mapping, search_architecture, 0, 0,
        "(outputs) => (outputs of another array, tree or final adder)",
        "Map other designs of phases 1 and 2, to compare them in real cells."},
};
// clang-format on

const rule_group mapping_rules = {.rules = mapping_rule_table, .rule_count = MAPPING_RULE_COUNT};
