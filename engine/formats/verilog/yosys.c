#include "engine/formats/verilog/yosys.h"

#include "engine/base/file.h"
#include "engine/base/process.h"

enum { YOSYS_SECONDS = 30, YOSYS_MEBIBYTES = 2048, JSON_MEBIBYTES = 96, QUOTED_BYTES = 400 };

#define ARITHMETIC "t:$add t:$sub t:$neg t:$mul %u %u %u"

static const char listing_script[] = "delete p:*; write_json";

/* The top module is named by an instance in top.v, which keeps its name out of the script. */
static const char selection_script[] =
    "read_verilog top.v; hierarchy -top optimult$top; delete optimult$top; hierarchy -auto-top";

static const char elaboration_script[] =
    /* Without always_comb, a latch is a cell with a line and not an error without one. */
    "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy -unset always_comb; "
    "proc -norom -noopt; chformal -remove; flatten; tribuf; "
    /* Joined wires and double inversions would hide second drivers and loops. */
    "simplemap t:$not t:$logic_not; insbuf; check; "
    "scc -set_attr optimult_loop 1 t:$_NOT_ t:$_BUF_ w:* %u %u; "
    "chtype -set " LOOP_CELL " a:optimult_loop; "
    /* The passes of `synth` that leave the arithmetic as it was written. */
    "opt_clean; opt_expr -undriven; opt -noff; opt_dff t:$dlatch; techmap -map power.v t:$pow; "
    "wreduce " ARITHMETIC " %n; opt -noff -mux_undef -mux_bool; "
    /* A multiplexer that reads a sum stays whole, as it may become part of that sum. */
    "techmap " ARITHMETIC " " ARITHMETIC
    " %co2:+[A,B,Y] t:$mux %i %u %n; opt -fast -noff -mux_undef -mux_bool; write_json";

/* Yosys has no circuit for a power; a constant one is a few products. */
static const char power_map[] =
    "(* techmap_celltype = \"$pow\" *) module power(A, B, Y);\n"
    "  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;\n"
    "  parameter [B_WIDTH-1:0] _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;\n"
    "  localparam [B_WIDTH-1:0] N = _TECHMAP_CONSTVAL_B_;\n"
    "  input [A_WIDTH-1:0] A;\n"
    "  input [B_WIDTH-1:0] B;\n"
    "  output reg [Y_WIDTH-1:0] Y;\n"
    "  wire _TECHMAP_FAIL_ = !(&_TECHMAP_CONSTMSK_B_) || (B_SIGNED && N[B_WIDTH-1]);\n"
    "  wire [1023:0] _TECHMAP_DO_ = \"proc; opt_expr; clean\";\n"
    "  wire [Y_WIDTH-1:0] base = {{Y_WIDTH{A_SIGNED ? A[A_WIDTH-1] : 1'b0}}, A};\n"
    "  integer i;\n"
    "  always @* begin\n"
    "    Y = 1;\n"
    "    for (i = B_WIDTH - 1; i >= 0; i = i - 1)\n"
    "      if (N >> i == 1) Y = base;\n"
    "      else if (N >> i) Y = N[i] ? Y * Y * base : Y * Y;\n"
    "  end\n"
    "endmodule\n";

static const char *line_start(const char *log, const char *at) {
    while (at > log && at[-1] != '\n')
        at--;
    return at;
}

static bool report_error(const staging *stage, const char *log, const char *mark, failure *error) {
    static const char no_include[] = "Can't open include file `";
    const char *line = line_start(log, mark), *what = mark + strlen("ERROR: ");
    if (!strncmp(what, no_include, strlen(no_include))) {
        const char *name = what + strlen(no_include);
        return staging_refuse_include(stage, name, strcspn(name, "'\n"), error);
    }
    size_t length = LESSER(strcspn(what, "\n"), QUOTED_BYTES);
    text message = {0};
    staging_translate(&message, stage, what, length - (length && strchr(".!", what[length - 1])));
    /* The place comes before the message, or within it. */
    staging_refuse(stage, strstr(line, STAGED_PREFIX), error,
                   "%s; correct or rephrase this so that Yosys can read it", text_string(&message));
    array_free(&message);
    return false;
}

static bool report_failure(const staging *stage, const process_result *result, failure *error) {
    const char *log = text_string(&result->errors), *mark = strstr(log, "ERROR: ");
    bool out_of_time = result->status == 128 + SIGXCPU;
    if (out_of_time || strstr(log, "bad_alloc"))
        return staging_refuse(stage, NULL, error,
                              "Yosys needs more than %d %s to read it, the limit; look for an "
                              "endless loop or include, or read a smaller module",
                              out_of_time ? YOSYS_SECONDS : YOSYS_MEBIBYTES,
                              out_of_time ? "seconds" : "MiB");
    if (mark)
        return report_error(stage, log, mark, error);
    if (result->status == 128 + SIGSEGV)
        return staging_refuse(stage, NULL, error,
                              "Yosys crashed on it; look for a module or function that uses itself "
                              "without end, or for very deep nesting");
    return staging_refuse(
        stage, NULL, error, "yosys failed with status %d%s%.*s; check that `yosys -V` works",
        result->status, *log ? ": " : "", (int)LESSER(strcspn(log, "\n"), QUOTED_BYTES), log);
}

