#include "engine/formats/verilog/rewording.h"

#include "engine/base/strings.h"
#include "engine/formats/project/lexer.h"

typedef struct {
    const lexeme *word;
    const char *addition;
} closing;

typedef struct {
    const lexeme *first;
    uint32_t width;
} widening;

typedef struct {
    source_editor editor;
    ARRAY(widening) widenings;
    ARRAY(closing) closings; /* what is to go before later words, the nearest last */
    string_list integers;    /* the names whose latest declaration is as signed 32-bit numbers */
    string_list parameters;
    text name;
} rewording;

static void replace(rewording *work, const lexeme *first, const lexeme *last, const char *with) {
    editor_replace(&work->editor, first->start, lexeme_end(last), with);
}

/* Puts `before` ahead of `first`, and `after` ahead of `end`. */
static void wrap(rewording *work, const lexeme *first, const lexeme *end, const char *before,
                 const char *after) {
    editor_replace(&work->editor, first->start, first->start, before);
    array_push(&work->closings, (closing){end, after});
}

static void forget(string_list *names, const char *name) {
    EACH(i, *names)
        if (!strcmp(names->items[i], name)) {
            free(names->items[i]);
            names->items[i] = array_pop(names);
            return;
        }
}

static void note_declaration(rewording *work, const lexeme *type) {
    bool is_integer = lexeme_is(type, "integer int genvar") && !lexeme_is(type + 1, "unsigned");
    const lexeme *name = type + 1 + lexeme_is(type + 1, "signed unsigned");
    if (lexeme_is(name, "[") && lexeme_is(lexeme_find(name + 1, ""), "]"))
        name = lexeme_find(name + 1, "") + 1;
    while (lexeme_is_name(name)) {
        forget(&work->integers, lexeme_spelling(&work->name, name));
        if (is_integer)
            string_list_add(&work->integers, text_string(&work->name));
        name = lexeme_find(name, ",;");
        if (!lexeme_is(name++, ",") || !lexeme_is(name + 1, ", ; = ["))
            break;
    }
}

/* Yosys gives a loop's index the type of the step's expression, so after k = k - 1'b1 it is
 * unsigned. Returns the first word of that expression, if the step may have this fault. */
static const lexeme *suspect_step(rewording *work, const lexeme *loop) {
    const lexeme *test = lexeme_find(loop + 2, ";");
    const lexeme *index = lexeme_is(test, ";") ? lexeme_find(test + 1, ";") + 1 : test;
    if (!lexeme_is(index - 1, ";") ||
        !string_list_has(&work->integers, lexeme_spelling(&work->name, index)))
        return NULL;
    if (lexeme_is(index + 1, "+ -") && lexeme_is(index + 2, "="))
        return index + 3;
    return lexeme_is(index + 1, "=") ? index + 2 : NULL;
}

/* Yosys asserts that a port's argument has the sign of the wire that it comes down to. Inverted
 * twice, it is a wire of its own; and any other argument keeps its value. */
static bool is_cast_argument(const lexeme *word) {
    return lexeme_is(word, "$signed $unsigned") && lexeme_is(word - 1, "( ,") &&
           lexeme_is(lexeme_call_end(word) + 1, ") ,");
}

static void note_parameters(rewording *work, const lexeme *word) {
    for (word = lexeme_find(word, "=;"); lexeme_is(word, "="); word = lexeme_find(word, "=;")) {
        string_list_add(&work->parameters, lexeme_spelling(&work->name, word - 1));
        word = lexeme_find(word, ",;");
    }
}

/* The word after a constant that has a real number in it; NULL if `word` begins no such thing. */
static const lexeme *real_constant_end(rewording *work, const lexeme *word) {
    const lexeme *end = lexeme_find(word, ";,?:&|^=<>!");
    bool is_real = false;
    for (; word < end; word++) {
        if (word->kind != LEXEME_NUMBER && word->kind != LEXEME_MARK &&
            !string_list_has(&work->parameters, lexeme_spelling(&work->name, word)))
            return NULL;
        is_real |= word->kind == LEXEME_NUMBER && memchr(word->start, '.', word->length);
    }
    return is_real ? end : NULL;
}

/* In a statement that has had no `=` or open bracket yet, `<=` assigns. */
static bool is_in_expression(const lexeme *word) {
    for (int depth = 0; word->kind != LEXEME_END && !lexeme_is(word, "; begin else"); word--) {
        depth += lexeme_is(word, ") ] }") - lexeme_is(word, "( [ {");
        if (depth < 0 || (!depth && lexeme_is(word, "=")))
            return true;
    }
    return false;
}

/* Yosys rounds a real bound to the nearest integer, or fails. A whole x > c is x > floor(c). */
static void round_bound(rewording *work, const lexeme *relation) {
    bool or_equal = lexeme_is(relation + 1, "="), is_less = lexeme_is(relation, "<");
    const lexeme *bound = relation + 1 + or_equal, *end = real_constant_end(work, bound);
    if (end && !lexeme_is(relation - 1, "< >") && is_in_expression(relation))
        wrap(work, bound, end, is_less == or_equal ? "$rtoi($floor(" : "$rtoi($ceil(", "))");
}

static const char *integer_cast(const lexeme *word) {
    static const char *const casts[][2] = {{"byte", "$signed(8"},
                                           {"shortint", "$signed(16"},
                                           {"int integer", "$signed(32"},
                                           {"longint", "$signed(64"}};
    for (uint32_t i = 0; lexeme_is(word + 1, "'") && i < COUNT_OF(casts); i++)
        if (lexeme_is(word, casts[i][0]) && lexeme_is(word + 2, "("))
            return casts[i][1];
    return NULL;
}

