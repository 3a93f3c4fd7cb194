/* What the views work out once for a moment, so that a key only has to draw. */
#pragma once

#include "views/common/state.h"

typedef enum {
    CACHED_DEPTHS,
    CACHED_DIAGRAMS,
    CACHED_FORMS,
    CACHED_CENSUS,
    CACHED_LISTING,
    CACHED_CLASS,
    CACHED_CIRCUIT,
    CACHED_CONE,
    CACHED_TIMING,
    CACHED_PHRASES,
    CACHED_CHANGES,
    CACHED_OUTCOME,
    CACHED_MATCHES,
    CACHED_LINES,
    CACHED_PARTS,
    CACHED_COUNT,
} cached_id;

struct view_cache {
    memo slots;
    uint64_t keys[CACHED_COUNT];
    uint64_t stamp;   /* of the moment, delay model and `eval` inputs that the slots are for */
    uint64_t moment;  /* of the moment alone */
    uint64_t lineage; /* of the round's graph, within which class ids keep their meaning */
};

/* Empties the cache if the moment or the inputs have changed, and renames or drops the state's
 * classes to suit the present graph. */
void cache_refresh(view_state *state, const exploration *run);

/* The table in a slot if it was kept under `key`, or NULL. */
void *cache_find(const view_state *state, cached_id id, uint64_t key);
/* Takes over `table` and returns it. */
void *cache_keep(view_state *state, cached_id id, uint64_t key, void *table,
                 void (*free_table)(void *table));

/* The key for a table that points into the present graph, which a replay may have made anew, or
 * that holds the screen's names. */
uint64_t graph_key(const exploration *run);

/* Terms that were fitted to a line, which a key would otherwise print several times. */
typedef struct {
    uint64_t key;
    text parts[2]; /* both empty until the caller fills them */
} cached_line;

/* The line for item `id` of a kind of list, in `room` bytes. It lasts until the next call. */
cached_line *cache_line(view_state *state, const exploration *run, cached_id kind, uint32_t id,
                        uint32_t room);
