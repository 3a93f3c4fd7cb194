/* The canvas, and the pager that scrolls it. */
#include "tests/support/testing.h"
#include "views/common/figures.h"
#include "views/common/pager.h"

#include <locale.h>

static void expect_page(canvas *page, const char *wanted) {
    text printed = {0};
    canvas_print(&printed, page);
    assert_string_equal(text_string(&printed), wanted);
    array_free(&printed);
    canvas_free(page);
}

static canvas whole_page(uint32_t width, bool unicode) {
    return (canvas){.width = width, .height = CANVAS_UNBOUNDED, .unicode = unicode};
}

static void keeps_hostile_names_as_text(void **state) {
    (void)state;
    canvas page = whole_page(80, true);
    canvas_add(&page, STYLE_PLAIN,
               "a\033[2Jb\n\xc2\x9b"
               "c\xff\xc0\xaf"
               "d\xe2\x80");
    expect_page(&page, "a?[2Jb??c??d?\n");
}

static void falls_back_to_ascii(void **state) {
    (void)state;
    canvas page = whole_page(80, false);
    canvas_add(&page, STYLE_PLAIN, "●○─│↑ é");
    expect_page(&page, "*o-|^ ?\n");
}

static void cuts_and_pads_by_columns(void **state) {
    (void)state;
    require(setlocale(LC_CTYPE, "C.UTF-8"));
    canvas page = whole_page(80, true);
    canvas_left(&page, STYLE_PLAIN, "乘法器", 4);
    canvas_right(&page, STYLE_PLAIN, "乘", 3);
    canvas_left(&page, STYLE_PLAIN, "gone", 0);
    assert_int_equal(page.column, 7);
    expect_page(&page, "乘…  乘\n");
}

static void breaks_paragraphs_between_words(void **state) {
    (void)state;
    canvas page = whole_page(12, true);
    canvas_add(&page, STYLE_PLAIN, "> ");
    canvas_paragraph(&page, STYLE_PLAIN, "one two three\nunbreakable-word");
    expect_page(&page, "> one two\n  three\n  unbreakabl\n  e-word\n");
}

static void writes_figures(void **state) {
    (void)state;
    assert_string_equal(figure_count(1002003).string, "1,002,003");
    assert_string_equal(figure_compact(9999).string, "9999");
    assert_string_equal(figure_compact(999999).string, "999k");
    assert_string_equal(figure_compact(1250000).string, "1.2M");
    assert_string_equal(figure_of(2, "class").string, "2 classes");
    assert_string_equal(figure_delay(450).string, "4.5");
}

enum { LINES = 1000 };

/* A pinned title over lines with two spots each, the second far to the right. */
static void draw_list(canvas *page, void *context) {
    uint32_t *drawn = context;
    canvas_pin(page, 1);
    canvas_heading(page, "title", "");
    page->focus = 501;
    line_range shown = canvas_list(page, LINES);
    for (uint32_t line = shown.first; line < shown.end; line++, ++*drawn) {
        canvas_format(page, STYLE_PLAIN, "Line %u", line);
        canvas_spot(page, 0, (view_target){TARGET_ITERATION, .id = line}, NO_ID);
        canvas_tab(page, 40);
        canvas_add(page, STYLE_PLAIN, "far");
        canvas_spot(page, 40, (view_target){TARGET_RULE, .id = line}, NO_ID);
        canvas_newline(page);
    }
    canvas_skip(page, LINES - shown.end);
}

static void expect_window(pager *place, const page_source *source, const char *wanted) {
    canvas window = pager_draw(place, source, ""), frame = whole_page(source->width, true);
    canvas_paste(&frame, &window, 0, 0);
    canvas_free(&window);
    expect_page(&frame, wanted);
}

static void scrolls_both_ways_and_draws_only_the_window(void **state) {
    (void)state;
    uint32_t drawn = 0;
    page_source source = {draw_list, &drawn, 12, 3, true};
    pager place = {0};
    for (int moves = 0; moves < 3; moves++)
        pager_move(&place, &source, MOVE_DOWN);
    assert_int_equal(place.cursor.target.id, 2);
    expect_window(&place, &source, "title\nLine 1     …\nLine 2     …\n");
    pager_move(&place, &source, MOVE_BOTTOM);
    assert_int_equal(place.cursor.target.id, LINES - 1);
    pager_move(&place, &source, MOVE_RIGHT);
    assert_int_equal(place.cursor.target.kind, TARGET_RULE);
    expect_window(&place, &source, "title\n         far\n         far\n");
    pager_move(&place, &source, MOVE_LEFT);
    pager_move(&place, &source, MOVE_TOP);
    assert_int_equal(place.cursor.target.id, 0);
    assert_int_equal(place.top + place.left, 0);
    assert_in_range(drawn, 1, 50);
}

static void finds_reveals_and_takes_clicks(void **state) {
    (void)state;
    uint32_t drawn = 0;
    page_source source = {draw_list, &drawn, 50, 10, true};
    pager place = {0};
    pager_reveal(&place, &source);
    assert_int_equal(place.cursor.target.id, 500);
    static const uint32_t hits[] = {990, 991, 990, 99};
    for (uint32_t index = 0; index < COUNT_OF(hits); index++) {
        assert_true(pager_search(&place, &source, "line 99", index > 1, NULL));
        assert_int_equal(place.cursor.target.id, hits[index]);
    }
    assert_false(pager_search(&place, &source, "line 1000", false, NULL));
    assert_false(pager_click(&place, &source, 0, 2));
    assert_true(pager_click(&place, &source, 1, 41));
    assert_int_equal(place.cursor.target.kind, TARGET_RULE);
    assert_int_equal(place.cursor.target.id, place.top);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_hostile_names_as_text),
        cmocka_unit_test(falls_back_to_ascii),
        cmocka_unit_test(cuts_and_pads_by_columns),
        cmocka_unit_test(breaks_paragraphs_between_words),
        cmocka_unit_test(writes_figures),
        cmocka_unit_test(scrolls_both_ways_and_draws_only_the_window),
        cmocka_unit_test(finds_reveals_and_takes_clicks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
