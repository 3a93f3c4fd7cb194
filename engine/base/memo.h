/* Keeps what took time to work out. It never changes a result. A zeroed one is empty. */
#pragma once

#include "engine/base/id_table.h"

/* `topic` is a string literal, and `question` tells apart the answers on one topic. */
typedef struct {
    const char *topic;
    uint64_t question;
} memo_key;

typedef struct {
    memo_key key;
    void *answer;
    void (*release)(void *answer);
} memo_entry;

typedef struct {
    ARRAY(memo_entry) entries;
    id_table index;
} memo;

/* NULL if there is none. */
void *memo_find(const memo *known, memo_key key);
/* Takes over `answer`, in place of any earlier one, and returns it. */
void *memo_keep(memo *known, memo_key key, void *answer, void (*release)(void *answer));
void memo_free(memo *known);
