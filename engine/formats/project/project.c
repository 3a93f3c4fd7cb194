#include "engine/formats/project/project.h"

#include "engine/base/file.h"
#include "engine/formats/project/lexer.h"

#include <sys/stat.h>

enum { FILE_LIMIT = 4096 };

static bool try_folder(text *path, const char *folder, size_t length, const char *name) {
    bool needs_slash = length && folder[length - 1] != '/';
    path->count = 0;
    if (*name != '/')
        text_format(path, "%.*s%s", (int)length, folder, needs_slash ? "/" : "");
    text_add(path, name);
    struct stat status;
    return !stat(text_string(path), &status) && S_ISREG(status.st_mode);
}

static bool try_beside(text *path, const char *neighbour, const char *name) {
    return try_folder(path, neighbour, (size_t)(file_base_name(neighbour) - neighbour), name);
}

/* NULL if the file is in none of the places to look. */
static char *find_file(const project *sources, uint32_t reader, const char *name) {
    const string_list *folders = &sources->request.include_folders;
    text path = {0};
    bool found = try_beside(&path, sources->files.items[reader].path, name);
    for (uint32_t i = 0; !found && i < folders->count; i++)
        found = try_folder(&path, folders->items[i], strlen(folders->items[i]), name);
    for (uint32_t i = 0; !found && i < sources->given_count; i++)
        found = try_beside(&path, sources->files.items[i].path, name);
    if (found || try_beside(&path, "", name))
        return text_release(&path);
    array_free(&path);
    return NULL;
}

/* Takes `path` over, and returns the file's number. */
static uint32_t enlist(project *sources, char *path, bool is_table) {
    EACH(i, sources->files)
        if (file_is_same(sources->files.items[i].path, path)) {
            free(path);
            return i;
        }
    array_push(&sources->files, (project_file){.path = path, .is_table = is_table});
    return sources->files.count - 1;
}

static bool is_table_reader(const lexeme *word) {
    return lexeme_is(word, "$readmemh $readmemb");
}

/* Whether a string may name a table: it is what $readmemh reads, or the value of a parameter or
 * macro. */
static bool may_name_table(const lexeme *string, bool reads_tables) {
    return is_table_reader(string - 2) ||
           (reads_tables && (lexeme_is(string - 1, "=") || lexeme_is(string - 3, ".") ||
                             lexeme_is(string - 2, "`define")));
}

/* A file that is not found keeps its name: the line that names it may be switched off. */
static char *redirect(project *sources, uint32_t number, const char *source, bool reads_tables) {
    source_editor editor = {.rest = source};
    lexeme_list words = verilog_lex(editor.rest);
    text name = {0};
    EACH_LEXEME(word, words) {
        bool is_include = lexeme_is(word - 1, "`include");
        sources->has_macro_includes |= is_include && word->kind != LEXEME_STRING;
        if (word->kind != LEXEME_STRING ||
            !(is_include || (!word->is_translated_off && may_name_table(word, reads_tables))))
            continue;
        char *path = find_file(sources, number, lexeme_spelling(&name, word));
        if (!path)
            continue;
        name.count = 0;
        text_format(&name, "\"" STAGED_NAME "\"", enlist(sources, path, !is_include));
        editor_replace(&editor, word->start, lexeme_end(word), text_string(&name));
    }
    array_free(&name, &words);
    return editor_finish(&editor);
}

static bool read_file(project *sources, uint32_t number, failure *error) {
    project_file *file = &sources->files.items[number];
    if (number >= FILE_LIMIT)
        return fail(error, FAILURE_INPUT, "%s: the design has over %d files, the limit; join some",
                    file->path, FILE_LIMIT);
    return file->contents.items ||
           file_read_text(file->path, SOURCE_BYTE_LIMIT, &file->contents, error);
}

static void redirect_values(project *sources, string_list *assignments, bool reads_tables) {
    EACH(i, *assignments) {
        char *redirected = redirect(sources, 0, assignments->items[i], reads_tables);
        free(assignments->items[i]);
        assignments->items[i] = redirected;
    }
}

static bool read_files(project *sources, failure *error) {
    bool reads_tables = false;
    for (uint32_t i = 0; i < sources->given_count; i++) {
        if (!read_file(sources, i, error))
            return false;
        reads_tables |= strstr(text_string(&sources->files.items[i].contents), "$readmem") != NULL;
    }
    redirect_values(sources, &sources->request.macros, reads_tables);
    redirect_values(sources, &sources->request.parameters, reads_tables);
    EACH(i, sources->files) {
        if (!read_file(sources, i, error))
            return false;
        /* Redirecting may move the list. */
        char *redirected =
            sources->files.items[i].is_table
                ? duplicate_string(text_string(&sources->files.items[i].contents))
                : redirect(sources, i, text_string(&sources->files.items[i].contents),
                           reads_tables);
        sources->files.items[i].redirected = redirected;
    }
    return true;
}

project *project_gather(const design_request *request, failure *error) {
    project *sources = allocate(1, sizeof *sources);
    request_merge(&sources->request, request);
    EACH(i, request->files)
        enlist(sources, duplicate_string(request->files.items[i]), false);
    sources->given_count = sources->files.count;
    if (read_files(sources, error))
        return sources;
    project_free(sources);
    return NULL;
}

void project_free(project *sources) {
    if (!sources)
        return;
    EACH(i, sources->files) {
        free(sources->files.items[i].path);
        free(sources->files.items[i].redirected);
        array_free(&sources->files.items[i].contents);
    }
    array_free(&sources->files);
    request_free(&sources->request);
    string_list_free(&sources->unused_modules);
    EACH(i, sources->wide_ports) {
        free(sources->wide_ports.items[i].instance);
        free(sources->wide_ports.items[i].port);
    }
    array_free(&sources->wide_ports);
    free(sources->top);
    free(sources);
}

void project_print_instance(text *out, const project *sources) {
    const string_list *parameters = &sources->request.parameters;
    text_format(out, "\\%s ", sources->top);
    EACH(i, *parameters)
        text_format(out, "%s.%.*s(%s)", i ? ", " : "#(",
                    assignment_name_length(parameters->items[i]), parameters->items[i],
                    assignment_value(parameters->items[i]));
    text_add(out, parameters->count ? ")" : "");
}
