/* The graph view's lines lead to the classes that the e-graph has as operands. */
#include "tests/support/testing.h"

#include "tests/support/program.h"
#include "views/common/glyphs.h"

#include <ctype.h>
#include <wchar.h>

enum { LINES = 200, COLUMNS = 400, UP = 1, DOWN = 2, LEFT = 4, RIGHT = 8 };

typedef struct {
    wchar_t cells[LINES][COLUMNS];
} picture;

static picture *picture_of(const char *shown) {
    picture *drawn = allocate(1, sizeof *drawn);
    for (uint32_t line = 0, column = 0; *shown;) {
        require(line + 1 < LINES && column + 1 < COLUMNS);
        if (*shown == '\n') {
            shown++;
            line++;
            column = 0;
            continue;
        }
        drawn->cells[line][column++] = (wchar_t)glyph_read_for_file(&shown);
    }
    return drawn;
}

static uint32_t strokes_of(wchar_t glyph) {
    static const wchar_t glyphs[] = L"   │ ┘┐┤ └┌├─┴┬┼";
    return glyph && wcschr(glyphs, glyph) ? (uint32_t)(wcschr(glyphs, glyph) - glyphs) : 0;
}

/* Follows a level one way to where it turns down; an upright line that it crosses hides it. Returns
 * 0 if it never does. */
static uint32_t turn_along(const wchar_t *level, uint32_t column, uint32_t way) {
    for (uint32_t strokes = strokes_of(level[column]); strokes & way || strokes == (UP | DOWN);) {
        column += way == RIGHT ? 1 : UINT32_MAX;
        strokes = strokes_of(level[column]);
        if (strokes & DOWN && strokes != (UP | DOWN))
            return column;
    }
    return 0;
}

static long class_below(const picture *drawn, uint32_t line, uint32_t column) {
    for (line++; drawn->cells[line][column] != L'▼'; line++) {
        const wchar_t *level = drawn->cells[line];
        require(strokes_of(level[column]) & UP);
        uint32_t left = turn_along(level, column, LEFT), right = turn_along(level, column, RIGHT);
        if (!(strokes_of(level[column]) & DOWN))
            column = left ? left : right;
    }
    while (drawn->cells[line][column] != L'┌')
        column--;
    return wcstol(&drawn->cells[line + 1][column + 2], NULL, 10);
}

/* Holds each edge that leaves the box at a place against the class's own operands, in order.
 * Returns how many there were. */
static uint32_t check_box(const picture *drawn, uint32_t line, uint32_t column,
                          const json_t *nodes) {
    uint32_t node = 0, child = 0, edges = 0;
    for (const wchar_t *row = drawn->cells[line]; row[++column] != L'│';) {
        if (!(strokes_of(row[column]) & DOWN) && row[column] != L'↑')
            continue;
        while (child == json_array_size(json_object_get(json_array_get(nodes, node), "children"))) {
            child = 0;
            node++;
            require(node < json_array_size(nodes));
        }
        const json_t *children = json_object_get(json_array_get(nodes, node), "children");
        assert_int_equal(row[column] == L'↑' ? wcstol(&row[column + 2], NULL, 10)
                                             : class_below(drawn, line, column),
                         json_integer_value(json_array_get(children, child++)));
        edges++;
    }
    return edges;
}

static void expect_true_edges(const char *source, const char *commands) {
    outcome ran = commands_on(source, commands);
    picture *drawn = picture_of(field_string(outcome_reply(&ran, -1), "text"));
    uint32_t edges = 0;
    for (uint32_t line = 1; line < LINES; line++)
        for (uint32_t column = 0; column + 2 < COLUMNS; column++) {
            const wchar_t *at = &drawn->cells[line][column];
            if (at[0] != L'│' || at[1] != L'c' || at[2] > L'9' || !isdigit((int)at[2]))
                continue;
            text asking = {0};
            text_format(&asking, "%s; class %ld", commands, wcstol(at + 2, NULL, 10));
            outcome asked = commands_on(source, text_string(&asking));
            edges +=
                check_box(drawn, line, column, json_object_get(outcome_reply(&asked, -1), "nodes"));
            outcome_free(&asked);
            array_free(&asking);
        }
    assert_true(edges >= 4);
    free(drawn);
    outcome_free(&ran);
}

static void every_line_ends_at_its_operand(void **state) {
    (void)state;
    setenv("LC_ALL", "C.UTF-8", 1);
    expect_true_edges("(& (& a b) c)", "view graph");
    expect_true_edges("(| (& a b) (& (& a c) b))", "step 2; view graph");
    expect_true_edges("umul2", "step 2; view graph");
    expect_true_edges("usqr3", "set ruleset paper; step 24; view graph r[3]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_ends_at_its_operand),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
