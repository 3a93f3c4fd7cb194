/* A first estimate for a word whose products are not arrays yet. */
#ifndef ENGINE_ARRAYS_GUESS_H
#define ENGINE_ARRAYS_GUESS_H

#include "engine/arrays/choice.h"

/* Appends when each bit would settle if the word were the AND array of its widest product. Appends
 * nothing if it has none. */
void guess_product_delays(chooser *judge, class_id owner, delay_list *delays);

#endif
