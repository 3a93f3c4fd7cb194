/* Narrows the story of a whole word to the rewrites that one of its bits comes from. */
#pragma once

#include "engine/services/debugger/explain.h"

/* Sets `is_aside` on the links that do nothing to the terms under `focus`, which is in the story's
 * store. Rounds on single bits are left whole, unless `on_bits_too`. */
void story_focus(explanation *story, const exploration *run, term_id focus, bool on_bits_too);
