/* Each view as text, with no terminal. */
#include "engine/formats/source.h"
#include "tests/support/exploring.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"
#include "views/common/figures.h"
#include "views/common/pager.h"
#include "views/view.h"

typedef struct {
    exploration *run;
    view_state views;
} explored;

static explored explore(exploration *run) {
    return (explored){run, view_state_create()};
}

static void explored_free(explored *open) {
    view_state_free(&open->views);
    exploration_free(open->run);
}

static void step(explored *open) {
    failure error;
    require_success(exploration_step(open->run, &error), error);
}

static void expect_view(explored *open, const view *shown, const char *part) {
    text printed = {0};
    view_print(&printed, shown, open->run, &open->views, 100, true);
    assert_contains(text_string(&printed), part);
    array_free(&printed);
}

static void draws_long_multiplication_before_any_step(void **state) {
    (void)state;
    explored open = explore(exploring_start("umul2", "ruleset=paper"));
    expect_view(&open, &rows_view,
                "sum row             p1q0  p0q0\n"
                "    row       p1q1  p0q1\n");
    expect_view(&open, &rows_view, "1 bit too many for one row");
    expect_view(&open, &overview_view, "no rule has run yet");
    step(&open);
    step(&open);
    expect_view(&open, &rows_view, "Row of sums");
    expect_view(&open, &rows_view, "Sum of rows");
    explored_free(&open);
}

static void shows_what_a_stage_of_adders_did(void **state) {
    (void)state;
    explored open = explore(exploring_start("umul3", "ruleset=wallace"));
    step(&open);
    step(&open);
    expect_view(&open, &array_view, "Stage 1  9 bits, 3 high: 1 full adder, 2 half adders");
    expect_view(&open, &array_view, "@1┐FA2");
    expect_view(&open, &array_view, "C2@4");
    expect_view(&open, &overview_view, "wallace-stage fired once; the array went from 9 to 8 bits");
    expect_view(&open, &rules_view, "── Fired in the last step\nwallace-stage");
    expect_view(&open, &delay_view, "▒ ◀ critical");
    expect_view(&open, &circuit_view, "of 6 output bits still wait");
    expect_view(&open, &history_view, "now   2");
    explored_free(&open);
}

static void credits_the_rule_whose_row_won(void **state) {
    (void)state;
    explored open = explore(exploring_start("usqr3", "ruleset=full"));
    step(&open);
    expect_view(&open, &overview_view, "fold-square fired");
    expect_view(&open, &overview_view, "; no addition is left");
    explored_free(&open);
}

static void names_a_finished_row_by_its_outputs(void **state) {
    (void)state;
    explored open = explore(exploring_start("umul3", "ruleset=dadda"));
    while (!exploration_is_over(open.run))
        step(&open);
    expect_view(&open, &rows_view, "row r[5]  r[4]");
    explored_free(&open);
}

static void writes_the_squarers_equations_with_values(void **state) {
    (void)state;
    explored open = explore(exploring_finish("usqr3", "ruleset=paper"));
    expect_view(&open, &circuit_view, "r[1] = 0 ");
    expect_view(&open, &circuit_view, "r[5] = p2p1 ");
    expect_view(&open, &delay_view, "r[3]    2");
    array_resize(&open.views.inputs, 3);
    open.views.inputs.items[1] = open.views.inputs.items[2] = true;
    expect_view(&open, &circuit_view, "r[5] = p2p1 → 1");
    expect_view(&open, &array_view, "worth 36");
    view_open_class(&open.views, open.run, exploration_output_class(open.run, 5));
    expect_view(&open, &classes_view, "worth 1");
    expect_view(&open, &circuit_view, "Critical path of r[5]");
    explored_free(&open);
}

static void follows_a_selected_bit_across_a_restart(void **state) {
    (void)state;
    failure error;
    explored open = explore(exploring_finish("umul3", "ruleset=dadda"));
    view_select(&open.views, open.run, (view_target){TARGET_OUTPUT, .id = 4});
    view_open_class(&open.views, open.run, open.views.selected_class);
    view_mark_found(&open.views, open.run, SPAN(open.views.selected_class));
    require_success(view_filter_classes(&open.views, open.run, "found", &error), error);
    expect_view(&open, &classes_view, "1 class by size, only `found`");
    require_success(exploration_goto(open.run, 0, &error), error);
    expect_view(&open, &classes_view, "0 classes by size");
    assert_int_equal(open.views.selected_class, exploration_output_class(open.run, 4));
    assert_false(view_filter_classes(&open.views, open.run, "gates", &error));
    assert_false(view_sort_classes(&open.views, "colour", &error));
    explored_free(&open);
}

