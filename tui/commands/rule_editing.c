/* The commands that list and change the rules: `rules`, `rule`, `enable`, `disable` and `reload`.
 */
#include "tui/commands/handlers.h"

#include "engine/rules/wording.h"

enum { NAMED_CHANGES = 8 };

static json_t *rule_fields(const rule *entry, const options *settings) {
    json_t *phases = json_array();
    for (phase_id phase = 0; phase < phase_count(); phase++)
        if (mask_has(entry->phases, phase))
            json_push(phases, json_integer(phase));
    return json_pack("{so so so so sb sb sb sb so?}", "name", json_text(entry->name), "definition",
                     json_text(entry->definition), "summary", json_text(entry->summary), "phases",
                     phases, "enabled", rule_is_enabled(entry, settings), "dynamic",
                     entry->dynamic != NULL, "unsound", entry->unsound, "unchecked",
                     entry->unchecked, "file", entry->file ? json_text(entry->file) : NULL);
}

static void say_row(reply *out, const rule *entry, const options *settings, int name_width) {
    text phases = {0};
    phases_print(&phases, entry->phases);
    reply_say(out, "%-*s  %-7s  %-3s  %s%s%s", name_width, entry->name, text_string(&phases),
              rule_is_enabled(entry, settings) ? "on" : "off", entry->definition,
              entry->cell      ? "  (compressor)"
              : entry->dynamic ? "  (dynamic)"
                               : "",
              entry->unsound     ? "  (UNSOUND)"
              : entry->unchecked ? "  (unchecked)"
                                 : "");
    array_free(&phases);
}

static void list_rules(reply *out, const rulebook *book, const options *settings) {
    json_t *list = json_array();
    reply_set(out, "rules", list);
    int width = 0;
    EACH(id, *book)
        if (rule_is_listed(book->items[id], settings))
            width = GREATER(width, (int)strlen(book->items[id]->name));
    if (!width) {
        reply_say(out, "there are no rules; add one with 'rule NAME: L => R' or 'rules FILE'");
        return;
    }
    width = GREATER(width, (int)strlen("rule"));
    reply_say(out, "%-*s  phase    use  definition", width, "rule");
    EACH(id, *book)
        if (rule_is_listed(book->items[id], settings)) {
            say_row(out, book->items[id], settings, width);
            json_push(list, rule_fields(book->items[id], settings));
        }
}

/* Which rules were in force, by id, so that a load can say what it changed. */
typedef ARRAY(bool) rule_roll;

static rule_roll take_roll(const rulebook *book) {
    rule_roll roll = {0};
    EACH(id, *book)
        array_push(&roll, !book->items[id]->retired);
    return roll;
}

typedef enum {
    CHANGE_ADDED,
    CHANGE_REPLACED,
    CHANGE_REMOVED,
    CHANGE_NONE,
} change_kind;

static change_kind change_to(const rulebook *book, const rule_roll *before, rule_id id) {
    const rule *entry = book->items[id];
    if ((id < before->count && before->items[id]) == !entry->retired)
        return CHANGE_NONE;
    failure none;
    if (entry->retired)
        return rulebook_find(book, entry->name, &none) ? CHANGE_NONE : CHANGE_REMOVED;
    EACH(other, *before)
        if (before->items[other] && !strcmp(book->items[other]->name, entry->name))
            return CHANGE_REPLACED;
    return CHANGE_ADDED;
}

static void say_changes(reply *out, const rulebook *book, const rule_roll *before) {
    static const char *const verbs[CHANGE_NONE] = {"added", "replaced", "removed"};
    for (change_kind kind = 0; kind < CHANGE_NONE; kind++) {
        json_t *names = json_array();
        reply_set(out, verbs[kind], names);
        size_t count = 0;
        EACH(id, *book) {
            if (change_to(book, before, id) != kind)
                continue;
            json_push(names, json_text(book->items[id]->name));
            if (++count <= NAMED_CHANGES)
                text_format(&out->message, "%s %s", count == 1 ? verbs[kind] : ",",
                            book->items[id]->name);
        }
        if (count > NAMED_CHANGES)
            text_format(&out->message, " and %zu more", count - NAMED_CHANGES);
        text_add(&out->message, count ? "\n" : "");
    }
    if (!out->message.count)
        reply_say(out, "the rules are as they were");
    uint32_t unchecked = 0;
    for (rule_id id = before->count; id < book->count; id++) {
        unchecked += book->items[id]->unchecked;
        if (book->items[id]->unsound)
            reply_say(out, "%s is unsound: a step will stop at its first wrong union",
                      book->items[id]->name);
    }
    if (unchecked)
        reply_say(out, "%u rule%s unchecked: only those of circuits can be tested for soundness",
                  unchecked, unchecked == 1 ? " is" : "s are");
}

