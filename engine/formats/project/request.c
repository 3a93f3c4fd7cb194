#include "engine/formats/project/request.h"

#include "engine/base/file.h"
#include "engine/formats/project/file_list.h"
#include "engine/formats/project/lexer.h"

#include <sys/stat.h>
#include <unistd.h>

design_request request_of(const char *name, const char *top) {
    design_request request = {0};
    string_list_add(&request.files, name);
    request_set_top(&request, top);
    return request;
}

bool request_check(const design_request *request, failure *error) {
    const string_list *files = &request->files;
    if (!files->count)
        return fail(error, FAILURE_INPUT,
                    "no design is named; give a name such as umul8, or files");
    EACH(i, *files) {
        if (is_verilog_file(files->items[i]))
            continue;
        if (files->count > 1)
            return fail(error, FAILURE_INPUT,
                        "both %s and %s are given as the design; give one, or only Verilog files",
                        files->items[0], files->items[GREATER(i, 1)]);
        if (request->parameters.count)
            return fail(error, FAILURE_INPUT, "%s is not Verilog, so it has no parameters for -G",
                        files->items[i]);
    }
    return true;
}

static void assign(string_list *list, const char *assignment) {
    EACH(i, *list)
        if (!strncmp(list->items[i], assignment, (size_t)assignment_name_length(assignment) + 1)) {
            free(list->items[i]);
            list->items[i] = duplicate_string(assignment);
            return;
        }
    string_list_add(list, assignment);
}

static bool starts_with_name(const char *assignment) {
    size_t length = verilog_name_length(assignment);
    return length && length == (size_t)assignment_name_length(assignment);
}

static bool add_folder(design_request *request, const char *folder, failure *error) {
    struct stat status;
    if (stat(folder, &status) || !S_ISDIR(status.st_mode))
        return fail(error, FAILURE_INPUT, "%s: there is no such folder to include files from",
                    folder);
    if (!string_list_has(&request->include_folders, folder))
        string_list_add(&request->include_folders, folder);
    return true;
}

static bool add_macro(design_request *request, const char *typed, failure *error) {
    if (!starts_with_name(typed) || strpbrk(typed, "\r\n") || typed[strlen(typed) - 1] == '\\')
        return fail(error, FAILURE_INPUT,
                    "cannot define '%.60s'; write NAME or NAME=VALUE on one line, as in -D WIDTH=8",
                    typed);
    text macro = {0};
    text_format(&macro, "%s%s", typed, strchr(typed, '=') ? "" : "=1");
    assign(&request->macros, text_string(&macro));
    array_free(&macro);
    return true;
}

/* Every tool that reads the design must take the value, and take it the same way. */
static bool is_literal(const char *value) {
    lexeme_list words = verilog_lex(value + (*value == '-'));
    const lexeme *first = lexemes_first(&words), *word = first;
    size_t length = *value == '-';
    for (; word->kind == LEXEME_NUMBER || (word == first && word->kind == LEXEME_STRING); word++)
        length += word->length;
    bool whole = word > first && length == strlen(value) &&
                 (first->kind != LEXEME_STRING || (length > 1 && value[length - 1] == '"'));
    array_free(&words);
    return whole;
}

static bool add_parameter(design_request *request, const char *typed, failure *error) {
    if (!starts_with_name(typed) || !strchr(typed, '=') || !is_literal(assignment_value(typed)))
        return fail(error, FAILURE_INPUT,
                    "cannot set the parameter '%.60s'; write NAME=VALUE with a number or a quoted "
                    "string, as in -G W=8 or -G 'MODE=\"fast\"'",
                    typed);
    assign(&request->parameters, typed);
    return true;
}

bool request_add_flag(design_request *request, char letter, const char *value, failure *error) {
    switch (letter) {
    case 'I':
        return add_folder(request, value, error);
    case 'D':
        return add_macro(request, value, error);
    case 'G':
        return add_parameter(request, value, error);
    default:
        return file_list_read(request, value, error);
    }
}

bool request_add_words(design_request *request, const char *const *words, uint32_t count,
                       failure *error) {
    for (uint32_t i = 0; i < count; i++) {
        const char *word = words[i];
        bool is_top = !strcmp(word, "--top");
        bool is_flag = word[0] == '-' && word[1] && strchr("IDGF", word[1]);
        if ((!is_top && !is_flag) || access(word, F_OK) == 0) {
            string_list_add(&request->files, word);
            continue;
        }
        const char *value = !is_top && word[2] ? word + 2 : ++i < count ? words[i] : NULL;
        if (!value)
            return fail(error, FAILURE_INPUT, "%s needs a value after it", word);
        if (is_top)
            request_set_top(request, value);
        else if (!request_add_flag(request, word[1], value, error))
            return false;
    }
    return true;
}

void request_set_top(design_request *request, const char *top) {
    char *copy = top ? duplicate_string(top) : NULL;
    free(request->top);
    request->top = copy;
}

static void add_all(string_list *list, const string_list *more,
                    void (*add)(string_list *, const char *)) {
    EACH(i, *more)
        add(list, more->items[i]);
}

void request_merge(design_request *request, const design_request *other) {
    if (other->top)
        request_set_top(request, other->top);
    add_all(&request->files, &other->files, string_list_add);
    add_all(&request->include_folders, &other->include_folders, string_list_add);
    add_all(&request->file_lists, &other->file_lists, string_list_add);
    add_all(&request->macros, &other->macros, assign);
    add_all(&request->parameters, &other->parameters, assign);
}

void request_free(design_request *request) {
    request_set_top(request, NULL);
    string_list_free(&request->files);
    string_list_free(&request->include_folders);
    string_list_free(&request->macros);
    string_list_free(&request->parameters);
    string_list_free(&request->file_lists);
}

bool is_verilog_file(const char *path) {
    static const char *const extensions[] = {".v", ".sv", ".vh", ".svh"};
    for (uint32_t i = 0; i < COUNT_OF(extensions); i++)
        if (file_has_extension(path, extensions[i]))
            return true;
    return false;
}
