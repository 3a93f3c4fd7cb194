/* What a pattern needs that the graph has nowhere, and what may have been meant. */
#include "engine/services/debugger/inquiry.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/folding.h"
#include "engine/logic/terms/syntax.h"
#include "engine/rules/constants.h"

#include <strings.h>

enum {
    LISTED_NAMES = 6,
    LONGEST_COUNTED = 63,  /* the lengths seen are a mask, and longer ones share its top bit */
    SHORTEST_MISTYPED = 3, /* any two shorter names are near each other */
};

static bool produces(const rule *entry, symbol label) {
    if (!entry->syntax)
        return label < OP_COUNT && mask_has(entry->dynamic->produces, label);
    return pattern_has_label(&entry->syntax->right, label) ||
           (entry->syntax->both_ways && pattern_has_label(&entry->syntax->left, label));
}

static bool needs_first(const rule *entry, symbol label) {
    if (!entry->syntax)
        return label < OP_COUNT && entry->dynamic->matches == 1U << label;
    return pattern_has_label(&entry->syntax->left, label) &&
           (!entry->syntax->both_ways || pattern_has_label(&entry->syntax->right, label));
}

typedef enum {
    STANDING_RUNS,
    STANDING_OTHER_PHASE,
    STANDING_OFF,
    STANDING_COUNT,
} standing;

static standing standing_of(const inquiry *ask, const rule *entry) {
    if (inquiry_runs(ask, entry->action.id))
        return STANDING_RUNS;
    return rule_is_enabled(entry, &ask->run->settings) ? STANDING_OTHER_PHASE : STANDING_OFF;
}

/* Names the rules that make an operator, first those that the next step runs. Among equals pattern
 * rules come first, since what they make is certain. */
static void describe_producers(const inquiry *ask, symbol label, bool is_absent) {
    static const char *const notes[STANDING_COUNT] = {"", " (other phase)", " (off)"};
    const rulebook *book = &ask->run->rules;
    uint32_t count = 0;
    for (uint32_t rank = 0; rank < 2 * STANDING_COUNT; rank++)
        EACH(id, *book) {
            const rule *entry = book->items[id];
            standing stands = standing_of(ask, entry);
            if (entry->retired || entry == ask->asked || 2 * stands + !entry->syntax != rank ||
                !produces(entry, label) || (is_absent && needs_first(entry, label)) ||
                ++count > LISTED_NAMES)
                continue;
            if (count == 1)
                text_format(ask->out, "Rules that produce '%s': ", operator_of(label)->name);
            text_format(ask->out, "%s%s%s", count > 1 ? ", " : "", entry->name, notes[stands]);
        }
    if (count > LISTED_NAMES)
        text_format(ask->out, " and %u more", count - LISTED_NAMES);
    if (!count)
        text_format(ask->out, "No other rule produces '%s'", operator_of(label)->name);
    text_add(ask->out, ".\n");
}

/* A mask of the numbers of operands that a label's nodes have. */
static uint64_t lengths_of(const egraph *graph, symbol label) {
    uint64_t lengths = 0;
    for (node_id node = 0; node < egraph_id_limit(graph); node++)
        if (egraph_symbol(graph, node) == label)
            lengths |= UINT64_C(1) << LESSER(egraph_children(graph, node).count, LONGEST_COUNTED);
    return lengths;
}

static void print_lengths(text *out, uint64_t seen) {
    for (; seen; seen &= seen - 1)
        text_format(out, "%d%s%s", __builtin_ctzll(seen),
                    __builtin_ctzll(seen) == LONGEST_COUNTED ? " or more" : "",
                    seen & (seen - 1) ? ", " : "");
}

static void state_lack(const inquiry *ask, text *lack) {
    text_format(ask->out, "The e-graph has %s.\n", text_string(lack));
    if (!ask->answer->closest.count)
        text_format(&ask->answer->closest, "the e-graph has %s", text_string(lack));
    array_free(lack);
}

static bool is_named(symbol label) {
    return !is_number(label) && symbol_operator(label) != OP_INPUT;
}

/* The graph's operator or symbol whose name is nearest to a label's; OP_COUNT if none is near. */
static symbol nearest_label(const egraph *graph, symbol label) {
    suggestion guess = {.typed = operator_of(label)->name};
    id_table tried = {0};
    symbol nearest = OP_COUNT;
    for (node_id node = 0; node < egraph_id_limit(graph) && (!guess.nearest || guess.distance);
         node++) {
        symbol other = egraph_symbol(graph, node);
        bool is_tried = !is_named(other) || (!is_in_lexicon(label) && !is_in_lexicon(other));
        EACH_HASHED(known, &tried, hash_mix(1, other))
            is_tried |= known == other;
        if (is_tried)
            continue;
        id_table_add(&tried, hash_mix(1, other), other);
        const char *name = operator_of(other)->name;
        if (!strcasecmp(name, guess.typed))
            guess = (suggestion){guess.typed, name, strcmp(name, guess.typed) != 0};
        else if (strlen(guess.typed) >= SHORTEST_MISTYPED && is_leaf(other) == is_leaf(label))
            suggestion_consider(&guess, name);
        nearest = guess.nearest == name ? other : nearest;
    }
    id_table_free(&tried);
    return nearest;
}

