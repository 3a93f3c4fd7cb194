#include "engine/flow/delivery.h"

#include "engine/base/file.h"
#include "engine/flow/stepper.h"
#include "engine/formats/second_reading.h"
#include "engine/formats/writers/cells.h"
#include "engine/formats/writers/print.h"
#include "engine/logic/terms/compare.h"
#include "engine/proof/readback/readback.h"
#include "engine/proof/unrolling.h"

void delivery_free(delivery *checked) {
    if (!checked)
        return;
    array_free(&checked->words);
    mapped_release(checked->cells);
    netlist_free(&checked->circuit);
    free(checked);
}

/* The moment at which a design first appeared. */
static const moment *birth_of(const exploration *run, const solution *found) {
    for (uint32_t iteration = 0; iteration < run->present; iteration++) {
        const moment *at = run->history.items[iteration];
        if (moment_makes_gates(at) && (words_equal(&at->latest.words, &found->words) ||
                                       words_equal(&at->best.words, &found->words)))
            return at;
    }
    return exploration_now(run);
}

static void add_step(proof_trail *trail, const word_list *words) {
    if (!trail->steps.count || !words_equal(array_last(&trail->steps), words))
        array_push(&trail->steps, words);
}

/* What phase 3 began with, if it is running at that iteration. */
static const solution *design_before_cells(const exploration *run, uint32_t last) {
    while (last && phase_at(run->history.items[last - 1]->phase)->level == ON_CELLS)
        last--;
    return &run->history.items[last]->seed;
}

static void add_rounds(const exploration *run, const solution *found, proof_trail *trail) {
    uint32_t last = birth_of(run, found)->iteration;
    for (uint32_t iteration = 0; iteration <= last; iteration++) {
        const moment *at = run->history.items[iteration];
        if (!at->seed.cells)
            add_step(trail, &at->seed.words);
        if (phase_at(at->phase)->level != ON_PRODUCTS &&
            (iteration == last ||
             (iteration && run->history.items[iteration + 1]->round_iteration == 1)))
            array_append(&trail->witnesses, at->witnesses);
    }
    add_step(trail, &found->words);
}

/* Annealing keeps most signals, so a few of a netlist's forebears make a close enough chain. */
static void add_forebears(const exploration *run, const solution *found, proof_trail *trail) {
    enum { STRIDE = 16 };
    ARRAY(const solution *) line = {0};
    for (const solution *next = found; next && next->cells;) {
        array_push(&line, next);
        mapped_lineage *lineage = &next->cells->lineage;
        next = lineage->parent && lineage->parent < lineage->born
                   ? &run->history.items[lineage->parent]->latest
                   : NULL;
    }
    const mapped_lineage *first = &array_last(&line)->cells->lineage;
    if (first->basis.count) {
        add_step(trail, &first->basis);
        array_append(&trail->witnesses, first->witnesses);
    } else {
        add_rounds(run, design_before_cells(run, first->born), trail);
    }
    for (uint32_t i = line.count; i--;)
        if (i + 1 == line.count || i % STRIDE == 0)
            add_step(trail, &line.items[i]->words);
    array_free(&line);
}

proof_trail exploration_trail(const exploration *run, const solution *found) {
    proof_trail trail = {0};
    (found->cells ? add_forebears : add_rounds)(run, found, &trail);
    /* Cells that began as a fresh run of phase 1 have its witnesses, and none of the parts. */
    if (!found->cells || !trail.witnesses.count)
        array_append(&trail.lemmas, exploration_lemmas(run, exploration_now(run)));
    return trail;
}

static bool has_cells(const term_store *terms, const word_list *bits) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, bits);
    bool found = false;
    EACH(at, cone.order)
        found = found || is_closed(term_symbol(terms, cone.order.items[at]));
    term_cone_free(&cone);
    return found;
}

static bool reaches_gates(term_store *terms, const solution *found, word_list *bits) {
    return words_split(terms, &found->words, bits) && !has_cells(terms, bits);
}