/* Yosys makes a wire of any unknown name. One that nothing drives is a slip of the pen. */
static bool check_names(const staging *stage, const char *log, failure *error) {
    static const char opening[] = "Identifier `\\";
    text undriven = {0};
    bool declared = true;
    for (const char *name = log; declared && (name = strstr(name, opening));) {
        name += strlen(opening);
        int length = (int)strcspn(name, "'\n");
        undriven.count = 0;
        text_format(&undriven, "\\%.*s is used but has no driver", length, name);
        if (strstr(log, text_string(&undriven)))
            declared = staging_refuse(stage, line_start(log, name), error,
                                      "'%.*s' is neither declared nor driven; check its spelling",
                                      length, name);
    }
    array_free(&undriven);
    return declared;
}

/* Yosys only warns of a signal with two drivers, and goes on with one of them. */
static bool check_drivers(const staging *stage, const char *log, failure *error) {
    const char *warning = strstr(log, "multiple conflicting drivers for ");
    if (!warning)
        return true;
    /* The user's names have a backslash in front; Yosys's own have a dollar sign. */
    const char *name = warning + strcspn(warning, "\\$\n");
    int length = *name == '\\' ? (int)strcspn(++name, " :\n") : 0;
    return staging_refuse(stage, strstr(warning, STAGED_PREFIX), error,
                          "%s%.*s has more than one driver; assign each bit in one place",
                          length ? "" : "a signal", length, name);
}

/* Yosys 0.23 writes each byte beyond ASCII as \uFFFFFFxx, which is not the byte in JSON. */
static void restore_bytes(text *json) {
    static const char escape[] = "\\uFFFFFF";
    char *to = json->items;
    for (const char *from = to, *end = from + json->count; from < end;) {
        if (*from == '\\' && end - from >= 10 && !strncmp(from, escape, strlen(escape))) {
            *to++ = (char)strtoul((char[]){from[8], from[9], '\0'}, NULL, 16);
            from += 10;
            continue;
        }
        if (*from == '\\' && from + 1 < end)
            *to++ = *from++;
        *to++ = *from++;
    }
    json->count = (uint32_t)(to - json->items);
}

static json_t *parse_modules(const staging *stage, text *output, failure *error) {
    if (output->count > JSON_MEBIBYTES << 20) {
        staging_refuse(stage, NULL, error,
                       "its netlist is over the limit of %d MiB (about 100,000 gates); read a "
                       "smaller module",
                       JSON_MEBIBYTES);
        return NULL;
    }
    text_add(output, "");
    restore_bytes(output);
    /* $display in an initial block prints before the netlist. */
    const char *start = strstr(text_string(output), "{\n  \"creator\"");
    json_error_t problem;
    json_t *whole = json_loads(start ? start : text_string(output), 0, &problem);
    json_t *modules = json_incref(json_object_get(whole, "modules"));
    if (!modules)
        staging_refuse(stage, NULL, error,
                       "cannot read the netlist that yosys gave (%s); check that `yosys -V` works",
                       whole           ? "it has no modules"
                       : *problem.text ? problem.text
                                       : "out of memory");
    json_decref(whole);
    return modules;
}

/* Runs `commands` on the module `top`, or on all if that is NULL. Free `result` either way. */
static bool run_script(const yosys_job *job, const char *top, const char *commands, bool limited,
                       process_result *result, failure *error) {
    text script = {0}, wrapper = {0};
    text_format(&script, "read_verilog %s -I" STAGED_INCLUDE_FOLDER " " STAGED_MAIN_FILE "; %s; %s",
                job->plain_verilog ? "" : "-sv", top ? selection_script : "hierarchy", commands);
    if (top)
        text_format(&wrapper, "module optimult$top; \\%s chosen(); endmodule\n", top);
    process_request request = {
        .arguments = (const char *[]){"yosys", "-q", "-p", text_string(&script), NULL},
        .package = "yosys",
        .folder = job->stage->folder,
        .cancel = job->cancel,
        .cpu_seconds = limited ? YOSYS_SECONDS : 0,
        .memory_bytes = limited ? (size_t)YOSYS_MEBIBYTES << 20 : 0};
    *result = (process_result){0};
    bool ran = staging_add(job->stage, "top.v", text_string(&wrapper), error) &&
               process_run(&request, result, error) &&
               (!result->status || report_failure(job->stage, result, error));
    array_free(&wrapper);
    array_free(&script);
    return ran;
}

json_t *yosys_list_modules(yosys_job *job, failure *error) {
    process_result result;
    bool ran = run_script(job, NULL, listing_script, true, &result, error);
    if (!ran && strstr(text_string(&result.errors), "syntax error") &&
        file_has_extension(staging_path(job->stage), ".v")) {
        failure second;
        process_result_free(&result);
        job->plain_verilog = true;
        ran = run_script(job, NULL, listing_script, true, &result, &second);
    }
    json_t *modules = ran ? parse_modules(job->stage, &result.output, error) : NULL;
    process_result_free(&result);
    return modules;
}

json_t *yosys_elaborate(const yosys_job *job, const char *top, failure *error) {
    process_result result = {0};
    bool ran = staging_add(job->stage, "power.v", power_map, error) &&
               run_script(job, top, elaboration_script, true, &result, error) &&
               check_names(job->stage, text_string(&result.errors), error) &&
               check_drivers(job->stage, text_string(&result.errors), error);
    json_t *modules = ran ? parse_modules(job->stage, &result.output, error) : NULL;
    process_result_free(&result);
    return modules;
}

bool yosys_run(const yosys_job *job, const char *top, const char *commands, failure *error) {
    process_result result;
    bool ran = run_script(job, top, commands, false, &result, error);
    process_result_free(&result);
    return ran;
}
