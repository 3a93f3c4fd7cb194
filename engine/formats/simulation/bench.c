#include "engine/formats/simulation/bench.h"

#include "engine/formats/simulation/harmless.h"

#define SAMPLE_FILE "optimult_samples.txt"

/* Longer than any delays in the source, in its own unit. */
#define SETTLE "#100000"

/* Connected by position and measured by name, so that both must be right. */
static void print_instance(text *out, const design *target, const char *instance) {
    text plain = {0};
    text_format(&plain, "%s tested(", instance);
    EACH(i, target->ports) {
        const port *next = &target->ports.items[i];
        text_format(&plain, "%s\n%s[%u +: %u]", i ? "," : "", next->is_output ? "out" : "in",
                    next->first_bit, next->width);
    }
    text_add(&plain, ");\n");
    EACH(i, target->ports)
        text_format(&plain, "assign widths[%u] = $bits(tested.\\%s );\n", i,
                    target->ports.items[i].name);
    verilog_make_harmless(out, text_string(&plain), EMPTY_SPAN);
    array_free(&plain);
}

static void print_bench(text *out, const design *target, const char *instance, const char *opening,
                        uint32_t samples) {
    text_format(out,
                "module " BENCH_MODULE ";\n"
                "reg [%u:0] samples [0:%u], held;\n"
                "wire [%u:0] in = held;\n"
                "wire [%u:0] out;\n"
                "wire [31:0] widths [0:%u];\n"
                "integer i;\n",
                target->input_count, samples - 1, target->input_count, target->output_count - 1,
                target->ports.count - 1);
    print_instance(out, target, instance);
    text safe = {0};
    verilog_make_harmless(&safe, opening, EMPTY_SPAN);
    text_format(out,
                "initial begin\n"
                "  $readmemb(\"" SAMPLE_FILE "\", samples);\n"
                "  " SETTLE " for (i = 0; i < %u; i = i + 1) $display(\"width %%0d\", widths[i]);\n"
                "  held = samples[0];\n"
                "  " SETTLE " begin end\n"
                "%s"
                "  for (i = 0; i < %u; i = i + 1) begin\n"
                "    if (i == 8 && $test$plusargs(\"" BENCH_PROBE "\")) $finish;\n"
                "    held = samples[i];\n"
                "    " SETTLE " $display(\"out %%b\", out);\n"
                "  end\n"
                "  $finish;\n"
                "end\n"
                "endmodule\n",
                target->ports.count, text_string(&safe), samples);
    array_free(&safe);
}

bool bench_stage(const staging *stage, const design *target, const char *instance,
                 const char *opening, const responses *table, failure *error) {
    text bench = {0}, samples = {0};
    print_bench(&bench, target, instance, opening, 64 * table->batches);
    /* The extra bit keeps a module without inputs from being a special case. */
    for (uint32_t sample = 0; sample < 64 * table->batches; sample++) {
        array_push(&samples, '0');
        for (uint32_t bit = table->input_count; bit-- > 0;)
            array_push(&samples,
                       response_bit(table->inputs, table->input_count, sample, bit) ? '1' : '0');
        text_add(&samples, "\n");
    }
    bool staged = staging_add(stage, BENCH_FILE, text_string(&bench), error) &&
                  staging_add(stage, SAMPLE_FILE, text_string(&samples), error);
    array_free(&bench, &samples);
    return staged;
}

/* Moves past the next line that begins with `label`, and returns the rest of it; or NULL. */
static const char *next_value(const char **at, const char *label) {
    while (**at) {
        const char *line = *at;
        *at += strcspn(line, "\n");
        *at += **at == '\n';
        if (!strncmp(line, label, strlen(label)))
            return line + strlen(label);
    }
    return NULL;
}

bool bench_read(const char *printed, const design *target, responses *table, failure *error) {
    EACH(i, target->ports) {
        const port *next = &target->ports.items[i];
        const char *width = next_value(&printed, "width ");
        unsigned long bits = width ? strtoul(width, NULL, 10) : 0;
        if (bits && bits != next->width)
            return fail(error, FAILURE_CHECK, "port '%s' has %lu bits, and not %u", next->name,
                        bits, next->width);
    }
    uint32_t width = table->output_count;
    for (uint32_t sample = 0; sample < 64 * table->batches; sample++) {
        const char *digits = next_value(&printed, "out ");
        if (!digits || strspn(digits, "01xzXZ") != width)
            return fail(error, FAILURE_INPUT, "the simulation ended early");
        for (uint32_t bit = 0; bit < width; bit++) {
            char digit = digits[width - 1 - bit];
            response_set(table->outputs, width, sample, bit, digit == '1');
            response_set(table->known, width, sample, bit, digit == '0' || digit == '1');
        }
    }
    return true;
}