/* Synthesis ignores these, but Yosys stops at them. */
static bool is_idle_task(const lexeme *word) {
    return lexeme_is(word, "$dumpfile $dumpvars $fclose $fdisplay $fflush $fwrite $monitor $strobe "
                           "$system $writememb $writememh") &&
           !lexeme_is(word - 1, "=") && lexeme_is(lexeme_call_end(word) + 1, ";");
}

/* The last word of `else $error(...)` after an assertion, or NULL. */
static const lexeme *assertion_action_end(const lexeme *assertion) {
    const lexeme *action = lexeme_call_end(assertion) + 1;
    return lexeme_is(action, "else") && action[1].kind == LEXEME_SYSTEM_NAME
               ? lexeme_call_end(action + 1)
               : NULL;
}

/* Returns the last word that it has dealt with. */
static const lexeme *reword(rewording *work, const lexeme *word) {
    if (integer_cast(word)) {
        replace(work, word, word, integer_cast(word));
        array_push(&work->closings, (closing){lexeme_call_end(word + 1), ")"});
    } else if (is_cast_argument(word)) {
        editor_replace(&work->editor, word->start, word->start, "~~");
    } else if (lexeme_is(word, "< >")) {
        round_bound(work, word);
    } else if (is_idle_task(word)) {
        replace(work, word, lexeme_call_end(word) + 1, "begin end");
        return lexeme_call_end(word) + 1;
    } else if (lexeme_is(word, "assert") && assertion_action_end(word)) {
        replace(work, lexeme_call_end(word) + 1, assertion_action_end(word), "");
        return assertion_action_end(word);
    }
    return word;
}

/* The first word of what is connected to a port, if `name` is that of the port's instance and the
 * connection is an expression whose value depends on the width that it is worked out in. */
static const lexeme *expression_at(const wide_port *wide, const lexeme *name, text *spelling) {
    if (name->line != wide->line || !lexeme_is(name + 1, "(") ||
        strcmp(lexeme_spelling(spelling, name), wide->instance) != 0)
        return NULL;
    const lexeme *first = name + 2;
    for (uint32_t position = 0;; position++) {
        bool is_named = lexeme_is(first, ".");
        if (is_named ? !strcmp(lexeme_spelling(spelling, first + 1), wide->port)
                     : position == wide->position)
            break;
        first = lexeme_find(first, ",");
        if (!lexeme_is(first++, ","))
            return NULL;
    }
    if (lexeme_is(first, ".") && lexeme_is(first + 2, "("))
        first += 3;
    const lexeme *operation = lexeme_find(first + lexeme_is(first, "("), ",+-*/%<>~^?");
    return operation < lexeme_find(first, ",") ? first : NULL;
}

bool wide_port_takes_expression(const project *sources, const wide_port *wide) {
    lexeme_list words = verilog_lex(sources->files.items[wide->file].redirected);
    text spelling = {0};
    bool found = false;
    EACH_LEXEME(word, words)
        found = found || expression_at(wide, word, &spelling);
    array_free(&spelling, &words);
    return found;
}

/* A connection is an assignment, so a + b at a wider port keeps its carry. Yosys drops it. */
static void widen_connections(rewording *work, const project *sources, uint32_t file,
                              const lexeme *word) {
    EACH(i, sources->wide_ports) {
        const wide_port *wide = &sources->wide_ports.items[i];
        const lexeme *first = wide->file == file ? expression_at(wide, word, &work->name) : NULL;
        if (first)
            array_push(&work->widenings, (widening){first, wide->width});
    }
    uint32_t width = 0;
    EACH(i, work->widenings)
        if (work->widenings.items[i].first == word)
            width = GREATER(width, work->widenings.items[i].width);
    if (!width)
        return;
    work->name.count = 0;
    text_format(&work->name, "%u'sd0 | (", width);
    wrap(work, word, lexeme_find(word, ","), text_string(&work->name), ")");
}

char *reworded_for_yosys(const project *sources, uint32_t file, const char *source) {
    rewording work = {.editor.rest = source};
    lexeme_list words = verilog_lex(source);
    const lexeme *loop = NULL, *step = NULL;
    EACH_LEXEME(word, words) {
        while (work.closings.count && array_last(&work.closings).word <= word)
            editor_replace(&work.editor, word->start, word->start,
                           array_pop(&work.closings).addition);
        if (lexeme_is(word, "integer int genvar reg logic bit wire") && !integer_cast(word))
            note_declaration(&work, word);
        if (lexeme_is(word, "parameter localparam"))
            note_parameters(&work, word);
        if (lexeme_is(word, "for") && lexeme_is(word + 1, "("))
            loop = word;
        /* By now the loop has declared its index, if it does so. */
        if (loop && lexeme_is(word, ";")) {
            step = suspect_step(&work, loop);
            loop = NULL;
        }
        if (word == step)
            wrap(&work, word, lexeme_find(word, ","), "$signed(32'sd0 + (", "))");
        widen_connections(&work, sources, file, word);
        word = reword(&work, word);
    }
    array_free(&work.closings, &work.widenings, &work.name);
    string_list_free(&work.integers);
    string_list_free(&work.parameters);
    array_free(&words);
    return editor_finish(&work.editor);
}
