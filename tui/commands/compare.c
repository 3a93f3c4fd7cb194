/* The command `compare`. */
#include "engine/services/comparison/contest.h"
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"
#include "views/view.h"

static json_t *entry_fields(const contestant *entry) {
    return json_pack("{ss ss sb si si si si si so}", "ruleset", entry->ruleset, "adder",
                     entry->adder, "done", entry->finished, "stages", entry->tree.stages,
                     "full_adders", entry->tree.full_adders, "half_adders", entry->tree.half_adders,
                     "gates", entry->gates, "depth", entry->profile.depth, "delay",
                     json_ids(SPAN_OF(entry->profile.depths)));
}

bool run_compare(session *shell, const arguments *given, reply *out) {
    (void)given;
    const contest *held = contest_hold(shell->run, &out->error);
    if (!held)
        return false;
    json_t *entries = json_array();
    reply_set(out, "architectures", entries);
    EACH(i, held->entries)
        json_push(entries, entry_fields(&held->entries.items[i]));
    shell->views.shown = &compare_view;
    show_view(shell, out);
    return true;
}
