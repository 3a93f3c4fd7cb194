/* Guards, with the analysis and without it. */
#include "tests/support/testing.h"

#include "engine/rules/parser.h"
#include "engine/rules/relation.h"
#include "engine/services/debugger/find.h"
#include "tests/support/rewriting.h"

static void expect_guard(const char *terms, const char *query, bool holds) {
    for (int plain = 0; plain < 2; plain++) {
        exploration *run = rewriting_begin(terms, "", plain);
        failure error;
        rule_syntax *parsed = query_parse("query", query, run->target, &error);
        require_success(parsed, error);
        graph_view now = exploration_view(run, exploration_now(run));
        find_result found = find_matches(&now, parsed, NO_ID, 1, 0);
        if (found.count != holds)
            fail_test("%s in %s: %s", query, terms, holds ? "fails" : "holds");
        find_result_free(&found);
        rule_syntax_free(parsed);
        exploration_free(run);
    }
}

static void each_guard_holds_where_it_should(void **state) {
    (void)state;
    expect_guard("(| (& a b) (~ a))", "(| ?x ?y) if disjoint(?x, ?y)", true);
    expect_guard("(| (& a b) a)", "(| ?x ?y) if disjoint(?x, ?y)", false);
    expect_guard("(| (& a b) a)", "(| ?x ?y) if not disjoint(?x, ?y)", true);
    expect_guard("(| (& a b) a)", "(| ?x ?y) if implies(?x, ?y)", true);
    expect_guard("(| (^ a b) a)", "(| ?x ?y) if implies(?x, ?y)", false);
    expect_guard("(| (& a b) (~ a))", "(| ?x ?y) if later(?x, ?y)", true);
    expect_guard("(| (~ b) a)", "(| ?x ?y) if later(?x, ?y)", false);
    expect_guard("(<< (* a b) 1)", "(<< ?x ?n) if bit(?x) and const(?n)", true);
    expect_guard("(<< (+ a b) 1)", "(<< ?x ?n) if bit(?x) and const(?n)", false);
    expect_guard("(<< (+ a b) 1)", "(<< ?x ?n) if const(?x)", false);
    expect_guard("(sum a b c)", "(sum ?x...) if bit(?x...)", true);
    expect_guard("(sum a (+ a b) c)", "(sum ?x...) if bit(?x...)", false);
    expect_guard("(* (row a b) (~ (| a b)))", "(* ?x ?y) if disjoint(?x, ?y)", true);
    expect_guard("(* (row a b) (~ b))", "(* ?x ?y) if disjoint(?x, ?y)", false);
}

/* 1 on a single input of 2^40, which no sample finds. */
static void add_needle(text *out) {
    for (int i = 0; i < 40; i += 2)
        text_format(out, "(& (& p%d (~ p%d)) ", i, i + 1);
    text_add(out, "1");
    for (int i = 0; i < 40; i += 2)
        text_add(out, ")");
}

static void wide_relations_are_proved_and_never_sampled(void **state) {
    (void)state;
    static const struct {
        const char *other, *query;
        bool holds;
    } cases[] = {
        {"p1", "(| ?x ?y) if disjoint(?x, ?y)", true},
        {"p0", "(| ?x ?y) if disjoint(?x, ?y)", false},
        {"(fa-c p0 p2 p1)", "(| ?x ?y) if implies(?x, ?y)", true},
        {"(fa-s p0 p2 p1)", "(| ?x ?y) if implies(?x, ?y)", false},
        {"(pick 1 (+ p0 p2))", "(| ?x ?y) if disjoint(?x, ?y)", false},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text terms = {0};
        text_add(&terms, "(| ");
        add_needle(&terms);
        text_format(&terms, " %s)", cases[i].other);
        expect_guard(text_string(&terms), cases[i].query, cases[i].holds);
        array_free(&terms);
    }
}

static void the_solver_finds_the_input_that_samples_miss(void **state) {
    (void)state;
    text terms = {0}, witness = {0};
    add_needle(&terms);
    exploration *run = rewriting_begin(text_string(&terms), "", false);
    graph_view now = exploration_view(run, exploration_now(run));
    coincidence is_set = {{.owner = now.roots.items[0]}, {.owner = now.roots.items[0]}, false};
    assert_int_equal(coincidence_decide(&now, is_set, &witness), COINCIDENCE_SEEN);
    assert_string_equal(text_string(&witness), "p=366503875925"); /* 0x5555555555 */
    exploration_free(run);
    array_free(&terms);
    array_free(&witness);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_guard_holds_where_it_should),
        cmocka_unit_test(wide_relations_are_proved_and_never_sampled),
        cmocka_unit_test(the_solver_finds_the_input_that_samples_miss),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
