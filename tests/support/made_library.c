#include "tests/support/made_library.h"

#include "tests/support/program.h"

typedef struct {
    text out;
    library_recipe recipe;
    double femtofarads;
} library_writer;

/* The load is the first axis, and no table is a plane. */
static void add_table(library_writer *writer, const char *name, double base, double drive) {
    static const double loads[] = {0.5, 4, 16, 64}, slews[] = {5, 40, 300};
    text_format(&writer->out, "    %s (grid) { values (", name);
    for (uint32_t row = 0; row < COUNT_OF(loads); row++)
        for (uint32_t column = 0; column < COUNT_OF(slews); column++) {
            double time =
                base + drive * loads[row] +
                slews[column] * (0.1 + 0.2 * loads[row] / (loads[row] + slews[column] / 8));
            text_format(&writer->out, "%s%g%s",
                        column ? ", "
                        : row  ? ", \""
                               : "\"",
                        time / writer->recipe.picoseconds,
                        column + 1 < COUNT_OF(slews) ? "" : "\"");
        }
    text_add(&writer->out, "); }\n");
}

static void add_arc(library_writer *writer, const char *pin, const char *sense, const char *when,
                    double base, double drive) {
    text_format(&writer->out, "   timing () { related_pin : \"%s\"; timing_sense : %s_unate;\n",
                pin, sense);
    if (when)
        text_format(&writer->out, "    when : \"%s\";\n", when);
    add_table(writer, "cell_rise", base, 1.4 * drive);
    add_table(writer, "cell_fall", 0.8 * base, drive);
    add_table(writer, "rise_transition", base / 2, 2.6 * drive);
    add_table(writer, "fall_transition", base / 2, 1.7 * drive);
    text_add(&writer->out, "   }\n");
}

static void open_cell(library_writer *writer, const char *name, int area, const char *pins,
                      double load) {
    text_format(&writer->out, " cell (%s) { area : %d;\n", name, area);
    for (load /= writer->femtofarads; *pins; pins++)
        text_format(
            &writer->out,
            "  pin (%c) { direction : input; capacitance : %g; rise_capacitance : %g; fall_capacitance : %g; }\n",
            *pins, load, load, 0.8 * load);
}

static void open_output(library_writer *writer, const char *name, const char *function) {
    text_format(&writer->out, "  pin (%s) { direction : output; function : \"%s\";\n", name,
                function);
    if (writer->recipe.most_load)
        text_format(&writer->out, "   max_capacitance : %g;\n",
                    writer->recipe.most_load / writer->femtofarads);
    if (writer->recipe.most_slew)
        text_format(&writer->out, "   max_transition : %g;\n",
                    writer->recipe.most_slew / writer->recipe.picoseconds);
}

static void add_unate(library_writer *writer, const char *name, const char *pins,
                      const char *function, int area, double size) {
    open_cell(writer, name, area, pins, size);
    open_output(writer, "Y", function);
    for (uint32_t pin = 0; pins[pin]; pin++)
        add_arc(writer, (char[]){pins[pin], 0}, strpbrk(function, "!'") ? "negative" : "positive",
                NULL, 2.0 * area + 2 * pin, 3 / size);
    text_add(&writer->out, "  }\n }\n");
}

static void add_complex_cells(library_writer *writer) {
    add_unate(writer, "nor", "AB", "!A !B", 3, 1.2);
    add_unate(writer, "aoi", "CAB", "!(C + A * B)", 4, 1.2);
    open_cell(writer, "parity", 7, "AB", 2);
    open_output(writer, "Y", "A ^ B");
    add_arc(writer, "A", "positive", "!B", 22, 3);
    add_arc(writer, "A", "negative", "B", 12, 4);
    add_arc(writer, "B", "positive", "!A", 19, 3);
    add_arc(writer, "B", "negative", "A", 14, 4);
    text_add(&writer->out, "  }\n }\n");
    open_cell(writer, "adder", 11, "ABC", 2.5);
    open_output(writer, "SN", "!(A ^ B ^ C)");
    for (const char *pin = "ABC"; *pin; pin++)
        add_arc(writer, (char[]){*pin, 0}, "non", NULL, 25, 4);
    add_arc(writer, "CN", "negative", NULL, 20, 4);
    text_add(&writer->out, "  }\n");
    open_output(writer, "CN", "!(A&B | A&C | B&C)");
    add_arc(writer, "A", "negative", "B & !C", 15, 4);
    add_arc(writer, "A", "negative", "!B & C", 24, 3.5);
    add_arc(writer, "B", "negative", NULL, 18, 4);
    add_arc(writer, "C", "negative", NULL, 14, 4);
    text_add(&writer->out, "  }\n }\n");
    open_cell(writer, "tie", 2, "", 0);
    open_output(writer, "HI", "1");
    text_add(&writer->out, "  }\n");
    open_output(writer, "LO", "0");
    text_add(&writer->out, "  }\n }\n");
}

