/* Describes the union that the analysis refused, in the words of the rule that asked for it. */
#include "engine/rules/rulebook.h"

#include "engine/rules/wording.h"

static bool is_known(const scene *before, node_id node) {
    return node < egraph_id_limit(before->graph);
}

static void print_sample_value(text *out, const scene *before, node_id node, uint32_t sample) {
    sliced_print(out, analysis_signature(before->facts, egraph_find(before->graph, node)),
                 analysis_lanes(before->facts), sample, false);
}

static void describe_bindings(text *out, const rule_syntax *syntax, const scene *before,
                              const class_id *bindings, uint32_t sample) {
    for (uint32_t v = 0; v < syntax->variable_count; v++) {
        if (!is_known(before, bindings[v]))
            continue;
        text_format(out, "\n  %s %s ", syntax->variables[v],
                    mask_has(syntax->rests, v) ? "begins with" : "=");
        class_print(out, before, bindings[v], FULL_TERM);
        text_add(out, ", which is ");
        print_sample_value(out, before, bindings[v], sample);
    }
}

void rulebook_describe_unsound(text *out, const rulebook *book, const scene *before,
                               const iteration_result *result, const analysis_conflict *conflict) {
    rule_id id = result->culprit.rule;
    text_format(out, "rule %s is unsound: on the input ", rulebook_name(book, id));
    design_print_inputs(out, before->target, analysis_samples(before->facts),
                        analysis_lanes(before->facts), conflict->sample);
    text_format(out, " it would make %s equal to %s", conflict->kept, conflict->absorbed);
    if (id < book->count)
        text_format(out, "\n  %s%s", book->items[id]->definition,
                    result->culprit.reversed ? ", from right to left" : "");
    if (is_known(before, result->culprit_node)) {
        text_add(out, "\n  matched ");
        node_print(out, before, result->culprit_node, FULL_TERM);
        text_add(out, ", which is ");
        print_sample_value(out, before, result->culprit_node, conflict->sample);
    }
    if (id < book->count && book->items[id]->syntax)
        describe_bindings(out, book->items[id]->syntax, before, result->culprit_bindings,
                          conflict->sample);
    text_add(out, "\nThe graph is as it was before this step.");
    if (id < book->count)
        text_format(out, " Correct the rule, or 'disable %s'.", book->items[id]->name);
}
