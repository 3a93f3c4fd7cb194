#include "engine/logic/terms/analysis.h"

#include <stdio.h>

enum { SAMPLED_LANES = 8, SAMPLE_SEED = 1 };

typedef struct {
    value_range range;
    uint32_t first_plane, width; /* of its signature */
} class_facts;

struct analysis {
    uint32_t input_count, lanes;
    uint64_t *samples;
    ARRAY(class_facts) classes; /* by id */
    ARRAY(uint64_t) planes;
    bool narrowed; /* since the ranges last settled */
    analysis_conflict conflict;
    ARRAY(value_range) operand_ranges;
    ARRAY(sliced_value) operand_values;
};

bool analysis_is_exhaustive(const analysis *facts) {
    return facts->input_count <= EXHAUSTIVE_SIGNATURE_INPUTS;
}

analysis *analysis_create(uint32_t input_count) {
    analysis *facts = allocate(1, sizeof *facts);
    facts->input_count = input_count;
    bool exhaustive = analysis_is_exhaustive(facts);
    facts->lanes = exhaustive ? ((1U << input_count) + 63) / 64 : SAMPLED_LANES;
    facts->samples = allocate((size_t)input_count * facts->lanes, sizeof *facts->samples);
    if (exhaustive)
        samples_count_up(facts->samples, input_count, facts->lanes, 0);
    else
        samples_random(facts->samples, input_count, facts->lanes, SAMPLE_SEED);
    return facts;
}

static void copy_signature(analysis *copy, const analysis *facts, class_id owner) {
    sliced_value signature = analysis_signature(facts, owner);
    copy->classes.items[owner].first_plane = copy->planes.count / facts->lanes;
    copy->classes.items[owner].width = signature.width;
    array_append(&copy->planes,
                 ((__typeof__(copy->planes)){signature.planes, signature.width * facts->lanes, 0}));
}

analysis *analysis_copy(const analysis *facts) {
    analysis *copy = analysis_create(facts->input_count);
    copy->narrowed = facts->narrowed;
    array_append(&copy->classes, facts->classes);
    array_reserve(&copy->planes, facts->planes.count);
    EACH(owner, facts->classes)
        if (facts->classes.items[owner].width)
            copy_signature(copy, facts, owner);
    return copy;
}

void analysis_free(analysis *facts) {
    if (!facts)
        return;
    free(facts->samples);
    array_free(&facts->classes, &facts->planes, &facts->operand_ranges, &facts->operand_values);
    free(facts);
}

size_t analysis_bytes(const analysis *facts) {
    return facts->classes.count * sizeof(class_facts) + facts->planes.count * sizeof(uint64_t);
}

static value_range node_range(analysis *facts, const egraph *graph, node_id node) {
    id_span children = egraph_children(graph, node);
    array_reserve(&facts->operand_ranges, children.count);
    EACH(i, children)
        facts->operand_ranges.items[i] =
            analysis_range(facts, egraph_find(graph, children.items[i]));
    return range_of(egraph_symbol(graph, node), facts->operand_ranges.items, children.count);
}

static void make(void *context, const egraph *graph, node_id node) {
    analysis *facts = context;
    value_range range = node_range(facts, graph, node);
    class_facts made = {range, facts->planes.count / facts->lanes, range_width(range)};
    array_resize(&facts->planes, facts->planes.count + (size_t)made.width * facts->lanes);
    array_resize(&facts->classes, node + 1);
    facts->classes.items[node] = made;

    symbol label = egraph_symbol(graph, node);
    sliced_value signature = analysis_signature(facts, node);
    if (symbol_operator(label) == OP_INPUT) {
        assert(symbol_payload(label) < facts->input_count);
        memcpy(signature.planes, facts->samples + (size_t)symbol_payload(label) * facts->lanes,
               facts->lanes * sizeof(uint64_t));
        return;
    }
    id_span children = egraph_children(graph, node);
    array_reserve(&facts->operand_values, children.count);
    EACH(i, children)
        facts->operand_values.items[i] =
            analysis_signature(facts, egraph_find(graph, children.items[i]));
    simulate_node(label, facts->operand_values.items, children.count, facts->lanes, signature);
}

static void print_value(char *out, size_t room, const analysis *facts, class_id owner) {
    text digits = {0};
    sliced_print(&digits, analysis_signature(facts, owner), facts->lanes, facts->conflict.sample,
                 false);
    bool fits = digits.count < room;
    snprintf(out, room, "%.*s%s", (int)room - (fits ? 1 : 4), text_string(&digits),
             fits ? "" : "...");
    array_free(&digits);
}

static bool narrow(value_range *range, value_range other) {
    bool changes = other.low > range->low || other.high < range->high;
    *range = (value_range){GREATER(range->low, other.low), LESSER(range->high, other.high)};
    return changes;
}

static bool merge(void *context, class_id kept, class_id absorbed) {
    assert(kept != absorbed);
    analysis *facts = context;
    int64_t sample = sliced_difference(analysis_signature(facts, kept),
                                       analysis_signature(facts, absorbed), facts->lanes);
    if (sample >= 0) {
        facts->conflict.sample = (uint32_t)sample;
        print_value(facts->conflict.kept, sizeof facts->conflict.kept, facts, kept);
        print_value(facts->conflict.absorbed, sizeof facts->conflict.absorbed, facts, absorbed);
        return false;
    }
    class_facts *stays = &facts->classes.items[kept], *goes = &facts->classes.items[absorbed];
    facts->narrowed |= narrow(&stays->range, goes->range);
    facts->narrowed |= narrow(&goes->range, stays->range);
    assert(stays->range.low <= stays->range.high);
    /* Most nodes join a class as soon as they are made, and can give their planes back. */
    if ((goes->first_plane + goes->width) * facts->lanes == facts->planes.count)
        facts->planes.count = goes->first_plane * facts->lanes;
    goes->width = 0;
    return true;
}

void analysis_attach(analysis *facts, egraph *graph) {
    egraph_attach(graph, (egraph_analysis){make, merge, facts});
}

void analysis_settle(analysis *facts, const egraph *graph) {
    id_span classes = egraph_classes(graph);
    while (facts->narrowed) {
        facts->narrowed = false;
        EACH(i, classes) {
            id_span nodes = egraph_class_nodes(graph, classes.items[i]);
            EACH(j, nodes)
                facts->narrowed |= narrow(&facts->classes.items[classes.items[i]].range,
                                          node_range(facts, graph, nodes.items[j]));
        }
    }
}

value_range analysis_range(const analysis *facts, class_id owner) {
    assert(owner < facts->classes.count);
    return facts->classes.items[owner].range;
}

bool analysis_is_bit(const analysis *facts, class_id owner) {
    return range_is_bit(analysis_range(facts, owner));
}

int32_t analysis_constant(const analysis *facts, class_id owner) {
    value_range range = analysis_range(facts, owner);
    return range_is_constant(range) && range.low < PAYLOAD_LIMIT ? (int32_t)range.low : -1;
}

sliced_value analysis_signature(const analysis *facts, class_id owner) {
    const class_facts *known = &facts->classes.items[owner];
    return (sliced_value){facts->planes.items + (size_t)known->first_plane * facts->lanes,
                          LESSER(known->width, range_width(known->range))};
}

uint32_t analysis_lanes(const analysis *facts) {
    return facts->lanes;
}

const uint64_t *analysis_samples(const analysis *facts) {
    return facts->samples;
}

const analysis_conflict *analysis_last_conflict(const analysis *facts) {
    return &facts->conflict;
}
