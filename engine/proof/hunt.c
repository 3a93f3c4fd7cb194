#include "engine/proof/hunt.h"

#include "engine/proof/miter.h"
#include "engine/proof/samples.h"
#include "engine/proof/trial.h"

enum { CONFLICT_LIMIT = 1000 };

/* Small cones are cheap to solve, and a trigger on the inputs is one. */
static const struct { uint32_t gates, attempts; } passes[] = {{2048, 1024}, {UINT32_MAX, 8}};

bool hunt_rare_wires(const design *target, const xag *circuit, cancel_flag cancel, failure *error) {
    assert(circuit->input_count == target->input_count);
    signature *signatures = xag_signatures(circuit);
    bool *inputs = allocate(circuit->input_count, sizeof *inputs);
    bool *is_tried = allocate(xag_wire_count(circuit), sizeof *is_tried);
    window view = {.circuit = circuit};
    bool agrees = true;
    for (uint32_t pass = 0; pass < COUNT_OF(passes); pass++) {
        uint32_t attempts = passes[pass].attempts;
        for (uint32_t wire = xag_wire_count(circuit); agrees && attempts && --wire > 0;) {
            if (is_tried[wire] || (signatures[wire] ^ signatures[0]) > 1)
                continue;
            window_start(&view, SPAN(literal_of(wire), (literal)(signatures[wire] & 1)));
            if (!window_descend(&view, NULL, passes[pass].gates))
                continue;
            is_tried[wire] = true;
            attempts--;
            if (miter_settle(&view, (effort){.conflicts = CONFLICT_LIMIT}, inputs, cancel) ==
                VERDICT_DIFFERENT)
                agrees = trial_one_input(target, circuit, inputs, error);
        }
    }
    window_free(&view);
    free(is_tried);
    free(inputs);
    free(signatures);
    return agrees;
}
