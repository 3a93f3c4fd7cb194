#include "engine/services/debugger/find.h"

#include "engine/rules/guard.h"
#include "engine/rules/joining.h"
#include "engine/rules/wording.h"

typedef struct {
    const graph_view *now;
    const rule_syntax *query;
    class_id only;
    phrasebook book;
    uint64_t most_counted;
    uint32_t most_listed;
    find_result result;
} search;

static bool take_match(const match *found, void *context) {
    search *work = context;
    find_result *result = &work->result;
    if ((work->only != NO_ID && found->owner != work->only) ||
        guard_first_failure(work->query, work->now, found))
        return true;
    if (!result->classes.count || array_last(&result->classes) != found->owner)
        array_push(&result->classes, found->owner);
    if (result->listed.count < work->most_listed) {
        text term = {0}, bindings = {0};
        phrase_print(&term, &work->book, phrase_of_node(&work->book, found->node), FULL_TERM);
        bindings_print(&bindings, work->now, work->query, found->bindings);
        array_push(&result->listed,
                   (found_match){found->owner, text_release(&term), text_release(&bindings)});
    }
    return ++result->count < work->most_counted;
}

find_result find_matches(const graph_view *now, const rule_syntax *query, class_id only,
                         uint64_t most_counted, uint32_t most_listed) {
    search work = {now, query, only, phrasebook_create(now), most_counted, most_listed, {0}};
    syntax_search(query, source_count(query), now, take_match, &work);
    phrasebook_free(&work.book);
    return work.result;
}

void find_result_free(find_result *result) {
    EACH(i, result->listed) {
        free(result->listed.items[i].term);
        free(result->listed.items[i].bindings);
    }
    array_free(&result->listed, &result->classes);
}