static void add_checked_pin(library_writer *writer, const char *name, const char *check,
                            bool checks_fall) {
    double time = writer->recipe.picoseconds;
    text_format(
        &writer->out,
        "  pin (%s) { direction : input; capacitance : %g;\n   timing () { related_pin : \"C\"; timing_type : %s_rising;\n",
        name, 1.5 / writer->femtofarads, check);
    for (int falls = 0; falls <= checks_fall; falls++)
        text_format(&writer->out,
                    "    %s_constraint (check) { values (\"%g, %g\", \"%g, %g\", \"%g, %g\"); }\n",
                    falls ? "fall" : "rise", (falls ? 30 : -4) / time, -9 / time, 45 / time,
                    20 / time, 70 / time, 60 / time);
    text_add(&writer->out, "   }\n  }\n");
}

static void add_flip_flop(library_writer *writer, const char *name, int area,
                          const char *behaviour) {
    open_cell(writer, name, area, "C", 1);
    text_format(&writer->out, "  ff (\"IQN\", \"IQNN\") { clocked_on : \"C\"; %s }\n", behaviour);
    add_checked_pin(writer, "D", "setup", true);
    if (strstr(behaviour, "RN"))
        add_checked_pin(writer, "RN", "recovery", false);
    if (strstr(behaviour, "SE"))
        add_checked_pin(writer, "SE", "setup", true);
    open_output(writer, "QN", "IQN");
    text_add(&writer->out, "   timing () { related_pin : \"C\"; timing_type : rising_edge;\n");
    add_table(writer, "cell_rise", 50, 4);
    add_table(writer, "cell_fall", 60, 3);
    add_table(writer, "rise_transition", 12, 7);
    add_table(writer, "fall_transition", 10, 5);
    text_add(&writer->out, "   }\n  }\n }\n");
}

static void add_flip_flops(library_writer *writer) {
    double time = writer->recipe.picoseconds;
    text_format(
        &writer->out,
        " lu_table_template (check) { variable_1 : constrained_pin_transition; variable_2 : related_pin_transition;\n"
        "  index_1 (\"%g, %g, %g\"); index_2 (\"%g, %g\"); }\n",
        5 / time, 60 / time, 300 / time, 5 / time, 100 / time);
    add_flip_flop(writer, "scanned", 10, "next_state : \"!D & !SE\";");
    add_flip_flop(writer, "plain", 14, "next_state : \"!D\";");
    add_flip_flop(writer, "cleared", 19, "next_state : \"!D\"; preset : \"!RN\";");
}

const char *made_library(const char *name, library_recipe recipe) {
    library_writer writer = {.recipe = recipe, .femtofarads = recipe.in_picofarads ? 1000 : 1};
    double time = recipe.picoseconds, load = writer.femtofarads;
    text_format(
        &writer.out,
        "library (made) { delay_model : table_lookup; time_unit : \"%s\"; capacitive_load_unit (1, %s);\n"
        " lu_table_template (grid) { variable_1 : total_output_net_capacitance; variable_2 : input_net_transition;\n"
        "  index_1 (\"%g, %g, %g, %g\"); index_2 (\"%g, %g, %g\"); }\n",
        time == 1     ? "1ps"
        : time == 100 ? "100ps"
                      : "1ns",
        recipe.in_picofarads ? "pf" : "ff", 0.5 / load, 4 / load, 16 / load, 64 / load, 5 / time,
        40 / time, 300 / time);
    for (const char *edge = "rise\0fall\0"; *edge; edge += sizeof "rise")
        text_format(
            &writer.out,
            " input_threshold_pct_%s : 50; output_threshold_pct_%s : 50; slew_lower_threshold_pct_%s : 20; slew_upper_threshold_pct_%s : 80;\n",
            edge, edge, edge, edge);
    if (recipe.cells & CELLS_SIMPLE) {
        add_unate(&writer, "inv1", "A", "!A", 2, 1);
        add_unate(&writer, "inv2", "A", "A'", 3, 2);
        add_unate(&writer, "repeater", "A", "A", 4, 1.5);
        add_unate(&writer, "nand", "AB", "(A B)'", 3, 1);
    }
    if (recipe.cells & CELLS_COMPLEX)
        add_complex_cells(&writer);
    if (recipe.cells & CELLS_FLIP_FLOPS)
        add_flip_flops(&writer);
    text_add(&writer.out, "}\n");
    const char *path = scratch_file(name, text_string(&writer.out));
    array_free(&writer.out);
    return path;
}
