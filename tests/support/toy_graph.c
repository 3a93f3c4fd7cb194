#include "tests/support/toy_graph.h"

#include "engine/base/hash.h"
#include "tests/support/testing.h"

enum {
    LEAF_COUNT = 3,
    VARIABLE_COUNT = 3,
    /* An order means nothing under TOY_S, so its rests are kept apart from those of TOY_L. */
    FIRST_LIST_REST = 4,
    FIRST_SET_REST = 6,
    MOST_CHILDREN = 4,
};

static uint32_t read_part(pattern *shape, const char **source) {
    static const char letters[] = "fghls";
    *source += strspn(*source, " ");
    char first = *(*source)++;
    if (first == '?' || first == '*')
        return pattern_add(shape, first == '?' ? PATTERN_VARIABLE : PATTERN_REST,
                           (uint32_t)(*(*source)++ - '0'), EMPTY_SPAN);
    if (first != '(')
        return pattern_add(shape, PATTERN_NODE, symbol_make(TOY_LEAF, (uint32_t)(first - 'a')),
                           EMPTY_SPAN);
    symbol label = TOY_F + (symbol)(strchr(letters, *(*source)++) - letters);
    id_list children = {0};
    while (**source != ')')
        array_push(&children, read_part(shape, source));
    ++*source;
    uint32_t part = pattern_add(shape, PATTERN_NODE, label, SPAN_OF(children));
    array_free(&children);
    return part;
}

pattern toy_pattern(const char *source) {
    pattern shape = {0};
    read_part(&shape, &source);
    return shape;
}

static class_id add_part(egraph *graph, const pattern *shape, uint32_t part) {
    id_span parts = pattern_children(shape, part);
    class_id children[TOY_RUN_LIMIT];
    EACH(i, parts)
        children[i] = add_part(graph, shape, parts.items[i]);
    return egraph_add(graph, shape->parts.items[part].value, (id_span){children, parts.count});
}

class_id toy_add(egraph *graph, const char *source) {
    pattern shape = toy_pattern(source);
    class_id owner = add_part(graph, &shape, shape.parts.count - 1);
    egraph_rebuild(graph);
    pattern_free(&shape);
    return owner;
}

class_id toy_find(const egraph *graph, const char *source) {
    pattern shape = toy_pattern(source);
    class_id owner = pattern_lookup(&shape, graph, &(match){0});
    pattern_free(&shape);
    return owner;
}

static rewrite *add_rule(toy_rules *set, pattern left, pattern right) {
    rule_id id = set->count++;
    set->sides[id][0] = left;
    set->sides[id][1] = right;
    set->rules[id] = (rewrite){.id = id, .left = &set->sides[id][0], .right = &set->sides[id][1]};
    return &set->rules[id];
}

rewrite *toy_rule(toy_rules *set, const char *left, const char *right) {
    return add_rule(set, toy_pattern(left), toy_pattern(right));
}

iteration_result toy_iterate(egraph *graph, toy_rules *set, iteration_plan plan) {
    memset(set->tallies, 0, sizeof set->tallies);
    iteration_result result =
        egraph_iterate(graph, set->rules, set->count, &plan, set->tallies, set->bans);
    if (result.outcome != ITERATION_CANCELLED && result.outcome != ITERATION_UNSOUND &&
        egraph_check(graph))
        fail_test("%s", egraph_check(graph));
    return result;
}

void toy_rules_free(toy_rules *set) {
    EACH(i, *set) {
        pattern_free(&set->sides[i][0]);
        pattern_free(&set->sides[i][1]);
    }
}

egraph_settings toy_random_settings(uint64_t *seed) {
    uint32_t choice = random_below(seed, 4);
    return (egraph_settings){choice & 1 ? TOY_COMMUTATIVE : 0, choice & 2};
}

static uint32_t random_arity(uint64_t *seed, uint32_t kind) {
    return kind >= TOY_L ? random_below(seed, MOST_CHILDREN + 1) : LESSER(kind, 2);
}

