/* Applies each rule alone. Up to 12 inputs the analysis holds whole truth tables and refuses any
 * union of unequal classes, so a rule that fires here is right on every input. */
#include "engine/base/hash.h"
#include "engine/flow/stepper.h"
#include "engine/formats/source.h"
#include "engine/phases/products/label.h"
#include "tests/support/testing.h"

typedef struct {
    const char *name;
    uint32_t width;
    bool is_signed;
} operand;

static void add_row(text *out, operand number, uint32_t result_width) {
    text_add(out, " (row");
    for (uint32_t i = number.is_signed ? GREATER(result_width, number.width) : number.width;
         i-- > 0;)
        text_format(out, " %s%u", number.name, LESSER(i, number.width - 1));
    text_add(out, ")");
}

/* The product, and its negation one column up. */
static void add_products(text *out, operand left, operand right, uint32_t width) {
    text product = {0};
    add_row(&product, left, width);
    add_row(&product, right, width);
    text_format(out, "(trunc %u (*%s))\n", width, product.items);
    text_format(out, "(trunc %u (<< (neg %u (*%s)) 1))\n", width + 1, width, product.items);
    array_free(&product);
}

static exploration *explore(const char *source, const char *option, const char *value) {
    failure error;
    options settings = options_default(false);
    require_success(options_set(&settings, "divide-width", "none", &error), error);
    require_success(options_set(&settings, option, value, &error), error);
    design *target = *source == '(' ? design_from_terms("terms.expr", source, &error)
                                    : design_load(source, NULL, NULL, &error);
    require_success(target, error);
    exploration *run = exploration_create(target, &settings, NULL, &error);
    require_success(run, error);
    return run;
}

static const rule *builtin_named(const rulebook *book, const char *name) {
    failure error;
    const rule *found = rulebook_find(book, name, &error);
    require_success(found, error);
    return found;
}

static uint64_t apply(exploration *run, const char *name) {
    failure error;
    rule_id id = builtin_named(&run->rules, name)->action.id;
    require_success(exploration_apply(run, id, EVERY_REWRITE, &error), error);
    return exploration_last_tally(run, id).fired;
}

/* On a bare graph, since costing hundreds of arrays would take seconds. */
static uint64_t count_firings(const design *target, const options *settings, const char *name) {
    rulebook book = phases_rulebook(false);
    egraph *graph = egraph_create((egraph_settings){.commutative = operators_commutative()});
    analysis *facts = analysis_create(target->input_count);
    assert_true(analysis_is_exhaustive(facts));
    analysis_attach(facts, graph);
    id_list roots = {0};
    graph_add_words(graph, &target->terms, &target->outputs, &roots);
    egraph_rebuild(graph);
    rule_context now = {{target, &UNIT_DELAYS, .graph = graph, .facts = facts},
                        .settings = settings};
    rewrite action = builtin_named(&book, name)->action;
    action.id = 0;
    rule_tally tally = {0};
    iteration_plan plan = {.iteration = 1, .threads = 1, .context = &now};
    iteration_result result = egraph_iterate(graph, &action, 1, &plan, &tally, &(rule_ban){0});
    assert_int_not_equal(result.outcome, ITERATION_UNSOUND);
    array_free(&roots);
    analysis_free(facts);
    egraph_free(graph);
    rulebook_free(&book);
    return tally.fired;
}

/* With `least` 0, the rule must not fire at all. */
static void expect_fires(const char *source, const char *array, const char *name, uint64_t least) {
    failure error;
    options settings = options_default(false);
    design *target = design_from_terms("terms.expr", source, &error);
    require_success(target && options_set(&settings, "array", array, &error), error);
    uint64_t fired = count_firings(target, &settings, name);
    if (fired < least || (fired && !least))
        fail_test("%s fired %llu times on %.300s", name, (unsigned long long)fired, source);
    design_free(target);
}

static void every_small_product_is_right(void **state) {
    (void)state;
    for (uint32_t signs = 0; signs < 4; signs++) {
        text source = {0};
        for (uint32_t n = 1; n <= 5; n++)
            for (uint32_t m = 1; m <= 5; m++) {
                const uint32_t widths[] = {1, n + m - 1, n + m, n + m + 3};
                for (uint32_t i = 0; i < COUNT_OF(widths); i++)
                    add_products(&source, (operand){"p", n, signs & 1},
                                 (operand){"q", m, signs >> 1}, widths[i]);
            }
        expect_fires(source.items, "auto", "and-array", 20);
        expect_fires(source.items, "auto", "negation", 50);
        expect_fires(source.items, "auto", "baugh-wooley", signs ? 100 : 0);
        expect_fires(source.items, "booth", "booth-radix-4", 100);
        array_free(&source);
    }
}

