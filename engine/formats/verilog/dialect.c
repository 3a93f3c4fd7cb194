#include "engine/formats/verilog/dialect.h"

#include "engine/formats/project/lexer.h"

#define TYPES "logic bit reg wire int integer byte shortint longint"

/* Up to three words in a row, each one of several; NULL is any word. */
static const struct {
    const char *words[3];
    const char *construct;
} known[] = {
    {{"import"}, "this import of a package"},
    {{"parameter localparam", "type"}, "a type as a parameter"},
    {{"interface modport"}, "this interface"},
    {{"'", "{"}, "an assignment pattern, '{...}"},
    {{"inside"}, "the operator inside"},
    {{"= !", "=", "?"}, "a wildcard comparison, ==? or !=?"},
    {{"{", "< >", "< >"}, "a streaming operator, {<<...}"},
    {{"foreach"}, "a foreach loop"},
    {{"do"}, "a do-while loop"},
    {{"while"}, "this while loop"},
    {{"return"}, "a return statement"},
    {{"break continue"}, "break or continue"},
    {{"void"}, "a void function or cast"},
    {{"let"}, "a let declaration"},
    {{"class"}, "a class"},
    {{"property sequence"}, "a concurrent assertion"},
    {{"timeunit timeprecision"}, "a timeunit declaration"},
    {{"$countones $onehot $onehot0 $isunknown $countbits"}, "this bit-counting function"},
    {{"string"}, "the type string"},
    {{"struct union"}, "this struct or union"},
    {{"enum"}, "this enum"},
};

static bool matches(const lexeme *word, const char *const *wanted) {
    for (uint32_t i = 0; i < COUNT_OF(known[0].words) && wanted[i]; i++)
        if (!lexeme_is(word + i, wanted[i]))
            return false;
    return true;
}

static const lexeme *after_range(const lexeme *word) {
    const lexeme *closing = lexeme_is(word, "[") ? lexeme_find(word + 1, "") : NULL;
    return closing && lexeme_is(closing, "]") ? closing + 1 : NULL;
}

static const char *array_at(const lexeme *word) {
    bool declares = lexeme_is(word, TYPES " signed unsigned input output parameter localparam");
    const lexeme *next = declares ? after_range(word + 1) : NULL;
    if (next && lexeme_is(next, "["))
        return "these packed arrays of several dimensions";
    next = next ? next : word + 1;
    if (declares && lexeme_is_name(next) && after_range(next + 1) &&
        lexeme_is(after_range(next + 1), ", ) ="))
        return "an unpacked array as a port, parameter or value";
    return NULL;
}

static const char *construct_at(const lexeme *word) {
    for (uint32_t i = 0; i < COUNT_OF(known); i++)
        if (matches(word, known[i].words))
            return known[i].construct;
    if (word->kind == LEXEME_NAME && !lexeme_is(word, "signed unsigned") &&
        lexeme_is(word + 1, "'") && lexeme_is(word + 2, "("))
        return "this cast to a type";
    return array_at(word);
}

const char *dialect_construct_at(source_place place) {
    lexeme_list words = verilog_lex(text_string(&place.file->contents));
    const char *found = NULL;
    EACH_LEXEME(word, words)
        if (!found && word->line == place.line)
            found = construct_at(word);
    array_free(&words);
    return found;
}
