#include "tests/support/rewriting.h"

#include "engine/base/hash.h"
#include "engine/formats/source.h"
#include "tests/support/testing.h"

exploration *rewriting_begin(const char *source, const char *rules, bool plain) {
    failure error;
    design *target =
        strchr(source, '(')
            ? design_from_terms_in("test.expr", source, (term_dialect){.is_plain = plain}, &error)
            : design_load(source, NULL, NULL, &error);
    require_success(target, error);
    options settings = options_default(plain);
    exploration *run = exploration_create(target, &settings, NULL, &error);
    require_success(run, error);
    rewriting_load(run, rules);
    return run;
}

void rewriting_load(exploration *run, const char *rules) {
    failure error;
    require_success(
        rulebook_load(&run->rules, "test.rules", rules, false, run->target, &run->settings, &error),
        error);
}

void rewriting_set(exploration *run, const char *name, const char *value) {
    failure error;
    require_success(exploration_set(run, name, value, &error), error);
}

void rewriting_step(exploration *run, uint32_t count) {
    failure error;
    for (uint32_t i = 0; i < count && !exploration_is_over(run); i++)
        require_success(exploration_step(run, &error), error);
}

rule *rewriting_rule(const exploration *run, const char *name) {
    failure error;
    rule *entry = rulebook_find(&run->rules, name, &error);
    require_success(entry, error);
    return entry;
}

static void add_bit(text *out, uint64_t *seed, uint32_t depth) {
    static const char *const leaves[] = {" a", " b", " c", " d", " a", " b", " 0", " 1"};
    static const char *const gates[] = {" (~", " (&", " (|", " (^"};
    if (!depth || !random_below(seed, 6)) {
        text_add(out, leaves[random_below(seed, COUNT_OF(leaves))]);
        return;
    }
    uint32_t gate = random_below(seed, COUNT_OF(gates));
    text_add(out, gates[gate]);
    for (uint32_t i = 0; i < (gate ? 2 : 1); i++)
        add_bit(out, seed, depth - 1);
    text_add(out, ")");
}

static void add_integer(text *out, uint64_t *seed, uint32_t depth) {
    static const char *const operators[] = {" (+", " (sum", " (row"};
    uint32_t choice = random_below(seed, COUNT_OF(operators));
    text_add(out, operators[choice]);
    for (uint32_t count = choice ? 1 + random_below(seed, 3) : 2; count > 0; count--)
        (depth && random_below(seed, 2) ? add_integer : add_bit)(out, seed, depth ? depth - 1 : 0);
    text_add(out, ")");
}

static const char *const gate_pool[] = {
    "comm-and: (& ?a ?b) => (& ?b ?a)",
    "comm-xor: (^ ?a ?b) => (^ ?b ?a)",
    "assoc-or: (| (| ?a ?b) ?c) <=> (| ?a (| ?b ?c))",
    "assoc-and: (& (& ?a ?b) ?c) <=> (& ?a (& ?b ?c))",
    "double-neg: (~ (~ ?a)) => ?a",
    "and-same: (& ?a ?a) => ?a",
    "xor-same: (^ ?a ?a) => 0",
    "and-one: (& ?a 1) => ?a",
    "absorb: (| ?a (& ?a ?b)) => ?a",
    "xor-and: (^ ?a (& ?a ?b)) => (& ?a (~ ?b))",
    "de-morgan: (~ (& ?a ?b)) <=> (| (~ ?a) (~ ?b))",
    "sop-xor: (^ ?a ?b) => (| (& ?a (~ ?b)) (& (~ ?a) ?b))",
    "distrib: (& ?a (| ?b ?c)) => (| (& ?a ?b) (& ?a ?c))",
    "or-as-xor: (| ?a ?b) => (^ ?a ?b) if disjoint(?a, ?b)",
    "weaker: (& ?a ?b) => ?a if implies(?a, ?b) and not const(?b)",
    "late-last: (| ?a ?b) => (~ (& (~ ?b) (~ ?a))) if later(?a, ?b)",
    "define nand(?a ?b): (~ (& ?a ?b))\nto-nand: (| ?a ?b) => (nand (~ ?a) (~ ?b))",
    "shared: (^ ?a ?b), (| ?a ?c) => (^ (~ ?a) (~ ?b)) if ?b != ?c or const(?a)",
    "covered: (| ?a ?b) => (| ?b ?a) if disjoint(?a, (~ ?b)) or ?a = (~ ?b)",
};

