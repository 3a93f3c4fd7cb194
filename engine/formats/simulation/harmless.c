#include "engine/formats/simulation/harmless.h"

#include "engine/formats/project/lexer.h"
#include "engine/formats/project/project.h"

static const char pure_functions[] =
    "$signed $unsigned $clog2 $bits $size $left $right $low $high $increment $dimensions "
    "$unpacked_dimensions $countones $countbits $onehot $onehot0 $isunknown $rtoi $itor "
    "$realtobits $bitstoreal $ceil $floor $pow $sqrt $exp $ln $log10 $sin $cos $tan $asin $acos "
    "$atan $atan2 $hypot $sinh $cosh $tanh $asinh $acosh $atanh $time $realtime $unit $root $cast";

static const char kept_directives[] =
    "`timescale `default_nettype `begin_keywords `end_keywords `resetall `celldefine "
    "`endcelldefine `unconnected_drive `nounconnected_drive";

static bool is_statement(const lexeme *call) {
    bool follows_operator = call[-1].kind == LEXEME_MARK && !lexeme_is(call - 1, "; ) : *");
    return lexeme_is(lexeme_call_end(call) + 1, ";") && !follows_operator &&
           !lexeme_is(call - 1, "return") &&
           (!lexeme_is(call - 1, "*") || lexeme_is(call - 2, "@"));
}

/* In case a simulator ends a string elsewhere than the lexer does. */
static void copy_string(text *out, const lexeme *string) {
    for (const char *at = string->start; at < lexeme_end(string); at++)
        if (*at == '$' || *at == '`')
            text_format(out, "\\%03o", (unsigned)*at);
        else
            text_add_bytes(out, at, 1);
}

/* Icarus takes \$fopen for the system task. */
static void copy_escaped_name(text *out, const lexeme *name) {
    text_add(out, name->start[1] == '$' ? "\\optimult" : "\\");
    for (const char *at = name->start + 1; at < lexeme_end(name); at++)
        text_add_bytes(out, *at == '`' ? "'" : at, 1);
}

static void copy_words(text *out, const lexeme *first, const lexeme *end, id_span tables);

/* The name may be a parameter, so it is compared with that of each staged table as the design runs.
 */
static void copy_table_reading(text *out, const lexeme *call, id_span tables) {
    const lexeme *comma = lexeme_find(call + 2, ",");
    text_add(out, " begin");
    EACH(i, tables) {
        text_add(out, " if ((");
        copy_words(out, call + 2, comma, EMPTY_SPAN);
        text_format(out, ") == \"" STAGED_NAME "\") %.*s(\"" STAGED_NAME "\"", tables.items[i],
                    (int)call->length, call->start, tables.items[i]);
        copy_words(out, comma, lexeme_call_end(call) + 2, EMPTY_SPAN);
    }
    text_add(out, " end ");
}

/* Returns the last word that it has dealt with. */
static const lexeme *copy_word(text *out, const lexeme *word, id_span tables) {
    if (word->kind == LEXEME_SYSTEM_NAME && !lexeme_is(word, pure_functions)) {
        if (lexeme_is(word, "$readmemh $readmemb") && lexeme_is(word + 1, "(") &&
            is_statement(word))
            copy_table_reading(out, word, tables);
        else
            text_add(out, is_statement(word) ? " begin end " : " 0 ");
        return lexeme_call_end(word) + is_statement(word);
    }
    if (lexeme_is(word, "import export") && word[1].kind == LEXEME_STRING) {
        const lexeme *end = lexeme_find(word, ";");
        return end - (end->kind == LEXEME_END);
    }
    if ((word->kind == LEXEME_DIRECTIVE && !lexeme_is(word, kept_directives)) ||
        lexeme_is(word, "`")) {
        while (word[1].kind != LEXEME_END && word[1].line == word->line)
            word++;
    } else if (word->kind == LEXEME_STRING) {
        copy_string(out, word);
    } else if (word->kind == LEXEME_ESCAPED_NAME) {
        copy_escaped_name(out, word);
    } else {
        text_add_bytes(out, word->start, word->length);
    }
    return word;
}

static void copy_words(text *out, const lexeme *first, const lexeme *end, id_span tables) {
    for (const lexeme *word = first; word < end; word++) {
        if (word->line != word[-1].line || word->start != lexeme_end(word - 1))
            text_add(out, word->line != word[-1].line ? "\n" : " ");
        word = copy_word(out, word, tables);
    }
}

void verilog_make_harmless(text *out, const char *source, id_span tables) {
    lexeme_list words = verilog_lex(source);
    copy_words(out, lexemes_first(&words), words.items + words.count - LEXEME_MARGIN, tables);
    text_add(out, "\n");
    array_free(&words);
}
