/* liboptimult: designs fast multiplier and squarer circuits by e-graph rewriting, step by step.
 * Link with `pkg-config --cflags --libs optimult`.
 *
 * The library never prints or exits. A call that fails returns a status other than OPTIMULT_OK,
 * leaves the exploration as it was, and has its reason in `optimult_error`. Handles share nothing,
 * so each thread may have its own. */
#ifndef OPTIMULT_H
#define OPTIMULT_H

#define OPTIMULT_VERSION "1.0.0"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct optimult optimult;

/* The values are the program's exit statuses. */
typedef enum {
    OPTIMULT_OK = 0,
    OPTIMULT_CHECK_FAILED = 1, /* a wrong circuit, or an unsound rule */
    OPTIMULT_BAD_INPUT = 2,    /* or a missing resource, such as memory */
    OPTIMULT_INTERRUPTED = 130
} optimult_status;

/* Where an exploration stands. The strings last until the next `optimult_load`. */
typedef struct {
    const char *design; /* NULL, and the rest 0, with no design or no memory */
    unsigned phase, round, iteration;
    unsigned nodes, classes;
    unsigned depth, gates; /* of the best design; estimates while arithmetic is left in it */
    int over;              /* a step would do nothing */
    const char *proof;     /* "none", "sampled", "formal" or "exhaustive" */
} optimult_figures;

/* Returns NULL if there is no memory. */
optimult *optimult_create(void);
void optimult_free(optimult *engine);

/* Why the last call that failed did so, as "file:line: what, and what to do". */
const char *optimult_error(const optimult *engine);

/* Sets an option, before or after loading, as the program's `set` does. */
optimult_status optimult_set(optimult *engine, const char *name, const char *value);

/* Starts on a name such as "umul8", a Verilog file or a term file, or resumes a saved exploration.
 * `top` names the Verilog module, or is NULL. Rules that were added before are dropped. */
optimult_status optimult_load(optimult *engine, const char *source, const char *top);

/* The same, for Verilog files with --top, -I, -D, -G and -F as the program takes them. */
optimult_status optimult_load_project(optimult *engine, const char *const *words, unsigned count);

/* A line for each warning about the Verilog that was loaded last; empty if there is none. */
const char *optimult_warnings(const optimult *engine);
/* The simulator that agrees with how that Verilog was read: "icarus", "verilator" or "none". */
const char *optimult_source_check(const optimult *engine);

/* Adds rules, given as the text of a rule file, to the loaded design's. */
optimult_status optimult_add_rules(optimult *engine, const char *rules);

/* Runs one iteration, unless the run is over. */
optimult_status optimult_step(optimult *engine);
/* Travels to an iteration that has been run. */
optimult_status optimult_goto(optimult *engine, unsigned iteration);

/* Stops the call in progress, or else the next one. Safe in a signal handler. */
void optimult_interrupt(optimult *engine);

optimult_figures optimult_get_figures(const optimult *engine);

/* Checks the best design against the specification, then writes it whole: as BLIF (.blif), AIGER
 * (.aig, .aag) or else Verilog, which with the option `map` is of the library's cells. */
optimult_status optimult_write(optimult *engine, const char *path);
/* Saves the exploration for `optimult_load`, or for the program. */
optimult_status optimult_save(optimult *engine, const char *path);

#ifdef __cplusplus
}
#endif

#endif
