#include "engine/base/memo.h"

#include "engine/base/hash.h"

static memo_entry *entry_of(const memo *known, memo_key key) {
    EACH_HASHED(i, &known->index, hash_mix(1, key.question)) {
        memo_entry *entry = &known->entries.items[i];
        if (entry->key.question == key.question && !strcmp(entry->key.topic, key.topic))
            return entry;
    }
    return NULL;
}

void *memo_find(const memo *known, memo_key key) {
    const memo_entry *entry = entry_of(known, key);
    return entry ? entry->answer : NULL;
}

void *memo_keep(memo *known, memo_key key, void *answer, void (*release)(void *answer)) {
    assert(release);
    assert(answer && release);
    memo_entry *entry = entry_of(known, key);
    if (entry) {
        entry->release(entry->answer);
        *entry = (memo_entry){key, answer, release};
        return answer;
    }
    array_push(&known->entries, (memo_entry){key, answer, release});
    id_table_add(&known->index, hash_mix(1, key.question), known->entries.count - 1);
    return answer;
}

void memo_free(memo *known) {
    EACH(i, known->entries)
        known->entries.items[i].release(known->entries.items[i].answer);
    array_free(&known->entries);
    id_table_free(&known->index);
}
