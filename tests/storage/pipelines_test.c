/* `latency` and `retime`: where the registers go, and that the module still gives the same values.
 */
#include "engine/base/hash.h"
#include "engine/logic/pipeline/lags.h"
#include "tests/support/icarus.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static const char ranked[] = "tests/data/registers/ranked.v";

static json_int_t written_depth(const char *source, const char *setting) {
    outcome ran = OPTIMULT(source, "--json", "--set", setting, "--set", "require-proof=on", "-o",
                           scratch_path("out.v"));
    expect_status(&ran, 0);
    json_int_t depth = field_number(outcome_reply(&ran, -1), "depth");
    outcome_free(&ran);
    return depth;
}

static void latency_gives_the_product_that_many_cycles_later(void **state) {
    (void)state;
    assert_in_range(written_depth("umul16", "latency=2"), 6, 8);
    expect_same_over_cycles(
        scratch_file(
            "late.v",
            "module umul16(input [15:0] p, q, output reg [31:0] r, input clk); reg [31:0] s;\n"
            "always @(posedge clk) begin s <= p * q; r <= s; end endmodule"),
        scratch_path("out.v"));
}

static void more_ranks_than_gates_are_still_counted(void **state) {
    (void)state;
    assert_int_equal(written_depth("umul2", "latency=4"), 1);
    expect_same_over_cycles(
        scratch_file(
            "late.v",
            "module umul2(input [1:0] p, q, output reg [3:0] r, input clk); reg [11:0] s;\n"
            "wire [3:0] t = p * q; always @(posedge clk) {r, s} <= {s, t}; endmodule"),
        scratch_path("out.v"));
}

static void retiming_shares_a_product_among_its_ranks(void **state) {
    (void)state;
    assert_in_range(written_depth(ranked, "retime=off"), 14, 15);
    assert_int_equal(written_depth(ranked, "retime=on"), 4);
    expect_same_over_cycles(ranked, scratch_path("out.v"));
}

static void a_register_that_stays_says_why(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"always @(posedge clk) s <= e ? 0 : a * a;", "it has a reset"},
        {"always @(posedge clk or posedge e) if (e) s <= 0; else s <= a * a;", "it has a reset"},
        {"always @(posedge clk) if (e) s <= a * a;", "it has an enable"},
        {"initial s = 1; always @(posedge clk) s <= a * a;", "it has an initial value"},
        {"always @(posedge clk) s <= s * a;", "it is in a loop of feedback"},
        {"wire c = clk & e; always @(posedge c) s <= a * a;", "its clock is made inside"},
        {"always @* if (e) s = a * a;", "it is a latch"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text module = {0}, reason = {0};
        text_format(&module,
                    "module m(input clk, e, input [3:0] a, output reg [3:0] s);\n%s\nendmodule\n",
                    cases[i][0]);
        text_format(&reason, "s stays where it is: %s", cases[i][1]);
        expect_outcome(OPTIMULT(scratch_file("m.v", text_string(&module)), "--set", "retime=on",
                                "-c", "run; verify"),
                       0, text_string(&reason));
        array_free(&module, &reason);
    }
}

static void what_cannot_be_pipelined_is_refused(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(ranked, "-c", "set latency 1"), 2, "retime=on moves its registers");
    expect_outcome(
        OPTIMULT(
            scratch_file("m.v", "module m(input clk, a, output y); assign y = a ^ clk; endmodule"),
            "-c", "set latency 1"),
        2, "has that name already");
}

static void the_views_show_the_cuts(void **state) {
    (void)state;
    outcome ran =
        OPTIMULT("umul8", "-c", "run; view circuit; set latency 2; view circuit; view array");
    const char *second = strstr(ran.output, "latency is 2"), *line = strstr(ran.output, "── rank1");
    require(second && line > second);
    uint32_t gates = 0;
    for (; strncmp(line, "── rank2", strlen("── rank2")) != 0; line++) {
        require(*line);
        gates += *line == '\n';
    }
    assert_in_range(gates - 1, 4, 5);
    assert_contains(second, "\ncycle ");
    outcome_free(&ran);
}

