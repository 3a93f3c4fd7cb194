/* The rules that find the adders in a design's gates, and the sum that they make. */
#include "engine/phases/divide/divide.h"

#include "engine/phases/divide/lifting.h"

bool lift_is_wanted(const design *target, const options *settings) {
    if (!in_full_only(settings))
        return false;
    egraph *graph = egraph_create((egraph_settings){operators_commutative(), false});
    id_list roots = {0};
    graph_add_words(graph, &target->terms, &target->outputs, &roots);
    egraph_rebuild(graph);
    lifted_list sums = sums_lift(graph, SPAN_OF(roots), NULL);
    bool is_wanted = sums.count;
    lifted_list_free(&sums);
    array_free(&roots);
    egraph_free(graph);
    return is_wanted;
}

static part_id draft_signal(proposals *offers, literal signal) {
    if (signal == NO_LITERAL)
        return draft_constant(offers, 1);
    return literal_inverted(signal) ? proposal_draft(offers, OP_NOT, SPAN(literal_wire(signal)))
                                    : literal_wire(signal);
}

static void offer_output(proposals *offers, const found_adder *adder, symbol label,
                         literal output) {
    part_id inputs[3] = {0};
    for (uint32_t at = 0; at < adder->input_count; at++)
        inputs[at] = draft_signal(offers, adder->inputs[at]);
    part_id cell = proposal_draft(offers, label, (id_span){inputs, adder->input_count});
    propose(offers, literal_wire(output),
            literal_inverted(output) ? proposal_draft(offers, OP_NOT, SPAN(cell)) : cell);
}

static symbol sum_operator(const found_adder *adder) {
    return adder->input_count == 2 ? OP_HA_SUM : OP_FA_SUM;
}

/* Divided products and optimised sums are full of adders, which are meant to stay as they are. */
static lifted_list sums_in(const rule_context *now, adder_test *is_known, proposals *offers) {
    lifted_list sums = {0};
    if (now->is_by_name || prepass_does(now, JOB_LIFT))
        sums = sums_lift(now->view.graph, now->view.roots, is_known);
    if (!sums.count)
        proposal_reject(offers, now->view.roots.items[now->view.roots.count - 1],
                        is_known ? "too few of the adders under the outputs are recognised"
                                 : "no number among the outputs is made of enough adders");
    return sums;
}

static void recognise(const rule_context *now, proposals *offers, uint32_t input_count) {
    lifted_list sums = sums_in(now, NULL, offers);
    EACH(sum, sums)
        EACH(at, sums.items[sum].undone) {
            const found_adder *adder = &sums.items[sum].undone.items[at];
            if (adder->input_count != input_count || adder->carry == NO_LITERAL)
                continue;
            offer_output(offers, adder, sum_operator(adder), adder->sum);
            offer_output(offers, adder, sum_operator(adder) + 1, adder->carry);
        }
    lifted_list_free(&sums);
}

void search_half_adders(const rule_context *now, proposals *offers) {
    recognise(now, offers, 2);
}

void search_full_adders(const rule_context *now, proposals *offers) {
    recognise(now, offers, 3);
}

static bool class_has(const egraph *graph, class_id owner, symbol label, bool is_inverted) {
    id_span nodes = egraph_class_nodes(graph, owner);
    EACH(at, nodes)
        if (egraph_symbol(graph, nodes.items[at]) == (is_inverted ? OP_NOT : label) &&
            (!is_inverted ||
             class_has(graph, egraph_children(graph, nodes.items[at]).items[0], label, false)))
            return true;
    return false;
}

static bool is_recognised(const egraph *graph, const found_adder *adder) {
    return class_has(graph, literal_wire(adder->sum), sum_operator(adder),
                     literal_inverted(adder->sum));
}

static part_id draft_sum(proposals *offers, const lifted_sum *sum) {
    id_list columns = {0}, bits = {0};
    for (uint32_t column = sum->outputs.count; column-- > 0; bits.count = 0) {
        EACH(at, sum->addends)
            if (sum->addends.items[at].column == column)
                array_push(&bits, draft_signal(offers, sum->addends.items[at].signal));
        array_push(&columns, bits.count > 1 ? proposal_draft(offers, OP_SUM, SPAN_OF(bits))
                             : bits.count   ? bits.items[0]
                                            : draft_constant(offers, 0));
    }
    part_id row = proposal_draft(offers, OP_ROW, SPAN_OF(columns));
    array_free(&columns, &bits);
    return proposal_draft(offers, OP_TRUNC, SPAN(draft_constant(offers, sum->outputs.count), row));
}

void search_sums(const rule_context *now, proposals *offers) {
    lifted_list sums = sums_in(now, is_recognised, offers);
    EACH(at, sums) {
        const lifted_sum *sum = &sums.items[at];
        part_id whole = draft_sum(offers, sum);
        EACH(bit, sum->outputs)
            propose(offers, sum->outputs.items[bit],
                    proposal_draft(offers, OP_PICK, SPAN(draft_constant(offers, bit), whole)));
    }
    lifted_list_free(&sums);
}
