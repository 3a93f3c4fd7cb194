#include "engine/rules/phase.h"

void extraction_free(extraction *chosen) {
    array_free(&chosen->picks, &chosen->focus, &chosen->bit_delays);
    if (chosen->details)
        chosen->maker->free_details(chosen->details);
    *chosen = (extraction){0};
}