static void every_small_square_is_right(void **state) {
    (void)state;
    for (uint32_t is_signed = 0; is_signed < 2; is_signed++) {
        text source = {0};
        for (uint32_t n = 1; n <= 9; n++)
            for (uint32_t width = n + 1; width <= 2 * n + 3; width++)
                add_products(&source, (operand){"p", n, is_signed}, (operand){"p", n, is_signed},
                             width);
        expect_fires(source.items, "auto", "fold-square", is_signed ? 0 : 100);
        expect_fires(source.items, "auto", "fold-signed-square", is_signed ? 100 : 0);
        expect_fires(source.items, "booth", "booth-radix-4", 100);
        array_free(&source);
    }
}

/* The same bits, read as signed on one side only or cut to another width, make no square. */
static void factors_may_share_bits(void **state) {
    (void)state;
    text source = {0};
    for (uint32_t signs = 0; signs < 4; signs++)
        for (uint32_t n = 1; n <= 5; n++)
            for (uint32_t m = 1; m <= 5; m++)
                add_products(&source, (operand){"p", n, signs & 1}, (operand){"p", m, signs >> 1},
                             n + m + 1);
    expect_fires(source.items, "auto", "fold-square", 10);
    expect_fires(source.items, "auto", "fold-signed-square", 10);
    expect_fires(source.items, "auto", "signed-digits", 50);
    expect_fires(source.items, "booth", "booth-radix-4", 100);
    array_free(&source);
}

static void add_random_row(text *out, uint64_t *seed, uint32_t width) {
    static const char *const bits[] = {"a", "b", "c", "d", "e", "0", "1", "(~ a)", "(& b c)"};
    const char *bit = "a";
    text_add(out, " (row");
    for (uint32_t i = 0; i < width; i++) {
        if (random_below(seed, 3))
            bit = bits[random_below(seed, COUNT_OF(bits))];
        text_format(out, " %s", bit);
    }
    text_add(out, ")");
}

static void rows_may_hold_constants_and_repeats(void **state) {
    (void)state;
    text source = {0};
    for (uint64_t i = 0, seed = 1; i < 1200; i++) {
        uint32_t width = 1 + random_below(&seed, 9);
        uint64_t twin = seed;
        text_format(&source, "(trunc %u (sum 3 1 (neg %u (*", width, width);
        add_random_row(&source, i % 3 ? &seed : &twin, width);
        add_random_row(&source, &seed, width - random_below(&twin, 2) * (width / 2));
        text_add(&source, "))))\n");
    }
    static const char *const names[] = {"and-array",          "baugh-wooley",  "fold-square",
                                        "fold-signed-square", "signed-digits", "negation",
                                        "collect-constants"};
    for (uint32_t i = 0; i < COUNT_OF(names); i++)
        expect_fires(source.items, "auto", names[i], 20);
    expect_fires(source.items, "booth", "booth-radix-4", 500);
    array_free(&source);
}

static void every_small_constant_is_right(void **state) {
    (void)state;
    text source = {0};
    for (uint32_t constant = 0; constant < 256; constant++)
        text_format(&source,
                    "(trunc 8 (* (row p2 p2 p2 p2 p2 p2 p1 p0) %u))\n"
                    "(trunc 11 (* %u (row p2 p1 p0)))",
                    constant, constant);
    expect_fires(source.items, "auto", "signed-digits", 200);
    expect_fires(source.items, "booth", "booth-radix-4", 400);
    array_free(&source);
    expect_fires("(trunc 8 (* (row p2 p1 p0) 27))", "auto", "signed-digits", 1);
    expect_fires("(trunc 8 (* (row p2 p1 p0) 19))", "auto", "signed-digits", 0);
    expect_fires("(trunc 5 (sum 3 (row p1 p0) 7))", "auto", "collect-constants", 1);
    expect_fires("(trunc 5 (sum 3 (row p1 p0)))", "auto", "collect-constants", 0);
}

static void repeated_bit_needs_the_top_of_the_word(void **state) {
    (void)state;
    exploration *run = explore("(trunc 5 (sum (row a a a a b) (row c d)))"
                               "(trunc 6 (sum (row a a a a b) (row c d)))",
                               "ruleset", "paper");
    assert_int_equal(apply(run, "repeated-bit"), 1);
    exploration_free(run);
    run = explore("smul4", "ruleset", "paper");
    assert_int_equal(apply(run, "repeated-bit"), 0);
    assert_int_equal(apply(run, "and-array"), 1);
    assert_int_equal(apply(run, "repeated-bit"), 1);
    exploration_free(run);
}

static void factors_that_are_no_rows_become_words(void **state) {
    (void)state;
    const char *source = "(* (+ (row a b) (row c d)) (* (row a c) (neg 3 e)))";
    expect_fires(source, "auto", "and-array", 2);
    expect_fires(source, "booth", "booth-radix-4", 1);
    expect_fires("(pick 2 (* (row a b) (row c d)))", "booth", "and-array", 1);
    expect_fires("(* (row a b) (row c d))", "booth", "and-array", 0);
}