static const char *const integer_pool[] = {
    "[phase 1] drop-zero: (sum ?x... 0 ?y...) => (sum ?x... ?y...)",
    "flatten: (sum ?x... (sum ?y...) ?z...) => (sum ?x... ?y... ?z...)",
    "add-to-sum: (+ ?a ?b) <=> (sum ?a ?b)",
    "join: (+ (sum ?x...) (sum ?y...)) => (sum ?x... ?y...)",
    "peel: (row ?high... ?low) => (sum (<< (row ?high...) 1) ?low)",
    "half-adder: (+ ?a ?b) => (row (& ?a ?b) (^ ?a ?b)) if bit(?a) and bit(?b)",
};

static void add_rules(text *out, uint64_t *seed, const char *const *pool, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (random_below(seed, 3))
            text_format(out, "%s\n", pool[i]);
}

static void set_at_random(exploration *run, uint64_t *seed, const char *name, uint32_t least,
                          uint32_t range) {
    text value = {0};
    text_format(&value, "%u", least + random_below(seed, range));
    rewriting_set(run, name, text_string(&value));
    array_free(&value);
}

exploration *rewriting_begin_random(uint64_t *seed) {
    text terms = {0}, rules = {0};
    text_add(&terms, "(& a (^ b (| c d)))\n");
    add_rules(&rules, seed, gate_pool, COUNT_OF(gate_pool));
    if (!random_below(seed, 3)) {
        add_integer(&terms, seed, 2);
        add_rules(&rules, seed, integer_pool, COUNT_OF(integer_pool));
    } else {
        for (uint32_t count = 1 + random_below(seed, 3); count > 0; count--)
            add_bit(&terms, seed, 4);
    }
    exploration *run =
        rewriting_begin(text_string(&terms), text_string(&rules), random_below(seed, 2));
    set_at_random(run, seed, "node-limit", 20, random_below(seed, 2) ? 60 : 600);
    if (random_below(seed, 2))
        set_at_random(run, seed, "match-limit", 1, 20);
    if (!random_below(seed, 3))
        set_at_random(run, seed, "iteration-limit", 1, 4);
    EACH(id, run->rules)
        if (!random_below(seed, 12))
            run->rules.items[id]->user_switch = RULE_SWITCHED_OFF;
    array_free(&terms);
    array_free(&rules);
    return run;
}

static void add_foreign(text *out, uint64_t *seed, uint32_t depth) {
    static const char *const leaves[] = {" x", " y", " nil", " 0", " 2", " -1"};
    static const char *const operators[] = {" (f", " (g", " (+", " (-", " (*"};
    uint32_t choice = random_below(seed, COUNT_OF(operators));
    if (!depth || !random_below(seed, 6)) {
        text_add(out, leaves[random_below(seed, COUNT_OF(leaves))]);
        return;
    }
    text_add(out, operators[choice]);
    for (uint32_t i = 0; i < (choice ? 2 : 1); i++)
        add_foreign(out, seed, depth - 1);
    text_add(out, ")");
}

static const char *const foreign_pool[] = {
    "swap: (g ?a ?b) => (g ?b ?a) if ?a != ?b",
    "regroup: (+ (+ ?a ?b) ?c) <=> (+ ?a (+ ?b ?c))",
    "minus: (- ?a ?b) => (+ ?a (* -1 ?b))",
    "zero: (* ?a 0) => 0",
    "wrap: ?a => (f ?a) if sym(?a) or ?a < 0",
    "twice: (f (f ?a)) => ?a",
    "typo: (ff ?a) => ?a",
    "arity: (g ?a) => ?a",
    "one: (* ?a 1) => ?a",
    "chain: (g ?a ?b), (g ?b ?c) => (g ?a ?c)",
    "tied: (f ?a) = (+ ?b ?c) => (g ?a ?b)",
    "three: (+ ?a ?b), (f ?a), (f ?b) => (f (+ ?a ?b)) if not const(?a)",
};

exploration *rewriting_begin_foreign(uint64_t *seed) {
    text terms = {0}, rules = {0};
    text_add(&terms, "(g x (f y))");
    for (uint32_t count = 1 + random_below(seed, 3); count > 0; count--)
        add_foreign(&terms, seed, 3);
    add_rules(&rules, seed, foreign_pool, COUNT_OF(foreign_pool));
    exploration *run = rewriting_begin(text_string(&terms), text_string(&rules), true);
    set_at_random(run, seed, "node-limit", 10, 80);
    if (random_below(seed, 2))
        set_at_random(run, seed, "match-limit", 1, 20);
    if (random_below(seed, 2))
        rewriting_rule(run, "fold-constants")->user_switch = RULE_SWITCHED_ON;
    array_free(&terms, &rules);
    return run;
}
