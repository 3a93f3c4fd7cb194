/* A first estimate for a word whose products are not arrays yet. */
#pragma once

#include "engine/phases/arrays/choice.h"

/* Appends when each bit would settle if the word were the AND array of its widest product. Appends
 * nothing if it has none. */
void guess_product_delays(chooser *judge, class_id owner, delay_list *delays);
