#include "engine/logic/liberty/liberty.h"

#include <fnmatch.h>
#include <strings.h>

#define BLANKS " \t\r\n\f\\"

typedef struct {
    const char *file, *source, *at;
    liberty_tree *tree;
    id_list open; /* the groups that are not closed yet */
    failure *error;
} liberty_parser;

static bool refuse(const liberty_parser *parser, const char *place, const char *what) {
    return fail_at(parser->error, FAILURE_INPUT, parser->file, parser->source,
                   (size_t)(place - parser->source), "%s", what);
}

static void skip_blanks(liberty_parser *parser) {
    for (;;) {
        parser->at += strspn(parser->at, BLANKS ";");
        if (strncmp(parser->at, "//", 2) == 0) {
            parser->at += strcspn(parser->at, "\r\n");
        } else if (strncmp(parser->at, "/*", 2) == 0) {
            const char *end = strstr(parser->at + 2, "*/");
            parser->at = end ? end + 2 : strchr(parser->at, '\0');
        } else {
            return;
        }
    }
}

static liberty_text trimmed(const char *start, const char *end) {
    while (start < end && strchr(BLANKS "\"", *start))
        start++;
    while (start < end && strchr(BLANKS "\"", end[-1]))
        end--;
    return (liberty_text){start, (uint32_t)(end - start)};
}

/* Reads up to a byte of `stops` that is outside quotes. The first of `stops` is the quote. */
static bool read_value(liberty_parser *parser, const char *stops, liberty_text *value) {
    const char *start = parser->at;
    while (*(parser->at += strcspn(parser->at, stops)) == '"') {
        const char *end = strchr(parser->at + 1, '"');
        if (!end)
            return refuse(parser, parser->at, "this string never ends; is the file cut short?");
        parser->at = end + 1;
    }
    *value = trimmed(start, parser->at);
    return true;
}

static bool read_simple_value(liberty_parser *parser, liberty_text *value) {
    parser->at += strspn(parser->at, BLANKS);
    if (!read_value(parser, "\";}/\r\n", value))
        return false;
    /* A slash that begins no comment divides, in a value that nothing here needs. */
    if (parser->at[0] == '/' && parser->at[1] != '*' && parser->at[1] != '/')
        parser->at += strcspn(parser->at, ";}\r\n");
    return true;
}

static bool read_arguments(liberty_parser *parser, liberty_text *value) {
    const char *opening = parser->at - 1;
    if (!read_value(parser, "\"){}", value))
        return false;
    if (*parser->at != ')')
        return refuse(parser, opening, "this `(` has no `)`");
    parser->at++;
    skip_blanks(parser);
    if (*parser->at == '{') {
        parser->at++;
        array_push(&parser->open, parser->tree->count);
    }
    return true;
}

static bool read_statement(liberty_parser *parser) {
    const char *start = parser->at;
    parser->at += strcspn(start, BLANKS ":;(){}");
    liberty_statement next = {.name = trimmed(start, parser->at)};
    skip_blanks(parser);
    char mark = *parser->at;
    if (!parser->tree->count && (!liberty_is(next.name, "library") || mark != '('))
        return fail(parser->error, FAILURE_INPUT,
                    "%s: not a Liberty file, which begins `library (NAME) {`; give the .lib text "
                    "of the cells, plain or gzipped",
                    parser->file);
    if (!next.name.length || (mark != ':' && mark != '('))
        return refuse(parser, start, "expected `name : value;` or `name (...)`");
    parser->at++;
    if (!(mark == ':' ? read_simple_value : read_arguments)(parser, &next.value))
        return false;
    array_push(parser->tree, next);
    return true;
}

static bool read_library(liberty_parser *parser) {
    skip_blanks(parser);
    if (!read_statement(parser))
        return false;
    while (parser->open.count) {
        skip_blanks(parser);
        uint32_t innermost = array_last(&parser->open);
        liberty_statement *group = &parser->tree->items[innermost];
        if (!*parser->at)
            return refuse(parser, group->name.start,
                          "this group has no closing `}`; is the file cut short?");
        if (*parser->at == '}') {
            group->inner_count = parser->tree->count - innermost - 1;
            parser->open.count--;
            parser->at++;
        } else if (!read_statement(parser)) {
            return false;
        }
    }
    return true;
}

bool liberty_parse(const char *file, const char *source, liberty_tree *tree, failure *error) {
    liberty_parser parser = {
        .file = file, .source = source, .at = source, .tree = tree, .error = error};
    bool read = read_library(&parser);
    array_free(&parser.open);
    return read;
}

const liberty_statement *liberty_next(const liberty_statement *group,
                                      const liberty_statement *previous, const char *name) {
    const liberty_statement *next = previous ? previous + 1 + previous->inner_count : group + 1;
    for (; next <= group + group->inner_count; next += 1 + next->inner_count)
        if (liberty_is(next->name, name))
            return next;
    return NULL;
}

liberty_text liberty_value(const liberty_statement *group, const char *name) {
    const liberty_statement *found = liberty_next(group, NULL, name);
    return found ? found->value : (liberty_text){"", 0};
}

bool liberty_equal(liberty_text left, liberty_text right) {
    return left.length == right.length && memcmp(left.start, right.start, left.length) == 0;
}

bool liberty_is(liberty_text value, const char *string) {
    return liberty_equal(value, (liberty_text){string, (uint32_t)strlen(string)});
}

bool liberty_is_false(liberty_text value) {
    return value.length == strlen("false") && strncasecmp(value.start, "false", value.length) == 0;
}

uint32_t liberty_numbers(liberty_text value, double *numbers, uint32_t room) {
    uint32_t count = 0;
    for (const char *at = value.start; count < room; count++) {
        at += strspn(at, BLANKS ",\"");
        char *end;
        double number = strtod(at, &end);
        if (at >= value.start + value.length || end == at)
            break;
        numbers[count] = number;
        at = end;
    }
    return count;
}

bool liberty_may_use(const liberty_statement *cell) {
    EACH_STATEMENT(ban, cell, "dont_use")
        if (!liberty_is_false(ban->value))
            return false;
    return true;
}

double liberty_number(const liberty_statement *group, const char *name, double otherwise) {
    liberty_numbers(liberty_value(group, name), &otherwise, 1);
    return otherwise;
}

char *liberty_string(liberty_text value) {
    text copy = {0};
    text_add_bytes(&copy, value.start, value.length);
    return text_release(&copy);
}

bool liberty_matches(liberty_text name, const string_list *globs) {
    char *string = liberty_string(name);
    bool matches = false;
    EACH(i, *globs)
        matches |= fnmatch(globs->items[i], string, 0) == 0;
    free(string);
    return matches;
}
