#include "engine/formats/project/places.h"

#include "engine/formats/project/lexer.h"

/* The file whose staged name `*at` begins with, which is then passed; or NULL. */
static const project_file *read_staged_name(const project *sources, const char **at) {
    *at += strncmp(*at, "./" STAGED_PREFIX, strlen("./" STAGED_PREFIX)) ? 0 : 2;
    if (strncmp(*at, STAGED_PREFIX, strlen(STAGED_PREFIX)) != 0)
        return NULL;
    char *end;
    unsigned long number = strtoul(*at + strlen(STAGED_PREFIX), &end, 10);
    if (number >= sources->files.count || strncmp(end, ".v", 2) != 0)
        return NULL;
    *at = end + 2;
    return &sources->files.items[number];
}

void place_translate(text *out, const project *sources, const char *message, size_t length) {
    for (const char *at = message; at < message + length;) {
        const project_file *file = read_staged_name(sources, &at);
        if (file)
            text_add(out, file->path);
        else
            text_add_bytes(out, at++, 1);
    }
}

/* An attribute is "FILE:LINE.COLUMN-LINE.COLUMN", or several joined by '|': those of the instances
 * that held the cell and, last of those in the user's files, its own. */
source_place place_locate(const project *sources, const char *attribute) {
    source_place found = {sources->files.items, 0, 0};
    for (const char *at = attribute; at; at = strchr(at, '|')) {
        at += *at == '|';
        const project_file *file = read_staged_name(sources, &at);
        if (!file || *at != ':')
            continue;
        char *end;
        uint32_t line = (uint32_t)strtoul(at + 1, &end, 10);
        if (line || !found.line)
            found =
                (source_place){file, line, *end == '.' ? (uint32_t)strtoul(end + 1, NULL, 10) : 0};
    }
    return found;
}

source_place place_in_top(const project *sources, const char *signal) {
    source_place found = {sources->files.items, 0, 0};
    bool is_assigned = false;
    text name = {0};
    EACH(i, sources->files) {
        lexeme_list words = verilog_lex(text_string(&sources->files.items[i].contents));
        bool is_inside = false;
        EACH_LEXEME(word, words) {
            if (lexeme_is(word - 1, "module"))
                is_inside = !strcmp(lexeme_spelling(&name, word), sources->top);
            if (!is_inside || is_assigned ||
                (signal && strcmp(lexeme_spelling(&name, word), signal) != 0))
                continue;
            const lexeme *next = lexeme_is(word + 1, "[") ? lexeme_find(word + 2, "") : word;
            is_assigned = signal && lexeme_is(next + 1, "=") && !lexeme_is(next + 2, "=");
            if (is_assigned || !found.line)
                found = (source_place){&sources->files.items[i], word->line, 0};
        }
        array_free(&words);
    }
    array_free(&name);
    return found;
}

source_place place_of_word(const project *sources, const char *name, size_t length) {
    source_place found = {sources->files.items, 0, 0};
    text spelling = {0};
    for (uint32_t i = 0; !found.line && i < sources->files.count; i++) {
        lexeme_list words = verilog_lex(text_string(&sources->files.items[i].contents));
        EACH_LEXEME(word, words)
            if (!found.line && !strncmp(lexeme_spelling(&spelling, word), name, length) &&
                spelling.count == length)
                found = (source_place){&sources->files.items[i], word->line, 0};
        array_free(&words);
    }
    array_free(&spelling);
    return found;
}

void place_print(text *out, source_place place) {
    text_add(out, place.file->path);
    if (place.line)
        text_format(out, ":%u", place.line);
    text_add(out, ": ");
}

bool place_refuse(const project *sources, const char *attribute, failure *error, const char *format,
                  ...) {
    text message = {0};
    place_print(&message, place_locate(sources, attribute));
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    failure_set(error, FAILURE_INPUT, "%s", text_string(&message));
    array_free(&message);
    return false;
}

bool place_refuse_include(const project *sources, const char *name, size_t length, failure *error) {
    static const char advice[] =
        "cannot find the included file %s; put it beside this one, or name its folder with -I";
    text quoted = {0};
    text_format(&quoted, "\"%.*s\"", (int)length, name);
    place_refuse(sources, NULL, error, advice, text_string(&quoted));
    for (uint32_t i = sources->files.count; i-- > 0;) {
        const project_file *file = &sources->files.items[i];
        const char *source = text_string(&file->contents), *at = strstr(source, quoted.items);
        if (at)
            failure_set_at(error, FAILURE_INPUT, file->path, source, (size_t)(at - source), advice,
                           quoted.items);
    }
    array_free(&quoted);
    return false;
}
