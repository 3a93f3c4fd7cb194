#include "tests/support/icarus.h"

#include "engine/base/hash.h"
#include "engine/formats/source.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

enum { EXHAUSTIVE_INPUTS = 10, SAMPLES = 300 };

/* Half of the time a port is at one end of its signed or unsigned range. */
static void add_sample(text *out, const design *shape, uint64_t *seed) {
    for (uint32_t i = shape->ports.count; i-- > 0;) {
        const port *input = &shape->ports.items[i];
        uint32_t style = random_below(seed, 8);
        for (uint32_t bit = 0; !input->is_output && bit < input->width; bit++) {
            uint32_t value = style >= 4 ? random_below(seed, 2) : style >> (bit == 0) & 1;
            text_add(out, value ? "1" : "0");
        }
    }
}

static void add_stimulus(text *out, const design *shape) {
    if (shape->input_count <= EXHAUSTIVE_INPUTS) {
        text_format(out, "    in = 0; repeat (%u) begin show; in = in + 1; end\n",
                    1U << shape->input_count);
        return;
    }
    uint64_t seed = 1;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        text_format(out, "    in = %u'b", shape->input_count);
        add_sample(out, shape, &seed);
        text_add(out, "; show;\n");
    }
}

/* In each cycle the words change, and one of the single bits, or none, is active. */
static void add_cycles(text *out, const design *shape) {
    uint64_t seed = 1;
    uint32_t clock = 0;
    id_list singles = {0};
    text idle = {0};
    EACH(i, shape->ports) {
        const port *next = &shape->ports.items[i];
        if (next->is_output || next->width > 1)
            continue;
        if (!strcmp(next->name, "clk"))
            clock = next->first_bit;
        else
            array_push(&singles, next->first_bit);
        text_format(&idle, " next[%u] = %d;", next->first_bit, strstr(next->name, "_n") != NULL);
    }
    /* The clock's first fall must not race the data. */
    text_format(out, "    in = 0; in[%u] = 1'bx; #1 in[%u] = 0; #1;\n", clock, clock);
    for (uint32_t cycle = 0; cycle < SAMPLES; cycle++) {
        uint32_t active = random_below(&seed, singles.count + 1);
        text_format(out, "    next = %u'b", shape->input_count);
        add_sample(out, shape, &seed);
        text_format(out, ";%s in = next; #1", text_string(&idle));
        if (active < singles.count)
            text_format(out, " in[%u] = !in[%u];", singles.items[active], singles.items[active]);
        text_format(out, " show; in[%u] = 1; show; in[%u] = 0; show;%s in = next; #1;\n", clock,
                    clock, text_string(&idle));
    }
    array_free(&singles, &idle);
}

typedef void stimulus(text *out, const design *shape);

static const char *write_bench(const design *shape, stimulus *add_steps) {
    text bench = {0};
    text_format(&bench,
                "module icarus_bench;\n  reg [%u:0] in, next;\n  wire [%u:0] out;\n  \\%s tested(",
                GREATER(shape->input_count, 1) - 1, shape->output_count - 1, shape->name);
    EACH(i, shape->ports) {
        const port *next = &shape->ports.items[i];
        text_format(&bench, "%s.\\%s (%s[%u +: %u])", i ? ", " : "", next->name,
                    next->is_output ? "out" : "in", next->first_bit, next->width);
    }
    text_add(&bench, ");\n  task show; #1 $display(\"=%b %b\", in, out); endtask\n"
                     "  initial begin\n    #1;\n");
    add_steps(&bench, shape);
    text_add(&bench, "  end\nendmodule\n");
    const char *path = scratch_file("icarus_bench.v", text_string(&bench));
    array_free(&bench);
    return path;
}

/* The design may print too. */
static void keep_own_lines(char *printed) {
    char *kept = printed;
    for (const char *line = printed, *end; (end = strchr(line, '\n')); line = end + 1)
        if (*line == '=') {
            memmove(kept, line + 1, (size_t)(end - line));
            kept += end - line;
        }
    *kept = '\0';
}

static outcome simulate(const char *bench, const char *file, const char *standard) {
    const char *program = scratch_path("icarus_bench.vvp");
    outcome built =
        tool_run(NULL, NULL,
                 ARGUMENTS("iverilog", standard, "-grelative-include", "-gstrict-expr-width", "-s",
                           "icarus_bench", "-o", program, bench, file));
    expect_status(&built, 0);
    if (strstr(built.errors, "icarus_bench.v:"))
        fail_test("a port of %s has another width:\n%s", file, built.errors);
    outcome_free(&built);
    outcome ran = tool_run(NULL, NULL, ARGUMENTS("vvp", "-n", program));
    expect_status(&ran, 0);
    keep_own_lines(ran.output);
    return ran;
}

static void expect_same_under(stimulus *add_steps, const design *shape, const char *original,
                              const char *result) {
    const char *bench = write_bench(shape, add_steps);
    outcome wanted = simulate(bench, original, "-g2012"), got = simulate(bench, result, "-g2005");
    size_t line = strcspn(wanted.output, "\n") + 1, length = strlen(wanted.output);
    require(length > shape->output_count && strlen(got.output) == length);
    for (size_t at = 0; at < length; at++) {
        size_t start = at - at % line;
        if (wanted.output[at] != got.output[at] && !strchr("xz", wanted.output[at]))
            fail_test("%s (inputs, outputs): %.*sbut %s: %.*s", original, (int)line,
                      wanted.output + start, result, (int)line, got.output + start);
    }
    outcome_free(&wanted);
    outcome_free(&got);
}

void expect_same_in_icarus(const design *shape, const char *original, const char *result) {
    expect_same_under(add_stimulus, shape, original, result);
}

void expect_same_over_cycles(const char *original, const char *result) {
    failure error;
    design *whole = design_load(original, NULL, NULL, &error);
    require_success(whole, error);
    design *shape = design_interface(whole);
    expect_same_under(add_cycles, shape, original, result);
    design_free(shape);
    design_free(whole);
}

void expect_same_in_cells(const char *original, const char *result, const char *library,
                          bool start_unknown) {
    static const char script[] =
        "cp \"$0\" used.lib && yosys -q -p \"read_liberty -ignore_miss_func used.lib; opt; "
        "write_verilog models.v\" && sed \"$2\" models.v | cat \"$1\" - > whole.v";
    expect_outcome(tool_run(scratch_path(""), NULL,
                            ARGUMENTS("sh", "-c", script, library, result,
                                      start_unknown ? "" : "s/^  reg .*[^;]/& = 0/")),
                   0, "");
    expect_same_over_cycles(original, scratch_path("whole.v"));
}
