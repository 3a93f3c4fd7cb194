#include "engine/rules/joining.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/folding.h"
#include "engine/rules/constants.h"
#include "engine/rules/fitting.h"
#include "engine/rules/guard.h"

static bool is_computed(const pattern_part *part) {
    return part->is_computed;
}

bool syntax_needs_joining(const rule_syntax *syntax) {
    return syntax->further.count || syntax_has_part(syntax, is_computed);
}

/* One pattern beyond the first, and where it may be found. */
typedef struct join join;
typedef struct {
    join *whole;
    fitting fit;
    uint32_t index;
    uint32_t key;    /* a variable right under its root that is bound before it, or NO_ID */
    id_list roots;   /* the nodes with its label */
    id_table by_key; /* those, by each of their operands */
} link;

struct join {
    const rule_syntax *syntax;
    const graph_view *now;
    match_visitor visit;
    void *context;
    fitter shared;
    match found;
    ARRAY(link) links;
};

static void index_roots(link *own, uint32_t bound) {
    const pattern *shape = own->fit.shape;
    const egraph *graph = own->whole->now->graph;
    id_span operands = pattern_children(shape, pattern_root(shape)),
            classes = egraph_classes(graph);
    EACH(i, operands)
        if (shape->parts.items[operands.items[i]].kind == PATTERN_VARIABLE &&
            mask_has(bound, shape->parts.items[operands.items[i]].value))
            own->key = shape->parts.items[operands.items[i]].value;
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(graph, classes.items[i]);
        EACH(j, nodes)
            if (bare_variable(shape) == NO_ID
                    ? egraph_symbol(graph, nodes.items[j]) == array_last(&shape->parts).value
                    : !j)
                array_push(&own->roots, nodes.items[j]);
    }
    for (uint32_t i = 0; own->key != NO_ID && i < own->roots.count; i++) {
        id_span children = egraph_children(graph, own->roots.items[i]);
        EACH(child, children) {
            uint32_t first = 0;
            while (children.items[first] != children.items[child])
                first++;
            if (first == child)
                id_table_add(&own->by_key, hash_mix(1, children.items[child]), own->roots.items[i]);
        }
    }
}

static bool try_nodes(link *own, id_span nodes) {
    EACH(i, nodes)
        if (fitting_search(&own->fit, nodes.items[i]))
            return true;
    return false;
}

/* Goes on with the pattern `index`, after one that matched in `previous`. True ends the search. */
static bool go_on(join *work, uint32_t index, class_id previous) {
    if (cancelled(work->now->cancel))
        return true;
    if (index == work->links.count) {
        memcpy(work->found.bindings, work->shared.bindings, sizeof work->found.bindings);
        return !work->visit(&work->found, work->context);
    }
    link *own = &work->links.items[index];
    uint32_t variable = bare_variable(own->fit.shape);
    if (work->syntax->further.items[index].is_tied)
        return try_nodes(own, variable == NO_ID ? egraph_class_nodes(work->now->graph, previous)
                                                : SPAN(previous));
    if (variable != NO_ID && mask_has(work->shared.bound, variable))
        return try_nodes(own, work->shared.bindings[variable]);
    if (own->key == NO_ID)
        return try_nodes(own, SPAN_OF(own->roots));
    EACH_HASHED(node, &own->by_key, hash_mix(1, work->shared.bindings[own->key].items[0]))
        if (fitting_search(&own->fit, node))
            return true;
    return false;
}

static bool link_fits(fitting *fit) {
    link *own = fit->context;
    return go_on(own->whole, own->index + 1,
                 egraph_find(own->whole->now->graph, fit->taken[pattern_root(fit->shape)]));
}

static bool first_fits(const match *found, void *context) {
    join *work = context;
    work->found = *found;
    memcpy(work->shared.bindings, found->bindings, sizeof found->bindings);
    return !go_on(work, 0, found->owner);
}

