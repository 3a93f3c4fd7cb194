#include "engine/saving/saving.h"

exploration *exploration_resume(const char *path, cancel_flag cancel, failure *error) {
    (void)cancel;
    failure_set(error, FAILURE_INPUT, "%s: this build cannot resume explorations", path);
    return NULL;
}
