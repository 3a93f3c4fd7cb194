/* Describes the union that the analysis refused, in the words of the rule that asked for it. */
#include "engine/rules/rulebook.h"

#include "engine/rules/wording.h"

/* The sample of a conflict, as one lane for each input bit. The caller frees it. */
static uint64_t *conflict_inputs(const design *target, uint32_t sample) {
    /* Every analysis of a design has the same samples, and plain mode keeps none to ask. */
    analysis *facts = analysis_create(target->input_count);
    uint64_t *inputs = allocate(target->input_count, sizeof *inputs);
    for (uint32_t bit = 0; bit < target->input_count; bit++)
        inputs[bit] = analysis_samples(facts)[(size_t)bit * analysis_lanes(facts) + sample / 64] >>
                      sample % 64;
    analysis_free(facts);
    return inputs;
}

static void print_value(text *out, const graph_view *before, node_id node, const uint64_t *inputs) {
    term_store terms = {0};
    term_cone cone = {0};
    term_id term = node_term(before, node, &terms);
    term_cone_add(&cone, &terms, term);
    simulation run = simulation_create(&terms, &cone, 1);
    simulation_run(&run, inputs);
    text_add(out, ", which is ");
    sliced_print(out, simulation_value(&run, term), 1, 0, false);
    simulation_free(&run);
    term_cone_free(&cone);
    term_store_free(&terms);
}

static void describe_match(text *out, const rule *culprit, const graph_view *before,
                           const iteration_result *result, const uint64_t *inputs) {
    text_format(out, "\n  %s%s\n  matched ", culprit->definition,
                result->culprit.reversed ? ", from right to left" : "");
    node_print(out, before, result->culprit_node, FULL_TERM);
    print_value(out, before, result->culprit_node, inputs);
    const rule_syntax *syntax = culprit->syntax;
    for (uint32_t v = 0; syntax && v < syntax->variable_count; v++) {
        if (result->culprit_bindings[v] == NO_ID)
            continue;
        text_format(out, "\n  %s %s ", syntax->variables[v],
                    mask_has(syntax->rests, v) ? "begins with" : "=");
        class_print(out, before, result->culprit_bindings[v], FULL_TERM);
        print_value(out, before, result->culprit_bindings[v], inputs);
    }
}

void rulebook_describe_unsound(text *out, const rulebook *book, const graph_view *before,
                               const iteration_result *result, const analysis_conflict *conflict) {
    assert(result->outcome == ITERATION_UNSOUND);
    const rule *culprit = book->items[result->culprit.rule];
    uint64_t *inputs = conflict_inputs(before->target, conflict->sample);
    text_format(out, "rule %s is unsound: on the input ", culprit->name);
    design_print_inputs(out, before->target, inputs, 1, 0);
    text_format(out, " it would make %s equal to %s", conflict->kept, conflict->absorbed);
    describe_match(out, culprit, before, result, inputs);
    text_format(out,
                "\nThe e-graph is as it was before this step; correct the rule, or 'disable %s'",
                culprit->name);
    free(inputs);
}
