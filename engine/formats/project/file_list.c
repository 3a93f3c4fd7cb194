#include "engine/formats/project/file_list.h"

#include "engine/base/file.h"

#include <ctype.h>
#include <unistd.h>

enum { NESTING_LIMIT = 16 };

typedef struct {
    design_request *request;
    const char *path, *at;
    uint32_t line, depth;
    failure *error;
    bool is_placed; /* the error has its file and line already */
} list_reader;

static bool read_list(design_request *request, const char *path, uint32_t depth, failure *error,
                      bool *is_placed);

static void skip_to_word(list_reader *in) {
    for (;;) {
        const char *end = in->at;
        if (*end == '#' || !strncmp(end, "//", 2))
            end += strcspn(end, "\n");
        else if (!strncmp(end, "/*", 2))
            end = strstr(end + 2, "*/") ? strstr(end + 2, "*/") + 2 : end + strlen(end);
        else if (isspace((unsigned char)*end) || !strncmp(end, "\\\n", 2))
            end++;
        else
            return;
        for (; in->at < end; in->at++)
            in->line += *in->at == '\n';
    }
}

/* $NAME, ${NAME} or $(NAME). */
static bool expand_variable(list_reader *in, text *word) {
    bool bracketed = in->at[1] == '{' || in->at[1] == '(';
    text name = {0};
    for (in->at += 1 + bracketed; isalnum((unsigned char)*in->at) || *in->at == '_'; in->at++)
        text_add_bytes(&name, in->at, 1);
    in->at += bracketed && (*in->at == '}' || *in->at == ')');
    const char *value = getenv(text_string(&name));
    if (value)
        text_add(word, value);
    else
        failure_set(in->error, FAILURE_INPUT, "the environment has no variable '%.60s'; set it",
                    text_string(&name));
    array_free(&name);
    return value;
}

/* Quotes hold a word together. After an equals sign they are also part of the value. */
static bool read_word(list_reader *in, text *word) {
    skip_to_word(in);
    word->count = 0;
    for (bool quoted = false; *in->at && *in->at != '\n';) {
        if (!quoted && isspace((unsigned char)*in->at))
            break;
        if (*in->at == '$') {
            if (!expand_variable(in, word))
                return false;
            continue;
        }
        quoted ^= *in->at == '"';
        if (*in->at != '"' || strchr(text_string(word), '='))
            text_add_bytes(word, in->at, 1);
        in->at++;
    }
    return true;
}

/* Tools disagree on where a list's paths start: beside the list is tried first, then here. */
static char *resolve(const list_reader *in, const char *name) {
    text beside = {0};
    int folder = *name == '/' ? 0 : (int)(file_base_name(in->path) - in->path);
    text_format(&beside, "%.*s%s", folder, in->path, name);
    if (access(text_string(&beside), F_OK) != 0 && access(name, F_OK) == 0) {
        beside.count = 0;
        text_add(&beside, name);
    }
    return text_release(&beside);
}

/* `letter` is that of a flag, or 'v' for a source file. */
static bool take_value(list_reader *in, char letter, const char *value) {
    if (letter == 'D' || letter == 'G')
        return request_add_flag(in->request, letter, value, in->error);
    char *path = resolve(in, value);
    bool taken = true;
    if (letter == 'I')
        taken = request_add_flag(in->request, letter, path, in->error);
    else if (letter != 'v')
        taken = read_list(in->request, path, in->depth + 1, in->error, &in->is_placed);
    else if (access(path, F_OK) != 0)
        taken = fail(in->error, FAILURE_INPUT, "there is no file %s; check the path", path);
    else
        string_list_add(&in->request->files, path);
    free(path);
    return taken;
}

/* The values of +incdir+a+b or +define+A=1+B. */
static bool take_values(list_reader *in, char letter, char *values) {
    for (char *value, *rest = NULL; (value = strtok_r(values, "+", &rest)); values = NULL)
        if (!take_value(in, letter, value))
            return false;
    return true;
}

static bool take_flag(list_reader *in, text *word) {
    assert(word->items);
    bool is_top = !strcmp(word->items, "--top") || !strcmp(word->items, "--top-module");
    char letter = word->items[1];
    bool is_joined = !is_top && letter && word->items[2];
    if (!is_top &&
        (*word->items != '-' || !letter || !strchr(is_joined ? "IDG" : "IDGFfv", letter)))
        return fail(in->error, FAILURE_INPUT,
                    "cannot take '%.60s'; a list may have files, +incdir+, +define+, -I, -D, -G, "
                    "-F, -f, -v and --top",
                    word->items);
    if (is_joined)
        return take_value(in, letter, word->items + 2);
    if (!read_word(in, word))
        return false;
    if (!word->count)
        return fail(in->error, FAILURE_INPUT, "the list ends where a value should follow");
    if (!is_top)
        return take_value(in, letter, text_string(word));
    request_set_top(in->request, text_string(word));
    return true;
}

static bool take_word(list_reader *in, text *word) {
    static const char folders[] = "+incdir+", macros[] = "+define+", extensions[] = "+libext+";
    const char *typed = text_string(word);
    if (!*typed || !strcmp(typed, "-sv") || !strcmp(typed, "-sverilog") ||
        !strncmp(typed, extensions, strlen(extensions)))
        return true;
    if (!strncmp(typed, folders, strlen(folders)))
        return take_values(in, 'I', word->items + strlen(folders));
    if (!strncmp(typed, macros, strlen(macros)))
        return take_values(in, 'D', word->items + strlen(macros));
    return strchr("+-", *typed) ? take_flag(in, word) : take_value(in, 'v', typed);
}

static bool read_list(design_request *request, const char *path, uint32_t depth, failure *error,
                      bool *is_placed) {
    if (depth > NESTING_LIMIT)
        return fail(error, FAILURE_INPUT,
                    "file lists are nested more than %d deep; see whether %s names itself",
                    NESTING_LIMIT, path);
    text contents = {0}, word = {0};
    if (!file_read_text(path, SOURCE_BYTE_LIMIT, &contents, error)) {
        array_free(&contents);
        return false;
    }
    string_list_add(&request->file_lists, path);
    list_reader in = {request, path, text_string(&contents), 1, depth, error, false};
    bool read = true;
    while (read && *in.at)
        read = read_word(&in, &word) && take_word(&in, &word);
    if (!read && !in.is_placed)
        failure_set(error, error->kind, "%s:%u: %s", path, in.line, error->message);
    *is_placed = !read;
    array_free(&word, &contents);
    return read;
}

bool file_list_read(design_request *request, const char *path, failure *error) {
    bool is_placed = false;
    return read_list(request, path, 0, error, &is_placed);
}
