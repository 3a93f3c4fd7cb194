#include "tui/session/session.h"

#include "engine/base/file.h"
#include "engine/rules/libraries.h"
#include "engine/rules/parser.h"
#include "engine/services/saving/rule_copy.h"
#include "engine/services/saving/saving.h"

#include <unistd.h>

session session_create(bool plain, volatile sig_atomic_t *cancel) {
    return (session){
        .settings = options_default(plain), .views = view_state_create(), .cancel = cancel};
}

void early_rules_clear(early_rules *early) {
    rulebook_free(&early->book);
    design_free(early->blank);
    *early = (early_rules){0};
}

void session_free(session *shell) {
    assert(!shell->course);
    view_state_free(&shell->views);
    breakpoints_free(&shell->breakpoints);
    exploration_free(shell->run);
    outer_design_free(&shell->outer);
    early_rules_clear(&shell->early);
    free(shell->next_lesson);
    request_free(&shell->flags);
    free(shell->top_source);
    string_list_free(&shell->overrides);
    free(shell->resumed);
    string_list_free(&shell->rule_files);
    string_list_free(&shell->inputs);
}

const options *session_options(const session *shell) {
    return shell->run ? exploration_options(shell->run) : &shell->settings;
}

static void note_library(session *shell) {
    const options *settings = session_options(shell);
    const char *paths = *settings->liberty || settings->map ? library_paths(settings) : NULL;
    string_list files = {0};
    if (paths)
        cell_library_files(paths, &files);
    EACH(index, files)
        session_note_input(shell, files.items[index]);
    string_list_free(&files);
}

bool session_set(session *shell, const char *name, const char *value, failure *error) {
    bool set = shell->run ? exploration_set(shell->run, name, value, error)
                          : options_set(&shell->settings, name, value, error);
    if (set)
        note_library(shell);
    return set;
}

bool session_override(session *shell, failure *error) {
    bool set = true;
    for (uint32_t index = 0; set && index < shell->overrides.count; index++) {
        char *name = duplicate_string(shell->overrides.items[index]), *equals = strchr(name, '=');
        if (equals)
            *equals = '\0';
        set = equals
                  ? session_set(shell, name, equals + 1, error)
                  : fail(error, FAILURE_INPUT, "--set takes NAME=VALUE, as in --set ruleset=paper");
        free(name);
    }
    return set;
}

static bool read_rules(exploration *run, const char *path, failure *error) {
    text source = {0};
    /* A file must mean the same at every step, which the screen's names do not. */
    vocabulary_clear(&exploration_design(run)->names);
    bool loaded = file_read_text(path, SOURCE_BYTE_LIMIT, &source, error) &&
                  exploration_load_rules(run, path, text_string(&source), true, error);
    array_free(&source);
    return loaded;
}

bool session_load_rules(session *shell, const char *path, failure *error) {
    text unused = {0};
    bool loaded = shell->run ? read_rules(shell->run, path, error)
                             : file_read_text(path, SOURCE_BYTE_LIMIT, &unused, error);
    array_free(&unused);
    if (!loaded)
        return false;
    if (!string_list_has(&shell->rule_files, path))
        string_list_add(&shell->rule_files, path);
    session_note_input(shell, path);
    return true;
}

const rulebook *session_rules(session *shell) {
    if (shell->run)
        return exploration_rules(shell->run);
    if (!shell->early.blank) {
        shell->early.book = phases_rulebook(shell->settings.plain);
        shell->early.blank = allocate(1, sizeof *shell->early.blank);
        shell->early.blank->is_foreign = shell->early.blank->names.is_plain = shell->settings.plain;
    }
    return &shell->early.book;
}

bool session_add_rules(session *shell, const char *source, failure *error) {
    if (shell->run)
        return exploration_load_rules(shell->run, "<rule>", source, false, error);
    session_rules(shell);
    return rulebook_load(&shell->early.book, "<rule>", source, false, shell->early.blank,
                         &shell->settings, error);
}

static void carry_rule(exploration *run, const rule *original, text *notes) {
    if (!original->file && original->user_switch == RULE_AS_OPTIONS_SAY)
        return;
    failure why;
    rule *kept = original->file ? rule_copy(run, original, rule_form_of(original), &why)
                                : rulebook_find(exploration_rules(run), original->name, &why);
    if (kept)
        kept->user_switch = original->user_switch;
    else
        text_format(notes, "the rule %s was left behind: %.*s\n", original->name,
                    (int)strcspn(why.message, "\n"), why.message);
}

/* Definitions go first, as one may have been replaced after the rules that use it were given. */
static void carry_rules(exploration *run, const rulebook *book, text *notes) {
    for (int defines = 1; defines >= 0; defines--)
        EACH(id, *book)
            if (!book->items[id]->retired && !rule_defines(book->items[id]) == !defines)
                carry_rule(run, book->items[id], notes);
}