egraph *toy_random_graph(uint64_t *seed, egraph_settings settings, uint32_t size) {
    egraph *graph = egraph_create(settings);
    for (uint32_t leaf = 0; leaf < LEAF_COUNT; leaf++)
        egraph_add(graph, symbol_make(TOY_LEAF, leaf), EMPTY_SPAN);
    while (egraph_id_limit(graph) < size) {
        uint32_t limit = egraph_id_limit(graph), kind = 1 + random_below(seed, TOY_OPERATORS - 1);
        uint32_t children[MOST_CHILDREN], arity = random_arity(seed, kind);
        for (uint32_t i = 0; i < arity; i++)
            children[i] = random_below(seed, 1 + random_below(seed, limit));
        class_id added = egraph_add(graph, kind, (id_span){children, arity});
        if (egraph_id_limit(graph) == limit)
            egraph_add(graph, symbol_make(TOY_LEAF, limit), EMPTY_SPAN);
        else if (random_below(seed, 4) == 0)
            egraph_union(graph, added, random_below(seed, limit));
    }
    egraph_rebuild(graph);
    return graph;
}

/* `allowed` has a bit for each variable and rest that may appear. */
static uint32_t random_part(uint64_t *seed, pattern *shape, uint32_t depth, bool is_root,
                            uint32_t allowed) {
    if (!is_root && (depth == 0 || random_below(seed, 3) > 0)) {
        uint32_t variable = random_below(seed, VARIABLE_COUNT);
        if (allowed >> variable & 1 && random_below(seed, 8) > 0)
            return pattern_add(shape, PATTERN_VARIABLE, variable, EMPTY_SPAN);
        return pattern_add(shape, PATTERN_NODE, symbol_make(TOY_LEAF, variable), EMPTY_SPAN);
    }
    uint32_t kind = 1 + random_below(seed, TOY_OPERATORS - 1);
    uint32_t children[MOST_CHILDREN], arity = random_arity(seed, kind);
    for (uint32_t i = 0; i < arity; i++) {
        uint32_t rest = (kind == TOY_L ? FIRST_LIST_REST : FIRST_SET_REST) + random_below(seed, 2);
        children[i] = kind >= TOY_L && allowed >> rest & 1 && random_below(seed, 3) == 0
                          ? pattern_add(shape, PATTERN_REST, rest, EMPTY_SPAN)
                          : random_part(seed, shape, depth - 1, false, allowed);
    }
    return pattern_add(shape, PATTERN_NODE, kind, (id_span){children, arity});
}

pattern toy_random_pattern(uint64_t *seed) {
    pattern shape = {0};
    random_part(seed, &shape, 3, true, UINT32_MAX);
    return shape;
}

static uint32_t variables_of(const pattern *shape) {
    uint32_t used = 0;
    EACH(i, shape->parts)
        if (shape->parts.items[i].kind != PATTERN_NODE)
            used |= 1U << shape->parts.items[i].value;
    return used;
}

void toy_random_rules(uint64_t *seed, toy_rules *set) {
    while (set->count < TOY_RULE_LIMIT - 2) {
        pattern left = toy_random_pattern(seed), right = {0};
        random_part(seed, &right, 2, random_below(seed, 8) > 0, variables_of(&left));
        bool reversible = variables_of(&left) == variables_of(&right) &&
                          array_last(&right.parts).kind == PATTERN_NODE;
        add_rule(set, left, right)->both_ways = reversible && random_below(seed, 2);
    }
}

static void assert_same_ids(id_span left, id_span right) {
    assert_int_equal(left.count, right.count);
    EACH(i, left)
        assert_int_equal(left.items[i], right.items[i]);
}

void toy_assert_same(const egraph *left, const egraph *right) {
    assert_int_equal(egraph_id_limit(left), egraph_id_limit(right));
    assert_int_equal(egraph_bytes(left), egraph_bytes(right));
    assert_same_ids(egraph_classes(left), egraph_classes(right));
    for (node_id node = 0; node < egraph_id_limit(left); node++) {
        assert_int_equal(egraph_find(left, node), egraph_find(right, node));
        assert_int_equal(egraph_symbol(left, node), egraph_symbol(right, node));
        origin one = egraph_origin(left, node), other = egraph_origin(right, node);
        assert_true(one.rule == other.rule && one.iteration == other.iteration &&
                    one.reversed == other.reversed);
        if (egraph_find(left, node) != node)
            continue;
        id_span nodes = egraph_class_nodes(left, node);
        assert_same_ids(nodes, egraph_class_nodes(right, node));
        EACH(i, nodes)
            assert_same_ids(egraph_children(left, nodes.items[i]),
                            egraph_children(right, nodes.items[i]));
    }
}
