/* Saves an exploration as JSON, and resumes it. README.md describes the format. */
#pragma once

#include "engine/flow/exploration.h"

enum { SAVED_FORMAT_VERSION = 2, SAVED_BYTE_LIMIT = 1 << 30 };

/* Writes the file whole, or fails and leaves it as it was. */
bool exploration_save(const exploration *run, const char *path, failure *error);

/* Whether a design's name is that of a saved exploration. */
bool is_saved_exploration(const char *source);

/* Resumes a saved exploration, or starts a new one with `settings` on what `design_read` reads,
 * after its second reading. */
exploration *exploration_open(const design_request *request, const options *settings,
                              cancel_flag cancel, failure *error);

/* The exploration in the contents of a file, at the iteration where it was saved; NULL if it is
 * damaged or of a newer format. `file` is for messages. */
exploration *exploration_restore(const char *file, const char *bytes, size_t count,
                                 cancel_flag cancel, failure *error);
