#include "engine/rules/rulebook.h"

#include "engine/rules/constants.h"
#include "engine/rules/guard.h"
#include "engine/rules/joining.h"
#include "engine/rules/parser.h"
#include "engine/rules/soundness.h"

#include <stdio.h>

static void search_dynamic(const rewrite *self, const void *context, proposals *offers) {
    const dynamic_rule *declared = self->data;
    rule_context now = *(const rule_context *)context;
    now.searching = self->id;
    declared->search(&now, offers);
}

static bool check_guard(const rewrite *self, const void *context, const match *found) {
    return !guard_first_failure(self->data, &((const rule_context *)context)->view, found);
}

static void search_joined(const rewrite *self, const void *context, proposals *offers) {
    syntax_propose(self->data, &((const rule_context *)context)->view, offers);
}

static rule *append_rule(rulebook *book, rule made) {
    made.action.id = book->count;
    array_push(book, duplicate(&made, 1, sizeof made));
    return array_last(book);
}

static void add_dynamic(rulebook *book, const dynamic_rule *declared, uint32_t phases) {
    append_rule(book, (rule){.name = duplicate_string(declared->name),
                             .definition = duplicate_string(declared->shape),
                             .summary = duplicate_string(declared->summary),
                             .phases = phases,
                             .wanted = declared->wanted,
                             .dynamic = declared,
                             .action = {.search = search_dynamic, .data = declared}});
}

static char *definition_of(const rule_syntax *syntax, const design *target) {
    text definition = {0};
    rule_syntax_print(&definition, syntax, target);
    return text_release(&definition);
}

static void become_compressor(const rulebook *book, rule *entry) {
    rule_syntax *syntax = entry->compressor = entry->syntax;
    syntax->cell->name = entry->name;
    if (!book->compressor)
        return;
    entry->syntax = NULL;
    entry->cell = syntax->adder ? syntax->adder : syntax->cell;
    entry->dynamic = book->compressor;
    entry->action =
        (rewrite){.id = entry->action.id, .search = search_dynamic, .data = entry->dynamic};
}

/* Takes the syntax out of `parsed`. */
static rule *add_pattern(rulebook *book, parsed_rule *parsed, const design *target) {
    rule_syntax *syntax = parsed->syntax;
    parsed->syntax = NULL;
    rule *entry =
        append_rule(book, (rule){.name = duplicate_string(parsed->name),
                                 .definition = definition_of(syntax, target),
                                 .summary = duplicate_string(parsed->summary),
                                 .line = parsed->line,
                                 .phases = parsed->phases,
                                 .syntax = syntax,
                                 .action = {.left = &syntax->left,
                                            .right = &syntax->right,
                                            .both_ways = syntax->both_ways,
                                            .guard = syntax->guards.count ? check_guard : NULL,
                                            .data = syntax}});
    if (syntax->defines) {
        text declaration = {0};
        definition_print(&declaration, syntax, target);
        entry->declaration = text_release(&declaration);
    }
    if (syntax_needs_joining(syntax))
        entry->action = (rewrite){.id = entry->action.id, .search = search_joined, .data = syntax};
    if (syntax->cell)
        become_compressor(book, entry);
    return entry;
}

static bool parse(const rulebook *book, const char *file, const char *source, const design *target,
                  parsed_rules *out, failure *error) {
    bool parsed = rules_parse(file, source, target, book->phase_count, out, error);
    EACH(i, *out)
        if (!out->items[i].phases)
            out->items[i].phases =
                out->items[i].syntax->cell ? 1U << book->compressor_phase : book->usual_phases;
    return parsed;
}