static proof_kind check_netlist(exploration *run, const solution *found, const netlist *circuit,
                                failure *error) {
    proof_trail trail = exploration_trail(run, found);
    xag gates = xag_of(circuit);
    proof_kind proof = proof_check(run->target, &gates, &trail, run->cancel, error);
    xag_free(&gates);
    array_free(&trail.steps, &trail.witnesses, &trail.lemmas);
    return proof;
}

static proof_kind check_terms(exploration *run, const solution *found, failure *error) {
    bool exhaustive = run->target->input_count <= EXHAUSTIVE_PROOF_INPUTS;
    if (!words_match_specification(run->target, &found->words, exhaustive, run->cancel, error))
        return PROOF_NONE;
    return exhaustive ? PROOF_EXHAUSTIVE : PROOF_SAMPLED;
}

static bool is_delivered(const exploration *run, const solution *found) {
    return run->delivered && run->delivered->cells == found->cells &&
           words_equal(&run->delivered->words, &found->words);
}

/* With a library, the text is of its cells. */
static bool reads_back(const exploration *run, const netlist *circuit, netlist_format format,
                       const text *contents, const cell_library *library, failure *error) {
    xag checked = xag_of(circuit), copy = {0};
    bool is_right = readback_parse(format, contents, run->target, library, &copy, error) &&
                    readback_check(run->target, &checked, &copy, run->cancel, error) &&
                    (format != FORMAT_VERILOG || library ||
                     second_reading_check_verilog(&run->source, run->target, text_string(contents),
                                                  copy.gates.count, run->cancel, error));
    xag_free(&checked);
    xag_free(&copy);
    return is_right;
}

static bool flip_flops_read_back(const exploration *run, const design *shape,
                                 const netlist *circuit, const mapped_netlist *cells,
                                 const cell_library *library, const text *contents,
                                 failure *error) {
    claim_list claims = {0};
    EACH(i, cells->flip_flops)
        array_push(&claims, (flip_flop_claim){cells->flip_flops.items[i].stored,
                                              cells->flip_flops.items[i].stores_inverse});
    xag checked = xag_of(circuit);
    bool is_right =
        readback_flip_flops(contents, shape, library, claims, &checked, run->cancel, error);
    xag_free(&checked);
    array_free(&claims);
    return is_right;
}

/* Appends the cells as Verilog, and proves that it reads back, with the library's functions, as a
 * circuit over the same ports. */
static bool print_cells(const exploration *run, const design *shape, const netlist *circuit,
                        const mapped_netlist *cells, const char *header, text *contents,
                        failure *error) {
    timing_report timed;
    bool is_right = exploration_time(run, cells, &timed, error);
    if (is_right) {
        cells_print(contents, cells, timed.bound, shape, header);
        is_right =
            cells->flip_flops.count || shape != run->target
                ? flip_flops_read_back(run, shape, circuit, cells, timed.setup.library, contents,
                                       error)
                : reads_back(run, circuit, FORMAT_VERILOG, contents, timed.setup.library, error);
    }
    timing_report_free(&timed);
    return is_right;
}

/* The checked circuit is the uncut one, that is the cut one in other cycles, and that is the file.
 */
static bool print_staged_cells(const exploration *run, const xag *plain, const pipeline *staged,
                               const mapped_netlist *cells, const char *header, text *contents,
                               failure *error) {
    xag uncut = xag_of(&staged->uncut), cut = xag_of(&staged->circuit);
    bool is_right =
        readback_same(plain, &uncut, run->cancel, error) &&
        unrolled_agree((clocked_circuit){run->target, &uncut},
                       (clocked_circuit){staged->shape, &cut}, (uint32_t)run->settings.latency,
                       error) &&
        print_cells(run, staged->shape, &staged->circuit, cells, header, contents, error);
    xag_free(&uncut);
    xag_free(&cut);
    return is_right;
}

