/* The command `extract`. */
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/smallest.h"
#include "engine/services/debugger/subject.h"

enum { EXTRACTED_BYTES = 1 << 20 };

bool run_extract(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    const graph_state *present = exploration_now(run)->state;
    class_id asked = NO_ID;
    if (given->words.count && !argument_class(run, given->words.items[0], &asked, &out->error))
        return false;
    id_list owners = {0}, found = {0};
    EACH(index, present->roots)
        if (asked == NO_ID || asked == egraph_find(present->graph, present->roots.items[index]))
            array_push(&owners, exploration_word_class(run, index));
    if (asked != NO_ID) {
        bool is_word = owners.count && subject_output(run, given->words.items[0]) >= 0;
        asked = is_word ? owners.items[0] : asked;
        owners.count = 0;
        array_push(&owners, asked);
    }
    extraction smallest = smallest_terms(present->graph);
    term_store terms = {0};
    graph_terms(present->graph, &smallest, SPAN_OF(owners), &terms, &found);
    text printed = {0};
    json_int_t cost = 0;
    EACH(i, found) {
        text_add(&printed, i ? "\n" : "");
        term_print(&printed, &terms, exploration_design(run), found.items[i],
                   EXTRACTED_BYTES / found.count);
        cost += smallest.picks.items[owners.items[i]].size;
    }
    reply_set(out, "term", json_text(text_string(&printed)));
    reply_set(out, "cost", json_integer(cost));
    reply_say(out, "%s\ncost %s%lld: the operators and leaves in it", text_string(&printed),
              cost >= UINT32_MAX ? "at least " : "", cost);
    array_free(&printed, &owners, &found, &smallest.picks);
    term_store_free(&terms);
    return true;
}
