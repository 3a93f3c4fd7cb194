/* The rules that look along the critical path into a late class: balance-tree, and-or-path,
 * shannon-split and davio-split. Each regroups gates without asking what their operands compute. */
#include "engine/phases/gates/searches.h"

enum {
    TREE_LIMIT = 32, /* operands */
    PATH_LIMIT = 12, /* gates */
};

/* A gate, with any inverter on its output pushed through to its operands. */
typedef struct {
    symbol gate; /* a leaf's label if there is no gate */
    pin early, late;
} opened_gate;

/* From the class down: each gate's other operand is the next, and the last one's is `late`. */
typedef struct {
    opened_gate steps[PATH_LIMIT];
    uint32_t count;
} critical_path;

/* Drafts another form of a late class, or returns the class. */
typedef pin (*regrouping)(const pin_builder *builder, pin top);

static opened_gate open_gate(const selection *timing, pin bit) {
    if (bit.part == NO_ID || !choice_gates(selected(timing, bit.part)))
        return (opened_gate){.gate = SYMBOL_ZERO};
    const choice *option = selected(timing, bit.part);
    bool is_xor = option->label == OP_XOR;
    pin first = pin_invert_if(pin_of(timing, option->operands[0]), bit.inverted);
    pin second = pin_invert_if(pin_of(timing, option->operands[1]), bit.inverted && !is_xor);
    symbol gate = bit.inverted && !is_xor ? OP_AND + OP_OR - option->label : option->label;
    return first.arrival <= second.arrival ? (opened_gate){gate, first, second}
                                           : (opened_gate){gate, second, first};
}

static critical_path trace_path(const selection *timing, pin top, bool through_xor) {
    critical_path path = {.count = 0};
    for (; path.count < PATH_LIMIT; top = path.steps[path.count++].late) {
        symbol gate = (path.steps[path.count] = open_gate(timing, top)).gate;
        if (!is_gate(gate) || (gate == OP_XOR && !through_xor))
            break;
    }
    return path;
}

static void keep_earlier(pin *best, pin other) {
    if (other.arrival < best->arrival)
        *best = other;
}

/* Drops an operand that is there already; under XOR, both go. */
static void add_operand(pin_list *parts, symbol gate, pin added) {
    EACH(i, *parts) {
        pin *known = &parts->items[i];
        if (known->part != added.part || (gate != OP_XOR && known->inverted != added.inverted))
            continue;
        if (gate == OP_XOR)
            *known = pin_invert_if(PIN_ZERO, known->inverted != added.inverted);
        return;
    }
    array_push(parts, added);
}

static pin balance(const pin_builder *builder, pin top) {
    assert(!top.inverted);
    symbol gate = selected(builder->timing, top.part)->label;
    pin_list pending = {0}, parts = {0};
    array_push(&pending, top);
    EACH(i, pending) {
        opened_gate opened = open_gate(builder->timing, pending.items[i]);
        if (opened.gate != gate || pending.count > 2 * TREE_LIMIT) {
            add_operand(&parts, gate, pending.items[i]);
            continue;
        }
        array_push(&pending, opened.late);
        array_push(&pending, opened.early);
    }
    pin balanced = pending.count > 3 ? build_tree(builder, gate, &parts) : top;
    array_free(&pending, &parts);
    return balanced;
}

/* The first `count` gates of a path, on another signal at their end. Runs of a gate are balanced.
 */
static pin replay(const pin_builder *builder, const opened_gate *steps, uint32_t count, pin end) {
    pin_list parts = {0};
    for (uint32_t i = count; i-- > 0;) {
        array_push(&parts, steps[i].early);
        if (i && steps[i - 1].gate == steps[i].gate)
            continue;
        array_push(&parts, end);
        end = build_tree(builder, steps[i].gate, &parts);
    }
    array_free(&parts);
    return end;
}

/* Whether a change at the end of the first `count` gates gets through those of one kind, or through
 * all of them if `only` is 0. */
static void list_enablers(const opened_gate *steps, uint32_t count, symbol only, pin_list *out) {
    for (uint32_t i = 0; i < count; i++)
        if (steps[i].gate != OP_XOR && (!only || steps[i].gate == only))
            array_push(out, pin_invert_if(steps[i].early, !only && steps[i].gate == OP_OR));
}

static pin split_shannon(const pin_builder *builder, pin top) {
    critical_path path = trace_path(builder->timing, top, true);
    for (uint32_t count = 3; count <= path.count; count++) {
        pin late = path.steps[count - 1].late;
        pin low = replay(builder, path.steps, count, PIN_ZERO);
        pin high = replay(builder, path.steps, count, pin_invert_if(PIN_ZERO, true));
        pin when_high = build_gate(builder, OP_AND, late, high);
        pin when_low = build_gate(builder, OP_AND, pin_invert_if(late, true), low);
        keep_earlier(&top, build_gate(builder, OP_OR, when_high, when_low));
    }
    return top;
}