static bool print_staged_gates(const exploration *run, const xag *plain, const pipeline *staged,
                               const char *header, text *contents, failure *error) {
    xag copy = {0};
    netlist_print(contents, &staged->circuit, staged->shape, FORMAT_VERILOG, header);
    bool is_right = readback_parse(FORMAT_VERILOG, contents, staged->shape, NULL, &copy, error) &&
                    unrolled_agree((clocked_circuit){run->target, plain},
                                   (clocked_circuit){staged->shape, &copy},
                                   (uint32_t)run->settings.latency, error);
    xag_free(&copy);
    return is_right;
}

/* Appends the pipelined circuit, and proves what that reads back as against the plain one. */
static bool print_pipeline(const exploration *run, const delivery *checked, const solution *found,
                           const char *header, text *contents, failure *error) {
    const pipeline *staged = exploration_pipeline(run, found);
    const mapped_netlist *cells = exploration_cells(run, found);
    xag plain = xag_of(&checked->circuit);
    bool is_right = cells != found->cells
                        ? print_staged_cells(run, &plain, staged, cells, header, contents, error)
                        : print_staged_gates(run, &plain, staged, header, contents, error);
    xag_free(&plain);
    return is_right;
}

static const delivery *check_design(exploration *run, const solution *found, failure *error) {
    if (is_delivered(run, found))
        return run->delivered;
    delivery *checked = allocate(1, sizeof *checked);
    array_append(&checked->words, found->words);
    word_list bits = {0};
    checked->has_circuit = reaches_gates(&run->target->terms, found, &bits);
    if (checked->has_circuit)
        checked->circuit = netlist_build(run->target, &bits, &run->model);
    array_free(&bits);
    checked->proof = checked->has_circuit ? check_netlist(run, found, &checked->circuit, error)
                                          : check_terms(run, found, error);
    checked->cells = mapped_share(found->cells);
    text cells = {0};
    bool is_right = checked->proof != PROOF_NONE &&
                    (!found->cells || print_cells(run, run->target, &checked->circuit, found->cells,
                                                  NULL, &cells, error));
    array_free(&cells);
    if (!is_right) {
        delivery_free(checked);
        return NULL;
    }
    delivery_free(run->delivered);
    run->delivered = checked;
    return checked;
}

const delivery *exploration_verify(exploration *run, const solution *found, failure *error) {
    const delivery *checked = check_design(run, found, error);
    if (!checked || !checked->has_circuit)
        return checked;
    if (run->settings.require_proof && checked->proof == PROOF_SAMPLED) {
        failure_set(error, FAILURE_CHECK,
                    "the circuit is right on samples but not proved, and require-proof is on; try "
                    "ruleset=wallace, or set require-proof off");
        return NULL;
    }
    if (!pipelining_complete(run, found, error))
        return NULL;
    text unused = {0};
    bool is_right = !exploration_pipeline(run, found) ||
                    print_pipeline(run, checked, found, NULL, &unused, error);
    array_free(&unused);
    return is_right && second_reading_check_netlist(&run->source, run->target, &checked->circuit,
                                                    run->cancel, error)
               ? checked
               : NULL;
}

const delivery *exploration_delivered(const exploration *run) {
    return run->delivered;
}

proof_kind exploration_proof(const exploration *run) {
    return is_delivered(run, exploration_best(run)) ? run->delivered->proof : PROOF_NONE;
}

static bool refuse_unfinished(const exploration *run, failure *error) {
    text reason = {0};
    if (exploration_next_action(run) == NEXT_STUCK)
        exploration_describe_stuck(&reason, run);
    else if (run->settings.plain)
        text_add(&reason, "cannot reach gates: plain mode extracts nothing; leave out --plain");
    else
        text_add(&reason, "the best design has not come down to gates yet; 'run' finishes it");
    failure_set(error, FAILURE_INPUT, "%s. Nothing was written", text_string(&reason));
    array_free(&reason);
    return false;
}

