#include "engine/phases/gates/network.h"

static bool describe(const graph_view *now, const pick *fastest, node_id node, choice *out) {
    symbol label = egraph_symbol(now->graph, node);
    if (!is_leaf(label) && !is_gate(label))
        return false;
    id_span operands = egraph_children(now->graph, node);
    *out = (choice){.node = node, .label = label, .arity = operands.count};
    EACH(i, operands) {
        const pick *operand = &fastest[operands.items[i]];
        if (operand->node == NO_ID || operand->unfinished)
            return false;
        out->operands[i] = operands.items[i];
    }
    out->latency = delay_of(now->model, label, (const delay[]){0, 0});
    return true;
}

network network_create(const graph_view *now, const pick *fastest) {
    network net = {.id_limit = egraph_id_limit(now->graph), .outside = &now->target->outside};
    net.first = allocate(net.id_limit + 1, sizeof *net.first);
    array_reserve(&net.choices, egraph_node_count(now->graph));
    id_span classes = egraph_classes(now->graph);
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(now->graph, classes.items[i]);
        choice option;
        EACH(j, nodes)
            if (describe(now, fastest, nodes.items[j], &option))
                array_push(&net.choices, option);
        net.first[classes.items[i] + 1] = net.choices.count;
    }
    for (class_id owner = 0; owner < net.id_limit; owner++)
        net.first[owner + 1] = GREATER(net.first[owner + 1], net.first[owner]);
    EACH(i, now->roots)
        array_push(&net.roots, egraph_find(now->graph, now->roots.items[i]));
    return net;
}

void network_free(network *net) {
    array_free(&net->choices, &net->roots);
    free(net->first);
}

selection selection_create(const network *net) {
    selection chosen = {.net = net,
                        .taken = allocate(net->id_limit, sizeof(uint32_t)),
                        .arrival = allocate(net->id_limit, sizeof(delay)),
                        .required = allocate(net->id_limit, sizeof(delay)),
                        .uses = allocate(net->id_limit, sizeof(uint32_t))};
    memset(chosen.taken, 0xff, net->id_limit * sizeof *chosen.taken);
    return chosen;
}

void selection_free(selection *chosen) {
    array_free(&chosen->order);
    free(chosen->taken);
    free(chosen->arrival);
    free(chosen->required);
    free(chosen->uses);
    *chosen = (selection){0};
}

size_t selection_bytes(const selection *chosen) {
    size_t tables = chosen->net ? chosen->net->id_limit * 4 * sizeof(uint32_t) : 0;
    return tables + array_bytes(&chosen->order);
}

static class_id unplaced_operand(const choice *option, const bool *placed) {
    for (uint32_t i = 0; i < option->arity; i++)
        if (!placed[option->operands[i]])
            return option->operands[i];
    return NO_ID;
}

void selection_sort(selection *chosen) {
    bool *placed = allocate(chosen->net->id_limit, sizeof *placed);
    id_list pending = {0};
    chosen->order.count = 0;
    for (class_id start = 0; start < chosen->net->id_limit; start++) {
        if (chosen->taken[start] != NO_ID && !placed[start])
            array_push(&pending, start);
        while (pending.count) {
            assert(chosen->taken[array_last(&pending)] != NO_ID);
            const choice *option = selected(chosen, array_last(&pending));
            assert(pending.count <= chosen->net->id_limit && "the selection has a cycle");
            class_id operand = unplaced_operand(option, placed);
            if (operand != NO_ID) {
                array_push(&pending, operand);
                continue;
            }
            class_id owner = array_pop(&pending);
            placed[owner] = true;
            chosen->arrival[owner] = choice_arrival(option, chosen->arrival);
            array_push(&chosen->order, owner);
        }
    }
    array_free(&pending);
    free(placed);
}

static void demand(selection *chosen, class_id owner, delay deadline) {
    assert(chosen->taken[owner] != NO_ID);
    chosen->uses[owner]++;
    chosen->required[owner] = LESSER(chosen->required[owner], deadline);
}

void selection_require(selection *chosen, const delay *deadlines) {
    EACH(i, chosen->order) {
        chosen->uses[chosen->order.items[i]] = 0;
        chosen->required[chosen->order.items[i]] = NEVER;
    }
    EACH(bit, chosen->net->roots)
        demand(chosen, chosen->net->roots.items[bit], deadlines[bit]);
    chosen->gates = 0;
    for (uint32_t position = chosen->order.count; position-- > 0;) {
        class_id owner = chosen->order.items[position];
        if (!chosen->uses[owner])
            continue;
        const choice *option = selected(chosen, owner);
        chosen->gates += choice_gates(option);
        for (uint32_t i = 0; i < option->arity; i++)
            demand(chosen, option->operands[i], chosen->required[owner] - option->latency);
    }
}

delay selection_delay(const selection *chosen) {
    delay latest = 0;
    EACH(bit, chosen->net->roots)
        latest = GREATER(latest, chosen->arrival[chosen->net->roots.items[bit]] +
                                     output_tail(chosen->net->outside, bit));
    return latest;
}

void classes_sort(id_list *classes, const delay *keys) {
    enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };
    delay greatest = 0;
    EACH(i, *classes) {
        assert(keys[classes->items[i]] >= 0);
        greatest = GREATER(greatest, keys[classes->items[i]]);
    }
    for (uint32_t shift = 0; shift < 31 && greatest >> shift; shift += DIGIT_BITS) {
        uint32_t starts[DIGITS + 1] = {0};
        EACH(i, *classes)
            starts[(keys[classes->items[i]] >> shift) % DIGITS + 1]++;
        for (uint32_t digit = 0; digit < DIGITS; digit++)
            starts[digit + 1] += starts[digit];
        uint32_t *before = duplicate(classes->items, classes->count, sizeof *before);
        EACH(i, *classes)
            classes->items[starts[(keys[before[i]] >> shift) % DIGITS]++] = before[i];
        free(before);
    }
}
