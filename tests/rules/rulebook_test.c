/* Replacing, reloading and switching rules. */
#include "tests/support/testing.h"

#include "tests/support/rewriting.h"

static bool reload(exploration *run, const char *source) {
    failure error;
    return rulebook_load(&run->rules, "mine.rules", source, true, run->target, &run->settings,
                         &error);
}

static void built_in_rules_are_named_once_and_described(void **state) {
    (void)state;
    rulebook book = phases_rulebook(false);
    failure error;
    EACH(id, book) {
        const rule *entry = book.items[id];
        if (rulebook_find(&book, entry->name, &error) != entry || !*entry->summary)
            fail_test("%s is there twice, or has no summary", entry->name);
        assert_int_equal(entry->action.id, id);
        assert_true(!id || !entry->dynamic || entry->cell || entry == array_last(&book) ||
                    book.items[id - 1]->dynamic);
    }
    assert_null(rulebook_find(&book, "xor-adn", &error));
    assert_contains(error.message, "did you mean 'xor-and'?");
    rulebook_free(&book);
}

static void a_reload_changes_only_what_changed(void **state) {
    (void)state;
    exploration *run = rewriting_begin("(& a b)", "", false);
    rule *built_in = rewriting_rule(run, "xor-and");
    assert_true(reload(run, "kept: (& ?a ?a) => ?a\nedited: (| ?a ?a) => ?a\n"
                            "xor-and: (^ ?a 0) => ?a"));
    rule *kept = rewriting_rule(run, "kept"), *edited = rewriting_rule(run, "edited");
    assert_true(built_in->retired);
    kept->user_switch = RULE_SWITCHED_OFF;

    assert_true(reload(run, "edited: (| ?a 0) => ?a\n\nkept:  (& ?a ?a)  =>  ?a"));
    assert_ptr_equal(rewriting_rule(run, "kept"), kept);
    assert_int_equal(kept->line, 3);
    assert_false(rule_is_enabled(kept, &run->settings));
    assert_true(edited->retired);
    assert_string_equal(rewriting_rule(run, "edited")->definition, "(| ?a 0) => ?a");
    assert_ptr_equal(rewriting_rule(run, "xor-and"), built_in);
    exploration_free(run);
}

static void a_file_with_a_bad_rule_changes_nothing(void **state) {
    (void)state;
    exploration *run = rewriting_begin("(& a b)", "", true);
    assert_true(reload(run, "old: (& ?a ?a) => ?a"));
    assert_false(reload(run, "new: (| ?a ?a) => ?a\nwrong: (& ?a ?b) => ?a"));
    assert_false(reload(run, "new: (| ?a ?a) => ?a\nbroken: (& ?a"));
    assert_string_equal(array_last(&run->rules)->name, "old");
    assert_true(rule_is_enabled(rewriting_rule(run, "old"), &run->settings));
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_in_rules_are_named_once_and_described),
        cmocka_unit_test(a_reload_changes_only_what_changed),
        cmocka_unit_test(a_file_with_a_bad_rule_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
