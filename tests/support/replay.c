#include "tests/support/replay.h"

#include "engine/base/hash.h"
#include "engine/flow/stepper.h"
#include "engine/rules/rule_syntax.h"

enum { SAMPLES = 8 };

/* Terms with commutative operands in one order, and their values modulo 2^64. */
typedef struct {
    bool sorts;
    term_store terms;
    term_id *normal; /* by term of the story */
    uint64_t (*values)[SAMPLES];
} checker;

static term_id make(checker *check, symbol label, id_list *children) {
    if (check->sorts && operator_of(label)->commutative)
        array_sort(children, id_order);
    return term_make(&check->terms, label, SPAN_OF(*children));
}

static term_id *normalise(checker *check, const term_store *source) {
    term_id *normal = allocate(source->entries.count, sizeof *normal);
    id_list operands = {0};
    EACH(term, source->entries) {
        id_span children = term_children(source, term);
        operands.count = 0;
        EACH(i, children)
            array_push(&operands, normal[children.items[i]]);
        normal[term] = make(check, term_symbol(source, term), &operands);
    }
    array_free(&operands);
    return normal;
}

static uint64_t evaluate(const checker *check, const term_store *terms, term_id term, int sample) {
    symbol label = term_symbol(terms, term);
    id_span children = term_children(terms, term);
    uint64_t sum = 0, row = 0, seed = hash_mix(label, (uint64_t)sample), operand[2] = {0};
    EACH(i, children) {
        uint64_t value = operand[i % 2] = check->values[children.items[i]][sample];
        sum += value;
        row = 2 * row + value;
    }
    if (is_defined(label)) {
        /* The random rules define just this one. */
        assert(!strcmp(operator_of(label)->name, "nand"));
        return sum < 2;
    }
    uint64_t mask = operand[0] < 64 ? (UINT64_C(1) << operand[0]) - 1 : UINT64_MAX;
    const uint64_t results[OP_COUNT] = {
        [OP_CONSTANT] = symbol_payload(label),
        [OP_INPUT] = random_next(&seed) & 1,
        [OP_NOT] = 1 - sum,
        [OP_AND] = sum / 2,
        [OP_OR] = sum > 0,
        [OP_XOR] = sum % 2,
        [OP_HA_SUM] = sum % 2,
        [OP_HA_CARRY] = sum / 2,
        [OP_FA_SUM] = sum % 2,
        [OP_FA_CARRY] = sum / 2,
        [OP_ADD] = sum,
        [OP_MULTIPLY] = operand[0] * operand[1],
        [OP_SHIFT] = operand[0] << operand[1] % 64,
        [OP_ROW] = row,
        [OP_SUM] = sum,
        [OP_TRUNC] = operand[1] & mask,
        [OP_NEGATE] = -operand[1] & mask,
        [OP_PICK] = operand[1] >> operand[0] % 64 & 1,
    };
    return results[symbol_operator(label)];
}

/* Every way for a term to be a pattern, as a list of bindings that is narrowed part by part. A
 * variable's value is a row of its terms, so that rests need no case of their own. */
typedef struct {
    term_id of[PATTERN_VARIABLE_LIMIT];
} binding;

typedef ARRAY(binding) binding_list;

static void bind(checker *check, binding known, uint32_t variable, id_span terms,
                 binding_list *out) {
    term_id value = term_make(&check->terms, OP_ROW, terms);
    if (known.of[variable] != NO_TERM && known.of[variable] != value)
        return;
    known.of[variable] = value;
    array_push(out, known);
}

static void match_term(checker *check, const pattern *shape, uint32_t part, term_id term,
                       binding known, binding_list *out);

/* Matches `parts` against `terms`. Unordered, a part takes any term and a rest all that are left.
 */
static void match_list(checker *check, const pattern *shape, id_span parts, id_span terms,
                       bool ordered, binding known, binding_list *out) {
    if (!parts.count) {
        if (!terms.count)
            array_push(out, known);
        return;
    }
    pattern_part first = shape->parts.items[parts.items[0]];
    bool is_rest = first.kind == PATTERN_REST;
    uint32_t choices = is_rest ? terms.count + 1 : LESSER(terms.count, ordered ? 1 : terms.count);
    for (uint32_t i = is_rest && !ordered ? terms.count : 0; i < choices; i++) {
        binding_list partial = {0};
        id_list left = {0};
        EACH(j, terms)
            if (is_rest ? j >= i : j != i)
                array_push(&left, terms.items[j]);
        if (is_rest)
            bind(check, known, first.value, (id_span){terms.items, i}, &partial);
        else
            match_term(check, shape, parts.items[0], terms.items[i], known, &partial);
        EACH(j, partial)
            match_list(check, shape, (id_span){parts.items + 1, parts.count - 1}, SPAN_OF(left),
                       ordered, partial.items[j], out);
        array_free(&partial);
        array_free(&left);
    }
}

static void match_term(checker *check, const pattern *shape, uint32_t part, term_id term,
                       binding known, binding_list *out) {
    pattern_part node = shape->parts.items[part];
    if (node.kind == PATTERN_VARIABLE)
        bind(check, known, node.value, SPAN(term), out);
    if (node.kind != PATTERN_NODE || node.value != term_symbol(&check->terms, term))
        return;
    bool ordered = !check->sorts || !operator_of(node.value)->commutative;
    id_span operands = pattern_children(shape, part);
    id_list parts = {0}, terms = {0};
    for (int late = 0; late < 2; late++)
        EACH(i, operands)
            if (late == (!ordered && shape->parts.items[operands.items[i]].kind == PATTERN_REST))
                array_push(&parts, operands.items[i]);
    array_append(&terms, term_children(&check->terms, term));
    match_list(check, shape, SPAN_OF(parts), SPAN_OF(terms), ordered, known, out);
    array_free(&parts);
    array_free(&terms);
}