bool exploration_has_gates(const exploration *run, const solution *found) {
    word_list bits = {0};
    bool finished = reaches_gates(&run->target->terms, found, &bits);
    array_free(&bits);
    return finished;
}

static void describe_cells(text *header, const exploration *run, const mapped_netlist *cells) {
    timing_report timed;
    failure ignored;
    if (exploration_time(run, cells, &timed, &ignored))
        text_format(
            header,
            "\nlibrary: %s\ncells: %u\narea: %.2f\ndelay: %.1f ps, with %s driving each input, %g fF on each output and %g fF of wire for each pin",
            timed.setup.library->name, cells->figures.cells, cells->figures.area,
            cells->figures.delay_ps, timed.setup.driver->name, timed.setup.output_load,
            timed.setup.wire_load);
    timing_report_free(&timed);
}

static char *header_of(const exploration *run, const delivery *checked, const pipeline *staged,
                       const mapped_netlist *cells) {
    text header = {0};
    text_format(&header, "%s, designed by optimult\ndepth: %u\ngates: %u\nproof: %s\noptions: ",
                run->target->name, staged ? staged->depth : netlist_depth(&checked->circuit),
                checked->circuit.drivers.count, proof_name(checked->proof));
    options *used =
        duplicate(&run->configurations.items[exploration_now(run)->configuration_index]->settings,
                  1, sizeof *used);
    used->latency = run->settings.latency;
    used->retime = run->settings.retime;
    options_describe(&header, used);
    free(used);
    const storage *kept = staged ? &staged->shape->kept : &run->target->kept;
    if (kept->bits.count)
        text_format(&header, "\nregisters: %u", kept->bits.count);
    if (cells && cells->flip_flops.count < kept->bits.count)
        text_format(&header, ", of which %u are not library cells and are not timed",
                    kept->bits.count - cells->flip_flops.count);
    if (cells)
        describe_cells(&header, run, cells);
    if (run->source.flags.count)
        text_format(&header, "\nsource flags: %s", text_string(&run->source.flags));
    if (run->source.is_verilog) {
        text_add(&header, "\nsource check: ");
        second_reading_describe(&header, &run->source.second);
    }
    return text_release(&header);
}

bool exploration_write(exploration *run, const solution *found, const char *path, failure *error) {
    if (!exploration_has_gates(run, found))
        return refuse_unfinished(run, error);
    netlist_format format = netlist_format_of(path);
    if (format != FORMAT_VERILOG &&
        (run->settings.latency || !storage_is_empty(&run->target->kept)))
        return fail(error, FAILURE_INPUT,
                    "%s: a design with registers is written only as Verilog; end the name in .v",
                    path);
    const delivery *checked = exploration_verify(run, found, error);
    if (!checked)
        return false;
    bool in_cells = checked->cells && run->settings.map && format == FORMAT_VERILOG;
    if (run->settings.map && !checked->cells && exploration_next_action(run) == NEXT_STUCK)
        return refuse_unfinished(run, error);
    const pipeline *staged = exploration_pipeline(run, found);
    assert(staged || !run->settings.latency);
    char *header = header_of(run, checked, staged, in_cells ? exploration_cells(run, found) : NULL);
    text contents = {0};
    if (!in_cells && !staged)
        netlist_print(&contents, &checked->circuit, run->target, format, header);
    bool is_right = staged     ? print_pipeline(run, checked, found, header, &contents, error)
                    : in_cells ? print_cells(run, run->target, &checked->circuit, checked->cells,
                                             header, &contents, error)
                               : reads_back(run, &checked->circuit, format, &contents, NULL, error);
    if (!is_right && error->kind == FAILURE_CHECK)
        failure_set(error, FAILURE_CHECK, "%s: %s. Nothing was written", path, error->message);
    bool written = is_right && file_write(path, contents.items, contents.count, error);
    free(header);
    array_free(&contents);
    return written;
}
