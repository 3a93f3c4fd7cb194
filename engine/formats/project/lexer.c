#include "engine/formats/project/lexer.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define SPACES " \t\r\n\f\v"

size_t verilog_name_length(const char *string) {
    return *string && strchr(LETTERS, *string) ? strspn(string, LETTERS DIGITS "$") : 0;
}

static size_t comment_length(const char *at) {
    if (at[0] != '/' || (at[1] != '/' && at[1] != '*'))
        return 0;
    const char *end = at[1] == '/' ? NULL : strstr(at + 2, "*/");
    return end ? (size_t)(end + 2 - at) : strcspn(at, at[1] == '/' ? "\n" : "");
}

static bool skip_word(const char **at, const char *word) {
    *at += strspn(*at, " \t");
    bool found = !strncmp(*at, word, strlen(word));
    *at += found ? strlen(word) : 0;
    return found;
}

static void read_hot_comment(const char *comment, bool *is_translated_off) {
    const char *at = comment + 2;
    if ((skip_word(&at, "synopsys") || skip_word(&at, "synthesis")) && skip_word(&at, "translate_"))
        *is_translated_off = skip_word(&at, "off");
}

/* One that is never closed ends with its line. */
static size_t string_length(const char *at) {
    size_t length = 1;
    while (at[length] && at[length] != '"' && at[length] != '\n')
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] == '"');
}

static size_t number_length(const char *at) {
    if (*at == '\'')
        return 1 + strspn(at + 1, LETTERS DIGITS "?");
    size_t length = strspn(at, LETTERS DIGITS ".");
    bool has_exponent = strchr("eE", at[length - 1]) && (at[length] == '-' || at[length] == '+');
    return has_exponent ? length + 1 + strspn(at + length + 1, DIGITS) : length;
}

static lexeme_kind kind_at(const char *at) {
    if (verilog_name_length(at))
        return LEXEME_NAME;
    if ((*at == '$' || *at == '`') && strspn(at + 1, LETTERS DIGITS "$"))
        return *at == '$' ? LEXEME_SYSTEM_NAME : LEXEME_DIRECTIVE;
    if (*at == '\\' && strcspn(at + 1, SPACES))
        return LEXEME_ESCAPED_NAME;
    if (strchr(DIGITS, *at) || (*at == '\'' && number_length(at) > 1))
        return LEXEME_NUMBER;
    return *at == '"' ? LEXEME_STRING : LEXEME_MARK;
}

static size_t length_at(const char *at, lexeme_kind kind) {
    switch (kind) {
    case LEXEME_MARK:
        return 1;
    case LEXEME_STRING:
        return string_length(at);
    case LEXEME_ESCAPED_NAME:
        return strcspn(at, SPACES);
    case LEXEME_NUMBER:
        return number_length(at);
    default:
        return 1 + strspn(at + 1, LETTERS DIGITS "$");
    }
}

static void add_margin(lexeme_list *words, const char *at, uint32_t line) {
    for (uint32_t i = 0; i < LEXEME_MARGIN; i++)
        array_push(words, (lexeme){.kind = LEXEME_END, .line = line, .start = at});
}

lexeme_list verilog_lex(const char *source) {
    lexeme_list words = {0};
    lexeme next = {.line = 1, .start = source};
    add_margin(&words, source, 0);
    while (*next.start) {
        size_t length = comment_length(next.start);
        if (length) {
            read_hot_comment(next.start, &next.is_translated_off);
        } else if (!(length = strspn(next.start, SPACES))) {
            next.kind = kind_at(next.start);
            length = length_at(next.start, next.kind);
            next.length = (uint32_t)length;
            array_push(&words, next);
        }
        for (; length; length--)
            next.line += *next.start++ == '\n';
    }
    add_margin(&words, next.start, next.line);
    return words;
}

bool lexeme_is(const lexeme *word, const char *choices) {
    for (size_t length; word->length && *choices; choices += length + (choices[length] == ' ')) {
        length = strcspn(choices, " ");
        if (length == word->length && !memcmp(choices, word->start, length))
            return true;
    }
    return false;
}

const char *lexeme_spelling(text *out, const lexeme *word) {
    uint32_t skipped = word->kind == LEXEME_ESCAPED_NAME || word->kind == LEXEME_STRING;
    uint32_t cut = word->kind == LEXEME_STRING && word->length > 1 && lexeme_end(word)[-1] == '"';
    out->count = 0;
    text_add_bytes(out, word->start + skipped, word->length - skipped - cut);
    return text_string(out);
}

const lexeme *lexeme_find(const lexeme *word, const char *marks) {
    for (uint32_t depth = 0; word->kind != LEXEME_END; word++) {
        if (word->kind != LEXEME_MARK)
            continue;
        bool closes = strchr(")]}", *word->start);
        if (!depth && (closes || strchr(marks, *word->start)))
            break;
        depth = depth + (strchr("([{", *word->start) != NULL) - closes;
    }
    return word;
}

const lexeme *lexeme_call_end(const lexeme *name) {
    const lexeme *closing = lexeme_is(name + 1, "(") ? lexeme_find(name + 2, "") : name;
    return closing->kind == LEXEME_END ? closing - 1 : closing;
}

void editor_replace(source_editor *editor, const char *from, const char *to, const char *with) {
    assert(editor->rest <= from && from <= to);
    text_add_bytes(&editor->out, editor->rest, (size_t)(from - editor->rest));
    text_add(&editor->out, with);
    for (; from < to; from++)
        if (*from == '\n')
            text_add(&editor->out, from > editor->rest && from[-1] == '\\' ? "\\\n" : "\n");
    editor->rest = to;
}

char *editor_finish(source_editor *editor) {
    text_add(&editor->out, editor->rest);
    return text_release(&editor->out);
}
