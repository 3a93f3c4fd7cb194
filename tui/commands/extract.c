/* The command `extract`. */
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/smallest.h"
#include "engine/services/debugger/subject.h"

enum { EXTRACTED_BYTES = 1 << 20 };

/* With no name, every output. An output is taken as it was written. */
static bool read_owners(exploration *run, const char *name, id_list *owners, failure *error) {
    const graph_state *present = exploration_now(run)->state;
    class_id asked = NO_ID;
    if (name && !argument_class(run, name, &asked, error))
        return false;
    bool is_output = name && subject_output(run, name) >= 0;
    EACH(index, present->roots)
        if (!name || (is_output && !owners->count &&
                      asked == egraph_find(present->graph, present->roots.items[index])))
            array_push(owners, exploration_word_class(run, index));
    if (!owners->count)
        array_push(owners, asked);
    return true;
}

bool run_extract(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    const graph_state *present = exploration_now(run)->state;
    id_list owners = {0}, found = {0};
    if (!read_owners(run, given->words.count ? given->words.items[0] : NULL, &owners, &out->error))
        return false;
    /* In plain mode the best terms are the smallest already. */
    extraction own = exploration_is_plain(run) ? (extraction){0} : smallest_terms(present->graph);
    const extraction *smallest = own.picks.count ? &own : exploration_shown(run).chosen;
    term_store terms = {0};
    graph_terms(present->graph, smallest, SPAN_OF(owners), &terms, &found);
    text printed = {0};
    json_int_t cost = 0;
    EACH(i, owners) {
        text_add(&printed, i ? "\n" : "");
        term_print(&printed, &terms, exploration_design(run), found.items[i],
                   EXTRACTED_BYTES / owners.count);
        cost += smallest->picks.items[owners.items[i]].size;
    }
    reply_set(out, "term", json_text(text_string(&printed)));
    reply_set(out, "cost", json_integer(cost));
    reply_say(out, "%s\ncost %s%lld: the operators and leaves in it", text_string(&printed),
              cost >= UINT32_MAX ? "at least " : "", cost);
    array_free(&printed, &owners, &found, &own.picks);
    term_store_free(&terms);
    return true;
}
