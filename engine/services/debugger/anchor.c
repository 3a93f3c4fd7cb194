#include "engine/services/debugger/anchor.h"

#include "engine/rules/fitting.h"
#include "engine/rules/view.h"

enum { REMATCH_EFFORT = 1 << 22 };

anchor_set anchors_create(egraph_image image, uint32_t commutative, term_store *terms) {
    anchor_set set = {.past = ledger_create(image), .commutative = commutative, .terms = terms};
    EACH(node, image.nodes)
        array_push(&set.all, (anchor){.node = node, .term = NO_TERM});
    array_reserve(&set.operands, 0);
    return set;
}

void anchors_free(anchor_set *set) {
    ledger_free(&set->past);
    array_free(&set->all, &set->operands);
}

static symbol label_of(const anchor_set *set, anchor_id pinned) {
    return set->past.image.nodes.items[set->all.items[pinned].node].label;
}

static bool is_unordered(const anchor_set *set, anchor_id pinned) {
    return mask_has(set->commutative, symbol_operator(label_of(set, pinned)));
}

id_span anchor_operands(const anchor_set *set, anchor_id pinned) {
    const anchor *entry = &set->all.items[pinned];
    id_span born = ledger_children(&set->past, entry->node);
    return pinned == entry->node
               ? born
               : (id_span){set->operands.items + entry->first_operand, born.count};
}

term_id anchor_term(anchor_set *set, anchor_id pinned) {
    id_list waiting = {0}, made = {0};
    if (set->all.items[pinned].term == NO_TERM)
        array_push(&waiting, pinned);
    while (waiting.count) {
        anchor_id top = array_last(&waiting);
        id_span operands = anchor_operands(set, top);
        made.count = 0;
        EACH(i, operands)
            if (set->all.items[operands.items[i]].term == NO_TERM)
                array_push(&waiting, operands.items[i]);
            else
                array_push(&made, set->all.items[operands.items[i]].term);
        if (made.count < operands.count)
            continue;
        if (is_unordered(set, top))
            array_sort(&made, id_order);
        set->all.items[top].term = term_make(set->terms, label_of(set, top), SPAN_OF(made));
        waiting.count--;
    }
    array_free(&waiting, &made);
    return set->all.items[pinned].term;
}

uint32_t anchors_joined(const anchor_set *set, anchor_id first, anchor_id second) {
    return ledger_joined(&set->past, set->all.items[first].node, set->all.items[second].node);
}

/* Reorders `partners` so that each goes with the operand that it became equal to earliest. Times of
 * joining form a hierarchy, in which this greedy choice is the best one. */
static void pair_up(const anchor_set *set, id_span operands, id_list *partners) {
    EACH(i, operands) {
        uint32_t best = i, least = NEVER_JOINED;
        for (uint32_t j = i; j < partners->count; j++) {
            uint32_t time = anchors_joined(set, operands.items[i], partners->items[j]);
            if (time < least || partners->items[j] == operands.items[i]) {
                best = j;
                least = time;
            }
        }
        anchor_id displaced = partners->items[i];
        partners->items[i] = partners->items[best];
        partners->items[best] = displaced;
    }
}

static void pair_with(const anchor_set *set, id_span operands, anchor_id other, id_list *partners) {
    partners->count = 0;
    array_append(partners, anchor_operands(set, other));
    if (is_unordered(set, other))
        pair_up(set, operands, partners);
}

void anchors_pair(const anchor_set *set, anchor_id first, anchor_id second, id_list *partners) {
    pair_with(set, anchor_operands(set, first), second, partners);
}

/* The time that an anchor of `node` with these operands would have. */
static uint32_t time_with(const anchor_set *set, node_id node, id_span operands) {
    id_list born = {0};
    pair_with(set, operands, node, &born);
    uint32_t time = 0;
    EACH(i, operands) {
        uint32_t joined = anchors_joined(set, operands.items[i], born.items[i]);
        time = GREATER(time, GREATER(joined, set->all.items[operands.items[i]].time));
    }
    array_free(&born);
    return time;
}

static anchor_id pin(anchor_set *set, node_id node, id_span operands) {
    uint32_t time = time_with(set, node, operands);
    if (!time)
        return node;
    array_push(&set->all, (anchor){node, time, set->operands.count, NO_TERM});
    array_append(&set->operands, operands);
    return set->all.count - 1;
}

/* Of the nodes that congruence made one with `live`, the first to have had these operands. */
static node_id earliest_fit(const anchor_set *set, node_id live, id_span operands) {
    const ledger *past = &set->past;
    node_id best = live;
    uint32_t least = time_with(set, live, operands);
    for (node_id node = past->entries[live].first_member; node != NO_ID && least;
         node = past->entries[node].next_member) {
        if (label_of(set, node) != label_of(set, live) ||
            ledger_children(past, node).count != operands.count)
            continue;
        uint32_t time = time_with(set, node, operands);
        if (time < least) {
            best = node;
            least = time;
        }
    }
    return best;
}

void anchors_locate(anchor_set *set, const egraph *graph, const term_store *source,
                    const term_cone *cone, id_list *pinned) {
    node_id *live = graph_find_cone(graph, source, cone);
    id_list operands = {0};
    EACH(at, cone->order) {
        id_span children = term_children(source, cone->order.items[at]);
        operands.count = 0;
        for (uint32_t i = 0; i < children.count && live[at] != NO_ID; i++)
            array_push(&operands, pinned->items[term_cone_position(cone, children.items[i])]);
        id_span chosen = SPAN_OF(operands);
        array_push(pinned, live[at] == NO_ID
                               ? NO_ID
                               : pin(set, earliest_fit(set, live[at], chosen), chosen));
    }
    array_free(&operands);
    free(live);
}

