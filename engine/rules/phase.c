#include "engine/rules/phase.h"

void extraction_free(extraction *chosen) {
    array_free(&chosen->picks, &chosen->focus, &chosen->bit_delays);
    mapped_release(chosen->cells);
    if (chosen->details)
        chosen->maker->free_details(chosen->details);
    if (chosen->beside)
        extraction_free(chosen->beside);
    free(chosen->beside);
    *chosen = (extraction){0};
}

void earlier_design_free(earlier_design *gone) {
    array_free(&gone->bits, &gone->witnesses);
}
