/* Saves an exploration as JSON, and resumes it. README.md describes the format. */
#ifndef ENGINE_SAVING_SAVING_H
#define ENGINE_SAVING_SAVING_H

#include "engine/flow/exploration.h"

enum {
    SAVED_FORMAT_VERSION = 1,
    SAVED_BYTE_LIMIT = 1 << 30
};

/* Writes the file whole, or fails and leaves it as it was. */
bool exploration_save(const exploration *run, const char *path, failure *error);

/* The exploration in a file, at the iteration where it was saved. NULL if the file is damaged or
 * of a newer format. */
exploration *exploration_resume(const char *path, cancel_flag cancel, failure *error);
/* The same for the contents of a file; `file` is for messages. */
exploration *exploration_restore(const char *file, const char *bytes, size_t count,
                                 cancel_flag cancel, failure *error);

#endif
