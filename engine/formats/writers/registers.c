#include "engine/formats/writers/registers.h"

#include "engine/formats/writers/verilog.h"

/* Neighbouring bits of one register. */
typedef struct {
    text *out;
    const design *target;
    const stored_bit *bits;
    uint32_t count;
} bit_run;

static void print_part(const bit_run *run, bool is_output, uint32_t first) {
    const port *owner = design_port_of(run->target, is_output, first);
    verilog_print_name(run->out, owner->name);
    if (run->count < owner->width)
        text_format(run->out, "[%d:%d]", port_index(owner, first + run->count - 1),
                    port_index(owner, first));
}

static void print_control(const bit_run *run, control_kind kind, const char *high,
                          const char *low) {
    control signal = run->bits->controls[kind];
    text_add(run->out, signal.is_low ? low : high);
    verilog_print_bit(run->out, run->target, signal.is_computed, signal.bit);
}

/* What the bits take under a control. */
static void print_value(const bit_run *run, control_kind kind) {
    if (kind == CONTROL_ENABLE || (kind == CONTROL_LOAD && run->bits->load_data.is_used)) {
        print_part(run, true, kind == CONTROL_LOAD ? run->bits->load_data.bit : run->bits->next);
        return;
    }
    text_format(run->out, "%u'b", run->count);
    for (const stored_bit *bit = run->bits + run->count; bit-- > run->bits;)
        text_add(run->out,
                 kind == CONTROL_SET || (kind == CONTROL_LOAD ? bit->load_value : bit->reset_value)
                     ? "1"
                     : "0");
}

static void print_condition(const bit_run *run, control_kind kind) {
    if (kind == CONTROL_RESET && run->bits->reset_waits) {
        print_control(run, CONTROL_ENABLE, "", "!");
        text_add(run->out, " && ");
    }
    print_control(run, kind, "", "!");
}

static void print_events(const bit_run *run) {
    bool is_latch = !run->bits->controls[CONTROL_CLOCK].is_used;
    text_add(run->out, is_latch ? "    always @*" : "    always @(");
    for (control_kind kind = CONTROL_CLOCK; kind <= CONTROL_SET && !is_latch; kind++)
        if (run->bits->controls[kind].is_used)
            print_control(run, kind, kind ? " or posedge " : "posedge ",
                          kind ? " or negedge " : "negedge ");
    text_add(run->out, is_latch ? "\n" : ")\n");
}

static void print_with_if(const bit_run *run) {
    const char *lead = "";
    for (control_kind kind = CONTROL_LOAD; kind < CONTROL_COUNT; kind++) {
        bool is_used = run->bits->controls[kind].is_used;
        if (!is_used && kind != CONTROL_ENABLE)
            continue;
        text_format(run->out, "        %s%s", lead, is_used ? "if (" : "");
        if (is_used)
            print_condition(run, kind);
        text_add(run->out, is_used ? ") " : "");
        print_part(run, false, run->bits->state);
        text_add(run->out, " <= ");
        print_value(run, kind);
        text_add(run->out, ";\n");
        lead = "else ";
    }
}

static void print_with_choices(const bit_run *run) {
    print_part(run, false, run->bits->state);
    text_add(run->out, " <= ");
    for (control_kind kind = CONTROL_LOAD; kind < CONTROL_COUNT; kind++) {
        if (!run->bits->controls[kind].is_used)
            continue;
        print_condition(run, kind);
        text_add(run->out, " ? ");
        print_value(run, kind);
        text_add(run->out, " : ");
    }
    bool holds = run->bits->controls[CONTROL_ENABLE].is_used;
    print_part(run, !holds, holds ? run->bits->state : run->bits->next);
    text_add(run->out, ";\n");
}

/* A run with no initial value goes to `zeroed`. */
static void print_initial(const bit_run *run, text *zeroed) {
    text digits = {0};
    for (const stored_bit *bit = run->bits + run->count; bit-- > run->bits;)
        text_add_bytes(&digits, &bit->initial, 1);
    bool has_value = strpbrk(text_string(&digits), "01");
    bit_run line = {has_value ? run->out : zeroed, run->target, run->bits, run->count};
    text_add(line.out, "    initial ");
    print_part(&line, false, run->bits->state);
    if (has_value)
        text_format(line.out, " = %u'b%s;\n", run->count, text_string(&digits));
    else
        text_add(line.out, " = 0;\n");
    array_free(&digits);
}

static bool goes_on(const bit_run *run, const stored_bit *next) {
    return next->state == run->bits->state + run->count &&
           next->next == run->bits->next + run->count && stored_bits_act_alike(next, run->bits) &&
           design_port_of(run->target, false, next->state) ==
               design_port_of(run->target, false, run->bits->state);
}

void storage_print(text *out, const design *target, register_style style) {
    const storage *kept = &target->kept;
    text zeroed = {0};
    for (uint32_t first = 0; first < kept->bits.count;) {
        bit_run run = {out, target, &kept->bits.items[first], 1};
        while (first + run.count < kept->bits.count && goes_on(&run, run.bits + run.count))
            run.count++;
        print_initial(&run, &zeroed);
        print_events(&run);
        (style == REGISTERS_WITH_IF ? print_with_if : print_with_choices)(&run);
        first += run.count;
    }
    if (zeroed.count && style == REGISTERS_WITH_IF)
        text_format(out,
                    "`ifndef SYNTHESIS\n"
                    "    // Gates spread an x that an if hides, so simulation starts these at 0.\n"
                    "%s`endif\n",
                    text_string(&zeroed));
    array_free(&zeroed);
    text_add(out, text_string(&kept->verbatim));
}