static void add_text(rulebook *book, const rule_text *embedded) {
    parsed_rules parsed = {0};
    failure error;
    if (!parse(book, embedded->file, embedded->source, NULL, &parsed, &error)) {
        /* The text is part of the program, so this is a bug and not bad input. */
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    EACH(i, parsed) {
        rule *entry = add_pattern(book, &parsed.items[i], NULL);
        entry->wanted = embedded->wanted;
        entry->placed_by = embedded->placed_by;
    }
    parsed_rules_free(&parsed);
}

static void add_groups(rulebook *book, const phase *row, phase_id id, bool as_text) {
    for (uint32_t at = 0; at < GROUP_LIMIT && row->groups[at]; at++) {
        const rule_group *group = row->groups[at];
        for (uint32_t i = 0; !as_text && i < group->rule_count; i++)
            add_dynamic(book, &group->rules[i], 1U << id);
        for (uint32_t i = 0; as_text && i < group->text_count; i++)
            add_text(book, &group->texts[i]);
    }
}

rulebook rulebook_create(const phase *phases, uint32_t count, bool with_builtins) {
    assert(count <= PHASE_LIMIT);
    rulebook book = {0};
    for (phase_id id = 0; id < count; id++) {
        book.usual_phases |= (uint32_t)phases[id].runs_users_rules << id;
        book.phase_count += phases[id].level != ON_CELLS;
        for (uint32_t at = 0; at < GROUP_LIMIT && phases[id].groups[at]; at++)
            if (phases[id].groups[at]->compressor) {
                book.compressor = with_builtins ? phases[id].groups[at]->compressor : NULL;
                book.compressor_phase = id;
            }
    }
    for (int as_text = 0; with_builtins && as_text < 2; as_text++)
        for (phase_id id = 0; id < count; id++)
            add_groups(&book, &phases[id], id, as_text);
    add_dynamic(&book, &fold_constants_rule, book.usual_phases);
    return book;
}

void rulebook_free(rulebook *book) {
    EACH(id, *book) {
        rule *entry = book->items[id];
        if (!book->is_borrowed) {
            free(entry->name);
            free(entry->definition);
            free(entry->declaration);
            free(entry->summary);
            free(entry->file);
            rule_syntax_free(entry->compressor ? entry->compressor : entry->syntax);
        }
        free(entry);
    }
    array_free(book);
}

rulebook rulebook_borrow(const rule_context *now, bool with_inputs) {
    rulebook book = *now->rules;
    book.is_borrowed = true;
    array_unshare(&book);
    uint32_t next = 0;
    EACH(id, book) {
        rule *entry = book.items[id] = duplicate(book.items[id], 1, sizeof *entry);
        bool runs = next < now->enabled.count && now->enabled.items[next] == id;
        next += runs;
        if (!with_inputs && entry->syntax && syntax_has_part(entry->syntax, part_is_input))
            runs = false;
        /* Where the options explain its state, other options may give it another. */
        entry->retired = false;
        entry->user_switch = RULE_AS_OPTIONS_SAY;
        if (rule_is_enabled(entry, now->settings) != runs)
            entry->user_switch = runs ? RULE_SWITCHED_ON : RULE_SWITCHED_OFF;
    }
    return book;
}

static rule *current_rule(const rulebook *book, const char *name) {
    EACH(id, *book)
        if (!book->items[id]->retired && !strcmp(book->items[id]->name, name))
            return book->items[id];
    return NULL;
}

static bool has_odd_name(const pattern_part *part) {
    return part->kind == PATTERN_NODE && is_foreign(part->value) &&
           *operator_of(part->value)->name != '"' &&
           !text_is_one_word(operator_of(part->value)->name);
}

/* A rule is saved, and carried to the next design, as the text that it prints as. */
static bool check_spellings(const parsed_rules *parsed, const char *file, const char *source,
                            failure *error) {
    EACH(i, *parsed)
        if (syntax_has_part(parsed->items[i].syntax, has_odd_name))
            return fail_at(
                error, FAILURE_INPUT, file, source, parsed->items[i].offset,
                "a name in this rule has one of : , # ? => in it, or begins with [ or \", "
                "and so could not be saved; rename it");
    return true;
}

/* Whether the user has this very rule loaded already. */
static bool is_unchanged(const rule *old, const parsed_rule *parsed, const design *target) {
    if (!old || !old->file || old->phases != parsed->phases ||
        !old->compressor != !parsed->syntax->cell)
        return false;
    char *definition = definition_of(parsed->syntax, target);
    /* An operator may have been defined anew. */
    const rule_syntax *was = old->compressor ? old->compressor : old->syntax, *is = parsed->syntax;
    bool same = !strcmp(definition, old->definition) && was->is_trusted == is->is_trusted &&
                was->defines == is->defines && patterns_equal(&was->right, &is->right);
    for (uint32_t i = 0; same && i < source_count(is); i++)
        same = patterns_equal(source_pattern(was, false, i), source_pattern(is, false, i));
    for (uint32_t i = 0; same && i < is->terms.count; i++)
        same = patterns_equal(&was->terms.items[i], &is->terms.items[i]);
    free(definition);
    return same;
}

static bool is_unchecked(const rule_syntax *syntax, const design *target) {
    return target->is_foreign || syntax->is_foreign || syntax->is_trusted;
}

static bool is_taken(const rulebook *book, const parsed_rules *parsed, const char *name) {
    bool is_so = current_rule(book, name);
    EACH(i, *parsed)
        is_so = is_so || !strcmp(parsed->items[i].name, name);
    return is_so;
}

/* A rule that has no name keeps the one that it got before, or gets the first that is free. */
static void name_rules(const rulebook *book, const char *file, parsed_rules *parsed,
                       const design *target) {
    uint32_t number = 0;
    EACH(i, *parsed) {
        parsed_rule *own = &parsed->items[i];
        if (*own->name)
            continue;
        text name = {0};
        EACH(id, *book) {
            const rule *old = book->items[id];
            if (!name.count && !old->retired && old->file && !strcmp(old->file, file) &&
                !strncmp(old->name, "rewrite-", strlen("rewrite-")) &&
                is_unchanged(old, own, target))
                text_add(&name, old->name);
        }
        for (bool is_new = !name.count;
             is_new && (!name.count || is_taken(book, parsed, name.items));) {
            name.count = 0;
            text_format(&name, "rewrite-%u", ++number);
        }
        free(own->name);
        own->name = text_release(&name);
    }
}

static void install(rulebook *book, parsed_rule *parsed, const char *file, design *target,
                    bool unsound) {
    bool unchecked = is_unchecked(parsed->syntax, target);
    if (parsed->syntax->defines)
        array_push(&target->names.defined, parsed->syntax->defines);
    rule *entry = current_rule(book, parsed->name);
    if (!is_unchanged(entry, parsed, target)) {
        if (entry)
            entry->retired = true;
        entry = add_pattern(book, parsed, target);
    }
    free(entry->file);
    free(entry->summary);
    entry->file = duplicate_string(file);
    entry->summary = duplicate_string(parsed->summary);
    entry->line = parsed->line;
    entry->unsound = unsound;
    entry->unchecked = unchecked;
}

static void retire_missing(rulebook *book, const char *file, const parsed_rules *present) {
    EACH(id, *book) {
        rule *entry = book->items[id];
        bool kept = entry->retired || !entry->file || strcmp(entry->file, file) != 0;
        for (uint32_t i = 0; i < present->count && !kept; i++)
            kept = !strcmp(present->items[i].name, entry->name);
        if (kept)
            continue;
        entry->retired = true;
        EACH(other, *book)
            if (!book->items[other]->file && !strcmp(book->items[other]->name, entry->name))
                book->items[other]->retired = false;
    }
}

static bool check_soundness(const parsed_rule *parsed, const char *file, const char *source,
                            const design *target, failure *error) {
    text evidence = {0};
    bool sound =
        is_unchecked(parsed->syntax, target) || rule_is_sound(parsed->syntax, target, &evidence);
    if (!sound)
        failure_set_at(error, FAILURE_CHECK, file, source, parsed->offset,
                       "rule %s is unsound: %s ('set allow-unsound on' loads it for study%s)",
                       parsed->name, text_string(&evidence),
                       target->names.is_plain
                           ? "; if the operators are meant otherwise, put [unchecked] above it"
                           : "");
    array_free(&evidence);
    return sound;
}

bool rulebook_load(rulebook *book, const char *file, const char *source, bool whole_file,
                   design *target, const options *settings, failure *error) {
    parsed_rules parsed = {0};
    bool loaded = parse(book, file, source, target, &parsed, error) &&
                  check_spellings(&parsed, file, source, error);
    if (loaded && book->count + parsed.count > RULE_LIMIT)
        loaded = fail(error, FAILURE_INPUT, "%s: there may be at most %d rules", file, RULE_LIMIT);
    if (loaded)
        name_rules(book, file, &parsed, target);
    bool *unsound = allocate(parsed.count, sizeof *unsound);
    for (uint32_t i = 0; i < parsed.count && loaded; i++) {
        failure tolerated;
        unsound[i] = !check_soundness(&parsed.items[i], file, source, target,
                                      settings->allow_unsound ? &tolerated : error);
        loaded = !unsound[i] || settings->allow_unsound;
    }
    if (loaded) {
        /* `file` may be a rule's own string, which installing replaces. */
        char *place = duplicate_string(file);
        if (whole_file)
            retire_missing(book, place, &parsed);
        EACH(i, parsed)
            install(book, &parsed.items[i], place, target, unsound[i]);
        free(place);
    }
    free(unsound);
    parsed_rules_free(&parsed);
    return loaded;
}

rule *rulebook_find(const rulebook *book, const char *name, failure *error) {
    rule *entry = current_rule(book, name);
    if (entry)
        return entry;
    suggestion best = {.typed = name};
    EACH(id, *book)
        if (!book->items[id]->retired)
            suggestion_consider(&best, book->items[id]->name);
    if (best.nearest)
        failure_set(error, FAILURE_INPUT, "there is no rule '%.60s'; did you mean '%s'?", name,
                    best.nearest);
    else
        failure_set(error, FAILURE_INPUT, "there is no rule '%.60s'; 'rules' lists them", name);
    return NULL;
}

const char *rulebook_name(const rulebook *book, rule_id id) {
    assert(id < book->count || id == RULE_INPUT || id == RULE_CONGRUENCE || id == RULE_UNRECORDED);
    if (id < book->count)
        return book->items[id]->name;
    if (id == RULE_INPUT)
        return "input";
    return id == RULE_CONGRUENCE ? "congruence" : "unrecorded";
}

bool rule_is_listed(const rule *entry, const options *settings) {
    return !entry->retired &&
           (entry->file || !settings->plain || entry->user_switch != RULE_AS_OPTIONS_SAY);
}

bool rulebook_has_unchecked(const rulebook *book) {
    EACH(id, *book)
        if (book->items[id]->unchecked)
            return true;
    return false;
}

symbol rule_defines(const rule *entry) {
    return entry->syntax ? entry->syntax->defines : 0;
}

bool rule_is_enabled(const rule *entry, const options *settings) {
    if (entry->retired || entry->user_switch == RULE_SWITCHED_OFF)
        return false;
    return entry->user_switch == RULE_SWITCHED_ON || !entry->wanted || entry->wanted(settings);
}

void phases_print(text *out, uint32_t phases) {
    for (; phases; phases &= phases - 1)
        text_format(out, "%d%s", __builtin_ctz(phases), phases & (phases - 1) ? " and " : "");
}
