/* The commands that list rewrites: `changes` and `matches`. */
#include "tui/commands/handlers.h"

#include "tui/commands/looking.h"
#include "views/rewrites/rewrites.h"
#include "views/view.h"

enum { BYTES_IN_JSON = 2000 };

/* Takes a last word `all` off. */
static uint32_t words_before_all(const session *shell, const arguments *given) {
    const string_list *words = &given->words;
    failure unused;
    bool is_rule =
        words->count == 1 && rulebook_find(exploration_rules(shell->run), "all", &unused);
    return words->count - (words->count && !is_rule && !strcmp(array_last(words), "all"));
}

static json_t *change_fields(const exploration *run, change_list *list, uint32_t index) {
    change made = list->items.items[index];
    text before = {0}, after = {0};
    change_print(&before, &after, list, index,
                 BYTES_IN_JSON / LESSER(list->items.count / 50 + 1, 10), true);
    json_t *fields =
        json_pack("{so si so so sb}", "rule",
                  json_text(rulebook_name(exploration_rules(run), made.joint.cause.rule)), "class",
                  made.owner, "before", json_text(text_string(&before)), "after",
                  json_text(text_string(&after)), "used", made.is_used);
    array_free(&before, &after);
    return fields;
}

static void set_change_fields(session *shell, reply *out) {
    change_list *list = changes_of(shell->run, &shell->views);
    group_list groups = changes_grouped(list, &shell->views);
    json_t *rewrites = json_array();
    uint64_t count = 0;
    reply_set(out, "rewrites", rewrites);
    EACH(index, groups) {
        change_group group = groups.items[index];
        count += group.made;
        for (uint32_t at = 0; at < group.printed; at++)
            json_push(rewrites, change_fields(shell->run, list, group.first + at));
    }
    reply_set(out, "count", json_integer((json_int_t)count));
    array_free(&groups);
}

bool run_changes(session *shell, const arguments *given, reply *out) {
    uint32_t count = words_before_all(shell, given);
    const rule *asked = NULL;
    if (count > 1)
        return fail(&out->error, FAILURE_INPUT,
                    "type 'changes', 'changes RULE', and perhaps 'all'");
    if (count &&
        !(asked = rulebook_find(exploration_rules(shell->run), given->words.items[0], &out->error)))
        return false;
    shell->views.changes_of = asked ? asked->action.id : NO_ID;
    shell->views.lists_all = count < given->words.count;
    shell->views.shown = &changes_view;
    show_view(shell, out);
    if (!shell->hooks.has_screen)
        set_change_fields(shell, out);
    return true;
}

static json_t *match_fields(const listed_match *entry) {
    json_t *fields =
        json_pack("{si si so so}", "number", entry->number, "class", entry->owner, "before",
                  json_text(entry->before), "after", json_text(entry->after));
    if (entry->is_timed) {
        json_put(fields, "delay_before", json_real((double)entry->was / GATE_DELAY));
        json_put(fields, "delay_after", json_real((double)entry->would_be / GATE_DELAY));
    }
    if (entry->is_tried) {
        json_put(fields, "depth", json_integer(entry->depth));
        json_put(fields, "gates", json_integer(entry->gates));
        json_put(fields, "changes_design", json_boolean(entry->changes_design));
    }
    return fields;
}

static bool list_matches(session *shell, match_question question, reply *out) {
    match_list found;
    bool is_listed = matches_list(shell->run, question, &found, &out->error);
    json_t *list = json_array();
    EACH(index, found.items)
        json_push(list, match_fields(&found.items.items[index]));
    reply_set(out, "matches", list);
    reply_set(out, "count", json_integer((json_int_t)found.count));
    match_list_free(&found);
    return is_listed;
}

static bool list_rules_that_match(exploration *run, reply *out) {
    json_t *counts = json_object();
    reply_set(out, "rules", counts);
    EACH(id, *exploration_rules(run)) {
        const rule *entry = exploration_rules(run)->items[id];
        bool is_due = exploration_is_plain(run) || moment_runs(exploration_now(run), entry);
        match_list found = {0};
        if (is_due && !entry->retired && rule_is_enabled(entry, exploration_options(run)))
            matches_list(run, (match_question){id, NO_ID, .most = 0}, &found, &out->error);
        if (found.count) {
            reply_say(out, "%7llu%s %s", (unsigned long long)found.count,
                      found.is_partial ? "+" : " ", entry->name);
            json_put(counts, entry->name, json_integer((json_int_t)found.count));
        }
        match_list_free(&found);
    }
    reply_say(out, json_object_size(counts)
                       ? "'matches RULE' lists a rule's rewrites"
                       : "no rule of this phase has a rewrite to make on this e-graph");
    return !cancelled(exploration_cancel(run)) ||
           fail(&out->error, FAILURE_INTERRUPTED, "interrupted");
}

bool run_matches(session *shell, const arguments *given, reply *out) {
    exploration *run = shell->run;
    uint32_t count = words_before_all(shell, given);
    if (!count)
        return list_rules_that_match(run, out);
    const rule *asked = rulebook_find(exploration_rules(run), given->words.items[0], &out->error);
    class_id only = NO_ID;
    if (!asked || (count > 1 && !argument_class(run, given->words.items[1], &only, &out->error)))
        return false;
    shell->views.lists_all = count < given->words.count;
    uint32_t most = shell->hooks.has_screen ? 0 : matches_printed(&shell->views);
    reply_set(out, "rule", json_text(asked->name));
    if (!list_matches(shell,
                      (match_question){asked->action.id, only, most, BYTES_IN_JSON / 4, true, true},
                      out))
        return false;
    shell->views.shown = &rules_view;
    shell->views.selected_rule = shell->views.matches_of = asked->action.id;
    shell->views.matches_at = only;
    shell->views.selected_match = shell->hooks.has_screen ? 1 : NO_ID;
    show_view(shell, out);
    return true;
}