/* What the oldest right side of a rule is made of. */
typedef struct {
    uint32_t rows, inverted, kinds[PARTIAL_BOOTH_CARRY + 1];
    uint32_t digits, multiplicands; /* masks of input bits */
} census;

static uint32_t input_mask(const term_store *terms, term_id input) {
    return input == NO_TERM ? 0 : 1U << symbol_payload(term_symbol(terms, input));
}

static void count_row(census *found, const term_store *terms, term_id row) {
    id_span bits =
        term_symbol(terms, row) == OP_ROW ? term_children(terms, row) : (id_span){&row, 1};
    found->rows++;
    EACH(i, bits) {
        if (term_symbol(terms, bits.items[i]) == SYMBOL_ZERO)
            continue;
        partial_label label = partial_label_of(terms, bits.items[i]);
        found->kinds[label.kind]++;
        found->inverted += label.is_inverted;
        found->digits |= input_mask(terms, label.digit);
        found->multiplicands |= input_mask(terms, label.multiplicand);
    }
}

static census take_census(const char *design_name, const char *rule_name) {
    exploration *run = explore(design_name, "array", "auto");
    assert_true(apply(run, rule_name));
    graph_view now = exploration_view(run, exploration_now(run));
    id_span nodes = egraph_class_nodes(now.graph, egraph_find(now.graph, now.roots.items[0]));
    term_store terms = {0};
    id_list sum = {0};
    graph_terms(now.graph, NULL, SPAN(egraph_children(now.graph, nodes.items[1]).items[1]), &terms,
                &sum);
    census found = {0};
    id_span rows = term_children(&terms, sum.items[0]);
    EACH(i, rows)
        count_row(&found, &terms, rows.items[i]);
    array_free(&sum);
    term_store_free(&terms);
    exploration_free(run);
    return found;
}

static void baugh_wooley_is_the_textbook_array(void **state) {
    (void)state;
    census found = take_census("smul8", "baugh-wooley");
    assert_int_equal(found.rows, 8);
    assert_int_equal(found.kinds[PARTIAL_AND], 64);
    assert_int_equal(found.inverted, 14);
    assert_int_equal(found.kinds[PARTIAL_ONE], 2);
}

static void booth_halves_the_rows_and_its_bits_are_labelled(void **state) {
    (void)state;
    census found = take_census("smul10x8", "booth-radix-4");
    assert_int_equal(found.rows, 5);
    assert_int_equal(found.kinds[PARTIAL_BOOTH], 4 * 10);
    assert_int_equal(found.kinds[PARTIAL_BOOTH_SIGN], 4);
    assert_int_equal(found.kinds[PARTIAL_BOOTH_CARRY], 3);
    assert_int_equal(found.digits, 0x55 << 10);
    assert_int_equal(found.multiplicands, 0x3ff);
}

static void folding_halves_a_square(void **state) {
    (void)state;
    census found = take_census("usqr8", "fold-square");
    assert_int_equal(found.rows, 4);
    assert_int_equal(found.kinds[PARTIAL_FOLDED], 13);
    assert_int_equal(found.kinds[PARTIAL_AND], 17);
}

static void options_choose_the_rules(void **state) {
    (void)state;
    static const char *const names[] = {"repeated-bit", "baugh-wooley", "booth-radix-4",
                                        "fold-square", "signed-digits"};
    static const char *const cases[][3] = {
        {"array", "auto", "yyyyy"},    {"array", "and", "yy-y-"},     {"array", "booth", "y-y--"},
        {"ruleset", "paper", "y----"}, {"ruleset", "dadda", "yy---"}, {"ruleset", "booth", "y-y--"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = explore("umul2", cases[i][0], cases[i][1]);
        char enabled[8] = {0};
        for (uint32_t j = 0; j < COUNT_OF(names); j++)
            enabled[j] =
                rule_is_enabled(builtin_named(&run->rules, names[j]), &run->settings) ? 'y' : '-';
        assert_string_equal(enabled, cases[i][2]);
        exploration_free(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_product_is_right),
        cmocka_unit_test(every_small_square_is_right),
        cmocka_unit_test(factors_may_share_bits),
        cmocka_unit_test(rows_may_hold_constants_and_repeats),
        cmocka_unit_test(every_small_constant_is_right),
        cmocka_unit_test(repeated_bit_needs_the_top_of_the_word),
        cmocka_unit_test(factors_that_are_no_rows_become_words),
        cmocka_unit_test(baugh_wooley_is_the_textbook_array),
        cmocka_unit_test(booth_halves_the_rows_and_its_bits_are_labelled),
        cmocka_unit_test(folding_halves_a_square),
        cmocka_unit_test(options_choose_the_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