static void draw_shown(canvas *page, void *context) {
    explored *open = context;
    view_draw(open->views.shown, page, open->run, &open->views);
}

/* Moves about, selecting and opening what the cursor meets. Each window must have something in it,
 * all ASCII, and no more lines than it may. */
static void wander(explored *open, uint32_t width, uint32_t height) {
    static const motion path[] = {MOVE_DOWN,   MOVE_RIGHT, MOVE_PAGE_DOWN,
                                  MOVE_BOTTOM, MOVE_UP,    MOVE_TOP};
    page_source source = {draw_shown, open, width, height, false};
    pager place = {0};
    for (uint32_t index = 0; index < COUNT_OF(path); index++) {
        pager_move(&place, &source, path[index]);
        view_select(&open->views, open->run, place.cursor.target);
        if (place.cursor.target.kind == TARGET_CLASS && open->views.shown == &classes_view)
            view_open_class(&open->views, open->run, place.cursor.target.id);
    }
    canvas window = pager_draw(&place, &source, "1");
    assert_in_range(window.lines.count, height > 1, height);
    EACH(line, window.lines)
        EACH(column, window.lines.items[line])
            assert_in_range(window.lines.items[line].items[column].code, ' ', '~');
    canvas_free(&window);
    open->views.opened.count = 0;
}

static void wander_through_the_run(exploration *run, uint32_t most_steps) {
    explored open = explore(run);
    for (;; step(&open)) {
        for (uint32_t index = 0; index < view_count(); index++) {
            open.views.shown = view_at(index);

            wander(&open, 1, 1);
            wander(&open, 80, 18);
            wander(&open, 200, 55);
        }
        if (exploration_is_over(run) || run->present == most_steps)
            break;
    }
    explored_free(&open);
}

static exploration *start_on_terms(const char *terms, bool plain) {
    failure error;
    options settings = options_default(plain);
    design *target = design_from_terms("terms.expr", terms, &error);
    require_success(target, error);
    exploration *run = exploration_create(target, &settings, NULL, &error);
    require_success(run, error);
    return run;
}

static void works_at_every_moment_of_any_design(void **state) {
    (void)state;
    static const char *const terms[] = {"0", "a", "(^ a (& a b)) (fa-c a b c)",
                                        "(sum (* (row a b) 3) (<< c 2) (pick 1 (+ a b)))"};
    for (uint32_t index = 0; index < COUNT_OF(terms); index++) {
        wander_through_the_run(start_on_terms(terms[index], false), 8);
        wander_through_the_run(start_on_terms(terms[index], true), 1);
    }
    wander_through_the_run(exploring_start("usqr3", "ruleset=paper phases=1"), 6);
    wander_through_the_run(exploring_start("usqr8", "ruleset=paper"), 4);
    wander_through_the_run(exploring_start("tests/data/rtl/complex_product.v", "ruleset=wallace"),
                           12);
    wander_through_the_run(exploring_start("umul64", "ruleset=dadda"), 2);
}

static void the_manual_lists_every_view_by_its_key(void **state) {
    (void)state;
    char *manual = file_contents("views/README.md");
    for (uint32_t index = 0; index < view_count(); index++)
        assert_contains(
            manual, caption_format("| %c | `%s` |", view_key(index), view_at(index)->name).string);
    free(manual);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_long_multiplication_before_any_step),
        cmocka_unit_test(shows_what_a_stage_of_adders_did),
        cmocka_unit_test(credits_the_rule_whose_row_won),
        cmocka_unit_test(names_a_finished_row_by_its_outputs),
        cmocka_unit_test(writes_the_squarers_equations_with_values),
        cmocka_unit_test(follows_a_selected_bit_across_a_restart),
        cmocka_unit_test(works_at_every_moment_of_any_design),
        cmocka_unit_test(the_manual_lists_every_view_by_its_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