static pin split_davio(const pin_builder *builder, pin top) {
    critical_path path = trace_path(builder->timing, top, true);
    pin_list parts = {0};
    for (uint32_t count = 3; count <= path.count; count++)
        for (uint32_t value = 0; value < 2; value++) {
            list_enablers(path.steps, count, 0, &parts);
            array_push(&parts, pin_invert_if(path.steps[count - 1].late, value));
            pin change = build_tree(builder, OP_AND, &parts);
            pin base = replay(builder, path.steps, count, pin_invert_if(PIN_ZERO, value));
            keep_earlier(&top, build_gate(builder, OP_XOR, base, change));
        }
    array_free(&parts);
    return top;
}

/* The earliest form found for each stretch of an AND-OR path, with its end tied to 0 or to 1. */
typedef struct {
    pin tied[2][PATH_LIMIT][PATH_LIMIT + 1];
    pin open[PATH_LIMIT + 1]; /* from a step to the path's real end */
} path_table;

/* A stretch cut before `middle` is "upper part generates, or propagates and lower part is 1", or
 * the dual of that. */
static pin join_stretches(const pin_builder *builder, const opened_gate *steps,
                          const path_table *table, uint32_t first, uint32_t middle, pin lower) {
    assert(first < middle && middle <= PATH_LIMIT);
    pin best = {.arrival = NEVER};
    pin_list parts = {0};
    for (uint32_t dual = 0; dual < 2; dual++) {
        symbol inner = dual ? OP_OR : OP_AND;
        list_enablers(steps + first, middle - first, inner, &parts);
        array_push(&parts, lower);
        keep_earlier(&best,
                     build_gate(builder, OP_AND + OP_OR - inner, table->tied[dual][first][middle],
                                build_tree(builder, inner, &parts)));
    }
    array_free(&parts);
    return best;
}

static void fill_tied(const pin_builder *builder, const opened_gate *steps, path_table *table,
                      uint32_t first, uint32_t end) {
    for (uint32_t value = 0; value < 2; value++) {
        pin best = replay(builder, steps + first, end - first, pin_invert_if(PIN_ZERO, value));
        for (uint32_t middle = first + 2; middle + 1 < end; middle++)
            keep_earlier(&best, join_stretches(builder, steps, table, first, middle,
                                               table->tied[value][middle][end]));
        table->tied[value][first][end] = best;
    }
}

static pin restructure(const pin_builder *builder, pin top) {
    critical_path path = trace_path(builder->timing, top, false);
    if (path.count < 4)
        return top;
    path_table table;
    table.open[path.count] = path.steps[path.count - 1].late;
    for (uint32_t first = path.count; first-- > 0;) {
        table.open[first] = first ? path.steps[first - 1].late : top;
        for (uint32_t end = first + 1; end <= path.count; end++) {
            fill_tied(builder, path.steps, &table, first, end);
            keep_earlier(&table.open[first],
                         join_stretches(builder, path.steps, &table, first, end, table.open[end]));
        }
    }
    return table.open[0];
}

/* Tries the last `room` late classes, where a level gained is most likely to reach an output. */
static void regroup_late(const rule_context *now, proposals *offers, regrouping regroup,
                         uint32_t room) {
    const gate_extraction *extracted = gate_extraction_for(now, offers, WORK_ON_DELAY);
    if (!extracted)
        return;
    const selection *fastest = &extracted->fastest;
    pin_builder builder = {now, offers, fastest};
    id_list late = {0};
    EACH(i, fastest->order) {
        class_id owner = fastest->order.items[i];
        if (is_late(fastest, owner) && choice_gates(selected(fastest, owner)))
            array_push(&late, owner);
    }
    classes_sort(&late, fastest->arrival);
    for (; late.count && room && !proposals_closed(offers); room--) {
        pin top = pin_of(fastest, array_pop(&late)), regrouped = regroup(&builder, top);
        if (regrouped.arrival < top.arrival)
            propose_pin(&builder, top.part, regrouped);
        else
            proposal_reject(offers, selected(fastest, top.part)->node,
                            "the regrouped form would settle no earlier");
    }
    array_free(&late);
}

void search_unbalanced_trees(const rule_context *now, proposals *offers) {
    regroup_late(now, offers, balance, UINT32_MAX);
}

void search_and_or_paths(const rule_context *now, proposals *offers) {
    regroup_late(now, offers, restructure, 8 * now->view.target->output_count);
}

void search_shannon_splits(const rule_context *now, proposals *offers) {
    regroup_late(now, offers, split_shannon, 4 * now->view.target->output_count);
}

void search_davio_splits(const rule_context *now, proposals *offers) {
    regroup_late(now, offers, split_davio, 4 * now->view.target->output_count);
}