void syntax_search(const rule_syntax *syntax, uint32_t count, const graph_view *now,
                   match_visitor visit, void *context) {
    const pattern *first = &syntax->left;
    join work = {syntax, now, visit, context, .shared = graph_fitter(now->graph, UINT64_MAX)};
    uint32_t bound = work.shared.bound = pattern_variables(first);
    array_resize(&work.links, count - 1);
    EACH(index, work.links) {
        link *own = &work.links.items[index];
        const further_pattern *next = &syntax->further.items[index];
        *own = (link){
            &work, {&work.shared, &next->shape, link_fits, .context = own}, index, .key = NO_ID};
        if (!next->is_tied)
            index_roots(own, bound);
        bound |= pattern_variables(&next->shape);
    }
    pattern_search(first, now->graph, now->cancel, count > 1 ? first_fits : visit,
                   count > 1 ? &work : context);
    EACH(index, work.links) {
        array_free(&work.links.items[index].roots);
        id_table_free(&work.links.items[index].by_key);
    }
    array_free(&work.links);
}

typedef struct {
    const rule_syntax *syntax;
    const graph_view *now;
    proposals *offers;
    const pattern *right;
    part_id made[PATTERN_PART_LIMIT];
    symbol
        values[PATTERN_PART_LIMIT]; /* of the parts under a computed one; OP_COUNT if not known */
    id_list operands;
} proposer;

static symbol value_of(proposer *work, uint32_t part) {
    const pattern_part *node = &work->right->parts.items[part];
    if (node->kind == PATTERN_VARIABLE)
        return class_literal(work->now->graph, work->made[part]);
    return node->is_computed ? work->values[part] : node->value;
}

/* False if the part is one that a circuit cannot have. */
static bool draft_node(proposer *work, uint32_t part, const match *found) {
    const pattern_part *node = &work->right->parts.items[part];
    id_span children = pattern_children(work->right, part);
    work->values[part] = OP_COUNT;
    if (node->is_computed)
        work->values[part] = fold_operator(
            node->value,
            (symbol[]){value_of(work, children.items[0]), value_of(work, children.items[1])}, 2);
    work->operands.count = 0;
    for (uint32_t i = 0; work->values[part] == OP_COUNT && i < children.count; i++)
        if (work->right->parts.items[children.items[i]].kind == PATTERN_REST)
            array_append(&work->operands,
                         found->bindings[work->right->parts.items[children.items[i]].value]);
        else
            array_push(&work->operands, work->made[children.items[i]]);
    bool fits = true;
    for (uint32_t i = 0; !node->is_computed && i < children.count; i++) {
        symbol value = work->right->parts.items[children.items[i]].is_computed
                           ? work->values[children.items[i]]
                           : SYMBOL_ZERO;
        fits &= (int)i == operator_of(node->value)->amount_at
                    ? symbol_operator(value) == OP_CONSTANT && symbol_payload(value) <= WIDTH_LIMIT
                    : !is_foreign(value);
    }
    work->made[part] = proposal_draft(
        work->offers, work->values[part] == OP_COUNT ? node->value : work->values[part],
        SPAN_OF(work->operands));
    return fits;
}

static bool propose_match(const match *found, void *context) {
    proposer *work = context;
    proposals_follow(work->offers, found);
    if (guard_first_failure(work->syntax, work->now, found)) {
        proposal_reject(work->offers, found->node, "its guard fails");
        return !proposals_closed(work->offers);
    }
    bool fits = true;
    uint32_t root = pattern_root(work->right);
    EACH(part, work->right->parts) {
        const pattern_part *node = &work->right->parts.items[part];
        if (node->kind == PATTERN_NODE)
            fits &= draft_node(work, part, found);
        else if (node->kind == PATTERN_VARIABLE)
            work->made[part] = found->bindings[node->value].items[0];
    }
    fits &= !work->right->parts.items[root].is_computed || !is_foreign(work->values[root]);
    if (fits || work->now->target->is_foreign || work->syntax->is_foreign)
        return propose(work->offers, found->node, work->made[root]);
    proposal_reject(work->offers, found->node,
                    "a number that it computes is negative or too large");
    return !proposals_closed(work->offers);
}

void syntax_propose(const rule_syntax *syntax, const graph_view *now, proposals *offers) {
    assert(!syntax->both_ways);
    proposer work = {syntax, now, offers, .right = &syntax->right};
    syntax_search(syntax, source_count(syntax), now, propose_match, &work);
    proposals_follow(offers, NULL);
    array_free(&work.operands);
}
