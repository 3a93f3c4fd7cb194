/* The files that `dot` writes, held against Graphviz and against the e-graph's own figures. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#include <unistd.h>

static uint32_t occurrences(const char *name, const char *part) {
    char *contents = file_contents(scratch_path(name));
    uint32_t count = 0;
    for (const char *at = contents; (at = strstr(at, part)); at++)
        count++;
    free(contents);
    return count;
}

static void expect_silent_tool(const char *const *arguments) {
    outcome ran = tool_run(scratch_path(""), NULL, arguments);
    expect_status(&ran, 0);
    assert_string_equal(ran.errors, "");
    outcome_free(&ran);
}

static void a_small_graph_is_drawn_whole(void **state) {
    (void)state;
    outcome ran = commands_on("usqr3", "set ruleset paper; dot first.dot; step 2; dot whole.dot");
    json_int_t nodes = field_number(outcome_reply(&ran, 2), "nodes");
    assert_int_equal(field_number(outcome_reply(&ran, 3), "drawn"), nodes);
    assert_int_equal(occurrences("whole.dot", "\n    n"), nodes);
    assert_int_equal(occurrences("whole.dot", "subgraph cluster_"),
                     field_number(outcome_reply(&ran, 2), "classes"));
    assert_int_equal(occurrences("whole.dot", "stub") + occurrences("whole.dot", "Left out"), 0);
    assert_true(occurrences("whole.dot", "penwidth=2") > 0);
    static const char new_node[] = "fillcolor=\"#ffe0b8\"";
    assert_int_equal(occurrences("first.dot", new_node), 0);
    assert_in_range(occurrences("whole.dot", new_node), 1, nodes - 1);
    outcome_free(&ran);
}

static void what_is_left_out_is_stubbed_and_counted(void **state) {
    (void)state;
    outcome ran = commands_on("umul3", "run phase; step 2; set dot-nodes 25; dot cut.dot;"
                                       "dot top.dot r[3] 0; dot all.dot all; status");
    json_int_t nodes = field_number(outcome_reply(&ran, -1), "nodes");
    text count = {0};
    text_format(&count, "Left out: %lld nodes", nodes - 25);
    assert_int_equal(occurrences("cut.dot", "\n    n"), 25);
    assert_int_equal(occurrences("cut.dot", text_string(&count)), 1);
    assert_true(occurrences("cut.dot", "\n  stub") > 0);
    assert_int_equal(occurrences("top.dot", "subgraph cluster_"), 1);
    assert_int_equal(occurrences("all.dot", "\n    n"), nodes);
    array_free(&count);
    outcome_free(&ran);
}

static void graphviz_takes_every_kind_without_a_warning(void **state) {
    (void)state;
    outcome ran = commands_on(
        "smul3",
        "set dot-nodes 60; set dot-snapshots kind.gv; dot kind-a.gv circuit; step 2;"
        "set dot-snapshots none; dot kind-b.gv circuit r[2]; run phase; dot kind-c.gv circuit;"
        "step 2; dot kind-d.gv; dot kind-e.gv r[3] 2; dot kind-f.gv p0; set dot-nodes 5;"
        "dot kind-g.gv circuit; dot kind-h.gv");
    outcome_free(&ran);
    assert_int_equal(access(scratch_path("kind-0000.gv"), F_OK), 0);
    assert_int_equal(access(scratch_path("kind-0002.gv"), F_OK), 0);
    assert_int_not_equal(access(scratch_path("kind-0003.gv"), F_OK), 0);
    expect_silent_tool(ARGUMENTS("sh", "-c", "dot -Tsvg kind-*.gv"));
}

static void pictures_are_rendered_by_their_extension(void **state) {
    (void)state;
    outcome ran = commands_on("usqr2", "dot a.SVG; dot a.png; dot a.pdf circuit");
    outcome_free(&ran);
    assert_int_equal(occurrences("a.SVG", "<svg"), 1);
    assert_int_equal(occurrences("a.png", "\x89PNG"), 1);
    assert_int_equal(occurrences("a.pdf", "%PDF"), 1);
}

static void a_missing_or_failing_graphviz_leaves_the_file_whole(void **state) {
    (void)state;
    scratch_file("kept.svg", "kept");
    const char *const *line =
        ARGUMENTS("env", "PATH=.", program_path(), "usqr2", "-c", "dot kept.svg");
    expect_outcome(tool_run(scratch_path(""), NULL, line), 2, "graphviz");
    assert_int_equal(symlink("/bin/false", scratch_path("dot")), 0);
    expect_outcome(tool_run(scratch_path(""), NULL, line), 2, "dot failed");
    assert_int_equal(occurrences("kept.svg", "kept"), 1);
}

static void the_array_has_a_box_for_each_adder(void **state) {
    (void)state;
    outcome ran = commands_on("umul8", "set ruleset dadda; run phase; dot dadda.svg array");
    outcome_free(&ran);
    assert_int_equal(occurrences("dadda.svg", "class=\"full\""), 35);
    assert_int_equal(occurrences("dadda.svg", "class=\"half\""), 7);
    assert_int_equal(occurrences("dadda.svg", ">Stage "), 4);
    assert_int_equal(occurrences("dadda.svg", ">Conversion<"), 0);
    ran = commands_on("umul8", "set ruleset left-to-right; run phase; dot digits.svg array");
    outcome_free(&ran);
    assert_int_equal(occurrences("digits.svg", "class=\"digits\""), 5);
    assert_int_equal(occurrences("digits.svg", ", ready at "), 7);
    expect_outcome(OPTIMULT("umul8", "-c", "dot /dev/null array"), 2, "FILE.svg");
}

static void the_json_is_a_closed_graph_of_the_right_size(void **state) {
    (void)state;
    outcome ran = commands_on("usqr3", "run phase; step 2; dot graph.json");
    json_t *file = json_load_file(scratch_path("graph.json"), JSON_REJECT_DUPLICATES, NULL);
    json_t *nodes = json_object_get(file, "nodes"), *classes = json_object(), *node, *item;
    const char *id;
    size_t index;
    json_object_foreach(nodes, id, node) {
        json_object_set_new(classes, field_string(node, "eclass"), json_true());
        assert_true(*field_string(node, "op") && json_is_number(json_object_get(node, "cost")));
        json_array_foreach(json_object_get(node, "children"), index, item)
            assert_non_null(json_object_get(nodes, json_string_value(item)));
    }
    assert_int_equal(json_object_size(nodes), field_number(outcome_reply(&ran, 1), "nodes"));
    assert_int_equal(json_object_size(classes), field_number(outcome_reply(&ran, 1), "classes"));
    assert_int_equal(json_array_size(json_object_get(file, "root_eclasses")), 6);
    json_array_foreach(json_object_get(file, "root_eclasses"), index, item)
        assert_non_null(json_object_get(classes, json_string_value(item)));
    json_decref(classes);
    json_decref(file);
    outcome_free(&ran);
}

static void hostile_names_stay_text(void **state) {
    (void)state;
    scratch_file("hostile.v", "module \\m\"]>&<b> (input [1:0] \\<i>\\N&amp;\" , q,\n"
                              "    output [3:0] \\]]>\\G );\n"
                              "  assign \\]]>\\G = \\<i>\\N&amp;\" * q;\n"
                              "endmodule\n");
    outcome ran =
        commands_on("hostile.v", "step; dot h.dot; dot h1.svg; dot h2.svg circuit;"
                                 "dot h3.svg array; dot h.json; save s.json; load s.json");
    assert_string_equal(field_string(outcome_reply(&ran, -1), "design"), "m\"]>&<b>");
    outcome_free(&ran);
    expect_silent_tool(ARGUMENTS("dot", "-Tsvg", "h.dot"));
    static const char *const pictures[] = {"h1.svg", "h2.svg", "h3.svg"};
    for (uint32_t index = 0; index < COUNT_OF(pictures); index++) {
        assert_true(occurrences(pictures[index], "m&quot;]&gt;&amp;&lt;b&gt;") > 0);
        assert_true(occurrences(pictures[index], "&lt;i&gt;\\N&amp;amp;&quot;") > 0);
        assert_int_equal(occurrences(pictures[index], "<i>") + occurrences(pictures[index], "<b>"),
                         0);
    }
    json_t *file = json_load_file(scratch_path("h.json"), 0, NULL);
    assert_non_null(file);
    json_decref(file);
}

static void export_in_locale(const char *setting, const char *commands) {
    const char *const *line = ARGUMENTS("env", setting, program_path(), "names.v", "-c", commands);
    expect_outcome(tool_run(scratch_path(""), NULL, line), 0, "wrote");
}

static void exports_are_the_same_in_every_locale(void **state) {
    (void)state;
    scratch_file("names.v", "module \\größe (input [1:0] \\数 , \\e\u0301 , output [3:0] \\π );\n"
                            "  assign \\π = \\数 * \\e\u0301 ;\n"
                            "endmodule\n");
    export_in_locale("LC_ALL=C",
                     "step; dot c.dot; dot c.gv circuit; dot c.svg; dot ca.svg array; dot c.json");
    export_in_locale("LC_ALL=C.UTF-8",
                     "step; dot u.dot; dot u.gv circuit; dot u.svg; dot ua.svg array; dot u.json");
    static const char *const pairs[][2] = {
        {"c.dot", "u.dot"},   {"c.gv", "u.gv"},     {"c.svg", "u.svg"},
        {"ca.svg", "ua.svg"}, {"c.json", "u.json"},
    };
    for (uint32_t index = 0; index < COUNT_OF(pairs); index++) {
        expect_same_files(pairs[index][0], pairs[index][1]);
        assert_true(occurrences(pairs[index][0], "数") > 0);
        assert_true(occurrences(pairs[index][0], "e\u0301") > 0);
    }
}

static void a_plain_graph_keeps_its_operands_order_and_its_cycles(void **state) {
    (void)state;
    scratch_file("zero.expr", "(& a (| a 0))\n");
    expect_outcome(
        IN_SCRATCH("zero.expr", "--plain", "-c", "rule unit: (| ?x 0) => ?x; step; dot plain.dot"),
        0, "wrote");
    assert_int_equal(occurrences("plain.dot", ":o0:s"), 2);
    assert_int_equal(occurrences("plain.dot", ":o1:s"), 2);
    assert_int_equal(occurrences("plain.dot", "shape=point"), 1);
    assert_int_equal(occurrences("plain.dot", "lhead=cluster_"), 5);
    expect_silent_tool(ARGUMENTS("dot", "-Tsvg", "-o", "plain.svg", "plain.dot"));
}

static void the_array_picture_numbers_its_adders_and_has_room_for_its_legend(void **state) {
    (void)state;
    enum { WIDEST_LETTER = 7 }; /* on average, in pixels */
    expect_said(
        "umul3",
        "place fa p0q2 p1q1 p2q0; dot named.svg array; load umul14; step 2; dot bare.svg array",
        "wrote");
    assert_int_equal(occurrences("named.svg", "class=\"adder\">FA1<"), 1);
    assert_int_equal(occurrences("named.svg", "class=\"full pinned\""), 1);
    assert_int_equal(occurrences("bare.svg", "class=\"adder\""),
                     occurrences("bare.svg", "<rect class="));
    char *picture = file_contents(scratch_path("named.svg"));
    unsigned long width = strtoul(strstr(picture, "width=\"") + strlen("width=\""), NULL, 10);
    for (const char *at = picture; (at = strstr(at, "<text x=\"")); at++)
        assert_true(strtoul(at + strlen("<text x=\""), NULL, 10) +
                        WIDEST_LETTER * strcspn(strchr(at, '>'), "<") <
                    width);
    free(picture);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_graph_is_drawn_whole),
        cmocka_unit_test(what_is_left_out_is_stubbed_and_counted),
        cmocka_unit_test(graphviz_takes_every_kind_without_a_warning),
        cmocka_unit_test(pictures_are_rendered_by_their_extension),
        cmocka_unit_test(a_missing_or_failing_graphviz_leaves_the_file_whole),
        cmocka_unit_test(the_array_has_a_box_for_each_adder),
        cmocka_unit_test(the_json_is_a_closed_graph_of_the_right_size),
        cmocka_unit_test(hostile_names_stay_text),
        cmocka_unit_test(exports_are_the_same_in_every_locale),
        cmocka_unit_test(a_plain_graph_keeps_its_operands_order_and_its_cycles),
        cmocka_unit_test(the_array_picture_numbers_its_adders_and_has_room_for_its_legend),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