static void substitute(checker *check, const pattern *shape, uint32_t part, const binding *known,
                       id_list *out) {
    pattern_part node = shape->parts.items[part];
    if (node.kind != PATTERN_NODE) {
        array_append(out, term_children(&check->terms, known->of[node.value]));
        return;
    }
    id_span operands = pattern_children(shape, part);
    id_list children = {0};
    EACH(i, operands)
        substitute(check, shape, operands.items[i], known, &children);
    array_push(out, make(check, node.value, &children));
    array_free(&children);
}

static bool is_instance(checker *check, const rule_syntax *syntax, term_id left, term_id right) {
    binding none;
    memset(&none, 0xff, sizeof none);
    binding_list ways = {0};
    id_list results = {0};
    match_term(check, &syntax->left, pattern_root(&syntax->left), left, none, &ways);
    EACH(i, ways)
        substitute(check, &syntax->right, pattern_root(&syntax->right), &ways.items[i], &results);
    bool found = false;
    EACH(i, results)
        found |= results.items[i] == right;
    array_free(&ways);
    array_free(&results);
    return found;
}

/* Whether replacing one operand for each claim, in order, turns `from` into `to`. */
static bool operands_follow(checker *check, const explanation *story, const chain_link *link,
                            uint32_t done, id_list *operands) {
    term_id from = check->normal[link->from];
    if (done == link->claim_count) {
        id_list copy = {0};
        array_append(&copy, *operands);
        term_id reached = make(check, term_symbol(&check->terms, from), &copy);
        array_free(&copy);
        return reached == check->normal[link->to];
    }
    claim next = story->claims.items[story->supports.items[link->first_claim + done]];
    bool follows = false;
    for (uint32_t i = 0; i < operands->count && !follows; i++)
        if (operands->items[i] == check->normal[next.from]) {
            operands->items[i] = check->normal[next.to];
            follows = operands_follow(check, story, link, done + 1, operands);
            operands->items[i] = check->normal[next.from];
        }
    return follows;
}

static const char *link_fault(checker *check, const explanation *story, const exploration *run,
                              const chain_link *link) {
    for (int sample = 0; sample < SAMPLES; sample++) {
        uint64_t value = check->values[link->from][sample];
        if (check->values[link->to][sample] !=
            (link->kind == LINK_SPLIT ? value >> link->bit & 1 : value))
            return "a link's terms differ in value";
    }
    term_id from = check->normal[link->from], to = check->normal[link->to];
    if (link->kind == LINK_ROUND) {
        claim inner = story->claims.items[story->supports.items[link->first_claim]];
        return inner.from == link->from && inner.to == link->to ? NULL
                                                                : "a round has another claim";
    }
    if (link->kind == LINK_OPERANDS) {
        id_list operands = {0};
        array_append(&operands, term_children(&check->terms, from));
        bool follows = operands_follow(check, story, link, 0, &operands);
        array_free(&operands);
        return follows ? NULL : "the claims do not give the new operands";
    }
    if (link->kind == LINK_RULE && link->cause.rule >= run->rules.count)
        return "a link names no rule";
    const rule_syntax *syntax =
        link->kind == LINK_RULE ? run->rules.items[link->cause.rule]->syntax : NULL;
    bool fits = !syntax || (link->right_to_left ? is_instance(check, syntax, to, from)
                                                : is_instance(check, syntax, from, to));
    return fits ? NULL : "a link is not an instance of its rule";
}

typedef enum { UNSEEN, OPEN, CHECKED } claim_state;

static const char *claim_fault(checker *check, const explanation *story, const exploration *run,
                               uint32_t index, claim_state *states) {
    if (states[index] != UNSEEN)
        return states[index] == OPEN ? "a claim rests on itself" : NULL;
    states[index] = OPEN;
    claim made = story->claims.items[index];
    term_id reached = check->normal[made.from];
    for (uint32_t i = 0; i < made.link_count; i++) {
        const chain_link *link = &story->links.items[made.first_link + i];
        const char *fault = check->normal[link->from] == reached
                                ? link_fault(check, story, run, link)
                                : "a link does not start where the last one ended";
        for (uint32_t j = 0; j < link->claim_count && !fault; j++)
            fault = claim_fault(check, story, run, story->supports.items[link->first_claim + j],
                                states);
        if (fault)
            return fault;
        reached = check->normal[link->to];
    }
    states[index] = CHECKED;
    return reached == check->normal[made.to] ? NULL : "a chain does not reach its end";
}

const char *replay_fault(const explanation *story, const exploration *run) {
    checker check = {.sorts = !run->settings.plain};
    check.normal = normalise(&check, &story->terms);
    check.values = allocate(story->terms.entries.count, sizeof *check.values);
    EACH(term, story->terms.entries)
        for (int sample = 0; sample < SAMPLES; sample++)
            check.values[term][sample] = evaluate(&check, &story->terms, term, sample);
    claim_state *states = allocate(story->claims.count, sizeof *states);
    const char *fault = claim_fault(&check, story, run, 0, states);
    free(states);
    free(check.values);
    free(check.normal);
    term_store_free(&check.terms);
    return fault;
}

bool replay_same_term(const explanation *story, term_id told, const exploration *run,
                      term_id designed) {
    checker check = {.sorts = !run->settings.plain};
    term_id *of_story = normalise(&check, &story->terms);
    term_id *of_design = normalise(&check, &run->target->terms);
    bool same = of_story[told] == of_design[designed];
    free(of_story);
    free(of_design);
    term_store_free(&check.terms);
    return same;
}
