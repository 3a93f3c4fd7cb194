/* Keeps fuzzed commands in an empty scratch folder. The linker sends the engine's calls for files
 * and programs through here (see fuzz.mk): a path with a slash is refused, and no program starts.
 */
#pragma once

void sandbox_enter(void);
/* Returns to the former working directory, and deletes the folder. */
void sandbox_leave(void);