/* `operands` are those that the pattern gives it. */
static void describe_absent(const inquiry *ask, symbol label, uint32_t operands) {
    const egraph *graph = ask->next.context.view.graph;
    symbol meant = is_named(label) ? nearest_label(graph, label) : OP_COUNT;
    text lack = {0};
    text_add(&lack, "no '");
    symbol_print(&lack, ask->run->target, label);
    bool is_namesake =
        meant != OP_COUNT && !strcmp(operator_of(meant)->name, operator_of(label)->name);
    if (is_namesake && (is_defined(label) || is_defined(meant)) &&
        lengths_of(graph, meant) >> LESSER(operands, LONGEST_COUNTED) & 1) {
        text_add(
            &lack,
            "' as this rule means it: the definition came between the rule and the term. Give the older of them again");
    } else if (is_namesake) {
        text_format(&lack, "' of length %u; lengths seen: ", operands);
        print_lengths(&lack, lengths_of(graph, meant));
    } else if (meant != OP_COUNT) {
        text_format(&lack, "' anywhere, but it has '%s', which may be what is meant",
                    operator_of(meant)->name);
    } else {
        text_add(&lack, "' anywhere");
    }
    state_lack(ask, &lack);
    if (!is_leaf(label))
        describe_producers(ask, label, true);
    else if (symbol_operator(label) == OP_SYMBOL && meant == OP_COUNT && !is_literal(label))
        text_format(ask->out,
                    "That is a symbol, which matches only itself; a variable is written ?%s.\n",
                    operator_of(label)->name);
}

void absence_describe(const inquiry *ask, symbol label) {
    if (!lengths_of(ask->next.context.view.graph, label))
        describe_absent(ask, label, 0);
}

/* Describes the lengths that an operator has, if a part of the pattern fits none of them. */
static bool describe_lengths(const inquiry *ask, const pattern *shape, uint32_t part,
                             uint64_t seen) {
    const pattern_part *node = &shape->parts.items[part];
    uint32_t fixed = pattern_fixed_operands(shape, part);
    uint64_t from_fixed = seen >> LESSER(fixed, LONGEST_COUNTED);
    if (fixed < node->child_count ? from_fixed : from_fixed & 1)
        return false;
    text lack = {0};
    text_format(&lack, "no '%s' of length %u%s; lengths seen: ", operator_of(node->value)->name,
                fixed, fixed < node->child_count ? " or more" : "");
    print_lengths(&lack, seen);
    state_lack(ask, &lack);
    describe_producers(ask, node->value, false);
    return true;
}

/* One leaf of each kind is enough to name. */
static bool is_told(id_span told, symbol label) {
    EACH(i, told)
        if (told.items[i] == label ||
            (is_leaf(label) && symbol_operator(told.items[i]) == symbol_operator(label)))
            return true;
    return false;
}

void lacks_describe(const inquiry *ask, const pattern *shape, id_list *told) {
    for (uint32_t part = shape->parts.count; part-- > 0;) {
        symbol label = shape->parts.items[part].value;
        if (shape->parts.items[part].kind != PATTERN_NODE || is_told(SPAN_OF(*told), label))
            continue;
        uint64_t lengths = lengths_of(ask->next.context.view.graph, label);
        if (!lengths)
            describe_absent(ask, label, pattern_fixed_operands(shape, part));
        if (!lengths || describe_lengths(ask, shape, part, lengths))
            array_push(told, label);
    }
}

void unfolded_needs_describe(const inquiry *ask, const pattern *shape, class_id nearest) {
    const graph_view *now = &ask->next.context.view;
    folded_class *folded = classes_fold(now);
    id_span classes = egraph_classes(now->graph);
    for (uint32_t i = 0; i <= classes.count; i++) {
        class_id owner = i ? classes.items[i - 1] : nearest;
        if (owner == NO_ID || !pattern_has_label(shape, folded[owner].literal) ||
            (i && egraph_lookup(now->graph, folded[owner].literal, EMPTY_SPAN) != NO_ID) ||
            !unfolded_describe(ask->out, now, folded, owner))
            continue;
        text_add(ask->out, ".\n");
        inquiry_suggest(ask, "apply " RULE_FOLD_CONSTANTS);
        break;
    }
    free(folded);
}