static bool load_files(session *shell, const string_list *paths, reply *out) {
    rule_roll before = take_roll(exploration_rules(shell->run));
    bool loaded = true;
    for (uint32_t i = 0; i < paths->count && loaded; i++)
        loaded = session_load_rules(shell, paths->items[i], &out->error);
    if (loaded)
        say_changes(out, exploration_rules(shell->run), &before);
    array_free(&before);
    return loaded;
}

bool run_rules(session *shell, const arguments *given, reply *out) {
    if (shell->run && given->words.count)
        return load_files(shell, &given->words, out);
    if (given->words.count)
        return session_load_rules(shell, given->words.items[0], &out->error);
    list_rules(out, session_rules(shell), session_options(shell));
    return true;
}

bool run_reload(session *shell, const arguments *given, reply *out) {
    const string_list *paths = given->words.count ? &given->words : &shell->rule_files;
    return paths->count ? load_files(shell, paths, out)
                        : fail(&out->error, FAILURE_INPUT,
                               "no rule file is loaded; load one with 'rules FILE'");
}

static bool show_rule(session *shell, const char *name, reply *out) {
    const options *settings = session_options(shell);
    const rule *entry = rulebook_find(session_rules(shell), name, &out->error);
    if (!entry)
        return false;
    reply_set(out, "rule", rule_fields(entry, settings));
    reply_say(out, "%s: %s", entry->name, entry->definition);
    if (*entry->summary)
        reply_say(out, "%s", entry->summary);
    if (entry->file)
        text_format(&out->message, "From %s:%u; phase ", entry->file, entry->line);
    else
        text_format(&out->message, "Built in%s; phase ", entry->dynamic ? ", dynamic" : "");
    phases_print(&out->message, entry->phases);
    uint64_t fired = shell->run ? exploration_total_tally(shell->run, entry->action.id).fired : 0;
    reply_say(out, "; %s%s; has fired %llu time%s.",
              rule_is_enabled(entry, settings) ? "on" : "off",
              entry->unsound     ? "; unsound"
              : entry->unchecked ? "; unchecked"
                                 : "",
              (unsigned long long)fired, plural(fired));
    return true;
}

bool run_rule(session *shell, const arguments *given, reply *out) {
    if (given->words.count == 1 && !strpbrk(given->rest, ":("))
        return show_rule(shell, given->words.items[0], out);
    /* The whole definition may be in quotes. */
    const char *source = given->words.count == 1 ? given->words.items[0] : given->rest;
    rule_roll before = take_roll(session_rules(shell));
    bool loaded = session_add_rules(shell, source, &out->error);
    if (loaded)
        say_changes(out, session_rules(shell), &before);
    array_free(&before);
    return loaded;
}

static bool switch_rules(session *shell, const arguments *given, bool on, reply *out) {
    const rulebook *book = exploration_rules(shell->run);
    const string_list *names = &given->words;
    const char *verb = on ? "enabled" : "disabled";
    bool all = names->count == 1 && !strcmp(names->items[0], "all") &&
               !rulebook_find(book, "all", &out->error);
    for (uint32_t i = 0; i < names->count && !all; i++)
        if (!rulebook_find(book, names->items[i], &out->error))
            return false;
    json_t *switched = json_array();
    reply_set(out, verb, switched);
    EACH(id, *book) {
        rule *entry = book->items[id];
        if (all ? !rule_is_listed(entry, exploration_options(shell->run))
                : entry->retired || !string_list_has(names, entry->name))
            continue;
        /* Rules of other architectures stay off when all are enabled. */
        entry->user_switch = !on ? RULE_SWITCHED_OFF : all ? RULE_AS_OPTIONS_SAY : RULE_SWITCHED_ON;
        if (rule_is_enabled(entry, exploration_options(shell->run)) == on)
            json_push(switched, json_text(entry->name));
    }
    reply_say(out, "%s %s", verb, !all ? given->rest : on ? "all of the ruleset" : "all rules");
    return true;
}

bool run_enable(session *shell, const arguments *given, reply *out) {
    return switch_rules(shell, given, true, out);
}

bool run_disable(session *shell, const arguments *given, reply *out) {
    return switch_rules(shell, given, false, out);
}
