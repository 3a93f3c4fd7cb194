#include "tests/support/icarus.h"

#include "engine/base/hash.h"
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

static const char *write_bench(const design *shape) {
    text bench = {0};
    text_format(&bench,
                "module icarus_bench;\n  reg [%u:0] in;\n  wire [%u:0] out;\n  \\%s tested(",
                GREATER(shape->input_count, 1) - 1, shape->output_count - 1, shape->name);
    EACH(i, shape->ports) {
        const port *next = &shape->ports.items[i];
        text_format(&bench, "%s.\\%s (%s[%u +: %u])", i ? ", " : "", next->name,
                    next->is_output ? "out" : "in", next->first_bit, next->width);
    }
    text_add(&bench, ");\n  task show; #1 $display(\"=%b %b\", in, out); endtask\n"
                     "  initial begin\n    #1;\n");
    add_stimulus(&bench, shape);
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

void expect_same_in_icarus(const design *shape, const char *original, const char *result) {
    const char *bench = write_bench(shape);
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