static void the_views_show_the_cuts_of_retiming(void **state) {
    (void)state;
    outcome ran = OPTIMULT(
        ranked, "-c",
        "run; view circuit product_next[15]; set retime on; view circuit product_next[15]; view array");
    const char *second = strstr(ran.output, "retime is on"), *line = strstr(ran.output, "── rank");
    require(second && line > second);
    assert_contains(second, "── rank2");
    assert_contains(second, "── rank3");
    assert_contains(second, "\ncycle ");
    outcome_free(&ran);
}

enum { INPUTS = 3, GATES = 7, NODES = INPUTS + GATES, RANKS = 2 };

static int32_t registers_on(tap read, int32_t reader_lag, const int32_t *lags) {
    return read.registers + reader_lag - lags[read.node];
}

/* The longest stage times 1,000, plus the registers; or UINT32_MAX if there is no such circuit. */
static uint32_t cost_of(const lag_graph *graph, const int32_t *lags) {
    int32_t chains[NODES] = {0};
    uint32_t depths[NODES] = {0}, longest = 0, registers = 0;
    EACH(at, graph->nodes)
        for (uint32_t side = 0; side < graph->nodes.items[at].tap_count; side++) {
            tap read = graph->nodes.items[at].taps[side];
            int32_t count = registers_on(read, lags[at], lags);
            if (count < 0)
                return UINT32_MAX;
            chains[read.node] = GREATER(chains[read.node], count);
            depths[at] = GREATER(depths[at], graph->nodes.items[at].delay +
                                                 (count ? graph->launch : depths[read.node]));
            longest = GREATER(longest, depths[at]);
        }
    EACH(at, graph->outputs) {
        tap read = graph->outputs.items[at];
        if (registers_on(read, 0, lags) < 0)
            return UINT32_MAX;
        chains[read.node] = GREATER(chains[read.node], registers_on(read, 0, lags));
    }
    for (uint32_t at = 0; at < NODES; at++) {
        registers += (uint32_t)chains[at];
        longest = GREATER(longest, chains[at] ? depths[at] + graph->setup : 0);
    }
    return 1000 * longest + registers;
}

static uint32_t least_cost(const lag_graph *graph, int32_t *lags, uint32_t from) {
    if (from == NODES)
        return cost_of(graph, lags);
    uint32_t least = UINT32_MAX;
    for (lags[from] = 0; lags[from] <= RANKS; lags[from]++) {
        uint32_t cost = least_cost(graph, lags, from + 1);
        least = LESSER(least, cost);
    }
    return least;
}

static void the_cuts_are_the_best_that_trying_all_finds(void **state) {
    (void)state;
    for (uint64_t seed = 1, round = 0; round < 600; round++) {
        lag_graph graph = {0};
        graph.launch = round % 2 ? 0 : random_below(&seed, 7);
        graph.setup = round % 2 ? 0 : random_below(&seed, 7);
        bool is_read[NODES] = {0};
        for (uint32_t at = 0; at < NODES; at++) {
            lag_node node = {.tap_count = at < INPUTS ? 0 : 2};
            node.delay = at < INPUTS ? 0 : round % 2 ? 1 : random_below(&seed, 6);
            for (uint32_t side = 0; side < node.tap_count; side++) {
                node.taps[side].node = at - 1 - random_below(&seed, side ? at : 2);
                is_read[node.taps[side].node] = true;
            }
            array_push(&graph.nodes, node);
        }
        for (uint32_t at = INPUTS; at < NODES; at++)
            if (!is_read[at] || !random_below(&seed, 4))
                array_push(&graph.outputs, (tap){at, RANKS});
        int32_t chosen[NODES] = {0}, tried[NODES] = {0};
        uint32_t depth = lags_choose(&graph, chosen), least = least_cost(&graph, tried, INPUTS);
        assert_int_equal(cost_of(&graph, chosen), least);
        assert_int_equal(depth, least / 1000);
        array_free(&graph.nodes, &graph.outputs);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(latency_gives_the_product_that_many_cycles_later),
        cmocka_unit_test(more_ranks_than_gates_are_still_counted),
        cmocka_unit_test(retiming_shares_a_product_among_its_ranks),
        cmocka_unit_test(a_register_that_stays_says_why),
        cmocka_unit_test(what_cannot_be_pipelined_is_refused),
        cmocka_unit_test(the_views_show_the_cuts),
        cmocka_unit_test(the_views_show_the_cuts_of_retiming),
        cmocka_unit_test(the_cuts_are_the_best_that_trying_all_finds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