/* The operators that a new design may use. The caller frees them. */
static id_list known_operators(session *shell) {
    id_list defined = {0};
    for (uint32_t index = 0; !shell->run && index < shell->rule_files.count; index++) {
        text source = {0};
        failure later;
        if (file_read_text(shell->rule_files.items[index], SOURCE_BYTE_LIMIT, &source, &later))
            rules_find_definitions(text_string(&source), shell->settings.plain, &defined);
        array_free(&source);
    }
    const rulebook *book =
        shell->outer.run ? exploration_rules(shell->outer.run) : session_rules(shell);
    EACH(id, *book)
        if (!book->items[id]->retired && rule_defines(book->items[id]))
            array_push(&defined, rule_defines(book->items[id]));
    return defined;
}

static bool read_waiting_rules(const session *shell, exploration *run, failure *error) {
    EACH(index, shell->rule_files)
        if (!read_rules(run, shell->rule_files.items[index], error))
            return false;
    return true;
}

/* A resumed exploration knows the files that its rules and its library came from. */
static void note_resumed_inputs(session *shell) {
    string_list_free(&shell->rule_files);
    EACH(id, *exploration_rules(shell->run)) {
        const rule *entry = exploration_rules(shell->run)->items[id];
        if (!entry->file || entry->retired || string_list_has(&shell->rule_files, entry->file) ||
            access(entry->file, R_OK) != 0)
            continue;
        string_list_add(&shell->rule_files, entry->file);
        session_note_input(shell, entry->file);
    }
    note_library(shell);
}

static exploration *open_with_flags(session *shell, const design_request *asked, failure *error) {
    const char *first = asked->files.items[0];
    design_request request = {0};
    request_merge(&request, &shell->flags);
    if (!is_verilog_file(first) || (shell->top_source && !file_is_same(first, shell->top_source))) {
        request_set_top(&request, NULL);
        string_list_free(&request.parameters);
    }
    request_merge(&request, asked);
    const options *settings =
        shell->outer.run ? exploration_options(shell->outer.run) : session_options(shell);
    id_list defined = known_operators(shell);
    request.dialect.defined = SPAN_OF(defined);
    exploration *run = exploration_open(&request, settings, shell->cancel, error);
    array_free(&defined);
    request_free(&request);
    return run;
}

static void note_project(session *shell, const project *sources) {
    EACH(index, sources->files)
        session_note_input(shell, sources->files.items[index].path);
    EACH(index, sources->request.file_lists)
        session_note_input(shell, sources->request.file_lists.items[index]);
}

bool session_load(session *shell, const design_request *asked, text *notes, failure *error) {
    if (!request_check(asked, error))
        return false;
    const char *source = asked->files.items[0];
    bool resuming = is_saved_exploration(source);
    exploration *run = open_with_flags(shell, asked, error);
    if (!run)
        return false;
    if (!shell->run && !read_waiting_rules(shell, run, error)) {
        exploration_free(run);
        return false;
    }
    if (shell->outer.run)
        session_leave(shell);
    if (shell->run && !resuming)
        carry_rules(run, exploration_rules(shell->run), notes);
    else if (!shell->run)
        carry_rules(run, &shell->early.book, notes);
    view_state_open(&shell->views, run);
    breakpoints_free(&shell->breakpoints);
    exploration_free(shell->run);
    shell->run = run;
    shell->loads++;
    if (!shell->top_source)
        shell->top_source = duplicate_string(source);
    free(shell->resumed);
    shell->resumed = resuming ? duplicate_string(source) : NULL;
    if (resuming)
        note_resumed_inputs(shell);
    else if (exploration_source(run)->sources)
        note_project(shell, exploration_source(run)->sources);
    else if (strchr(file_base_name(source), '.'))
        session_note_input(shell, source);
    return true;
}

void outer_design_free(outer_design *outer) {
    exploration_free(outer->run);
    breakpoints_free(&outer->breakpoints);
}

bool session_enter(session *shell, uint32_t index, text *notes, failure *error) {
    assert(!shell->outer.run);
    exploration *part = exploration_of_part(shell->run, index, error);
    if (!part)
        return false;
    carry_rules(part, exploration_rules(shell->run), notes);
    shell->outer = (outer_design){shell->run, shell->breakpoints, index};
    shell->breakpoints = (breakpoint_list){0};
    shell->run = part;
    view_state_open(&shell->views, part);
    shell->loads++;
    return true;
}

void session_leave(session *shell) {
    assert(shell->outer.run);
    exploration_free(shell->run);
    breakpoints_free(&shell->breakpoints);
    shell->run = shell->outer.run;
    shell->breakpoints = shell->outer.breakpoints;
    view_state_reset(&shell->views);
    shell->views.shown = &parts_view;
    shell->views.selected_part = shell->outer.part;
    shell->outer = (outer_design){0};
    shell->loads++;
}