anchor_id anchor_of_term(anchor_set *set, const egraph *graph, const term_store *source,
                         term_id term) {
    term_cone cone = {0};
    id_list pinned = {0};
    term_cone_add(&cone, source, term);
    array_reserve(&pinned, cone.order.count);
    anchors_locate(set, graph, source, &cone, &pinned);
    anchor_id root = array_last(&pinned);
    array_free(&pinned);
    term_cone_free(&cone);
    return root;
}

bool anchor_can_be(const anchor_set *set, anchor_id pinned, node_id node, uint32_t time) {
    id_span operands = anchor_operands(set, pinned);
    return label_of(set, pinned) == label_of(set, node) &&
           operands.count == anchor_operands(set, node).count &&
           time_with(set, node, operands) < time;
}

/* The search for the binding of one rule application, in the graph as it stood before it. */
typedef struct {
    anchor_set *set;
    uint32_t time;
    fitting sides[2];
    anchor_id roots[2]; /* where each side is tried, and afterwards its instance */
} rematch;

/* The place itself comes first, so that terms change no more than they must. */
static uint32_t next_candidate(const void *context, uint32_t place, uint32_t *cursor) {
    const rematch *search = context;
    const ledger *past = &search->set->past;
    if (!*cursor) {
        *cursor = 1;
        return place;
    }
    node_id own = search->set->all.items[place].node;
    node_id node =
        *cursor == 1 ? past->entries[own].first_member : past->entries[*cursor - 2].next_member;
    while (node != NO_ID && (node == place || ledger_joined(past, node, own) >= search->time))
        node = past->entries[node].next_member;
    *cursor = node + 2;
    return node;
}

static symbol candidate_label(const void *context, uint32_t candidate) {
    return label_of(((const rematch *)context)->set, candidate);
}

static id_span candidate_places(const void *context, uint32_t candidate) {
    return anchor_operands(((const rematch *)context)->set, candidate);
}

static bool were_equal(const void *context, uint32_t first, uint32_t second) {
    const rematch *search = context;
    return anchors_joined(search->set, first, second) < search->time;
}

static anchor_id instantiate(anchor_set *set, const fitting *side, const id_list *bindings,
                             uint32_t part) {
    const pattern_part *parts = side->shape->parts.items;
    if (parts[part].kind == PATTERN_VARIABLE)
        return bindings[parts[part].value].items[0];
    id_span children = pattern_children(side->shape, part);
    id_list operands = {0};
    EACH(i, children)
        if (parts[children.items[i]].kind == PATTERN_REST)
            array_append(&operands, bindings[parts[children.items[i]].value]);
        else
            array_push(&operands, instantiate(set, side, bindings, children.items[i]));
    anchor_id made = pin(set, set->all.items[side->taken[part]].node, SPAN_OF(operands));
    array_free(&operands);
    return made;
}

static bool both_fit(fitting *second) {
    rematch *search = second->context;
    /* A rest points into the anchors' operands, which pinning moves. */
    id_list bindings[PATTERN_VARIABLE_LIMIT] = {0};
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_append(&bindings[v], second->shared->bindings[v]);
    for (int side = 0; side < 2; side++)
        search->roots[side] = instantiate(search->set, &search->sides[side], bindings,
                                          pattern_root(search->sides[side].shape));
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&bindings[v]);
    return true;
}

static bool first_fits(fitting *first) {
    rematch *search = first->context;
    int other = first == &search->sides[0];
    return fitting_search(&search->sides[other], search->roots[other]);
}

static bool rematch_from(rematch *search, const pattern *const shapes[2], int first) {
    static const fitting_space space = {next_candidate, candidate_label, candidate_places,
                                        were_equal};
    fitter shared = {.space = &space,
                     .context = search,
                     .commutative = search->set->commutative,
                     .effort = REMATCH_EFFORT};
    for (int side = 0; side < 2; side++)
        search->sides[side] = (fitting){.shared = &shared,
                                        .shape = shapes[side],
                                        .found = side == first ? first_fits : both_fit,
                                        .context = search};
    return fitting_search(&search->sides[first], search->roots[first]);
}

/* An anchor of `node` with those operands of `model` that it could have had before `time`. */
static anchor_id adapt(anchor_set *set, anchor_id model, node_id node, uint32_t time) {
    id_list operands = {0};
    id_span born = ledger_children(&set->past, node);
    pair_with(set, born, model, &operands);
    EACH(i, born)
        if (set->all.items[operands.items[i]].time >= time ||
            anchors_joined(set, operands.items[i], born.items[i]) >= time)
            operands.items[i] = born.items[i];
    anchor_id adapted = pin(set, node, SPAN_OF(operands));
    array_free(&operands);
    return adapted;
}

void anchors_cross(anchor_set *set, crossing step, const rule_syntax *syntax, anchor_id sides[2]) {
    rematch search = {.set = set, .time = step.time};
    search.roots[0] = adapt(set, sides[0], step.from, step.time);
    search.roots[1] = adapt(set, sides[1], step.to, step.time);
    if (syntax) {
        bool right_to_left = step.cause.reversed != step.backwards;
        const pattern *shapes[2] = {rule_source(syntax, right_to_left),
                                    rule_result(syntax, right_to_left)};
        /* A right side may pour several rests into one sum, which only its left side can part. */
        if (!rematch_from(&search, shapes, 0) && step.backwards)
            rematch_from(&search, shapes, 1);
    }
    sides[0] = search.roots[0];
    sides[1] = search.roots[1];
}
