/* No move changes what a design computes, and no fault in its cells reaches a file. */
#include "tests/mapping/mapping.h"

#include "engine/formats/writers/cells.h"
#include "engine/logic/terms/compare.h"
#include "engine/phases/mapping/anneal/cover.h"
#include "engine/phases/mapping/chain.h"
#include "engine/rules/libraries.h"
#include "tests/support/exploring.h"

#include <unistd.h>

static const char *replaced, *replacement; /* once in the file, by the linker's help */

typedef void printer(text *, const mapped_netlist *, const library_cell **, const design *,
                     const char *);
printer real_print __asm__("__real_cells_print"), faulty_print __asm__("__wrap_cells_print");

void faulty_print(text *out, const mapped_netlist *cells, const library_cell **bound,
                  const design *target, const char *header) {
    real_print(out, cells, bound, target, header);
    if (!replaced)
        return;
    char *whole = text_release(out);
    const char *place = strstr(whole, replaced);
    require(place);
    text_format(out, "%.*s%s%s", (int)(place - whole), whole, replacement,
                place + strlen(replaced));
    free(whole);
}

static void a_wide_design_is_proved_and_a_faulty_file_refused(void **state) {
    (void)state;
    static const char *const faults[][2] = {
        {"NAND2X1", "NOR2X1"}, {"OAI21X1", "AOI21X1"},   {"NAND2X1", "NAND9X1"}, {".A(", ".Q("},
        {".B(", ".A("},        {".Y(r[9])", ".Y(r[8])"}, {"wire n", "wire m"}};
    exploration *run = exploring_finish("umul13", "map=on effort=low");
    failure error;
    const char *path = scratch_path("cells.v");
    for (uint32_t i = 0; i < COUNT_OF(faults); i++) {
        replaced = faults[i][0];
        replacement = faults[i][1];
        if (exploration_write(run, exploration_best(run), path, &error))
            fail_test("%s for %s was written", replacement, replaced);
        assert_int_equal(error.kind, FAILURE_CHECK);
        assert_int_not_equal(access(path, F_OK), 0);
        /* From here on only the file is checked again. */
        replaced = NULL;
        require_success(exploration_verify(run, exploration_best(run), &error), error);
    }
    require_success(exploration_write(run, exploration_best(run), path, &error), error);
    assert_int_equal(exploration_proof(run), PROOF_FORMAL);
    exploration_free(run);
}

static void melt(exploration *run, const earlier_design *basis, uint64_t seed) {
    failure error;
    timing_setup setup;
    require_success(timing_setup_of(&run->memo, &run->settings, &run->model, &setup, &error),
                    error);
    cell_kit *kit = kit_create(setup.library, 0, seed & 4, &error);
    require(kit);
    term_store *terms = &run->target->terms;
    register_plan registers = {.target = run->target};
    chain chains[2] = {0};
    for (uint32_t swaps = 0; swaps < 2; swaps++) {
        chain *own = &chains[swaps];
        *own = (chain){&run->settings,
                       board_create(kit, &setup, &registers),
                       {0.5, 0},
                       {0, 0.1, 150000, UINT32_MAX, swaps ? &own->trees.bits : NULL, NULL, 8},
                       .keeps_best = false};
        own->work->random.state = seed;
        trees_find(&own->trees, terms, basis);
        board_cover(own->work, &(cover_order){terms, &basis->bits, &run->model, !swaps,
                                              swaps ? own->trees.numbers.items : NULL});
    }
    chains_run(chains, 2, true);
    assert_true(chain_has_swapped(&chains[1]));
    for (uint32_t swaps = 0; swaps < 2; swaps++) {
        mapped_netlist *cells = chain_take(&chains[swaps], terms);
        word_list words = {0};
        mapped_words(cells, terms, &words);
        require_success(words_match_specification(run->target,
                                                  swaps ? &cells->lineage.basis : &words, true,
                                                  NULL, &error),
                        error);
        require_success(words_match_specification(run->target, &words, true, NULL, &error), error);
        assert_float_equal(cells->figures.delay_ps, chains[swaps].work->delay,
                           cells->figures.delay_ps / 1000);
        assert_float_equal(cells->figures.area, chains[swaps].work->area, 0.01);
        array_free(&words);
        mapped_release(cells);
        chain_free(&chains[swaps]);
    }
    kit_free(kit);
}

/* When hot, nearly every move that can be drafted is made. */
static void a_melted_design_is_still_right(void **state) {
    (void)state;
    const char *trials = getenv("OPTIMULT_TRIALS");
    text settings = {0};
    text_format(&settings, "map=on liberty=%s",
                made_library("all.lib", (library_recipe){CELLS_ALL, 1, false, 0, 0}));
    for (uint64_t seed = 0; seed < (trials ? strtoul(trials, NULL, 10) : 4); seed++) {
        exploration *run = exploring_start(seed & 2 ? "mac4" : "umul5",
                                           seed & 1 ? "map=on" : text_string(&settings));
        failure error;
        while (exploration_next_action(run) != NEXT_PHASE)
            require_success(exploration_step(run, &error), error);
        melt(run,
             &(earlier_design){exploration_now(run)->next_seed.words,
                               exploration_now(run)->witnesses},
             seed);
        exploration_free(run);
    }
    array_free(&settings);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wide_design_is_proved_and_a_faulty_file_refused),
        cmocka_unit_test(a_melted_design_is_still_right),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
