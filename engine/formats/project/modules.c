#include "engine/formats/project/modules.h"

#include "engine/formats/project/lexer.h"

#define MODULE_KEYWORDS "module macromodule"

static json_t *checked(json_t *value) {
    if (!value)
        memory_exhausted();
    return value;
}

/* The object under `key`, which is added if it is missing. */
static json_t *member(json_t *object, const char *key) {
    if (!json_object_get(object, key))
        json_object_set_new_nocheck(object, key, checked(json_object()));
    return checked(json_object_get(object, key));
}

static void raise_flag(json_t *object, const char *key) {
    if (json_object_set_new_nocheck(object, key, json_true()))
        memory_exhausted();
}

module_index *modules_create(void) {
    return checked(json_object());
}

bool module_has(const module_index *modules, const char *name, const char *flag) {
    return json_object_get(json_object_get(modules, name), flag);
}

/* The name in a module's header, or NULL if `word` begins none. */
static const lexeme *header_name(const lexeme *word) {
    if (!lexeme_is(word, MODULE_KEYWORDS) || lexeme_is(word - 1, "extern"))
        return NULL;
    const lexeme *name = word + (lexeme_is(word + 1, "automatic static") ? 2 : 1);
    return lexeme_is_name(name) ? name : NULL;
}

/* Those in (* ... *) before the keyword. */
static void read_attributes(json_t *module, const lexeme *keyword) {
    const lexeme *word = keyword - 1;
    while (lexeme_is(word, ")") && lexeme_is(word - 1, "*")) {
        for (word -= 2; word->kind != LEXEME_END && !lexeme_is(word, "("); word--) {
            if (lexeme_is(word, "top"))
                raise_flag(module, "is_marked_top");
            if (lexeme_is(word, "blackbox"))
                raise_flag(module, "is_black_box");
        }
        word -= word->kind != LEXEME_END;
    }
}

static bool looks_like_instance(const lexeme *word) {
    bool is_label = lexeme_is(word - 1, ":") && lexeme_is(word - 2, "begin end");
    return !is_label &&
           (lexeme_is(word + 1, "#") || (lexeme_is_name(word + 1) && lexeme_is(word + 2, "( [")));
}

static void read_definition(json_t *module, const lexeme *word, const char *name) {
    if (lexeme_is(word, "output inout"))
        raise_flag(module, "has_output");
    else if (lexeme_is(word, "assign always always_comb always_ff always_latch initial ="))
        raise_flag(module, "has_logic");
    else if (lexeme_is_name(word) && looks_like_instance(word) &&
             !lexeme_is(word, MODULE_KEYWORDS " input output inout wire reg logic") &&
             !lexeme_is(word - 1, MODULE_KEYWORDS))
        raise_flag(member(module, "instances"), name);
}

void modules_add(module_index *modules, const char *source, bool preprocessed) {
    lexeme_list words = verilog_lex(source);
    json_t *outside = member(modules, ""), *module = outside;
    text name = {0};
    EACH_LEXEME(word, words) {
        bool counts = preprocessed && !word->is_translated_off;
        if (header_name(word)) {
            module = member(modules, lexeme_spelling(&name, header_name(word)));
            if (counts) {
                raise_flag(module, "is_defined");
                read_attributes(module, word);
            }
            word = header_name(word);
        } else if (lexeme_is(word, "endmodule")) {
            module = outside;
            word += lexeme_is(word + 1, ":") && lexeme_is_name(word + 2) ? 2 : 0;
        } else {
            lexeme_spelling(&name, word);
            if (lexeme_is_name(word))
                raise_flag(member(module, "mentions"), text_string(&name));
            if (counts)
                read_definition(module, word, text_string(&name));
        }
    }
    array_free(&name, &words);
}

void modules_unused(const module_index *modules, const char *top, string_list *out) {
    json_t *reached = checked(json_object()), *value;
    ARRAY(const char *) pending = {0};
    array_push(&pending, "");
    array_push(&pending, top);
    const char *name;
    while (pending.count) {
        const char *next = array_pop(&pending);
        if (json_object_get(reached, next))
            continue;
        raise_flag(reached, next);
        json_object_foreach(json_object_get(json_object_get(modules, next), "mentions"), name,
                            value) {
            if (json_object_get(modules, name))
                array_push(&pending, name);
        }
    }
    json_object_foreach((json_t *)modules, name, value) {
        if (!json_object_get(reached, name))
            string_list_add(out, name);
    }
    array_free(&pending);
    json_decref(reached);
}

/* The last word of a directive that later text depends on, or NULL for any other word. */
static const lexeme *directive_end(const lexeme *word) {
    if (lexeme_is(word, "`else `endif"))
        return word;
    if (lexeme_is(word, "`ifdef `ifndef `elsif `undef `include"))
        return word + (word[1].kind != LEXEME_END);
    if (!lexeme_is(word, "`define `timescale `default_nettype"))
        return NULL;
    while (word[1].kind != LEXEME_END && (word[1].line == word->line || lexeme_is(word, "\\")))
        word++;
    return word;
}

/* Ports that come from another file would be left without their brackets. */
static bool header_includes(const lexeme *word) {
    for (; word->kind != LEXEME_END && !lexeme_is(word, ";"); word++)
        if (lexeme_is(word, "`include"))
            return true;
    return false;
}

char *modules_emptied(const char *source, const string_list *unused) {
    if (!unused->count)
        return duplicate_string(source);
    source_editor editor = {.rest = source};
    lexeme_list words = verilog_lex(source);
    text name = {0};
    /* With `ifdef a module may have several headers. If one is used, its body stays. */
    enum { OUTSIDE, EMPTYING, KEEPING } state = OUTSIDE;
    EACH_LEXEME(word, words) {
        if (directive_end(word)) {
            word = directive_end(word);
        } else if (header_name(word)) {
            word = header_name(word);
            bool is_unused = string_list_has(unused, lexeme_spelling(&name, word));
            state = state != KEEPING && is_unused && !header_includes(word) ? EMPTYING : KEEPING;
            if (state == EMPTYING)
                editor_replace(&editor, lexeme_end(word), lexeme_end(word), " ;");
        } else if (lexeme_is(word, "endmodule")) {
            state = OUTSIDE;
        } else if (state == EMPTYING) {
            editor_replace(&editor, word->start, lexeme_end(word), "");
        }
    }
    array_free(&name, &words);
    return editor_finish(&editor);
}
